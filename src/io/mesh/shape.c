#include "mesh/shape.h"

#include <math.h>
#include <stdbool.h>

/* Integrals over an element, about its first corner. */
typedef struct moments {
    double size;
    point first;
    bool tangled;
} moments;

static double triangle_area(point a, point b, point c) {
    return point_cross(point_minus(b, a), point_minus(c, a)).x[2] / 2;
}

/* A quadrilateral may be concave, but one of its diagonals must lie inside it. */
static moments polygon(const point *p, int count) {
    moments m = {0};
    double areas[2] = {0};
    for (int i = 1; i + 1 < count; i++) {
        double area = areas[i - 1] = triangle_area(p[0], p[i], p[i + 1]);
        m.size += area;
        m.first = point_along(m.first, area / 3, point_along(p[i], 1, p[i + 1]));
    }
    m.tangled = count == 4 && areas[0] * areas[1] < 0 &&
                triangle_area(p[1], p[2], p[3]) * triangle_area(p[1], p[3], p[0]) < 0;
    return m;
}

static moments tetrahedron(const point *p) {
    moments m = {.size = point_dot(point_cross(p[1], p[2]), p[3]) / 6};
    for (int i = 1; i < 4; i++)
        m.first = point_along(m.first, m.size / 4, p[i]);
    return m;
}

/* Position times the Jacobian of a trilinear map is cubic along each axis, so two Gauss points on
 * each are exact, for warped faces too. Wedges and pyramids are hexahedra with corners merged. */
static moments trilinear(const point *p, const int corner_of[8]) {
    static const double sign[8][3] = {{-1, -1, -1}, {1, -1, -1}, {1, 1, -1}, {-1, 1, -1},
                                      {-1, -1, 1},  {1, -1, 1},  {1, 1, 1},  {-1, 1, 1}};
    moments m = {0};
    double least = INFINITY, most = -INFINITY;
    for (int g = 0; g < 8; g++) {
        point at = {{0}}, tangent[3] = {{{0}}};
        for (int i = 0; i < 8; i++) {
            double w[3];
            for (int a = 0; a < 3; a++)
                w[a] = (1 + sign[i][a] * sign[g][a] * 0.57735026918962576) / 2;
            at = point_along(at, w[0] * w[1] * w[2], p[corner_of[i]]);
            for (int a = 0; a < 3; a++)
                tangent[a] = point_along(
                    tangent[a], sign[i][a] / 2 * w[(a + 1) % 3] * w[(a + 2) % 3], p[corner_of[i]]);
        }
        double jacobian = point_dot(point_cross(tangent[0], tangent[1]), tangent[2]);
        m.size += jacobian;
        m.first = point_along(m.first, jacobian, at);
        least = fmin(least, jacobian);
        most = fmax(most, jacobian);
    }
    m.tangled = least < -1e-9 * most && most > -1e-9 * least;
    return m;
}

int shape_face(shape kind, int face, int corners[MOST_FACE_CORNERS]) {
    static const char *const faces[][6] = {
        [SHAPE_TRIANGLE] = {"01", "12", "20"},
        [SHAPE_QUADRILATERAL] = {"01", "12", "23", "30"},
        [SHAPE_TETRAHEDRON] = {"012", "031", "132", "230"},
        [SHAPE_PYRAMID] = {"0123", "041", "142", "243", "340"},
        [SHAPE_WEDGE] = {"012", "354", "0341", "1452", "2530"},
        [SHAPE_HEXAHEDRON] = {"0123", "4765", "0451", "1562", "2673", "3740"}};
    int count = 0;
    for (const char *digit = faces[kind][face]; *digit; digit++)
        corners[count++] = *digit - '0';
    return count;
}

shape_state shape_measure(shape kind, const point *corners, double *size, point *centroid) {
    static const int merged[3][8] = {
        {0, 1, 2, 3, 4, 4, 4, 4}, {0, 1, 2, 2, 3, 4, 5, 5}, {0, 1, 2, 3, 4, 5, 6, 7}};
    point p[MOST_CORNERS] = {{{0}}};
    double reach = 0;
    for (int i = 0; i < shape_corners(kind); i++) {
        p[i] = point_minus(corners[i], corners[0]);
        reach = fmax(reach, point_dot(p[i], p[i]));
    }
    bool plane = shape_dimension(kind) == 2;
    moments m = kind >= SHAPE_PYRAMID       ? trilinear(p, merged[kind - SHAPE_PYRAMID])
                : kind == SHAPE_TETRAHEDRON ? tetrahedron(p)
                                            : polygon(p, shape_corners(kind));
    if (m.tangled)
        return SHAPE_TANGLED;
    if (!(fabs(m.size) > 1e-13 * reach * (plane ? 1 : sqrt(reach))))
        return SHAPE_COLLAPSED;
    *size = m.size;
    *centroid = point_along(corners[0], 1 / m.size, m.first);
    return SHAPE_SOUND;
}
