/* Moving values between the caller's arrays, [node][width], and the state's, [axis][slot]. */
#ifndef PDB_FIELDS_H
#define PDB_FIELDS_H

#include "integrator/integrator.h"

pdbond_status pdb_check_field_length(const pdbond_integrator *self, int64_t length, int width);

/* Copies `count` axes to the first columns of `values`. */
void pdb_export(const pdbond_integrator *self, const double *from, int count, double *values,
                int width);
void pdb_import(const pdbond_integrator *self, const double *values, double *to);

#endif
