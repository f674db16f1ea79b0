/* The cloud kernel's own copies of node data, arranged for whole loads. */
#ifndef PDB_RECORDS_H
#define PDB_RECORDS_H

/* One cache line. The fourth numbers are padding. */
typedef struct {
    double x[4], u[4];
} pdb_record;

/* What a slot has received from lower ones. It is zero between sweeps. */
typedef struct {
    double sum[4];
} pdb_inbox;

#endif
