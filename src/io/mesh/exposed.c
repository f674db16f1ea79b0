/* Which elements of a mesh have a face that no other element shares. */
#include "mesh/elements.h"

#include <stdlib.h>
#include <string.h>

typedef struct face_record {
    int64_t vertices[MOST_FACE_CORNERS]; /* Ascending, without repeats, and then -1. */
    int64_t element;
} face_record;

static int by_vertices(const void *a, const void *b) {
    return memcmp(a, b, sizeof((face_record *)0)->vertices);
}

/* Returns the number of different corners, which is smaller on a collapsed element. */
static int record_face(const element_mesh *m, int64_t index, int face, face_record *out) {
    const element *e = &m->elements.items[index];
    int64_t vertices[MOST_FACE_CORNERS];
    int corners[MOST_FACE_CORNERS];
    index_list sorted = {.items = vertices, .count = shape_face(e->kind, face, corners)};
    for (int k = 0; k < sorted.count; k++)
        vertices[k] = m->connectivity.items[e->first + corners[k]];
    index_list_settle(&sorted);
    for (int k = 0; k < MOST_FACE_CORNERS; k++)
        out->vertices[k] = k < sorted.count ? vertices[k] : -1;
    out->element = index;
    return (int)sorted.count;
}

/* A copy of an element, laid over it, hides none of its faces. */
static bool coincide(const element_mesh *m, int64_t a, int64_t b) {
    int64_t mine[MOST_CORNERS], theirs[MOST_CORNERS];
    elements_sorted_corners(m, &m->elements.items[a], mine);
    elements_sorted_corners(m, &m->elements.items[b], theirs);
    return memcmp(mine, theirs, sizeof mine) == 0;
}

bool *elements_exposed(const element_mesh *m, int dimension, failure *f) {
    LIST(face_record) faces = {0};
    bool *exposed = calloc((size_t)m->elements.count + 1, sizeof *exposed);
    bool ok = exposed || fail_memory(f);
    for (int64_t i = 0; ok && i < m->elements.count; i++) {
        const element *e = &m->elements.items[i];
        bool solid = element_in_body(e, dimension);
        exposed[i] = !solid || e->is_sheet;
        face_record record;
        for (int face = 0; ok && solid && face < shape_faces(e->kind); face++)
            ok = record_face(m, i, face, &record) < dimension || list_push(faces, f, record);
    }
    if (ok && faces.count > 0)
        qsort(faces.items, (size_t)faces.count, sizeof *faces.items, by_vertices);
    for (int64_t i = 0, end = 0; ok && i < faces.count;) {
        bool shared = false;
        while (++end < faces.count && by_vertices(&faces.items[i], &faces.items[end]) == 0)
            shared |= !coincide(m, faces.items[i].element, faces.items[end].element);
        for (; i < end; i++)
            exposed[faces.items[i].element] |= !shared;
    }
    free(faces.items);
    if (!ok)
        free(exposed);
    return ok ? exposed : NULL;
}
