/* The calls of failure.h. */
#include "integrator/integrator.h"

pdbond_status pdbond_integrator_break_pairs(pdbond_integrator *integrator, int64_t count,
                                            const int64_t *pairs) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_pairs(integrator->body.layout, count, pairs, true));
    PDB_TRY(pdb_refresh(integrator));
    PDB_TRY(pdb_check_diverged(&integrator->system));
    return pdb_break_pairs(&integrator->forces, count, pairs);
}

pdbond_status pdbond_integrator_set_node_strength(pdbond_integrator *integrator, int64_t length,
                                                  const double *factors) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    if (length != 0)
        PDB_TRY(pdb_check_field_length(integrator, length, 1));
    PDB_REQUIRE_ARRAY(factors, length);
    PDB_TRY(pdb_settle(integrator));
    PDB_TRY(pdb_set_node_strength(&integrator->body, length ? factors : NULL));
    pdb_note_new_thresholds(&integrator->state);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_bond_strength(pdbond_integrator *integrator, int64_t count,
                                                  const int64_t *pairs, const double *factors) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_pairs(integrator->body.layout, count, pairs, true));
    PDB_REQUIRE_ARRAY(factors, count);
    PDB_TRY(pdb_settle(integrator));
    PDB_TRY(pdb_set_bond_strength(&integrator->body, count, pairs, factors));
    pdb_note_new_thresholds(&integrator->state);
    return PDBOND_OK;
}

pdbond_status pdbond_integrator_set_failure_rule(pdbond_integrator *integrator,
                                                 double screening_stretch, int32_t in_compression,
                                                 pdbond_failure_rule_fn rule, void *context) {
    PDB_STANDARD_ARITHMETIC;
    PDB_REQUIRE(integrator);
    PDB_TRY(pdb_check_not_negative("screening_stretch", screening_stretch));
    PDB_TRY(pdb_check_between("in_compression", in_compression, 0, 1));
    /* Settling would ask the rule that has failed, which the caller may want to be rid of. */
    PDB_TRY(integrator->forces.rule.unanswered ? pdb_check_idle(&integrator->system)
                                               : pdb_settle(integrator));
    return pdb_set_rule(&integrator->forces, screening_stretch, in_compression, rule, context);
}
