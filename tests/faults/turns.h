/* What an undisturbed run allocates, call by call. */
#ifndef TESTS_TURNS_H
#define TESTS_TURNS_H

#include "callers.h"
#include "heap.h"

/* For each n, how many calls make an nth allocation, and whether one of those is picked. */
static struct {
    int64_t calls;
    bool picked;
} turns[MOST_BLOCKS];

static void note_turn(void) {
    if (heap.made_in_call + 2 >= MOST_BLOCKS)
        abort();
    turns[heap.made_in_call + 1].calls++;
    turns[heap.made_in_call + 1].picked |= is_picked(hash_of_callers());
}

/* Starts a new count, or stops and keeps the last. */
static void watch_turns(bool on) {
    if (on)
        memset(turns, 0, sizeof turns);
    heap.noticed = on ? note_turn : NULL;
}

#endif
