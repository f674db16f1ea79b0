/* A finite-element mesh, and its conversion to a cloud. Its "nodes" are called vertices here. */
#ifndef IO_MESH_ELEMENTS_H
#define IO_MESH_ELEMENTS_H

#include "mesh/cloud.h"
#include "mesh/shape.h"

typedef struct element {
    int64_t id;
    int64_t first; /* In connectivity, where the corners come first. */
    union {
        int64_t patch; /* Plane elements of one patch must all turn the same way. */
        double volume; /* Of a particle. */
    };
    const char *source;
    int line;
    int vertex_count; /* 0 for a connector between instances, which selects nothing. */
    shape kind;
    bool left_out;    /* It is no solid matter: it gives no node, and selects none. */
    bool is_sheet;    /* A shell or a membrane, whose two sides are free faces. */
    bool is_particle; /* A point with a volume, in a model of either dimension. */
} element;

static inline bool element_in_body(const element *e, int dimension) {
    return !e->left_out && (e->is_particle || shape_dimension(e->kind) == dimension);
}

#define element_place(e) ((place){.source = (e)->source, .line = (e)->line, .column = 1})

/* A face is one of shape_face()'s numbers, or none, or all of an element's free faces. */
enum { NO_FACE = 6, FREE_FACES, FACE_LABELS };

/* Starts zeroed. */
typedef struct element_mesh {
    LIST(point) vertices;
    LIST(element) elements;
    index_list connectivity;
    named_lists element_sets, vertex_sets;
    /* For each element set that is a surface, its faces as element * FACE_LABELS + face. */
    named_lists face_labels;
    int64_t spent, bytes; /* See elements_spend(). The reader adds the size of each file. */
} element_mesh;

/* Instances, ranges and sets of sets let a few bytes stand for any amount of work. This counts
 * that work, and fails once it is out of proportion to the files. */
bool elements_spend(element_mesh *m, int64_t amount, const place *at, failure *f);

/* Ascending, and then INT64_MAX. */
void elements_sorted_corners(const element_mesh *m, const element *e, int64_t out[MOST_CORNERS]);
/* For each element, false if it is in the body and has no free face. Release it with free(). NULL
 * on failure. */
bool *elements_exposed(const element_mesh *m, int dimension, failure *f);

/* Makes a node of each element of the model's dimension. Elements with the same corners share one,
 * with a warning unless such repeats are expected. A body with particles has no surface. */
bool elements_to_cloud(element_mesh *m, cloud *c, const char *source, bool repeats_expected);
/* Makes the cloud's sets, given each element's node or -1. */
bool elements_select(element_mesh *m, cloud *c, const int64_t *node_of, const char *source);
void elements_release(element_mesh *m);

#endif
