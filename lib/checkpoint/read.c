/* Checking a checkpoint, and reading it into a snapshot. The integrator changes only at the end. */
#include "checkpoint/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A failure to read shows as zeros, so it is the cause to report if there was one. */
#define REFUSE(stream, format, ...)                                                                \
    ((stream)->status != PDBOND_OK                                                                 \
         ? (stream)->status                                                                        \
         : PDB_FAIL(PDBOND_ERROR_CHECKPOINT, "%.300s: " format, (stream)->name, __VA_ARGS__))

static pdbond_status inconsistent(const pdb_stream *stream, const char *what) {
    return REFUSE(stream, "is altered: %s", what);
}

static pdbond_status foreign(const pdb_stream *stream, const char *what) {
    return REFUSE(stream, "is of another problem: %s", what);
}

static pdbond_status check_whole(pdb_stream *stream) {
    const uint64_t magic = pdb_get(stream, PDB_AT_MAGIC), version = pdb_get(stream, PDB_AT_VERSION);
    if (stream->size >= 8 && memcmp(&magic, PDB_MAGIC, sizeof magic) != 0)
        return REFUSE(stream, "is not a %s checkpoint", "libpdbond");
    if (stream->size / 8 <= PDB_HEADER_WORDS)
        return REFUSE(stream, "is truncated, at only %" PRId64 " bytes", stream->size);
    if (version != PDB_FORMAT_VERSION)
        return REFUSE(stream, "has format version %" PRIu64 ", and this library reads up to %d",
                      version, PDB_FORMAT_VERSION);
    const uint64_t words = pdb_get(stream, PDB_AT_WORDS);
    if (words > (uint64_t)stream->size / 8)
        return REFUSE(stream, "is truncated: it has %" PRId64 " of %.0f bytes", stream->size,
                      8 * (double)words);
    if (8 * words != (uint64_t)stream->size)
        return inconsistent(stream, "it is longer than it says");
    uint64_t checksum = 0;
    for (int64_t place = 0; place + 1 < (int64_t)words; place++)
        checksum += pdb_checksum_term(place, pdb_get(stream, place));
    if (checksum != pdb_get(stream, (int64_t)words - 1))
        return inconsistent(stream, "its checksum does not match");
    return PDBOND_OK;
}

static pdbond_status check_problem(const pdbond_integrator *self, int64_t tag,
                                   const uint64_t hashes[3], pdb_stream *stream) {
    static const char *const differences[] = {
        "its nodes have other positions or volumes", "its horizon, quadrature or notches differ",
        "its materials, criterion, calibration or surface correction differ"};
    static const char *const constants[PDB_KIND_CONSTANTS] = {
        "density",         "thickness",          "modulus",
        "fracture energy", "influence function", "influence function"};
    const int64_t nodes = pdb_whole_count(self->layout->grid);
    if (pdb_get(stream, PDB_AT_NODES) != (uint64_t)nodes ||
        pdb_get(stream, PDB_AT_DIMENSION) != (uint64_t)self->motion.dimension)
        return REFUSE(stream,
                      "is of another problem: it has %" PRIu64 " nodes in %" PRIu64
                      "D, not %" PRId64 " in %dD",
                      pdb_get(stream, PDB_AT_NODES), pdb_get(stream, PDB_AT_DIMENSION), nodes,
                      self->motion.dimension);
    for (int i = 0; i < 3; i++)
        if (pdb_get(stream, PDB_AT_GRID_HASH + i) != hashes[i])
            return foreign(stream, differences[i]);
    if (pdb_get(stream, PDB_AT_CONSTANTS) != (uint64_t)self->signature.count)
        return foreign(stream, differences[2]);
    for (int64_t i = 0; i < self->signature.count; i++) {
        const double theirs = pdb_get_real(stream, PDB_HEADER_WORDS + i),
                     ours = self->signature.constants[i];
        if (theirs != ours && !(fabs(theirs - ours) <= 1e-9 * fabs(ours)))
            return REFUSE(stream, "is of another problem: its material has another %s",
                          constants[i % PDB_KIND_CONSTANTS]);
    }
    if (pdb_get(stream, PDB_AT_IMPACTORS) != (uint64_t)self->contact.impactor_count)
        return foreign(stream, "it has another number of impactors");
    const uint64_t their_tag = pdb_get(stream, PDB_AT_TAG);
    if (tag && their_tag && their_tag != (uint64_t)tag)
        return foreign(stream, "its tag differs, so it was set up in another way");
    return PDBOND_OK;
}

static pdbond_status read_history(const pdbond_integrator *self, pdb_stream *stream,
                                  pdb_history *history) {
    const uint64_t step = pdb_get(stream, PDB_AT_STEP),
                   origin = pdb_get(stream, PDB_AT_ORIGIN_STEP);
    const int64_t rest = stream->size / 8 - 1 - pdb_breaks_at(self);
    if (rest < 0 || rest % PDB_BREAK_WORDS ||
        pdb_get(stream, PDB_AT_BREAKS) != (uint64_t)(rest / PDB_BREAK_WORDS))
        return inconsistent(stream, "its counts do not add up to its size");
    if (step > (uint64_t)INT64_MAX / 2 || origin > step)
        return inconsistent(stream, "its step is out of range");
    history->step = (int64_t)step;
    history->origin_step = (int64_t)origin;
    history->broken = rest / PDB_BREAK_WORDS;
    for (int i = PDB_AT_REALS; i < PDB_HEADER_WORDS; i++) {
        *pdb_header_real(history, i - PDB_AT_REALS) = pdb_get_real(stream, i);
        if (!isfinite(pdb_get_real(stream, i)))
            return inconsistent(stream, "a time or an energy is not finite");
    }
    return history->time_step < 0 ? inconsistent(stream, "its time step is negative") : PDBOND_OK;
}

static pdbond_status read_motion(const pdbond_integrator *self, pdb_stream *stream,
                                 pdb_snapshot *state) {
    const pdbond_grid *grid = self->layout->grid;
    const int64_t width = 2 * (int64_t)self->motion.dimension;
    int64_t place = PDB_HEADER_WORDS + self->signature.count;
    bool finite = true;
    for (int64_t id = 0; id < self->conditions.count; id++)
        for (int i = 0; i < PDB_IMPACTOR_WORDS && self->conditions.items[id].kind == PDB_IMPACTOR;
             i++) {
            state->impactors[id][i] = pdb_get_real(stream, place++);
            finite &= isfinite(state->impactors[id][i]) != 0;
        }
    for (int64_t node = 0; node < grid->node_count; node++)
        for (int64_t i = 0; i < width; i++) {
            const double value =
                pdb_get_real(stream, place + pdb_global_id(grid, node) * width + i);
            state->motion[i * self->motion.stride + self->layout->slot_of_node[node]] = value;
            finite &= isfinite(value) != 0;
        }
    return finite ? PDBOND_OK : inconsistent(stream, "a displacement or a velocity is not finite");
}

/* Sets `ours` if the break is at a node that this integrator owns. */
static pdbond_status read_break(const pdbond_integrator *self, pdb_stream *stream, int64_t place,
                                uint64_t *seen, pdb_break *entry, bool *ours) {
    const pdbond_grid *grid = self->layout->grid;
    const uint64_t step = pdb_get(stream, place), a = pdb_get(stream, place + 1),
                   b = pdb_get(stream, place + 2);
    if (a >= b || b >= (uint64_t)pdb_whole_count(grid) || step > (uint64_t)entry->step)
        return inconsistent(stream, "a break has nodes or a step out of range");
    *entry = (pdb_break){(int64_t)step,
                         pdb_get_real(stream, place + 3),
                         {pdb_local_id(grid, (int64_t)a), pdb_local_id(grid, (int64_t)b)},
                         pdb_get_real(stream, place + 4),
                         pdb_get_real(stream, place + 5)};
    if (!isfinite(entry->time) || !isfinite(entry->length) || entry->length <= 0 ||
        isnan(entry->stretch))
        return inconsistent(stream, "a break has a time, length or stretch out of range");
    const int64_t *nodes = entry->nodes;
    *ours = (nodes[0] >= 0 && pdb_owns_node(grid, nodes[0])) ||
            (nodes[1] >= 0 && pdb_owns_node(grid, nodes[1]));
    if (!*ours)
        return PDBOND_OK;
    pdb_link link;
    if (nodes[0] < 0 || nodes[1] < 0 || !pdb_find_pair(self->layout, nodes, &link) ||
        !pdb_bit(self->uncut->bonds, link.entry) || pdb_bit(seen, link.entry))
        return inconsistent(stream, "it breaks a bond twice, or one that does not exist");
    pdb_set_bit(seen, link.entry);
    return PDBOND_OK;
}

static pdbond_status read_breaks(const pdbond_integrator *self, pdb_stream *stream,
                                 pdb_snapshot *state) {
    uint64_t *seen;
    PDB_ALLOC(seen, self->layout->word_count);
    pdbond_status status = PDBOND_OK;
    for (int64_t i = 0, capacity = 0; i < state->history.broken && status == PDBOND_OK; i++) {
        pdb_break entry = {.step = state->history.step}; /* the latest that it can be */
        bool ours = false;
        status = read_break(self, stream, pdb_breaks_at(self) + i * PDB_BREAK_WORDS, seen, &entry,
                            &ours);
        if (status == PDBOND_OK && ours)
            status = PDB_RESERVE(state->breaks, capacity, state->break_count + 1);
        if (status == PDBOND_OK && ours)
            state->breaks[state->break_count++] = entry;
    }
    pdb_free(seen);
    if (state->break_count)
        qsort(state->breaks, (size_t)state->break_count, sizeof(pdb_break), pdb_compare_breaks);
    return status;
}

static pdbond_status read_all(const pdbond_integrator *self, int64_t tag, pdb_stream *stream,
                              pdb_snapshot *state) {
    uint64_t hashes[3];
    pdb_identify(self, hashes);
    PDB_TRY(stream->status);
    PDB_TRY(check_whole(stream));
    PDB_TRY(check_problem(self, tag, hashes, stream));
    PDB_TRY(read_history(self, stream, &state->history));
    PDB_TRY(pdb_snapshot_allocate(self, state));
    PDB_TRY(read_motion(self, stream, state));
    PDB_TRY(read_breaks(self, stream, state));
    return stream->status;
}

pdbond_status pdb_read_state(pdbond_integrator *self, int64_t tag, pdb_stream *stream) {
    pdb_snapshot state = {0};
    pdbond_status status = pdb_agree(self->layout->grid, read_all(self, tag, stream, &state));
    if (status == PDBOND_OK)
        status = pdb_snapshot_restore(self, &state);
    if (status == PDBOND_OK && self->chosen_step == 0)
        self->chosen_step = self->history.time_step;
    pdb_snapshot_free(&state);
    return status;
}

pdbond_status pdbond_integrator_unpack_checkpoint(pdbond_integrator *integrator, int64_t tag,
                                                  int64_t size, const void *buffer) {
    PDB_REQUIRE(integrator);
    PDB_REQUIRE_ARRAY(buffer, size);
    PDB_TRY(pdb_complete(integrator));
    pdb_stream stream = {.memory = (unsigned char *)buffer, .name = "buffer", .size = size};
    return pdb_read_state(integrator, tag, &stream);
}
