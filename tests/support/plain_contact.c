/* The plain list's contact within a radius, by a search over all pairs. */
#include <math.h>

#include "plain.h"

double plain_repel(struct plain *plain, double radius, double stiffness, const double *crushed) {
    const double *x = plain->points.positions, *u = plain->displacement, *volume = plain->volume;
    const int d = plain->points.dimension;
    double energy = 0;
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t j = i + 1, bond = plain->first[i]; j < plain->points.count; j++) {
            const bool listed = bond < plain->first[i + 1] && plain->other[bond] == j;
            if (listed && plain->state[bond++] == PDBOND_BOND_INTACT)
                continue;
            double y[3] = {0}, rest = 0, now = 0;
            for (int a = 0; a < d; a++) {
                const double xi = x[d * j + a] - x[d * i + a];
                y[a] = xi + u[d * j + a] - u[d * i + a];
                rest += xi * xi;
                now += y[a] * y[a];
            }
            if (now >= radius * radius)
                continue;
            const double nearest = sqrt(rest) - (listed && crushed ? crushed[bond - 1] : 0);
            const double overlap = fmax(fmin(nearest, radius) / (1 + 1e-9) - sqrt(now), 0);
            const double force =
                stiffness * fmin(volume[i], volume[j]) / (radius * radius) * overlap;
            energy += force * overlap / 2;
            for (int a = 0; a < d; a++) {
                plain->force[d * i + a] -= force * y[a] / sqrt(now) / volume[i];
                plain->force[d * j + a] += force * y[a] / sqrt(now) / volume[j];
            }
        }
    return energy;
}
