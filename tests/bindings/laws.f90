! Any Poisson's ratio, temperature and softening, from Fortran.
module heat
    use, intrinsic :: iso_c_binding
    implicit none
contains
    function ramp(context, time, count, positions, values) bind(c)
        type(c_ptr), value :: context
        real(c_double), value :: time
        integer(c_int64_t), value :: count
        real(c_double), intent(in) :: positions(*)
        real(c_double), intent(out) :: values(*)
        integer(c_int) :: ramp
        values(:count) = time * positions(1:2 * count:2)
        ramp = merge(1, 0, c_associated(context))
    end function
end module

program laws
    use, intrinsic :: iso_c_binding
    use pdbond
    use heat
    implicit none
    integer(c_int64_t), parameter :: nodes = 12, first = 0, one = 1
    type(pdbond_material) :: material
    type(pdbond_grid) :: grid
    type(pdbond_neighbors) :: neighbors
    type(pdbond_integrator) :: run
    real(c_double) :: x(2 * nodes), temperature(nodes), bond(1)

    call try(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, 1.5d0, material))
    call try(pdbond_material_set(material, PDBOND_PROPERTY_DENSITY, 1d0))
    call try(pdbond_material_set(material, PDBOND_PROPERTY_MICROMODULUS, 3d0))
    call try(pdbond_material_set(material, PDBOND_PROPERTY_CRITICAL_STRETCH, 0.02d0))
    call try(pdbond_material_set(material, PDBOND_PROPERTY_POISSONS_RATIO, 0.2d0))
    call try(pdbond_material_set(material, PDBOND_PROPERTY_THERMAL_EXPANSION, 1d-4))
    call try(pdbond_material_set(material, PDBOND_PROPERTY_ELASTIC_LIMIT, 0.01d0))
    call try(pdbond_material_set_softening(material, PDBOND_SOFTENING_LINEAR))
    call try(pdbond_grid_create_lattice(2, [0d0, 0d0], [4d0, 3d0], [4_c_int64_t, 3_c_int64_t], &
                                        grid=grid))
    call try(pdbond_neighbors_create(grid, 1.5d0, PDBOND_QUADRATURE_FULL, neighbors))
    call try(pdbond_integrator_create(neighbors, material, run))
    call try(pdbond_grid_get_nodes(grid, first, nodes, x))

    ! Cooling stretches every bond by 0.005, and gamma is -1/4.
    temperature = -50
    call try(pdbond_integrator_set_field(run, PDBOND_FIELD_TEMPERATURE, nodes, temperature))
    call try(pdbond_integrator_get_bond_field_range(run, PDBOND_BOND_FIELD_FORCE, first, one, bond))
    if (abs(bond(1) - 3 * 0.75d0 * 0.005d0) > 1d-12) error stop 'force'

    ! A stretch of 0.025 is half way from the limit to the final stretch, 0.04.
    call try(pdbond_integrator_commit(run, 1d0, 2 * nodes, 0.02d0 * x))
    call try(pdbond_integrator_get_bond_field_range(run, PDBOND_BOND_FIELD_DAMAGE, first, one, bond))
    if (abs(bond(1) - (1 - 0.005d0 / 0.025d0)) > 1d-9) error stop 'damage'

    call try(pdbond_integrator_set_temperature_function(run, ramp))
    call try(pdbond_integrator_commit(run, 3d0, 2 * nodes, 0 * x))
    call try(pdbond_integrator_get_field(run, PDBOND_FIELD_TEMPERATURE, nodes, temperature))
    if (any(abs(temperature - 3 * x(1::2)) > 1d-12)) error stop 'temperature'

    call pdbond_integrator_destroy(run)
    call pdbond_neighbors_destroy(neighbors)
    call pdbond_grid_destroy(grid)
    call pdbond_material_destroy(material)
    print '(a)', 'all calls agree'
contains
    subroutine try(status)
        integer(c_int), intent(in) :: status
        if (status == PDBOND_OK) return
        print '(a)', pdbond_last_error()
        error stop 1
    end subroutine
end program
