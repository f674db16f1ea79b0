// Pulls a notched glass plate (SI units) until its first bond breaks. The time loop, the velocities
// and the loads are this program's; libpdbond gives the forces of the bonds and breaks them.
#include <pdbond.h>

#include <iostream>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

const double horizon = 1e-3, density = 2440, stress = 2e5, time_step = 6.7e-8;

void check(pdbond_status status) {
    if (status != PDBOND_OK)
        throw std::runtime_error(pdbond_last_error());
}

template <class T> using Handle = std::unique_ptr<T, void (*)(T *)>;

Handle<pdbond_material> make_glass() {
    pdbond_material *glass;
    check(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, horizon, &glass));
    Handle<pdbond_material> owner(glass, pdbond_material_destroy);
    check(pdbond_material_set(glass, PDBOND_PROPERTY_DENSITY, density));
    check(pdbond_material_set(glass, PDBOND_PROPERTY_YOUNGS_MODULUS, 72e9));
    check(pdbond_material_set(glass, PDBOND_PROPERTY_FRACTURE_ENERGY, 3.8));
    check(pdbond_material_set_influence(glass, PDBOND_INFLUENCE_POWER, 2, 1));
    check(pdbond_material_set_criterion(glass, PDBOND_CRITERION_ENERGY));
    return owner;
}

Handle<pdbond_grid> make_grid() {
    const double min[] = {-0.05, -0.02}, max[] = {0.05, 0.02};
    const int64_t cells[] = {300, 120};
    pdbond_grid *grid;
    check(pdbond_grid_create_lattice(2, min, max, cells, nullptr, nullptr, &grid));
    return {grid, pdbond_grid_destroy};
}

// The integrator keeps what it needs of the bonds and the material, so they can go at once.
Handle<pdbond_integrator> make_body(const pdbond_grid *grid) {
    const double notch[] = {-0.05, 0, 0, 0};
    pdbond_neighbors *bonds;
    check(pdbond_neighbors_create(grid, horizon, PDBOND_QUADRATURE_FULL, &bonds));
    const Handle<pdbond_neighbors> owner(bonds, pdbond_neighbors_destroy);
    check(pdbond_neighbors_add_notch(bonds, 2, notch));
    pdbond_integrator *body;
    check(pdbond_integrator_create(bonds, make_glass().get(), &body));
    return {body, pdbond_integrator_destroy};
}

// The traction on the top and the bottom, as a force density on the outermost layer of nodes.
std::vector<double> make_load(const pdbond_grid *grid) {
    std::vector<double> load(2 * pdbond_grid_node_count(grid));
    double spacing[2];
    check(pdbond_grid_get_box(grid, nullptr, nullptr, spacing, nullptr));
    for (const pdbond_face face : {PDBOND_FACE_YMIN, PDBOND_FACE_YMAX}) {
        int64_t count;
        check(pdbond_grid_get_face(grid, face, 0, nullptr, &count));
        std::vector<int64_t> edge(count);
        check(pdbond_grid_get_face(grid, face, count, edge.data(), &count));
        for (const int64_t node : edge)
            load[2 * node + 1] = (face == PDBOND_FACE_YMAX ? stress : -stress) / spacing[1];
    }
    return load;
}

// Velocity Verlet.
void pull_until_it_breaks(pdbond_integrator *body, const std::vector<double> &load) {
    const int64_t length = static_cast<int64_t>(load.size());
    const double half_kick = time_step / (2 * density);
    std::vector<double> u(length), v(length), force(length);
    int64_t breaks = 0;
    for (int step = 1; breaks == 0 && step <= 2000; step++) {
        for (int64_t i = 0; i < length; i++) {
            v[i] += half_kick * (force[i] + load[i]);
            u[i] += time_step * v[i];
        }
        check(pdbond_integrator_commit(body, step * time_step, length, u.data(), force.data(),
                                       nullptr));
        for (int64_t i = 0; i < length; i++)
            v[i] += half_kick * (force[i] + load[i]);
        check(pdbond_integrator_get_break_count(body, &breaks));
    }
}

} // namespace

int main() {
    try {
        const auto grid = make_grid();
        const auto body = make_body(grid.get());
        pull_until_it_breaks(body.get(), make_load(grid.get()));

        int64_t step, ends[2];
        check(
            pdbond_integrator_get_breaks(body.get(), 0, 1, &step, nullptr, ends, nullptr, nullptr));
        std::cout << "first break: step " << step << ", nodes " << ends[0] << " and " << ends[1]
                  << '\n';
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
