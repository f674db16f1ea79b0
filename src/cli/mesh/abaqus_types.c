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
            return number < 100 ? (int)number : 0;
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

bool abaqus_element_type(const char *name, shape *kind, int *vertex_count) {
    static const char *const solids[] = {"C3D",   "DC3D", "DCC3D", "AC3D", "EC3D",
                                         "COH3D", "Q3D",  "SC",    "CSS",  NULL};
    static const char *const planes[] = {"CPS", "CPE",  "CPEG", "DC2D", "DCC2D", "AC2D",  "COH2D",
                                         "S",   "STRI", "DS",   "M3D",  "R3D",   "SFM3D", NULL};
    static const char *const lines[] = {"T2D",  "T3D",  "C1D",    "DC1D",   "R2D",
                                        "RB2D", "RB3D", "CONN2D", "CONN3D", NULL};
    static const char *const beams[] = {"B", "PIPE", NULL};
    static const char *const points[] = {"MASS", "ROTARYI", "SPRING1", "DASHPOT1", "HEATCAP", NULL};
    static const char *const pairs[] = {"SPRING2", "SPRINGA", "DASHPOT2", "DASHPOTA", NULL};
    int n = 0;
    if ((*vertex_count = number_in(name, solids)))
        return solid_shape(*vertex_count, kind);
    if ((n = number_in(name, planes))) {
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
