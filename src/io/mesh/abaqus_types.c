/* An Abaqus element type is a family, a number of nodes, and letters that leave the shape alone. */
#include "mesh/abaqus.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The number after the family's name, or 0 if the type is of none of these families. */
static int number_in(const char *type, const char *const *families) {
    for (; *families; families++) {
        size_t length = strlen(*families);
        if (strncmp(type, *families, length) == 0 && isdigit((unsigned char)type[length])) {
            long number = strtol(type + length, NULL, 10);
            return number < 100000 ? (int)number : 0;
        }
    }
    return 0;
}

static bool solid_shape(int count, shape *kind) {
    *kind = count == 4 || count == 10   ? SHAPE_TETRAHEDRON
            : count == 5 || count == 13 ? SHAPE_PYRAMID
            : count == 6 || count == 15 ? SHAPE_WEDGE
                                        : SHAPE_HEXAHEDRON;
    return *kind != SHAPE_HEXAHEDRON || count == 8 || count == 20 || count == 27;
}

static bool starts_with_any(const char *name, const char *const *starts) {
    while (*starts && strncmp(name, *starts, strlen(*starts)) != 0)
        starts++;
    return *starts != NULL;
}

const char *abaqus_other_family(const char *name) {
    static const struct {
        const char *word, *starts[12];
    } families[] = {{"cohesive", {"COH", "COD"}},
                    {"gasket", {"GK"}},
                    {"acoustic", {"AC", "ASI"}},
                    {"infinite", {"CIN"}},
                    {"coupling", {"DCOUP"}},
                    {"Eulerian", {"EC3D"}},
                    {"fluid", {"F2D", "F3D", "FAX", "FC3D", "FLINK", "FP2D", "FP3D", "FPC"}},
                    {"electromagnetic", {"EMC"}},
                    {"particle", {"PC3D", "PD3D"}},
                    {"contact", {"GAP", "DGAP", "ITT", "ITS", "ISL", "IRS", "INTER", "DINTER"}},
                    {"special-purpose", {"JOINT", "DRAG", "PSI", "LS3S", "LS6", "FRAME", "ELBOW"}}};
    static const char *const users[] = {"U", "VU", NULL};
    for (size_t i = 0; i < sizeof families / sizeof *families; i++)
        if (starts_with_any(name, families[i].starts))
            return families[i].word;
    return number_in(name, users) ? "user" : NULL;
}

int abaqus_stated_nodes(const char *name) {
    const char *dimension = strpbrk(name, "23");
    return dimension ? number_in(dimension, (const char *const[]){"2D", "3D", NULL}) : 0;
}

bool abaqus_is_facet(const char *name) {
    return starts_with_any(name, (const char *const[]){"R3D", "SFM3D", NULL});
}

bool abaqus_is_axisymmetric(const char *name) {
    return starts_with_any(name, (const char *const[]){"CAX", "CGAX", "DCAX", "DCCAX", NULL});
}

bool abaqus_element_type(const char *name, element *e) {
    shape *kind = &e->kind;
    int *vertex_count = &e->vertex_count;
    static const char *const solids[] = {"C3D", "DC3D", "DCC3D", "Q3D", "SC", "CSS", NULL};
    static const char *const planes[] = {"CPS", "CPE", "CPEG", "DC2D", "DCC2D", NULL};
    static const char *const sheets[] = {"S", "STRI", "DS", "M3D", "R3D", "SFM3D", NULL};
    static const char *const lines[] = {"T2D",  "T3D",  "C1D",    "DC1D",   "R2D",
                                        "RB2D", "RB3D", "CONN2D", "CONN3D", NULL};
    static const char *const beams[] = {"B", "PIPE", NULL};
    static const char *const points[] = {"MASS", "ROTARYI", "SPRING1", "DASHPOT1", "HEATCAP", NULL};
    static const char *const pairs[] = {"SPRING2", "SPRINGA", "DASHPOT2", "DASHPOTA", NULL};
    int n = 0;
    if ((*vertex_count = number_in(name, solids)))
        return solid_shape(*vertex_count, kind);
    e->is_sheet = number_in(name, sheets) != 0;
    if ((n = number_in(name, e->is_sheet ? sheets : planes))) {
        n = *vertex_count = n == 65 ? 6 : n;
        *kind = n == 3 || n == 6 ? SHAPE_TRIANGLE : SHAPE_QUADRILATERAL;
        return n == 3 || n == 6 || n == 4 || n == 8 || n == 9;
    }
    /* A beam's digits are its dimension and its order. */
    n = number_in(name, beams);
    *vertex_count = n                               ? 2 + (n % 10 == 2)
                    : name_index(points, name) >= 0 ? 1
                    : name_index(pairs, name) >= 0  ? 2
                                                    : number_in(name, lines);
    *kind = *vertex_count == 1 ? SHAPE_POINT : SHAPE_LINE;
    return *vertex_count >= 1 && *vertex_count <= 3;
}
