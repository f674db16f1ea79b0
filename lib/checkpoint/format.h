/* The checkpoint format, which docs/checkpoints.md describes: a sequence of 64-bit little-endian
 * words. Files of every earlier version must keep opening. */
#ifndef PDB_FORMAT_H
#define PDB_FORMAT_H

#include "checkpoint/checkpoint.h"

#define PDB_MAGIC "\x89PDBCKP\n"

enum {
    PDB_FORMAT_VERSION = 2,
    PDB_BREAK_WORDS = 6,
    PDB_IMPACTOR_WORDS = 6,
    PDB_STREAM_WORDS = 2048
};

/* A bond-based body needs nothing that format 1 lacks, and so release 1.0.0 can resume its run. */
static inline uint64_t pdb_format_of(const pdb_body *body) {
    return pdb_is_solid(body) ? PDB_FORMAT_VERSION : 1;
}

/* The words of the header. */
enum {
    PDB_AT_MAGIC,
    PDB_AT_VERSION,
    PDB_AT_WORDS,
    PDB_AT_TAG,
    PDB_AT_DIMENSION,
    PDB_AT_NODES,
    PDB_AT_GRID_HASH,
    PDB_AT_BOND_HASH,
    PDB_AT_MATERIAL_HASH,
    PDB_AT_CONSTANTS,
    PDB_AT_IMPACTORS,
    PDB_AT_BREAKS,
    PDB_AT_STEP,
    PDB_AT_ORIGIN_STEP,
    PDB_AT_REALS,
    PDB_HEADER_WORDS = PDB_AT_REALS + 7
};

/* The numbers from PDB_AT_REALS on. */
static inline double *pdb_header_real(pdb_history *history, int index) {
    double *const reals[] = {&history->time,      &history->origin_time, &history->time_step,
                             &history->released,  &history->work,        &history->damped,
                             &history->peak_force};
    return reals[index];
}

/* Where the nodes and the breaks start. */
static inline int64_t pdb_nodes_at(const pdb_checkpoint *self) {
    return PDB_HEADER_WORDS + self->signature->count + PDB_IMPACTOR_WORDS * self->impactors->count;
}

static inline int64_t pdb_breaks_at(const pdb_checkpoint *self) {
    return pdb_nodes_at(self) +
           pdb_whole_count(self->state->layout->grid) * 2 * self->state->motion.dimension;
}

/* The checksum is the sum of this over all words but itself, so parts can add up their own. */
static inline uint64_t pdb_checksum_term(int64_t place, uint64_t word) {
    return pdb_mix(word + (uint64_t)(place + 1) * 0x9e3779b97f4a7c15U);
}

/* Words in memory or in a file, read at any place and written in order. An error sticks. */
typedef struct {
    unsigned char *memory;
    int file; /* if there is no memory; -1 in the parts that leave the writing to the first */
    const char *name;
    int64_t size;            /* bytes */
    const pdbond_grid *grid; /* when writing */
    pdbond_status status;

    uint64_t checksum;    /* of what has been put */
    int64_t first, count; /* the words in the buffer */
    int64_t buffer[PDB_STREAM_WORDS];
} pdb_stream;

/* Each word is put by one part, and each part puts its own in rising order of place. The parts
 * join in a reduction for each bufferful, so any other must come before the first word is put, or
 * after they have all skipped to one place. */
void pdb_put(pdb_stream *stream, int64_t place, uint64_t word);
void pdb_skip_to(pdb_stream *stream, int64_t place);
void pdb_flush(pdb_stream *stream);

/* 0 after an error. */
uint64_t pdb_get(pdb_stream *stream, int64_t place);
double pdb_get_real(pdb_stream *stream, int64_t place);

/* The error that errno stands for. */
pdbond_status pdb_file_error(const char *action, const char *path);

/* write.c */
void pdb_write_state(const pdb_checkpoint *self, pdb_stream *stream);

/* read.c */
pdbond_status pdb_read_state(const pdb_checkpoint *self, pdb_stream *stream,
                             pdb_snapshot *snapshot);
pdbond_status pdb_inconsistent(const pdb_stream *stream, const char *what);

/* Finds the bond between two global ids, which must not be in `seen` yet, and adds it there. Its
 * entry is -1 if this part owns neither end. */
pdbond_status pdb_claim_bond(const pdb_state *state, const pdb_stream *stream,
                             const uint64_t ids[2], uint64_t *seen, int64_t nodes[2],
                             int64_t *entry);

/* solid.c. The first counts those that this part writes, and the second is of the whole body. */
int64_t pdb_count_softened(const pdb_state *state);
int64_t pdb_solid_words(const pdb_state *state);
bool pdb_solid_fits(const pdb_state *state, int64_t words);
void pdb_write_solid(const pdb_state *state, int64_t place, int64_t softened_before,
                     pdb_stream *stream);
pdbond_status pdb_read_solid(const pdb_state *state, pdb_stream *stream, int64_t place,
                             uint64_t *seen, pdb_state_copy *copy);

#endif
