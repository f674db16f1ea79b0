/* The law of a single softening bond. */
#include "criteria/softening.h"
#include "criteria/bond_law.h"

#include <math.h>

/* The area under the force is critical^2 / 2. */
static double final_stretch(pdbond_softening softening, double limit, double critical) {
    if (pdb_stays_brittle(softening, limit, critical))
        return critical;
    const double linear_fall = (critical - limit) * (critical / limit + 1);
    return limit + linear_fall / (softening == PDBOND_SOFTENING_BILINEAR ? PDB_BILINEAR_AREA : 1);
}

double pdb_softened_force(pdbond_softening softening, double limit, double critical,
                          double stretch) {
    if (stretch < limit && stretch < critical)
        return stretch;
    const double final = final_stretch(softening, limit, critical);
    if (stretch >= final)
        return 0;
    if (softening == PDBOND_SOFTENING_NONE)
        return stretch;
    const double x = (stretch - limit) / (final - limit);
    if (softening == PDBOND_SOFTENING_LINEAR)
        return limit * (1 - x);
    return limit * (x < PDB_KNEE ? 1 - (1 - PDB_KNEE_FORCE) * x / PDB_KNEE
                                 : PDB_KNEE_FORCE * (1 - x) / (1 - PDB_KNEE));
}

static pdbond_status check_law(pdbond_softening softening, double limit, double critical) {
    PDB_TRY(pdb_check_softening(softening));
    PDB_TRY(pdb_check_positive("elastic_limit", limit));
    PDB_TRY(pdb_check_positive("critical_stretch", critical));
    if (isfinite(final_stretch(softening, limit, critical)))
        return PDBOND_OK;
    if (critical * limit < 1)
        return PDB_INVALID("elastic_limit: makes the final stretch overflow, got %g", limit);
    return PDB_INVALID("critical_stretch: makes the final stretch overflow, got %g", critical);
}

pdbond_status pdbond_softening_final_stretch(pdbond_softening softening, double elastic_limit,
                                             double critical_stretch, double *stretch) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(check_law(softening, elastic_limit, critical_stretch));
    PDB_REQUIRE(stretch);
    *stretch = final_stretch(softening, elastic_limit, critical_stretch);
    return PDBOND_OK;
}

pdbond_status pdbond_softening_force(pdbond_softening softening, double elastic_limit,
                                     double critical_stretch, double stretch, double *force) {
    PDB_STANDARD_ARITHMETIC;
    PDB_TRY(check_law(softening, elastic_limit, critical_stretch));
    if (!isfinite(stretch) || stretch < -1)
        return PDB_INVALID("stretch: must be finite and at least -1, got %g", stretch);
    PDB_REQUIRE(force);
    *force = pdb_softened_force(softening, elastic_limit, critical_stretch, stretch);
    return PDBOND_OK;
}
