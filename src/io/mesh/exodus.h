/* What the parts of the Exodus II reader share. */
#ifndef IO_MESH_EXODUS_H
#define IO_MESH_EXODUS_H

#include "mesh/elements.h"
#include "mesh/netcdf_file.h"

/* In the order in which they may claim a name. */
typedef enum exodus_kind {
    EXODUS_BLOCK,
    EXODUS_NODE_SET,
    EXODUS_SIDE_SET,
    EXODUS_KINDS
} exodus_kind;

/* A block or a set. */
typedef struct exodus_group {
    int64_t id, number;       /* Its variables carry its number, which counts from 1. */
    int64_t count;            /* Of its elements, nodes or sides. */
    const char *name;         /* As in the file, and often empty. */
    const char *title;        /* For messages, such as "block 7". */
    const char *set_names[2]; /* The second, from the id of a group with a name, may be NULL. */
} exodus_group;

typedef struct exodus_groups {
    exodus_group *items;
    int64_t count;
} exodus_groups;

typedef struct exodus {
    netcdf_file file;
    cloud *c;
    element_mesh m;
    int axes; /* The number of coordinates of a vertex. */
    exodus_groups groups[EXODUS_KINDS];
    bool legacy_names; /* Some were not UTF-8. */
    arena memory;
    failure *f;
} exodus;

#define fail_exodus(x, ...) fail_input((x)->f, &(x)->file.at, __VA_ARGS__)

/* The name of one of a group's variables or dimensions, such as connect2. It lasts to the end of
 * the enclosing block. */
enum { EXODUS_KEY_ROOM = 48 };
#define exodus_key(stem, group) exodus_write_key((char[EXODUS_KEY_ROOM]){0}, stem, group)
const char *exodus_write_key(char out[EXODUS_KEY_ROOM], const char *stem, const exodus_group *g);

/* The rows of a variable of names, in UTF-8 and trimmed. All are empty if there is no such
 * variable. NULL on failure. */
const char **exodus_read_names(exodus *x, const char *variable, int64_t count);
/* Lists the blocks and sets, and chooses the names of the sets that they become. */
bool exodus_read_groups(exodus *x);
/* Puts members in the lists of each of a group's names. */
bool exodus_fill(exodus *x, named_lists *lists, const exodus_group *g, const int64_t *members);

/* These go in this order, after the vertices and the groups. */
bool exodus_read_blocks(exodus *x);
bool exodus_read_sets(exodus *x);

#endif
