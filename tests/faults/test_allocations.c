/* Fails every allocation of whole runs. The linker sends calloc and free through this file.
 *
 * Run n fails the nth allocation of every call, and then repeats the call. So every allocation has
 * its turn in as many runs as the busiest call has allocations. */
#include <stdio.h>

#include "support/check.h"
#include "support/tour.h"

enum { MOST_BLOCKS = 1024 };

static struct {
    bool in_call, repeating, injected;
    int64_t doomed, made_in_call, made, faults;
    int block_count;
    void *blocks[MOST_BLOCKS];
} heap;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names.
void *__real_calloc(size_t count, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void __real_free(void *block);
void __wrap_free(void *block);

void *__wrap_calloc(size_t count, size_t size) {
    if (!heap.in_call)
        return __real_calloc(count, size);
    heap.made++;
    if (++heap.made_in_call == heap.doomed && !heap.repeating) {
        heap.injected = true;
        return NULL;
    }
    void *block = __real_calloc(count, size);
    heap.blocks[heap.block_count++ % MOST_BLOCKS] = block;
    return block;
}

void __wrap_free(void *block) {
    for (int k = 0; k < heap.block_count && k < MOST_BLOCKS; k++)
        if (heap.blocks[k] == block && heap.block_count <= MOST_BLOCKS)
            heap.blocks[k] = heap.blocks[--heap.block_count];
    __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier)

static void before(void) {
    (void)pdbond_grid_dimension(NULL); /* replaces any message about memory */
    heap.in_call = true;
    heap.injected = false;
    heap.made_in_call = 0;
}

static bool after(struct tour *tour, pdbond_status status, const char *call) {
    heap.in_call = false;
    heap.faults += heap.injected;
    heap.repeating = heap.injected && status == PDBOND_ERROR_MEMORY &&
                     strstr(pdbond_last_error(), "out of memory");
    if (heap.injected && !heap.repeating)
        snprintf(tour->failure, sizeof tour->failure, "%s gave status %d and \"%s\"", call, status,
                 pdbond_last_error());
    return heap.repeating;
}

/* Allocations are counted from 1. */
static struct tour tour_failing(const struct tour_plan *plan, int64_t allocation) {
    struct tour tour = {*plan, .before = before, .after = after};
    memset(&heap, 0, sizeof heap);
    heap.doomed = allocation;
    take_tour(&tour);
    if (*tour.failure || heap.block_count)
        fail_msg("%s, allocation %lld: %d blocks leaked; %s", plan->name, (long long)allocation,
                 heap.block_count, tour.failure);
    return tour;
}

TEST(every_allocation_can_fail_and_be_repeated) {
    int64_t total = 0;
    for (int p = 0; p < TOUR_PLAN_COUNT; p++) {
        const struct tour undisturbed = tour_failing(&TOUR_PLANS[p], 0);
        const int64_t allocations = heap.made;
        assert_true(undisturbed.breaks > 0 && allocations > 100);
        int64_t faults = 0, doomed = 0;
        do {
            if (tour_failing(&TOUR_PLANS[p], ++doomed).digest != undisturbed.digest)
                fail_msg("%s, allocation %lld: the results differ", TOUR_PLANS[p].name,
                         (long long)doomed);
            faults += heap.faults;
        } while (heap.faults);
        assert_int_equal(faults, allocations);
        total += faults;
    }
    print_message("%lld passed: injected faults\n", (long long)total);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_allocation_can_fail_and_be_repeated)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
