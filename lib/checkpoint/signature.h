/* What tells a checkpoint's problem from any other. These hashes are part of the format. */
#ifndef PDB_SIGNATURE_H
#define PDB_SIGNATURE_H

#include "constants/body.h"

/* The numbers for each material, in formats 1 and 2. */
enum { PDB_KIND_CONSTANTS = 6, PDB_SOLID_KIND_CONSTANTS = 10 };

static inline int pdb_kind_constants(const pdb_body *body) {
    return pdb_is_solid(body) ? PDB_SOLID_KIND_CONSTANTS : PDB_KIND_CONSTANTS;
}

/* Linear kinematics flips these bits of the materials' hash. */
#define PDB_LINEAR_MARK UINT64_C(0x6c696e656172)

/* Of the materials. Derived numbers are kept apart from the hash, so that they can be compared with
 * a tolerance. */
typedef struct {
    uint64_t settings, nodes; /* the second is a sum over the owned nodes */
    int64_t count;
    double *constants;
} pdb_signature;

/* The caller frees the signature even if this fails. */
pdbond_status pdb_sign_materials(const pdb_body *body, const pdb_composition *composition,
                                 pdb_signature *signature);
void pdb_signature_free(pdb_signature *signature);

/* Hashes of the whole body's nodes, its bonds and its materials. */
void pdb_identify(const pdb_body *body, const pdb_signature *signature, uint64_t hashes[3]);

#endif
