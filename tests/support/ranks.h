/* Parts of a body as threads of one process, with the communication that pdbond/parts.h asks for.
 */
#ifndef TESTS_RANKS_H
#define TESTS_RANKS_H

#include <stdbool.h>

#include <pdbond.h>

enum { MAX_RANKS = 16 };

struct rank;
typedef void (*rank_fn)(struct rank *rank, int index, void *context);

/* Calls the function on that many threads, and waits for them. With 0, it calls it once, with a
 * NULL rank, which stands for an undivided run. */
void run_ranks(int count, rank_fn function, void *context);

/* Replaces a whole grid with this rank's part of it. */
pdbond_status take_part(struct rank *rank, double horizon, pdbond_grid **grid);

/* Whether the rank has started messages and not waited for them, or ranks have met in reductions
 * of different kinds or lengths. The latter fails every callback. */
bool is_out_of_step(const struct rank *rank);

/* Makes every callback fail from now on, on all ranks. */
void abandon(struct rank *rank);

#endif
