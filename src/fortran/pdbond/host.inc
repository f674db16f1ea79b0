! The functions of pdbond/host.h, for pdbond.f90.
! Written from the C headers by `make fortran-module`; do not edit.

! Gives the forces and the energy at a trial displacement.
recursive function pdbond_integrator_evaluate(integrator, length, displacement, force_density, &
        energy) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: length
    real(c_double), intent(in) :: displacement(*)
    real(c_double), intent(out), optional, target :: force_density(*), energy
    integer(c_int) :: status
    type(c_ptr) :: force_density_, energy_
    interface
        function in_c(integrator, length, displacement, force_density, energy) bind(c, &
                name='pdbond_integrator_evaluate')
            import
            type(c_ptr), value :: integrator, force_density, energy
            integer(c_int64_t), value :: length
            real(c_double), intent(in) :: displacement(*)
            integer(c_int) :: in_c
        end function
    end interface
    force_density_ = c_null_ptr
    if (present(force_density)) force_density_ = c_loc(force_density)
    energy_ = c_null_ptr
    if (present(energy)) energy_ = c_loc(energy)
    status = in_c(integrator%ptr, length, displacement, force_density_, energy_)
end function

! Takes one step of the host's own: makes a displacement the state, softens and breaks bonds
! accordingly, and gives the forces and the energy of the rest.
recursive function pdbond_integrator_commit(integrator, time, length, displacement, force_density, &
        energy) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    real(c_double), intent(in) :: time, displacement(*)
    integer(c_int64_t), intent(in) :: length
    real(c_double), intent(out), optional, target :: force_density(*), energy
    integer(c_int) :: status
    type(c_ptr) :: force_density_, energy_
    interface
        function in_c(integrator, time, length, displacement, force_density, energy) bind(c, &
                name='pdbond_integrator_commit')
            import
            type(c_ptr), value :: integrator, force_density, energy
            real(c_double), value :: time
            integer(c_int64_t), value :: length
            real(c_double), intent(in) :: displacement(*)
            integer(c_int) :: in_c
        end function
    end interface
    force_density_ = c_null_ptr
    if (present(force_density)) force_density_ = c_loc(force_density)
    energy_ = c_null_ptr
    if (present(energy)) energy_ = c_loc(energy)
    status = in_c(integrator%ptr, time, length, displacement, force_density_, energy_)
end function

! Applies the tangent stiffness K of the intact bonds, which is minus the derivative of the force
! density.
recursive function pdbond_integrator_apply_tangent(integrator, length, displacement, vector, &
        product) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: length
    real(c_double), intent(in), optional, target :: displacement(*)
    real(c_double), intent(in) :: vector(*)
    real(c_double), intent(out) :: product(*)
    integer(c_int) :: status
    type(c_ptr) :: displacement_
    interface
        function in_c(integrator, length, displacement, vector, product) bind(c, &
                name='pdbond_integrator_apply_tangent')
            import
            type(c_ptr), value :: integrator, displacement
            integer(c_int64_t), value :: length
            real(c_double), intent(in) :: vector(*)
            real(c_double), intent(out) :: product(*)
            integer(c_int) :: in_c
        end function
    end interface
    displacement_ = c_null_ptr
    if (present(displacement)) displacement_ = c_loc(displacement)
    status = in_c(integrator%ptr, length, displacement_, vector, product)
end function

! Gives the pattern of K as a sparse matrix in CSR form.
recursive function pdbond_integrator_get_tangent_pattern(integrator, length, capacity, row_starts, &
        columns, count) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: length, capacity
    integer(c_int64_t), intent(out), optional, target :: row_starts(*), columns(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: row_starts_, columns_
    interface
        function in_c(integrator, length, capacity, row_starts, columns, count) bind(c, &
                name='pdbond_integrator_get_tangent_pattern')
            import
            type(c_ptr), value :: integrator, row_starts, columns
            integer(c_int64_t), value :: length, capacity
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    row_starts_ = c_null_ptr
    if (present(row_starts)) row_starts_ = c_loc(row_starts)
    columns_ = c_null_ptr
    if (present(columns)) columns_ = c_loc(columns)
    status = in_c(integrator%ptr, length, capacity, row_starts_, columns_, count)
end function

! Gives the entries of K, in the order of its pattern.
recursive function pdbond_integrator_get_tangent_values(integrator, length, displacement, count, &
        values) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: length, count
    real(c_double), intent(in), optional, target :: displacement(*)
    real(c_double), intent(out) :: values(*)
    integer(c_int) :: status
    type(c_ptr) :: displacement_
    interface
        function in_c(integrator, length, displacement, count, values) bind(c, &
                name='pdbond_integrator_get_tangent_values')
            import
            type(c_ptr), value :: integrator, displacement
            integer(c_int64_t), value :: length, count
            real(c_double), intent(out) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    displacement_ = c_null_ptr
    if (present(displacement)) displacement_ = c_loc(displacement)
    status = in_c(integrator%ptr, length, displacement_, count, values)
end function

! Keeps a copy of the state in memory, in place of any kept before.
recursive function pdbond_integrator_save(integrator) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int) :: status
    interface
        function in_c(integrator) bind(c, name='pdbond_integrator_save')
            import
            type(c_ptr), value :: integrator
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr)
end function

! Goes back to the saved state, with its temperature, healing the bonds that have softened or broken
! since.
recursive function pdbond_integrator_roll_back(integrator) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int) :: status
    interface
        function in_c(integrator) bind(c, name='pdbond_integrator_roll_back')
            import
            type(c_ptr), value :: integrator
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr)
end function

! Has a function called during long calls: after each time step whose number is a multiple of an
! interval, and at that interval in the iterations of a relaxation.
recursive function pdbond_integrator_set_monitor(integrator, interval, function, context) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: interval
    procedure(pdbond_monitor_fn), optional :: function
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_funptr) :: function_
    type(c_ptr) :: context_
    interface
        function in_c(integrator, interval, function, context) bind(c, &
                name='pdbond_integrator_set_monitor')
            import
            type(c_ptr), value :: integrator, context
            integer(c_int64_t), value :: interval
            type(c_funptr), value :: function
            integer(c_int) :: in_c
        end function
    end interface
    function_ = c_null_funptr
    if (present(function)) function_ = c_funloc(function)
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(integrator%ptr, interval, function_, context_)
end function

! Has a function called once, when the integrator is destroyed.
recursive function pdbond_integrator_add_cleanup(integrator, function, context) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    procedure(pdbond_cleanup_fn) :: function
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_ptr) :: context_
    interface
        function in_c(integrator, function, context) bind(c, name='pdbond_integrator_add_cleanup')
            import
            type(c_ptr), value :: integrator, context
            type(c_funptr), value :: function
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(integrator%ptr, c_funloc(function), context_)
end function
