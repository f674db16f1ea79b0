/* Laying the state out as a checkpoint. Each part of a body puts its own nodes and breaks. */
#include "checkpoint/format.h"

#include <string.h>

static void put_reals(pdb_stream *stream, int64_t *place, int64_t count, const double *values) {
    for (int64_t i = 0; i < count; i++)
        pdb_put(stream, (*place)++, pdb_double_bits(values[i]));
}

static void write_head(const pdb_checkpoint *self, uint64_t header[PDB_HEADER_WORDS],
                       pdb_stream *stream) {
    memcpy(&header[PDB_AT_MAGIC], PDB_MAGIC, 8);
    header[PDB_AT_VERSION] = pdb_format_of(self->state->body);
    header[PDB_AT_DIMENSION] = (uint64_t)self->state->motion.dimension;
    header[PDB_AT_NODES] = (uint64_t)pdb_whole_count(self->state->layout->grid);
    header[PDB_AT_CONSTANTS] = (uint64_t)self->signature->count;
    header[PDB_AT_IMPACTORS] = (uint64_t)self->impactors->count;
    header[PDB_AT_BREAKS] = (uint64_t)self->state->history.broken;
    header[PDB_AT_STEP] = (uint64_t)self->state->history.step;
    header[PDB_AT_ORIGIN_STEP] = (uint64_t)self->state->history.origin_step;
    pdb_history history = self->state->history;
    for (int i = PDB_AT_REALS; i < PDB_HEADER_WORDS; i++)
        header[i] = pdb_double_bits(*pdb_header_real(&history, i - PDB_AT_REALS));
    int64_t place = 0;
    for (; place < PDB_HEADER_WORDS; place++)
        pdb_put(stream, place, header[place]);
    put_reals(stream, &place, self->signature->count, self->signature->constants);
    for (int64_t i = 0; i < self->impactors->count; i++) {
        put_reals(stream, &place, 3, self->impactors->items[i].motion.position);
        put_reals(stream, &place, 3, self->impactors->items[i].motion.velocity);
    }
}

static void write_nodes(const pdb_checkpoint *self, pdb_stream *stream) {
    const pdbond_grid *grid = self->state->layout->grid;
    const int64_t width = 2 * (int64_t)self->state->motion.dimension, first = pdb_nodes_at(self);
    for (int64_t node = 0; node < grid->node_count; node++) {
        const double *values =
            self->state->motion.u + self->state->layout->slot_of_node[node]; /* v follows u */
        for (int64_t i = 0; i < width && pdb_owns_node(grid, node); i++)
            pdb_put(stream, first + pdb_global_id(grid, node) * width + i,
                    pdb_double_bits(values[i * self->state->motion.stride] + 0.0));
    }
}

/* The sum of a count over the parts before this one. */
static int64_t count_before(const pdbond_grid *grid, int64_t own) {
    enum { BLOCK = 256 };
    int64_t before = 0;
    for (int32_t first = 0; grid->part && first < grid->part->count; first += BLOCK) {
        const int32_t index = grid->part->index - first;
        int64_t counts[BLOCK] = {0};
        if (index >= 0 && index < BLOCK)
            counts[index] = own;
        pdb_reduce(grid, PDBOND_REDUCTION_SUM, BLOCK, counts);
        for (int32_t i = 0; i < index && i < BLOCK; i++)
            before += counts[i];
    }
    return before;
}

static int64_t breaks_before(const pdb_state *state) {
    const pdbond_grid *grid = state->layout->grid;
    int64_t own = 0;
    for (int64_t i = 0; grid->part && i < state->log.count; i++)
        own += pdb_owns_node(grid, state->log.items[i].nodes[0]);
    return count_before(grid, own);
}

static void write_breaks(const pdb_checkpoint *self, int64_t before, pdb_stream *stream) {
    const pdbond_grid *grid = self->state->layout->grid;
    int64_t place = pdb_breaks_at(self) + PDB_BREAK_WORDS * before;
    for (int64_t i = 0; i < self->state->log.count; i++) {
        const pdb_break *entry = &self->state->log.items[i];
        if (!pdb_owns_node(grid, entry->nodes[0]))
            continue;
        pdb_put(stream, place++, (uint64_t)entry->step);
        for (int end = 0; end < 2; end++)
            pdb_put(stream, place++, (uint64_t)pdb_global_id(grid, entry->nodes[end]));
        put_reals(stream, &place, 3, (const double[]){entry->time, entry->length, entry->stretch});
    }
}

static int64_t breaks_end(const pdb_checkpoint *self) {
    return pdb_breaks_at(self) + PDB_BREAK_WORDS * self->state->history.broken;
}

static int64_t word_count(const pdb_checkpoint *self) {
    return breaks_end(self) + pdb_solid_words(self->state) + 1;
}

void pdb_write_state(const pdb_checkpoint *self, pdb_stream *stream) {
    const pdbond_grid *grid = self->state->layout->grid;
    const bool leads = pdb_is_first_part(grid);
    const int64_t words = word_count(self);
    uint64_t header[PDB_HEADER_WORDS] = {
        [PDB_AT_WORDS] = (uint64_t)words, [PDB_AT_TAG] = (uint64_t)self->tag};
    pdb_identify(self->state->body, self->signature, header + PDB_AT_GRID_HASH);
    const int64_t before = breaks_before(self->state);
    const int64_t softened_before =
        pdb_softens(self->state->body) ? count_before(grid, pdb_count_softened(self->state)) : 0;
    stream->grid = grid;
    stream->size = 8 * words;
    if (leads)
        write_head(self, header, stream);
    write_nodes(self, stream);
    write_breaks(self, before, stream);
    pdb_write_solid(self->state, breaks_end(self), softened_before, stream);
    pdb_skip_to(stream, words - 1);
    const int64_t checksum = pdb_whole_total(grid, (int64_t)stream->checksum);
    if (leads)
        pdb_put(stream, words - 1, (uint64_t)checksum);
    pdb_flush(stream);
}

int64_t pdb_checkpoint_size(const pdb_checkpoint *self) {
    return 8 * word_count(self);
}

void pdb_pack_checkpoint(const pdb_checkpoint *self, void *buffer) {
    pdb_stream stream = {.memory = buffer};
    pdb_write_state(self, &stream);
}
