/* How much memory this process can have. Nothing is cached, since the limits may change. */
#ifndef PDB_CAPACITY_H
#define PDB_CAPACITY_H

/* In bytes. `source` is set to what gives the figure, such as "the machine has". */
double pdb_memory_capacity(const char **source);

/* The least memory limit, in bytes, of the Linux control groups in a file such as /proc/self/cgroup
 * and of their ancestors. They are mounted under `root`. Infinite if none can be read. */
double pdb_cgroup_limit(const char *listing, const char *root);

#endif
