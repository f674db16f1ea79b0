/* checkpoint.bin: writing it, and putting a simulation in the state that it holds. */
#ifndef CLI_RUN_CHECKPOINT_H
#define CLI_RUN_CHECKPOINT_H

#include "model/simulation.h"
#include "writers/directory.h"

/* What a checkpoint's header says of its run: the tag, dimension, node count and three hashes. Runs
 * that agree in it go through the same states. */
typedef struct run_identity {
    uint64_t words[6];
} run_identity;

/* Whether the file has such a header. A relative path starts at the open folder, or AT_FDCWD. */
bool checkpoint_identify(int folder, const char *path, run_identity *identity);

/* A static simulation at step 0 is of no use afterwards. */
bool checkpoint_write(const directory *dir, const simulation *s, int64_t tag, failure *f);
/* Takes a simulation at step 0. Refuses a checkpoint that is damaged, of another deck, or past the
 * deck's end. */
bool checkpoint_restore(const char *path, simulation *s, run_identity *identity, failure *f);

#endif
