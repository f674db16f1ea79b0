/* Numbers as Fortran and spreadsheets write them, whatever the locale. */
#ifndef IO_MESH_NUMERAL_H
#define IO_MESH_NUMERAL_H

#include "mesh/scanner.h"

bool is_numeral(const char *word);
/* Accepts 12, and also 12.0 and 1.2e1. */
bool numeral_whole(const char *word, int64_t *value);
/* The same where a point is known to mark decimals, so that 1.000 is 1. */
bool numeral_whole_decimal(const char *word, int64_t *value);

/* A field of the split line. A failure says what the value was for. */
bool field_real(scanner *s, int64_t field, const char *what, double *value);
bool field_whole(scanner *s, int64_t field, const char *what, int64_t *value);

#endif
