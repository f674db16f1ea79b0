#include "mesh/containers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

void *list_grow(void *items, int64_t *capacity, size_t size, failure *f) {
    int64_t larger = *capacity ? 2 * *capacity : 4;
    void *moved =
        (uint64_t)larger <= SIZE_MAX / size ? realloc(items, (size_t)larger * size) : NULL;
    if (!moved) {
        fail_memory(f);
        return items;
    }
    *capacity = larger;
    return moved;
}

struct id_slot {
    int64_t id, successor; /* The index plus one, so that zero marks a free slot. */
};

/* The finaliser of SplitMix64 (Steele, Lea and Flood, 2014). */
uint64_t hash_mix(uint64_t value) {
    value += 0x9e3779b97f4a7c15U;
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9U;
    value = (value ^ value >> 27) * 0x94d049bb133111ebU;
    return value ^ value >> 31;
}

static struct id_slot *slot_for(const id_map *map, int64_t id) {
    /* Runs of eight ids stay together, since files mostly count upwards. */
    size_t i = (size_t)(hash_mix((uint64_t)id >> 3) << 3 | ((uint64_t)id & 7));
    for (;; i++) {
        struct id_slot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->successor || slot->id == id)
            return slot;
    }
}

int64_t id_find(const id_map *map, int64_t id) {
    return map->slots ? slot_for(map, id)->successor - 1 : -1;
}

bool id_add(id_map *map, int64_t id, int64_t index, failure *f) {
    if (2 * map->count >= map->capacity) {
        id_map larger = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 16};
        larger.slots = calloc(larger.capacity, sizeof *larger.slots);
        if (!larger.slots)
            return fail_memory(f);
        for (size_t i = 0; i < map->capacity; i++)
            if (map->slots[i].successor)
                *slot_for(&larger, map->slots[i].id) = map->slots[i];
        free(map->slots);
        *map = larger;
    }
    *slot_for(map, id) = (struct id_slot){id, index + 1};
    map->count++;
    return true;
}

/* Names whose hashes collide take the next free key. */
static int64_t key_for(const named_lists *lists, const char *name) {
    uint64_t key = 0;
    for (const unsigned char *c = (const unsigned char *)name; *c; c++)
        key = hash_mix(key ^ (uint64_t)(lists->ignore_case ? tolower(*c) : *c));
    for (;; key++) {
        int64_t i = id_find(&lists->by_hash, (int64_t)key);
        if (i < 0 || !(lists->ignore_case ? strcasecmp : strcmp)(lists->all.items[i].name, name))
            return (int64_t)key;
    }
}

int64_t named_find(const named_lists *lists, const char *name) {
    return id_find(&lists->by_hash, key_for(lists, name));
}

int64_t named_open(named_lists *lists, const char *name, failure *f) {
    int64_t key = key_for(lists, name), i = id_find(&lists->by_hash, key);
    if (i >= 0)
        return i;
    i = lists->all.count;
    const char *copy = arena_string(&lists->names, name, strlen(name), f);
    bool added = copy && list_push(lists->all, f, (named_list){.name = copy}) &&
                 id_add(&lists->by_hash, key, i, f);
    return added ? i : -1;
}

bool named_add(named_lists *lists, int64_t list, int64_t member, failure *f) {
    return list >= 0 && list_push(lists->all.items[list].members, f, member);
}

void named_release(named_lists *lists) {
    for (int64_t i = 0; i < lists->all.count; i++)
        free(lists->all.items[i].members.items);
    free(lists->all.items);
    free(lists->by_hash.slots);
    arena_release(&lists->names);
    *lists = (named_lists){0};
}

static int ascending(const void *a, const void *b) {
    int64_t left = *(const int64_t *)a, right = *(const int64_t *)b;
    return (left > right) - (left < right);
}

void index_list_settle(index_list *list) {
    int64_t kept = 1;
    while (kept < list->count && list->items[kept - 1] < list->items[kept])
        kept++;
    if (kept >= list->count)
        return;
    qsort(list->items, (size_t)list->count, sizeof *list->items, ascending);
    kept = 1;
    for (int64_t i = 1; i < list->count; i++)
        if (list->items[i] != list->items[kept - 1])
            list->items[kept++] = list->items[i];
    list->count = kept;
}

bool index_list_has(const index_list *list, int64_t index) {
    return list->count > 0 &&
           bsearch(&index, list->items, (size_t)list->count, sizeof *list->items, ascending);
}
