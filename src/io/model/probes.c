#include "model/probes.h"

#include "model/library.h"
#include "model/nodes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool select_probe(simulation *s, const deck_region *region, node_list *kept, failure *f) {
    bool ok = select_region(s->body, region, kept, f);
    int64_t *ids = kept->ids;
    if (ok && ids) {
        kept->ids = arena_array(&s->memory, (size_t)kept->count, sizeof *ids, f);
        ok = kept->ids != NULL;
        if (ok)
            memcpy(kept->ids, ids, (size_t)kept->count * sizeof *ids);
    }
    free(ids);
    return ok;
}

bool probes_select(simulation *s, failure *f) {
    const deck *d = s->deck;
    s->probes = arena_array(&s->memory, (size_t)d->probe_count, sizeof *s->probes, f);
    bool ok = s->probes != NULL;
    for (int64_t i = 0; ok && i < d->probe_count; i++)
        ok = select_probe(s, &d->probes[i].region, &s->probes[i], f);
    return ok;
}

bool probe_read(const simulation *s, int64_t index, pdbond_field field, double mean[3],
                failure *f) {
    const node_list *nodes = &s->probes[index];
    mean[0] = mean[1] = mean[2] = nodes->anywhere ? 0 : NAN;
    return simulation_awaits_equilibrium(s) ||
           check_call(
               pdbond_integrator_get_mean(s->integrator, field, nodes->count, nodes->ids, mean), f);
}
