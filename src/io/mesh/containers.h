/* Growing arrays and hash tables. All start zeroed, and record a failure if memory runs out. */
#ifndef IO_MESH_CONTAINERS_H
#define IO_MESH_CONTAINERS_H

#include "base/arena.h"

#define LIST(type)                                                                                 \
    struct {                                                                                       \
        __typeof__(type) *items;                                                                   \
        int64_t count, capacity;                                                                   \
    }

typedef LIST(int64_t) index_list;

/* Doubles the capacity. Leaves it, and returns the same items, if that fails. */
void *list_grow(void *items, int64_t *capacity, size_t size, failure *f);

/* Appends a value, and is false if it cannot. Evaluates the list more than once. */
#define list_push(list, f, ...)                                                                    \
    (((list).count < (list).capacity ||                                                            \
      ((list).items = list_grow((list).items, &(list).capacity, sizeof *(list).items, f),          \
       (list).count < (list).capacity)) &&                                                         \
     ((list).items[(list).count] = (__VA_ARGS__), ++(list).count))

/* From any integer to an index. Release it with free(slots). */
typedef struct id_map {
    struct id_slot *slots;
    size_t count, capacity;
} id_map;

uint64_t hash_mix(uint64_t value);
/* The index, or -1. */
int64_t id_find(const id_map *map, int64_t id);
/* The id must be new. */
bool id_add(id_map *map, int64_t id, int64_t index, failure *f);

/* Lists of indices, each under a name, in the order of their creation. */
typedef struct named_list {
    const char *name;
    index_list members;
} named_list;

typedef struct named_lists {
    LIST(named_list) all;
    id_map by_hash;
    arena names;
    bool ignore_case;
} named_lists;

/* The index in all, or -1. */
int64_t named_find(const named_lists *lists, const char *name);
/* The index of a list that is created if need be, or -1 on failure. */
int64_t named_open(named_lists *lists, const char *name, failure *f);
bool named_add(named_lists *lists, int64_t list, int64_t member, failure *f);
void named_release(named_lists *lists);

/* Sorts, and drops repeats. */
void index_list_settle(index_list *list);
/* The list must be settled. */
bool index_list_has(const index_list *list, int64_t index);

#endif
