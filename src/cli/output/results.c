#include "output/results.h"

#include "document/access.h"
#include "output/run_directory.h"
#include "writers/vtk_blocks.h"

bool check_outputs_available(const deck *d, failure *f) {
    const item *output = optional(d->root, "output"), *png = optional(output, "png");
    if ((d->output.vtk || d->output.vtk_bonds) && !vtk_check_available(&output->at, f))
        return false;
    if (!d->output.pictures || !png_unavailable())
        return true;
    if (png)
        return fail_unsupported(f, &png->at, "%s", png_unavailable());
    warn_at(NULL, "a run will write no PNG files: %s", png_unavailable());
    return true;
}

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
           (!wanted->pictures || png_unavailable() || write_pictures(dir, s, false, f)) &&
           write_summary(dir, s, spent, f);
}
