#include "model/library.h"
#include "output/file.h"
#include "output/results.h"

enum { BATCH = 512 };

static bool write_batch(output_file *file, pdbond_integrator *integrator, int64_t first,
                        int64_t count, failure *f) {
    int64_t steps[BATCH], pairs[2 * BATCH];
    double times[BATCH], lengths[BATCH], stretches[BATCH];
    bool ok = check_call(pdbond_integrator_get_breaks(integrator, first, count, steps, times, pairs,
                                                      lengths, stretches),
                         f);
    for (int64_t i = 0; ok && i < count; i++) {
        const double row[] = {(double)steps[i],         times[i],   (double)pairs[2 * i],
                              (double)pairs[2 * i + 1], lengths[i], stretches[i]};
        ok = output_row(file, row, 6, f);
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
    bool ok = true;
    for (int64_t first = 0; ok && first < total; first += BATCH)
        ok = write_batch(&file, s->integrator, first, total - first < BATCH ? total - first : BATCH,
                         f);
    return output_finish(&file, ok, f);
}
