#include "grid/part.h"

#include <string.h>

int64_t pdb_local_id(const pdbond_grid *grid, int64_t global_id) {
    if (!grid->part)
        return global_id;
    int64_t node = 0;
    for (int64_t size = grid->node_count; size > 1; size -= size / 2)
        node += grid->part->global_ids[node + size / 2] <= global_id ? size / 2 : 0;
    return grid->part->global_ids[node] == global_id ? node : -1;
}

pdbond_status pdbond_grid_get_global_ids(const pdbond_grid *grid, int64_t first, int64_t count,
                                         int64_t *ids, int32_t *owned) {
    PDB_REQUIRE(grid);
    PDB_TRY(pdb_check_range(first, count, grid->node_count));
    for (int64_t i = 0; ids && i < count; i++)
        ids[i] = pdb_global_id(grid, first + i);
    for (int64_t i = 0; owned && i < count; i++)
        owned[i] = pdb_owns_node(grid, first + i);
    return PDBOND_OK;
}

void pdb_reduce(const pdbond_grid *grid, pdbond_reduction reduction, int64_t count,
                int64_t *values) {
    pdb_part *part = grid->part;
    if (part && !part->failure)
        part->failure = part->reduce(part->context, reduction, count, values);
}

int64_t pdb_whole_total(const pdbond_grid *grid, int64_t own) {
    pdb_reduce(grid, PDBOND_REDUCTION_SUM, 1, &own);
    return own;
}

double pdb_whole_sum(const pdbond_grid *grid, pdb_sum *own) {
    if (grid->part) {
        int64_t words[sizeof *own / sizeof(int64_t)];
        memcpy(words, own, sizeof words);
        pdb_reduce(grid, PDBOND_REDUCTION_SUM, sizeof words / sizeof *words, words);
        memcpy(own, words, sizeof words);
    }
    return pdb_sum_value(own);
}

/* With the lower bits of negative numbers flipped, doubles are ordered as integers are. */
double pdb_whole_largest(const pdbond_grid *grid, double own) {
    int64_t key;
    memcpy(&key, &own, sizeof key);
    key ^= key < 0 ? INT64_MAX : 0;
    pdb_reduce(grid, PDBOND_REDUCTION_MAX, 1, &key);
    key ^= key < 0 ? INT64_MAX : 0;
    memcpy(&own, &key, sizeof own);
    return own;
}

void pdb_post_ghosts(const pdbond_grid *grid, double *values, int64_t stride) {
    pdb_part *part = grid->part;
    if (!part || part->failure)
        return;
    for (int64_t i = 0; i < part->message_count * grid->dimension && !part->failure; i++) {
        const pdb_message *message = &part->messages[i / grid->dimension];
        part->failure = part->post(part->context, message->sending, message->peer,
                                   message->end - message->begin,
                                   values + i % grid->dimension * stride + message->begin);
    }
    if (part->failure) /* so that those already started let go of their values */
        (void)part->wait(part->context);
}

void pdb_await_ghosts(const pdbond_grid *grid) {
    pdb_part *part = grid->part;
    if (part && !part->failure)
        part->failure = part->wait(part->context);
}

pdbond_status pdb_check_link(const pdbond_grid *grid) {
    return pdb_check_callback("communication", grid->part ? grid->part->failure : 0);
}

pdbond_status pdb_agree(const pdbond_grid *grid, pdbond_status status) {
    const pdb_part *part = grid->part;
    if (!part)
        return status;
    const int64_t own = status == PDBOND_OK ? 0 : part->count - part->index;
    int64_t first = own, report[1 + PDB_MESSAGE_SIZE / sizeof(int64_t)] = {0};
    pdb_reduce(grid, PDBOND_REDUCTION_MAX, 1, &first);
    if (first == 0)
        return pdb_check_link(grid);
    if (first == own) {
        report[0] = status;
        memcpy(report + 1, pdbond_last_error(), strlen(pdbond_last_error()) + 1);
    }
    pdb_reduce(grid, PDBOND_REDUCTION_SUM, sizeof report / sizeof *report, report);
    if (part->failure)
        return status == PDBOND_OK ? pdb_check_link(grid) : status;
    return PDB_FAIL((pdbond_status)report[0], "%.*s", PDB_MESSAGE_SIZE - 1,
                    (const char *)(report + 1));
}
