! Pulls a notched glass plate (SI units) until its first bond breaks.
program plate
    use, intrinsic :: iso_c_binding, only: c_int, dp => c_double, i8 => c_int64_t
    use, intrinsic :: iso_fortran_env, only: error_unit
    use pdbond
    implicit none
    real(dp), parameter :: horizon = 1e-3_dp, stress = 2e5_dp
    real(dp), parameter :: notch(2, 2) = reshape([-0.05_dp, 0.0_dp, 0.0_dp, 0.0_dp], [2, 2])
    integer(i8), parameter :: cells(2) = [300, 120]
    type(pdbond_material) :: glass
    type(pdbond_grid) :: grid
    type(pdbond_neighbors) :: bonds
    type(pdbond_integrator) :: run
    integer(i8) :: breaks, steps(1), ends(2, 1)
    integer :: step

    call try(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, horizon, glass))
    call try(pdbond_material_set(glass, PDBOND_PROPERTY_DENSITY, 2440.0_dp))
    call try(pdbond_material_set(glass, PDBOND_PROPERTY_YOUNGS_MODULUS, 72e9_dp))
    call try(pdbond_material_set(glass, PDBOND_PROPERTY_FRACTURE_ENERGY, 3.8_dp))
    call try(pdbond_material_set_influence(glass, PDBOND_INFLUENCE_POWER, 2.0_dp, 1.0_dp))
    call try(pdbond_material_set_criterion(glass, PDBOND_CRITERION_ENERGY))
    call try(pdbond_grid_create_lattice(2, [-0.05_dp, -0.02_dp], [0.05_dp, 0.02_dp], cells, &
                                        grid=grid))
    call try(pdbond_neighbors_create(grid, horizon, PDBOND_QUADRATURE_FULL, bonds))
    call try(pdbond_neighbors_add_notch(bonds, 2_i8, notch))
    call try(pdbond_integrator_create(bonds, glass, run))
    call try(pdbond_integrator_set_time_step(run, 6.7e-8_dp))
    call pull(PDBOND_FACE_YMIN, [0.0_dp, -stress])
    call pull(PDBOND_FACE_YMAX, [0.0_dp, stress])

    do step = 1, 2000
        call try(pdbond_integrator_step(run, 1_i8))
        call try(pdbond_integrator_get_break_count(run, breaks))
        if (breaks > 0) exit
    end do
    call try(pdbond_integrator_get_breaks(run, first=0_i8, count=1_i8, steps=steps, pairs=ends))
    print '("first break: step ", i0, ", nodes ", i0, " and ", i0)', steps, ends

    call pdbond_integrator_destroy(run)
    call pdbond_neighbors_destroy(bonds)
    call pdbond_grid_destroy(grid)
    call pdbond_material_destroy(glass)

contains

    subroutine pull(face, traction)
        integer(c_int), intent(in) :: face
        real(dp), intent(in) :: traction(2)
        integer(i8) :: edge(cells(1)), n
        call try(pdbond_grid_get_face(grid, face, cells(1), edge, n))
        call try(pdbond_integrator_add_load(run, PDBOND_LOAD_TRACTION_Y, n, edge, 2_i8, traction))
    end subroutine

    subroutine try(status)
        integer(c_int), intent(in) :: status
        if (status == PDBOND_OK) return
        write (error_unit, '(a)') pdbond_last_error()
        error stop 1
    end subroutine
end program
