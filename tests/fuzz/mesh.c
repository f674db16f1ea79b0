/* Reads the input as a grid file, in 2D and 3D. What follows a byte 1 is also a node-set file. */
#include "mesh/mesh.h"
#include "outcome.h"

#include <math.h>
#include <string.h>

static void expect_sound(const mesh *m, int dimension) {
    EXPECT(m->count > 0 && m->warning_count <= MESH_MAX_WARNINGS);
    for (int64_t i = 0; i < m->count; i++)
        EXPECT(m->volumes[i] > 0 && isfinite(m->volumes[i]));
    for (int64_t i = 0; i < m->count * dimension; i++)
        EXPECT(isfinite(m->positions[i]));
    for (int64_t i = 0; i < m->set_count; i++) {
        const mesh_set *set = &m->sets[i];
        EXPECT(strcmp(m->set_names[i], set->name) == 0);
        for (int64_t k = 0; k < set->count; k++)
            EXPECT(set->nodes[k] > (k ? set->nodes[k - 1] : -1) && set->nodes[k] < m->count);
    }
    EXPECT(!m->set_count || mesh_find_set(m, m->sets[0].name) == m->sets);
}

static void try_request(const mesh_request *request) {
    mesh m;
    failure f = {0};
    bool ok = mesh_read(&m, request, &f);
    expect_outcome(ok, &f);
    if (ok)
        expect_sound(&m, request->dimension);
    else
        EXPECT(m.count == 0 && m.set_count == 0);
    mesh_free(&m);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    mesh_request request = {.source = {.path = "grid", .bytes = data, .size = size}};
    for (request.dimension = 2; request.dimension <= 3; request.dimension++)
        try_request(&request);

    /* With a named format, the readers meet files that would not be recognised as theirs. */
    const uint8_t *mark = memchr(data, 1, size);
    mesh_set_file set = {.name = "extra", .source = {.path = "set"}};
    if (mark) {
        request.source.size = (size_t)(mark - data);
        set.source.bytes = mark + 1;
        set.source.size = size - request.source.size - 1;
        request.set_files = &set;
        request.set_file_count = 1;
    }
    request.format = (mesh_format)(size % (MESH_EXODUS + 1));
    request.dimension = 3;
    request.scale = 1e-3;
    try_request(&request);
    return 0;
}
