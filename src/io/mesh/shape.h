/* The size and centroid of an element, from its corners. */
#ifndef IO_MESH_SHAPE_H
#define IO_MESH_SHAPE_H

/* Gmsh and Abaqus order the corners of these alike. */
typedef enum shape {
    SHAPE_POINT,
    SHAPE_LINE,
    SHAPE_TRIANGLE,
    SHAPE_QUADRILATERAL,
    SHAPE_TETRAHEDRON,
    SHAPE_PYRAMID,
    SHAPE_WEDGE,
    SHAPE_HEXAHEDRON
} shape;

enum { MOST_CORNERS = 8, MOST_FACE_CORNERS = 4 };

static inline int shape_corners(shape kind) {
    return (const int[]){1, 2, 3, 4, 4, 5, 6, 8}[kind];
}

static inline int shape_dimension(shape kind) {
    return (const int[]){0, 1, 2, 2, 3, 3, 3, 3}[kind];
}

/* The faces of a plane element are its edges. */
static inline int shape_faces(shape kind) {
    return (const int[]){0, 0, 3, 4, 4, 5, 5, 6}[kind];
}

/* Lists the corners of a face in turn, and returns their number. Face 0 is Abaqus's S1. */
int shape_face(shape kind, int face, int corners[MOST_FACE_CORNERS]);

typedef struct point {
    double x[3];
} point;

typedef enum shape_state { SHAPE_SOUND, SHAPE_COLLAPSED, SHAPE_TANGLED } shape_state;

/* The size is the volume, or the area in the x-y plane, and is negative for a mirrored element. */
shape_state shape_measure(shape kind, const point *corners, double *size, point *centroid);

static inline point point_minus(point a, point b) {
    return (point){{a.x[0] - b.x[0], a.x[1] - b.x[1], a.x[2] - b.x[2]}};
}

/* a + factor b */
static inline point point_along(point a, double factor, point b) {
    return (point){{a.x[0] + factor * b.x[0], a.x[1] + factor * b.x[1], a.x[2] + factor * b.x[2]}};
}

static inline double point_dot(point a, point b) {
    return a.x[0] * b.x[0] + a.x[1] * b.x[1] + a.x[2] * b.x[2];
}

static inline point point_cross(point a, point b) {
    return (point){{a.x[1] * b.x[2] - a.x[2] * b.x[1], a.x[2] * b.x[0] - a.x[0] * b.x[2],
                    a.x[0] * b.x[1] - a.x[1] * b.x[0]}};
}

#endif
