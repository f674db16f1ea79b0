/* The numbers of the bond law that the closed forms and the kernels must agree on. */
#ifndef PDB_BOND_LAW_H
#define PDB_BOND_LAW_H

/* A bond breaks at this multiple of its critical stretch. */
#define PDB_BREAK_SLACK (1 - 1e-12)

/* The knee of bilinear softening: its share x of the way from the elastic limit to the final
 * stretch, and the force there as a share of the peak. */
#define PDB_KNEE (3.0 / 28)
#define PDB_KNEE_FORCE 0.25

/* So the force is 1 - steep x before the knee, and shallow (1 - x) beyond it. */
#define PDB_STEEP ((1 - PDB_KNEE_FORCE) / PDB_KNEE)
#define PDB_SHALLOW (PDB_KNEE_FORCE * PDB_STEEP / (PDB_STEEP - (1 - PDB_KNEE_FORCE)))

/* The area under that curve, over the area under the straight line of linear softening. */
#define PDB_BILINEAR_AREA (PDB_KNEE + PDB_KNEE_FORCE)

#endif
