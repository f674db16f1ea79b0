#include "model/library.h"
#include "output/merge.h"
#include "output/results.h"

enum { BATCH = 512 };

static bool write_batch(merger *table, const simulation *s, int64_t first, int64_t count,
                        failure *f) {
    int64_t steps[BATCH], pairs[2 * BATCH];
    double times[BATCH], lengths[BATCH], stretches[BATCH];
    bool ok = check_call(pdbond_integrator_get_breaks(s->integrator, first, count, steps, times,
                                                      pairs, lengths, stretches),
                         f);
    for (int64_t i = 0; ok && i < count; i++) {
        if (!body_owns(s->body, pairs[2 * i]))
            continue;
        const double row[] = {(double)steps[i],
                              times[i],
                              (double)body_global_id(s->body, pairs[2 * i]),
                              (double)body_global_id(s->body, pairs[2 * i + 1]),
                              lengths[i],
                              stretches[i]};
        ok = merger_put(table, row, f);
    }
    return ok;
}

bool write_breaks(const directory *dir, const simulation *s, failure *f) {
    int64_t total = 0;
    output_file file;
    if (!check_call(pdbond_integrator_get_break_count(s->integrator, &total), f) ||
        !output_open(dir, "breaks.csv", &file, f))
        return false;
    output_print(&file, "step,time,node_a,node_b,length,stretch\n");
    merger table = {.file = &file, .columns = 6};
    bool ok = true;
    for (int64_t first = 0; ok && first < total; first += BATCH)
        ok = write_batch(&table, s, first, total - first < BATCH ? total - first : BATCH, f);
    return output_finish(&file, merger_finish(&table, ok, f), f);
}
