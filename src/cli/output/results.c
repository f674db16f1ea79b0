#include "output/results.h"

bool check_inputs_spared(const char *path, const deck *d, failure *f) {
    bool ok = directory_spare(path, d->root->at.source, NULL, f) &&
              (!d->grid.file.at || directory_spare(path, d->grid.file.value, NULL, f));
    for (int64_t i = 0; ok && i < d->grid.set_count; i++)
        ok = directory_spare(path, d->grid.set_files[i].value, NULL, f);
    return ok;
}

bool write_periodic_results(const directory *dir, const simulation *s, failure *f) {
    return !s->deck->output.frames || simulation_awaits_equilibrium(s) ||
           write_pictures(dir, s, true, f);
}

bool write_final_results(const directory *dir, const simulation *s, timing spent, failure *f) {
    const deck_output *wanted = &s->deck->output;
    return write_breaks(dir, s, f) && (!wanted->nodes_csv || write_nodes(dir, s, f)) &&
           (!wanted->pictures || write_pictures(dir, s, false, f)) &&
           write_summary(dir, s, spent, f);
}
