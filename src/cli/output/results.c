#include "output/results.h"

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
