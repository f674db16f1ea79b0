/* Checking a checkpoint, and reading it into a snapshot. */
#include "checkpoint/format.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A failure to read shows as zeros, so it is the cause to report if there was one. */
#define REFUSE(stream, format, ...)                                                                \
    ((stream)->status != PDBOND_OK                                                                 \
         ? (stream)->status                                                                        \
         : PDB_FAIL(PDBOND_ERROR_CHECKPOINT, "%.300s: " format, (stream)->name, __VA_ARGS__))

pdbond_status pdb_inconsistent(const pdb_stream *stream, const char *what) {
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
    if (version < 1 || version > PDB_FORMAT_VERSION)
        return REFUSE(stream, "has format version %" PRIu64 ", and this library reads up to %d",
                      version, PDB_FORMAT_VERSION);
    const uint64_t words = pdb_get(stream, PDB_AT_WORDS);
    if (words > (uint64_t)stream->size / 8)
        return REFUSE(stream, "is truncated: it has %" PRId64 " of %.0f bytes", stream->size,
                      8 * (double)words);
    if (8 * words != (uint64_t)stream->size)
        return pdb_inconsistent(stream, "it is longer than it says");
    uint64_t checksum = 0;
    for (int64_t place = 0; place + 1 < (int64_t)words; place++)
        checksum += pdb_checksum_term(place, pdb_get(stream, place));
    if (checksum != pdb_get(stream, (int64_t)words - 1))
        return pdb_inconsistent(stream, "its checksum does not match");
    return PDBOND_OK;
}

static pdbond_status check_problem(const pdb_checkpoint *self, const uint64_t hashes[3],
                                   pdb_stream *stream) {
    static const char *const differences[] = {
        "its nodes have other positions or volumes", "its horizon, quadrature or notches differ",
        "its materials, criterion, calibration or surface correction differ"};
    static const char *const constants[PDB_SOLID_KIND_CONSTANTS] = {
        "density",         "thickness",          "modulus",
        "fracture energy", "influence function", "influence function",
        "Poisson's ratio", "thermal expansion",  "tensile strength",
        "elastic limit"};
    const int64_t nodes = pdb_whole_count(self->state->layout->grid);
    if (pdb_get(stream, PDB_AT_NODES) != (uint64_t)nodes ||
        pdb_get(stream, PDB_AT_DIMENSION) != (uint64_t)self->state->motion.dimension)
        return REFUSE(stream,
                      "is of another problem: it has %" PRIu64 " nodes in %" PRIu64
                      "D, not %" PRId64 " in %dD",
                      pdb_get(stream, PDB_AT_NODES), pdb_get(stream, PDB_AT_DIMENSION), nodes,
                      self->state->motion.dimension);
    if (pdb_get(stream, PDB_AT_VERSION) != pdb_format_of(self->state->body))
        return foreign(stream, "its Poisson's ratio, thermal expansion or softening differs");
    if (pdb_get(stream, PDB_AT_MATERIAL_HASH) == (hashes[2] ^ PDB_LINEAR_MARK))
        return foreign(stream, self->state->body->kinematics == PDBOND_KINEMATICS_LINEAR
                                   ? "its kinematics is finite, not linear"
                                   : "its kinematics is linear, not finite");
    for (int i = 0; i < 3; i++)
        if (pdb_get(stream, PDB_AT_GRID_HASH + i) != hashes[i])
            return foreign(stream, differences[i]);
    if (pdb_get(stream, PDB_AT_CONSTANTS) != (uint64_t)self->signature->count)
        return foreign(stream, differences[2]);
    for (int64_t i = 0; i < self->signature->count; i++) {
        const double theirs = pdb_get_real(stream, PDB_HEADER_WORDS + i),
                     ours = self->signature->constants[i];
        if (theirs != ours && !(fabs(theirs - ours) <= 1e-9 * fabs(ours)))
            return REFUSE(stream, "is of another problem: its material has another %s",
                          constants[i % pdb_kind_constants(self->state->body)]);
    }
    if (pdb_get(stream, PDB_AT_IMPACTORS) != (uint64_t)self->impactors->count)
        return foreign(stream, "it has another number of impactors");
    const uint64_t their_tag = pdb_get(stream, PDB_AT_TAG);
    if (self->tag && their_tag && their_tag != (uint64_t)self->tag)
        return foreign(stream, "its tag differs, so it was set up in another way");
    return PDBOND_OK;
}

static pdbond_status read_history(const pdb_checkpoint *self, pdb_stream *stream,
                                  pdb_history *history) {
    const uint64_t step = pdb_get(stream, PDB_AT_STEP),
                   origin = pdb_get(stream, PDB_AT_ORIGIN_STEP);
    const int64_t rest = stream->size / 8 - 1 - pdb_breaks_at(self);
    const uint64_t breaks = pdb_get(stream, PDB_AT_BREAKS);
    if (rest < 0 || breaks > (uint64_t)(rest / PDB_BREAK_WORDS) ||
        !pdb_solid_fits(self->state, rest - (int64_t)breaks * PDB_BREAK_WORDS))
        return pdb_inconsistent(stream, "its counts do not add up to its size");
    if (step > (uint64_t)INT64_MAX / 2 || origin > step)
        return pdb_inconsistent(stream, "its step is out of range");
    history->step = (int64_t)step;
    history->origin_step = (int64_t)origin;
    history->broken = (int64_t)breaks;
    for (int i = PDB_AT_REALS; i < PDB_HEADER_WORDS; i++) {
        *pdb_header_real(history, i - PDB_AT_REALS) = pdb_get_real(stream, i);
        if (!isfinite(pdb_get_real(stream, i)))
            return pdb_inconsistent(stream, "a time or an energy is not finite");
    }
    return history->time_step < 0 ? pdb_inconsistent(stream, "its time step is negative")
                                  : PDBOND_OK;
}

static pdbond_status read_motion(const pdb_checkpoint *self, pdb_stream *stream,
                                 pdb_snapshot *snapshot) {
    const pdbond_grid *grid = self->state->layout->grid;
    const int64_t width = 2 * (int64_t)self->state->motion.dimension;
    int64_t place = PDB_HEADER_WORDS + self->signature->count;
    bool finite = true;
    PDB_ALLOC(snapshot->state.motion, 2 * pdb_vector_length(self->state));
    PDB_ALLOC(snapshot->impactors, self->impactors->count);
    snapshot->impactor_count = self->impactors->count;
    for (int64_t k = 0; k < self->impactors->count; k++)
        for (int i = 0; i < PDB_IMPACTOR_WORDS; i++) {
            const double value = pdb_get_real(stream, place++);
            (i < 3 ? snapshot->impactors[k].position : snapshot->impactors[k].velocity)[i % 3] =
                value;
            finite &= isfinite(value) != 0;
        }
    for (int64_t node = 0; node < grid->node_count; node++)
        for (int64_t i = 0; i < width; i++) {
            const double value =
                pdb_get_real(stream, place + pdb_global_id(grid, node) * width + i);
            snapshot->state
                .motion[i * self->state->motion.stride + self->state->layout->slot_of_node[node]] =
                value;
            finite &= isfinite(value) != 0;
        }
    return finite ? PDBOND_OK
                  : pdb_inconsistent(stream, "a displacement or a velocity is not finite");
}

pdbond_status pdb_claim_bond(const pdb_state *state, const pdb_stream *stream,
                             const uint64_t ids[2], uint64_t *seen, int64_t nodes[2],
                             int64_t *entry) {
    const pdbond_grid *grid = state->layout->grid;
    if (ids[0] >= ids[1] || ids[1] >= (uint64_t)pdb_whole_count(grid))
        return pdb_inconsistent(stream, "a bond has nodes out of range");
    bool ours = false;
    for (int end = 0; end < 2; end++) {
        nodes[end] = pdb_local_id(grid, (int64_t)ids[end]);
        ours |= nodes[end] >= 0 && pdb_owns_node(grid, nodes[end]);
    }
    *entry = -1;
    if (!ours)
        return PDBOND_OK;
    pdb_link link;
    if (nodes[0] < 0 || nodes[1] < 0 || !pdb_find_pair(state->layout, nodes, &link) ||
        !pdb_bit(state->body->uncut->bonds, link.entry) || pdb_bit(seen, link.entry))
        return pdb_inconsistent(stream, "it lists a bond twice, or one that does not exist");
    pdb_set_bit(seen, link.entry);
    *entry = link.entry;
    return PDBOND_OK;
}

static pdbond_status read_bonds(const pdb_checkpoint *self, pdb_stream *stream, uint64_t *seen,
                                pdb_state_copy *copy) {
    int64_t place = pdb_breaks_at(self), capacity = 0;
    for (int64_t i = 0; i < copy->history.broken; i++, place += PDB_BREAK_WORDS) {
        const uint64_t step = pdb_get(stream, place);
        const uint64_t ids[2] = {pdb_get(stream, place + 1), pdb_get(stream, place + 2)};
        pdb_break found = {.step = (int64_t)step,
                           .time = pdb_get_real(stream, place + 3),
                           .length = pdb_get_real(stream, place + 4),
                           .stretch = pdb_get_real(stream, place + 5)};
        if (step > (uint64_t)copy->history.step || !isfinite(found.time) ||
            !isfinite(found.length) || found.length <= 0 || isnan(found.stretch))
            return pdb_inconsistent(stream,
                                    "a break has a step, time, length or stretch out of range");
        int64_t entry;
        PDB_TRY(pdb_claim_bond(self->state, stream, ids, seen, found.nodes, &entry));
        if (entry < 0)
            continue;
        PDB_TRY(PDB_RESERVE(copy->breaks, capacity, copy->break_count + 1));
        copy->breaks[copy->break_count++] = found;
    }
    if (copy->break_count)
        qsort(copy->breaks, (size_t)copy->break_count, sizeof(pdb_break), pdb_compare_breaks);
    return pdb_read_solid(self->state, stream, place, seen, copy);
}

static pdbond_status read_all(const pdb_checkpoint *self, pdb_stream *stream,
                              pdb_snapshot *snapshot) {
    uint64_t hashes[3];
    pdb_identify(self->state->body, self->signature, hashes);
    PDB_TRY(stream->status);
    PDB_TRY(check_whole(stream));
    PDB_TRY(check_problem(self, hashes, stream));
    PDB_TRY(read_history(self, stream, &snapshot->state.history));
    PDB_TRY(read_motion(self, stream, snapshot));
    uint64_t *seen;
    PDB_ALLOC(seen, self->state->layout->word_count);
    const pdbond_status status = read_bonds(self, stream, seen, &snapshot->state);
    pdb_free(seen);
    return status == PDBOND_OK ? stream->status : status;
}

pdbond_status pdb_read_state(const pdb_checkpoint *self, pdb_stream *stream,
                             pdb_snapshot *snapshot) {
    return pdb_agree(self->state->layout->grid, read_all(self, stream, snapshot));
}

pdbond_status pdb_unpack_checkpoint(const pdb_checkpoint *self, int64_t size, const void *buffer,
                                    pdb_snapshot *snapshot) {
    pdb_stream stream = {.memory = (unsigned char *)buffer, .name = "buffer", .size = size};
    return pdb_read_state(self, &stream, snapshot);
}
