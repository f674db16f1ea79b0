/* What follows from the plain list's state: node fields, bond fields and the stable step. */
#include <math.h>
#include <string.h>

#include "alloc.h"
#include "plain.h"

static double bond_value(const struct plain *plain, pdbond_bond_field field, int64_t i,
                         int64_t bond) {
    const double s = plain_stretch(plain, i, bond, NULL, NULL);
    switch (field) {
    case PDBOND_BOND_FIELD_LENGTH:
        return plain->length[bond];
    case PDBOND_BOND_FIELD_WEIGHT:
        return 1;
    case PDBOND_BOND_FIELD_STRETCH:
        return s;
    case PDBOND_BOND_FIELD_FORCE:
        return plain_bond_force(plain, i, bond);
    case PDBOND_BOND_FIELD_ENERGY:
        return plain_bond_force(plain, i, bond) * s * plain->length[bond] / 2;
    case PDBOND_BOND_FIELD_CRITICAL_STRETCH:
        return plain_final_stretch(plain, bond);
    case PDBOND_BOND_FIELD_STIFFNESS:
        return plain->stiffness[bond];
    case PDBOND_BOND_FIELD_DAMAGE:
        return 1 - plain_integrity(plain, bond);
    default:
        return NAN;
    }
}

double *plain_bond_field(const struct plain *plain, pdbond_bond_field field) {
    double *values = NEW(double, plain->bond_count);
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++)
            values[bond] = bond_value(plain, field, i, bond);
    return values;
}

int64_t *plain_pairs(const struct plain *plain) {
    int64_t *pairs = NEW(int64_t, 2 * plain->bond_count);
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++) {
            pairs[2 * bond] = i;
            pairs[2 * bond + 1] = plain->other[bond];
        }
    return pairs;
}

/* A bond's term in the energy density of the node `end`, for a unit of volume. */
static double energy_term(const struct plain *plain, int64_t i, int64_t bond, int64_t end) {
    if (plain->state[bond] != PDBOND_BOND_INTACT)
        return 0;
    const double s = plain_stretch(plain, i, bond, NULL, NULL), mu = plain_integrity(plain, bond);
    const struct plain_node node = plain->nodes ? plain->nodes[end] : (struct plain_node){0};
    return plain->stiffness[bond] * plain->length[bond] / 4 *
           ((s < 0 ? 1 : mu) * s * s + mu * node.gamma * node.mean * node.mean);
}

/* Damage or energy density: a sum over each family, weighted by volume. */
static void sum_families(const struct plain *plain, pdbond_field field, double *values) {
    const bool energy = field == PDBOND_FIELD_ENERGY_DENSITY;
    double *total = NEW(double, plain->points.count);
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++) {
            if (field == PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES &&
                plain->state[bond] == PDBOND_BOND_NOTCHED)
                continue;
            const int64_t j = plain->other[bond];
            const double lost = 1 - plain_integrity(plain, bond);
            values[i] += (energy ? energy_term(plain, i, bond, i) : lost) * plain->volume[j];
            values[j] += (energy ? energy_term(plain, i, bond, j) : lost) * plain->volume[i];
            total[i] += plain->volume[j];
            total[j] += plain->volume[i];
        }
    for (int64_t i = 0; i < plain->points.count; i++)
        if (!energy && total[i] > 0)
            values[i] /= total[i];
    free(total);
}

static void sum_stress(const struct plain *plain, double *values) {
    const int64_t d = plain->points.dimension;
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++) {
            const int64_t j = plain->other[bond];
            double n[3], length;
            plain_stretch(plain, i, bond, n, &length);
            const double half = plain_bond_force(plain, i, bond) * length / 2;
            for (int64_t k = 0; k < d * d; k++) {
                values[d * d * i + k] += half * n[k / d] * n[k % d] * plain->volume[j];
                values[d * d * j + k] += half * n[k / d] * n[k % d] * plain->volume[i];
            }
        }
}

int plain_field_width(const struct plain *plain, pdbond_field field) {
    const int d = plain->points.dimension;
    return field <= PDBOND_FIELD_FORCE_DENSITY ? d : field == PDBOND_FIELD_STRESS ? d * d : 1;
}

double *plain_field(const struct plain *plain, pdbond_field field) {
    if (field == PDBOND_FIELD_LEAST_STRETCH || field == PDBOND_FIELD_GREATEST_STRETCH)
        return plain_extreme_stretch(plain, field == PDBOND_FIELD_LEAST_STRETCH ? -1 : 1);
    const int64_t length = plain->points.count * plain_field_width(plain, field);
    const double *stored[] = {plain->displacement, plain->velocity, plain->force};
    double *values = NEW(double, length);
    if (field <= PDBOND_FIELD_FORCE_DENSITY)
        memcpy(values, stored[field], (size_t)length * sizeof *values);
    else if (field == PDBOND_FIELD_STRESS)
        sum_stress(plain, values);
    else if (field == PDBOND_FIELD_TEMPERATURE)
        for (int64_t i = 0; plain->nodes && i < length; i++)
            values[i] = plain->nodes[i].temperature;
    else
        sum_families(plain, field, values);
    return values;
}

double plain_strain_energy(const struct plain *plain) {
    double *density = plain_field(plain, PDBOND_FIELD_ENERGY_DENSITY), sum = 0;
    for (int64_t i = 0; i < plain->points.count; i++)
        sum += density[i] * plain->volume[i];
    free(density);
    return sum;
}

double plain_largest_ratio(const struct plain *plain) {
    double largest = 0;
    for (int64_t i = 0; i < plain->points.count; i++)
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++)
            if (plain->state[bond] == PDBOND_BOND_INTACT)
                largest = fmax(largest, plain_failure_ratio(plain, i, bond));
    return largest;
}

int64_t plain_crack_tip(const struct plain *plain, int face, double threshold) {
    const int d = plain->points.dimension;
    const double *x = plain->points.positions + face / 2, sign = face % 2 ? 1 : -1;
    double *damage = plain_field(plain, PDBOND_FIELD_DAMAGE);
    int64_t tip = -1;
    for (int64_t i = 0; i < plain->points.count; i++)
        if (damage[i] > threshold && (tip < 0 || sign * x[d * i] > sign * x[d * tip]))
            tip = i;
    free(damage);
    return tip;
}

/* Of a positive semidefinite 3 x 3 matrix, as the limit of trace(A^n)^(1/n). Overwrites it. */
static double largest_eigenvalue(double *m) {
    double logarithm = 0;
    for (int k = 0; k < 50; k++) {
        const double trace = m[0] + m[4] + m[8];
        if (trace == 0)
            return 0;
        logarithm += ldexp(log(trace), -k);
        double square[9] = {0};
        for (int at = 0; at < 9; at++)
            for (int c = 0; c < 3; c++)
                square[at] += m[at / 3 * 3 + c] / trace * m[3 * c + at % 3] / trace;
        memcpy(m, square, sizeof square);
    }
    return exp(logarithm);
}

double plain_stable_step(const struct plain *plain) {
    const int64_t d = plain->points.dimension;
    const double *x = plain->points.positions;
    double *tensors = NEW(double, 9 * plain->points.count), largest = 0;
    for (int64_t i = 0; i < plain->points.count; i++) {
        for (int64_t bond = plain->first[i]; bond < plain->first[i + 1]; bond++) {
            const int64_t j = plain->other[bond];
            const double scale = plain->stiffness[bond] / pow(plain->length[bond], 3);
            for (int64_t a = 0; a < d && plain->state[bond] != PDBOND_BOND_NOTCHED; a++)
                for (int64_t b = 0; b < d; b++) {
                    const double term =
                        scale * (x[d * j + a] - x[d * i + a]) * (x[d * j + b] - x[d * i + b]);
                    tensors[9 * i + 3 * a + b] += term * plain->volume[j];
                    tensors[9 * j + 3 * a + b] += term * plain->volume[i];
                }
        }
        largest = fmax(largest, largest_eigenvalue(tensors + 9 * i));
    }
    free(tensors);
    return sqrt(2 * plain->problem.density / largest);
}

double *plain_extreme_stretch(const struct plain *plain, int sign) {
    double *stretch = plain_bond_field(plain, PDBOND_BOND_FIELD_STRETCH);
    double *extremes = NEW(double, plain->points.count);
    bool *seen = NEW(bool, plain->points.count);
    int64_t *ends = plain_pairs(plain);
    for (int64_t k = 0; k < 2 * plain->bond_count; k++)
        if (plain->state[k / 2] == PDBOND_BOND_INTACT &&
            (!seen[ends[k]] || sign * stretch[k / 2] > sign * extremes[ends[k]])) {
            extremes[ends[k]] = stretch[k / 2];
            seen[ends[k]] = true;
        }
    free(stretch);
    free(seen);
    free(ends);
    return extremes;
}
