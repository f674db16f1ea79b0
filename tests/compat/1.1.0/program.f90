! A user's program of release 1.1.0, for the names that this release added. Its body is that of
! program.c: 12 x 8 unit cells, with eight neighbours to a node. Expected values are counted on it,
! or follow from the closed forms and Newton's laws.
module added_functions
    use pdbond
    implicit none
contains
    integer(c_int) function warming(context, time, count, positions, values) bind(c)
        type(c_ptr), value :: context
        real(c_double), value :: time
        integer(c_int64_t), value :: count
        real(c_double), intent(in) :: positions(*)
        real(c_double), intent(out) :: values(*)
        values(:count) = time*positions(1:2*count:2)
        warming = merge(1, 0, c_associated(context))
    end function

    ! Breaks the stretched bonds along y.
    integer(c_int) function upright(context, time, count, pairs, vectors, displacements, &
                                    stretches, energies, breaks) bind(c)
        type(c_ptr), value :: context
        real(c_double), value :: time
        integer(c_int64_t), value :: count
        integer(c_int64_t), intent(in) :: pairs(*)
        real(c_double), intent(in) :: vectors(*), displacements(*), stretches(*), energies(*)
        integer(c_int32_t), intent(inout) :: breaks(*)
        breaks(:count) = merge(1, 0, pairs(2:2*count:2) - pairs(1:2*count:2) == 12 .and. &
                               vectors(2:2*count:2)*displacements(2:2*count:2) > 0 .and. &
                               stretches(:count)*energies(:count) > 0)
        upright = merge(1, 0, c_associated(context) .or. time > 0)
    end function

    subroutine count_call(context) bind(c)
        type(c_ptr), value :: context
        integer(c_int), pointer :: calls
        call c_f_pointer(context, calls)
        calls = calls + 1
    end subroutine
end module

program released
    use added_functions
    implicit none
    integer, parameter :: dp = c_double, i8 = c_int64_t
    integer(i8), parameter :: n = 96, length = 2*n, bond_count = 88 + 84 + 154, pair(2) = [41, 42]
    integer(c_int), parameter :: model = PDBOND_MODEL_PLANE_STRESS
    real(dp), parameter :: c = 2, rho = 3, s0 = 0.01_dp, zero(2) = 0, root2 = sqrt(2.0_dp)
    type(pdbond_material) :: material
    type(pdbond_grid) :: grid
    type(pdbond_neighbors) :: bonds
    type(pdbond_integrator) :: run
    real(dp) :: x(2, n), field(n), value, vector(2)
    integer(i8) :: count, id

    call ok(pdbond_check_version(1, 1))
    call ok(pdbond_grid_create_lattice(2, zero, [12.0_dp, 8.0_dp], [12_i8, 8_i8], grid=grid))
    call ok(pdbond_grid_get_nodes(grid, 0_i8, n, positions=x))
    call ok(pdbond_neighbors_create(grid, 1.5_dp, PDBOND_QUADRATURE_FULL, bonds))
    call ok(pdbond_neighbors_set_kinematics(bonds, PDBOND_KINEMATICS_LINEAR))
    call ok(pdbond_material_create(model, 1.5_dp, material))
    call ok(pdbond_material_set(material, PDBOND_PROPERTY_DENSITY, rho))
    call ok(pdbond_material_set(material, PDBOND_PROPERTY_MICROMODULUS, c))
    call ok(pdbond_material_set(material, PDBOND_PROPERTY_CRITICAL_STRETCH, s0))
    call closed_forms()
    call stiffness()
    call failure()
    call press()
    call laws()
    call seam()
    call pdbond_neighbors_destroy(bonds)
    call pdbond_grid_destroy(grid)
    call pdbond_material_destroy(material)
    print '(a)', 'all as released'

contains

    subroutine closed_forms()
        call ok(pdbond_mean_stretch_weight(model, 0.2_dp, value))
        call near(value, -0.25_dp, 1e-9_dp, 'gamma')
        call ok(pdbond_bond_based_factor(model, 0.2_dp, PDBOND_PROPERTY_YOUNGS_MODULUS, value))
        call near(value, 4/3.6_dp, 1e-9_dp, 'factor')
        call ok(pdbond_thermal_strain(model, 0.2_dp, 1e-5_dp, 50.0_dp, value))
        call near(value, 5e-4_dp, 1e-9_dp, 'thermal strain')
        call ok(pdbond_softening_final_stretch(PDBOND_SOFTENING_LINEAR, 0.002_dp, s0, value))
        call near(value, 0.05_dp, 1e-9_dp, 'final stretch')
        call ok(pdbond_softening_force(PDBOND_SOFTENING_BILINEAR, 0.002_dp, s0, 0.0164_dp, value))
        call near(value, 0.002_dp/4, 1e-9_dp, 'force at the kink')
        ! From 1 to 1.5 times E s_e, as in program.c.
        call ok(pdbond_convert_strength(model, 1/3.0_dp, 5.0_dp, PDBOND_SOFTENING_LINEAR, s0, &
                                        PDBOND_PROPERTY_ELASTIC_LIMIT, 0.002_dp, &
                                        PDBOND_PROPERTY_TENSILE_STRENGTH, value))
        call near(value, 0.0125_dp, 0.2_dp, 'strength')
    end subroutine

    subroutine stiffness()
        real(dp), parameter :: held = c/2*s0**2*(1 + 2*root2)
        real(dp) :: ratios(2, n)
        real(dp), allocatable :: values(:)
        integer(i8) :: starts(length + 1)
        integer(i8), allocatable :: columns(:)
        call ok(pdbond_neighbors_get_interface_energy(bonds, material, material, value))
        call near(value, held, 1e-9_dp, 'joint')
        call ok(pdbond_neighbors_get_toughness(bonds, material, 0, value))
        call expect(value >= held .and. value <= 3*held, 'toughness')
        call ok(pdbond_integrator_create(bonds, material, run))
        call ok(pdbond_integrator_get_stiffness_ratios(run, length, ratios))
        call near(ratios(1, 42), (2 + root2)/(atan(1.0_dp)*1.5_dp**3), 1e-9_dp, 'ratio')
        call ok(pdbond_integrator_get_tangent_pattern(run, length, 0_i8, count=count))
        call expect(count == 4*(n + 2*bond_count), 'entries')
        allocate (values(count), columns(count))
        call ok(pdbond_integrator_get_tangent_pattern(run, length, count, starts, columns, id))
        call ok(pdbond_integrator_get_tangent_values(run, length, count=count, values=values))
        call expect(starts(1) == 0 .and. columns(1) == 0, 'pattern')
        call near(values(1), c*(1 + root2/4), 1e-9_dp, 'stiffness of a corner')
        call pdbond_integrator_destroy(run)
    end subroutine

    subroutine failure()
        integer(c_int), target :: cleanups
        integer(c_int32_t) :: states(bond_count)
        real(dp) :: limits(bond_count)
        cleanups = 0
        call ok(pdbond_integrator_create(bonds, material, run))
        call ok(pdbond_integrator_add_cleanup(run, count_call, c_loc(cleanups)))
        call ok(pdbond_grid_get_weibull_factors(grid, 20.0_dp, 7_i8, n, field))
        call ok(pdbond_integrator_set_node_strength(run, n, field))
        call ok(pdbond_integrator_set_bond_strength(run, 1_i8, pair, [0.1_dp]))
        call ok(pdbond_integrator_get_bond_field_range(run, PDBOND_BOND_FIELD_CRITICAL_STRETCH, &
                                                       0_i8, bond_count, limits))
        call near(minval(limits), 0.1_dp*s0*minval(field(pair + 1)), 1e-9_dp, 'weakest bond')
        call ok(pdbond_integrator_set_failure_rule(run, 0.001_dp, 0, upright))
        call dilate(0.002_dp)
        call ok(pdbond_integrator_break_pairs(run, 1_i8, pair))
        call ok(pdbond_integrator_get_bond_states_range(run, 0_i8, bond_count, states))
        call expect(sum(merge(1, 0, states == PDBOND_BOND_BROKEN)) == 84 + 1, 'broken bonds')
        call pdbond_integrator_destroy(run)
        call expect(cleanups == 1, 'cleanup')
    end subroutine

    subroutine press()
        integer(i8) :: facets(8), nodes(8)
        call ok(pdbond_integrator_create(bonds, material, run))
        call ok(pdbond_grid_get_face_facets(grid, PDBOND_FACE_XMAX, 8_i8, facets, count))
        call ok(pdbond_integrator_add_surface_load(run, PDBOND_SURFACE_LOAD_PRESSURE, count, &
                                                   facets, 1.5_dp, 1_i8, [1e-4_dp]))
        call ok(pdbond_grid_get_face(grid, PDBOND_FACE_XMIN, 8_i8, nodes, count))
        call ok(pdbond_integrator_add_constraint(run, PDBOND_FIELD_DISPLACEMENT, 3, count, nodes, &
                                                 2_i8, zero, id))
        call ok(pdbond_integrator_set_breaking(run, PDBOND_BREAKING_GRADUAL))
        call ok(pdbond_integrator_set_keep_parted(run, 1))
        call ok(pdbond_integrator_preload(run, 1e-9_dp, 100000_i8))
        call ok(pdbond_integrator_get_condition_force(run, id, vector))
        call near(vector(1), 8e-4_dp, 1e-6_dp, 'reaction')
        call pdbond_integrator_destroy(run)
    end subroutine

    subroutine laws()
        call ok(pdbond_material_set(material, PDBOND_PROPERTY_THERMAL_EXPANSION, 1e-4_dp))
        call ok(pdbond_material_set(material, PDBOND_PROPERTY_ELASTIC_LIMIT, 0.002_dp))
        call ok(pdbond_material_set_softening(material, PDBOND_SOFTENING_LINEAR))
        call ok(pdbond_integrator_create(bonds, material, run))
        field = 10
        call ok(pdbond_integrator_set_field(run, PDBOND_FIELD_TEMPERATURE, n, field))
        call dilate(0.005_dp)
        call ok(pdbond_integrator_get_field(run, PDBOND_FIELD_GREATEST_STRETCH, n, field))
        call near(field(42), 0.004_dp, 1e-9_dp, 'net stretch')
        call ok(pdbond_integrator_get_bond_field(run, PDBOND_BOND_FIELD_DAMAGE, 1_i8, pair, vector))
        call near(vector(1), 1 - 0.5_dp*46/48, 1e-6_dp, 'damage')
        call ok(pdbond_integrator_get_mean(run, PDBOND_FIELD_DISPLACEMENT, n, mean=vector))
        call near(vector(1), 0.005_dp*6, 1e-9_dp, 'mean')
        call ok(pdbond_integrator_set_temperature_function(run, warming))
        call ok(pdbond_integrator_set_time_step(run, 0.1_dp))
        call ok(pdbond_integrator_step(run, 2_i8))
        call ok(pdbond_integrator_get_field(run, PDBOND_FIELD_TEMPERATURE, n, field))
        call near(field(42), 0.2_dp*5.5_dp, 1e-9_dp, 'temperature')
        call pdbond_integrator_destroy(run)
    end subroutine

    ! Two unit squares, side by side, that share no side.
    subroutine seam()
        real(dp), parameter :: square(16) = [0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 0, 1, 0, 1, 0, 0]
        real(dp) :: corners(2, 16), areas(8)
        corners = reshape([square, square], [2, 16])
        corners(1, 9:) = corners(1, 9:) + 1
        call pdbond_neighbors_destroy(bonds)
        call pdbond_grid_destroy(grid)
        call ok(pdbond_grid_create_mesh(2, 2_i8, x(:, :2), [1.0_dp, 1.0_dp], 0, 8_i8, &
                                        int([0, 0, 0, 0, 1, 1, 1, 1], i8), corners, grid))
        call ok(pdbond_grid_get_facets(grid, 8_i8, areas=areas, count=count))
        call near(sum(areas), 8.0_dp, 1e-9_dp, 'perimeter')
        call ok(pdbond_neighbors_create(grid, 1.5_dp, PDBOND_QUADRATURE_FULL, bonds))
        call ok(pdbond_neighbors_cut_gaps(bonds))
        call expect(pdbond_neighbors_notched_count(bonds) == 1, 'seam')
    end subroutine

    subroutine dilate(strain)
        real(dp), intent(in) :: strain
        call ok(pdbond_integrator_set_field(run, PDBOND_FIELD_DISPLACEMENT, length, strain*x))
        call ok(pdbond_integrator_step(run, 0_i8))
    end subroutine

    subroutine ok(status)
        integer(c_int), intent(in) :: status
        if (status /= PDBOND_OK) call expect(.false., pdbond_last_error())
    end subroutine

    include 'expect.inc'
end program
