/* Keeping the integrity of the bonds that have softened. */
#ifndef PDB_SOFTENED_H
#define PDB_SOFTENED_H

#include "kernels/solid_sweep.h"

typedef struct {
    int64_t entry;
    double integrity;
} pdb_softened_bond;

/* The caller frees the store even if making it fails. */
pdbond_status pdb_softened_create(const pdb_layout *layout, pdb_softened *all);
void pdb_softened_free(pdb_softened *all);

/* Each block of entries needs a row when its first bond softens, and the room must be there. */
pdbond_status pdb_softened_reserve(pdb_softened *all, int64_t more_rows);

/* An integrity of 1 forgets the bond. */
void pdb_set_integrity(pdb_softened *all, int64_t entry, double integrity);

/* Lists go by rising entry. The caller frees one even if making it fails. */
pdbond_status pdb_list_softened(const pdb_layout *layout, const pdb_softened *all,
                                pdb_softened_bond **list, int64_t *count);

/* The first makes room for the second, and cannot fail for a list that was made of this store. */
pdbond_status pdb_softened_make_room(pdb_softened *all, int64_t count,
                                     const pdb_softened_bond *list);
void pdb_softened_replace(const pdb_layout *layout, pdb_softened *all, int64_t count,
                          const pdb_softened_bond *list);

#endif
