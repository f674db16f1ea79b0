! Each way in which the module hands something to C: callbacks, optional arguments, strings,
! arrays of handles and bytes. Expected values are counted by hand, or follow from Newton's law.
module callbacks
    use pdbond
    implicit none
contains
    integer(c_int) function right_column(context, count, positions, selected) bind(c)
        type(c_ptr), value :: context
        integer(c_int64_t), value :: count
        real(c_double), intent(in) :: positions(*)
        integer(c_int32_t), intent(out) :: selected(*)
        selected(:count) = merge(1, 0, positions(1:2*count:2) > 4)
        right_column = merge(1, 0, c_associated(context))
    end function

    integer(c_int) function scaled(context, time, factor) bind(c)
        type(c_ptr), value :: context
        real(c_double), value :: time
        real(c_double), intent(out) :: factor
        real(c_double), pointer :: rate
        call c_f_pointer(context, rate)
        factor = rate*time
        scaled = 0
    end function

    integer(c_int) function stop_at_six(context, step, time) bind(c)
        type(c_ptr), value :: context
        integer(c_int64_t), value :: step
        real(c_double), value :: time
        real(c_double), pointer :: seen
        call c_f_pointer(context, seen)
        seen = time
        stop_at_six = merge(1, 0, step == 6)
    end function
end module

program calls
    use callbacks
    implicit none
    integer, parameter :: dp = c_double, i8 = c_int64_t
    type(pdbond_material) :: materials(2)
    type(pdbond_grid) :: grid
    type(pdbond_neighbors) :: bonds
    type(pdbond_integrator) :: run
    real(dp), target :: rate = 3, seen = 0
    real(dp) :: x(2, 12), v(2, 12), spacing(2)
    integer(i8) :: count, load, nodes
    integer(c_int) :: warning
    integer(c_int8_t), allocatable :: bytes(:)
    character(64) :: path = 'padded name.ckp'
    logical :: there
    integer :: m

    call ok(pdbond_check_version(PDBOND_VERSION_MAJOR, PDBOND_VERSION_MINOR))
    call expect(pdbond_kernel_name(PDBOND_KERNEL_AVX2)//'|' == 'avx2|', 'a string')
    call expect(len(pdbond_kernel_name(99)) == 0, 'NULL as a string')
    call expect(pdbond_material_create(PDBOND_MODEL_3D, -1.0_dp, materials(1)) == &
                PDBOND_ERROR_ARGUMENT, 'a status')
    call expect(index(pdbond_last_error(), 'horizon:') == 1, 'a message')
    do m = 1, 2
        call ok(pdbond_material_create(PDBOND_MODEL_PLANE_STRESS, 1.1_dp, materials(m)))
        call ok(pdbond_material_set(materials(m), PDBOND_PROPERTY_DENSITY, 2.0_dp))
        call ok(pdbond_material_set(materials(m), PDBOND_PROPERTY_YOUNGS_MODULUS, real(m, dp)))
        call ok(pdbond_material_set_criterion(materials(m), PDBOND_CRITERION_NONE))
    end do

    call ok(pdbond_grid_create_lattice(2, [0.0_dp, 0.0_dp], [5.0_dp, 3.0_dp], [5_i8, 3_i8], &
                                       right_column, grid=grid))
    call expect(pdbond_grid_node_count(grid) == 12, 'a callback without a context')
    call ok(pdbond_grid_get_nodes(grid, 0_i8, 12_i8, positions=x))
    call expect(near(x(:, 7), [2.5_dp, 1.5_dp]), '(axis, node), with ids from 0')
    call ok(pdbond_grid_get_box(grid, spacing=spacing))
    call expect(near(spacing, [1.0_dp, 1.0_dp]), 'one output of four')
    call ok(pdbond_grid_get_nodes(grid, 0_i8, 12_i8, volumes=x(1, :)))
    call expect(near(x(:, 12), [1.0_dp, 2.5_dp]), 'an output with a stride')

    call ok(pdbond_neighbors_create(grid, 1.1_dp, PDBOND_QUADRATURE_FULL, bonds))
    call ok(pdbond_neighbors_add_notch(bonds, 2_i8, [8.0_dp, 8.0_dp, 9.0_dp, 9.0_dp]))
    call expect(len(pdbond_next_warning(warning)) > 0, 'a warning')
    call expect(warning == PDBOND_WARNING_NOTHING_CUT, 'its kind')
    call expect(len(pdbond_next_warning()) == 0, 'no more warnings')
    call ok(pdbond_integrator_create_composite(bonds, 2_i8, materials, node_count=12_i8, &
                                               node_materials=[(mod(m, 2), m=1, 12)], &
                                               integrator=run))
    call ok(pdbond_integrator_get_totals(run, nodes, bonds=count))
    call expect(nodes == 12 .and. count == 3*3 + 4*2, 'optional numbers')

    ! Under b = 3 t, with a density of 2, v = 3 t^2 / 4.
    call ok(pdbond_integrator_set_time_step(run, 0.125_dp))
    call ok(pdbond_integrator_add_load(run, PDBOND_LOAD_BODY_FORCE, 12_i8, length=2_i8, &
                                       values=[0.0_dp, 1.0_dp], condition=load))
    call ok(pdbond_integrator_set_condition_amplitude(run, load, scaled, c_loc(rate)))
    call ok(pdbond_integrator_set_monitor(run, 2_i8, stop_at_six, c_loc(seen)))
    call ok(pdbond_integrator_pack_checkpoint(run, 0_i8, 0_i8, size=count))
    allocate (bytes(count))
    call ok(pdbond_integrator_pack_checkpoint(run, 0_i8, size(bytes, kind=i8), bytes, count))
    call expect(pdbond_integrator_step(run, 100_i8) == PDBOND_STOPPED, 'a monitor')
    call expect(near([seen], [0.75_dp]), 'its context')
    call ok(pdbond_integrator_write_checkpoint(run, 0_i8, path))
    inquire (file=path, exist=there)
    call expect(there, 'a path without its padding')
    call ok(pdbond_integrator_unpack_checkpoint(run, 0_i8, count, bytes))
    call ok(pdbond_integrator_set_monitor(run, 1_i8))
    call ok(pdbond_integrator_step(run, 8_i8))
    call ok(pdbond_integrator_get_field(run, PDBOND_FIELD_VELOCITY, 24_i8, v))
    call expect(near(v(:, 5), [0.0_dp, 0.75_dp]), 'an amplitude, from step 0 again')

    do m = 1, 2
        call pdbond_integrator_destroy(run)
        call pdbond_neighbors_destroy(bonds)
        call pdbond_grid_destroy(grid)
        call pdbond_material_destroy(materials(m))
    end do
    call expect(pdbond_grid_node_count(grid) == -1, 'a destroyed handle is null')
    print '(a)', 'all calls agree'

contains

    logical function near(actual, expected)
        real(dp), intent(in) :: actual(:), expected(:)
        near = all(abs(actual - expected) < 1e-12_dp)
    end function

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        print '(2a)', 'failed: ', what
        error stop 1
    end subroutine

    subroutine ok(status)
        integer(c_int), intent(in) :: status
        call expect(status == PDBOND_OK, pdbond_last_error())
    end subroutine
end program
