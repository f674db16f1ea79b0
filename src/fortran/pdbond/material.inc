! The functions of pdbond/material.h, for pdbond.f90.
! Written from the C headers by `make fortran-module`; do not edit.

! Creates a bond-based material with a constant influence function, the stretch criterion in tension
! only, and a thickness of 1.
recursive function pdbond_material_create(model, horizon, material) result(status)
    integer(c_int), intent(in) :: model
    real(c_double), intent(in) :: horizon
    type(pdbond_material), intent(out) :: material
    integer(c_int) :: status
    interface
        function in_c(model, horizon, material) bind(c, name='pdbond_material_create')
            import
            integer(c_int), value :: model
            real(c_double), value :: horizon
            type(c_ptr), intent(inout) :: material
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, horizon, material%ptr)
end function

! Destroys a material.
recursive subroutine pdbond_material_destroy(material)
    type(pdbond_material), intent(inout) :: material
    interface
        subroutine in_c(material) bind(c, name='pdbond_material_destroy')
            import
            type(c_ptr), value :: material
        end subroutine
    end interface
    call in_c(material%ptr)
    material%ptr = c_null_ptr
end subroutine

! Sets a constant.
recursive function pdbond_material_set(material, property, value) result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int), intent(in) :: property
    real(c_double), intent(in) :: value
    integer(c_int) :: status
    interface
        function in_c(material, property, value) bind(c, name='pdbond_material_set')
            import
            type(c_ptr), value :: material
            integer(c_int), value :: property
            real(c_double), value :: value
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, property, value)
end function

! Reads a constant, given or derived.
recursive function pdbond_material_get(material, property, value) result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int), intent(in) :: property
    real(c_double), intent(out) :: value
    integer(c_int) :: status
    interface
        function in_c(material, property, value) bind(c, name='pdbond_material_get')
            import
            type(c_ptr), value :: material
            integer(c_int), value :: property
            real(c_double), intent(out) :: value
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, property, value)
end function

! Chooses a built-in influence function.
recursive function pdbond_material_set_influence(material, influence, alpha, beta) result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int), intent(in) :: influence
    real(c_double), intent(in) :: alpha, beta
    integer(c_int) :: status
    interface
        function in_c(material, influence, alpha, beta) bind(c, &
                name='pdbond_material_set_influence')
            import
            type(c_ptr), value :: material
            integer(c_int), value :: influence
            real(c_double), value :: alpha, beta
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, influence, alpha, beta)
end function

! Chooses the caller's own influence function.
recursive function pdbond_material_set_custom_influence(material, function, context) &
        result(status)
    type(pdbond_material), intent(in) :: material
    procedure(pdbond_influence_fn) :: function
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_ptr) :: context_
    interface
        function in_c(material, function, context) bind(c, &
                name='pdbond_material_set_custom_influence')
            import
            type(c_ptr), value :: material, context
            type(c_funptr), value :: function
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(material%ptr, c_funloc(function), context_)
end function

! Chooses the failure criterion.
recursive function pdbond_material_set_criterion(material, criterion) result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int), intent(in) :: criterion
    integer(c_int) :: status
    interface
        function in_c(material, criterion) bind(c, name='pdbond_material_set_criterion')
            import
            type(c_ptr), value :: material
            integer(c_int), value :: criterion
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, criterion)
end function

! Chooses whether compressed bonds break too.
recursive function pdbond_material_set_break_in_compression(material, enabled) result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int32_t), intent(in) :: enabled
    integer(c_int) :: status
    interface
        function in_c(material, enabled) bind(c, name='pdbond_material_set_break_in_compression')
            import
            type(c_ptr), value :: material
            integer(c_int32_t), value :: enabled
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, enabled)
end function

! Chooses whether bonds soften before they break, and how.
recursive function pdbond_material_set_softening(material, softening) result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int), intent(in) :: softening
    integer(c_int) :: status
    interface
        function in_c(material, softening) bind(c, name='pdbond_material_set_softening')
            import
            type(c_ptr), value :: material
            integer(c_int), value :: softening
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, softening)
end function

! Gives the stretch at which bonds of given lengths break under the material's criterion, if they
! are brittle.
recursive function pdbond_material_get_critical_stretches(material, count, lengths, stretches) &
        result(status)
    type(pdbond_material), intent(in) :: material
    integer(c_int64_t), intent(in) :: count
    real(c_double), intent(in) :: lengths(*)
    real(c_double), intent(out) :: stretches(*)
    integer(c_int) :: status
    interface
        function in_c(material, count, lengths, stretches) bind(c, &
                name='pdbond_material_get_critical_stretches')
            import
            type(c_ptr), value :: material
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: lengths(*)
            real(c_double), intent(out) :: stretches(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(material%ptr, count, lengths, stretches)
end function
