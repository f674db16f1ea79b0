! The functions of pdbond/conditions.h, for pdbond.f90.
! Written from the C headers by `make fortran-module`; do not edit.

! Adds a load.
recursive function pdbond_integrator_add_load(integrator, load, node_count, nodes, length, values, &
        condition) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: load
    integer(c_int64_t), intent(in) :: node_count, length
    integer(c_int64_t), intent(in), optional, target :: nodes(*)
    real(c_double), intent(in) :: values(*)
    integer(c_int64_t), intent(out), optional, target :: condition
    integer(c_int) :: status
    type(c_ptr) :: nodes_, condition_
    interface
        function in_c(integrator, load, node_count, nodes, length, values, condition) bind(c, &
                name='pdbond_integrator_add_load')
            import
            type(c_ptr), value :: integrator, nodes, condition
            integer(c_int), value :: load
            integer(c_int64_t), value :: node_count, length
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    nodes_ = c_null_ptr
    if (present(nodes)) nodes_ = c_loc(nodes)
    condition_ = c_null_ptr
    if (present(condition)) condition_ = c_loc(condition)
    status = in_c(integrator%ptr, load, node_count, nodes_, length, values, condition_)
end function

! Adds a load on facets of the surface, which pdbond_grid_get_facets() lists.
recursive function pdbond_integrator_add_surface_load(integrator, load, facet_count, facets, &
        depth, length, values, condition) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: load
    integer(c_int64_t), intent(in) :: facet_count, length
    integer(c_int64_t), intent(in), optional, target :: facets(*)
    real(c_double), intent(in) :: depth, values(*)
    integer(c_int64_t), intent(out), optional, target :: condition
    integer(c_int) :: status
    type(c_ptr) :: facets_, condition_
    interface
        function in_c(integrator, load, facet_count, facets, depth, length, values, condition) &
                bind(c, name='pdbond_integrator_add_surface_load')
            import
            type(c_ptr), value :: integrator, facets, condition
            integer(c_int), value :: load
            integer(c_int64_t), value :: facet_count, length
            real(c_double), value :: depth
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    facets_ = c_null_ptr
    if (present(facets)) facets_ = c_loc(facets)
    condition_ = c_null_ptr
    if (present(condition)) condition_ = c_loc(condition)
    status = in_c(integrator%ptr, load, facet_count, facets_, depth, length, values, condition_)
end function

! Prescribes components of the displacement or the velocity of some nodes, from now on.
recursive function pdbond_integrator_add_constraint(integrator, field, axes, node_count, nodes, &
        length, values, condition) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: field
    integer(c_int32_t), intent(in) :: axes
    integer(c_int64_t), intent(in) :: node_count, length
    integer(c_int64_t), intent(in), optional, target :: nodes(*)
    real(c_double), intent(in) :: values(*)
    integer(c_int64_t), intent(out), optional, target :: condition
    integer(c_int) :: status
    type(c_ptr) :: nodes_, condition_
    interface
        function in_c(integrator, field, axes, node_count, nodes, length, values, condition) &
                bind(c, name='pdbond_integrator_add_constraint')
            import
            type(c_ptr), value :: integrator, nodes, condition
            integer(c_int), value :: field
            integer(c_int32_t), value :: axes
            integer(c_int64_t), value :: node_count, length
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    nodes_ = c_null_ptr
    if (present(nodes)) nodes_ = c_loc(nodes)
    condition_ = c_null_ptr
    if (present(condition)) condition_ = c_loc(condition)
    status = in_c(integrator%ptr, field, axes, node_count, nodes_, length, values, condition_)
end function

! Gives the total force that a condition exerts on the body now.
recursive function pdbond_integrator_get_condition_force(integrator, condition, force) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: condition
    real(c_double), intent(out) :: force(*)
    integer(c_int) :: status
    interface
        function in_c(integrator, condition, force) bind(c, &
                name='pdbond_integrator_get_condition_force')
            import
            type(c_ptr), value :: integrator
            integer(c_int64_t), value :: condition
            real(c_double), intent(out) :: force(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, condition, force)
end function

! Gives the mean displacement or velocity of some nodes, weighted by their volumes.
recursive function pdbond_integrator_get_mean(integrator, field, node_count, nodes, mean) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: field
    integer(c_int64_t), intent(in) :: node_count
    integer(c_int64_t), intent(in), optional, target :: nodes(*)
    real(c_double), intent(out) :: mean(*)
    integer(c_int) :: status
    type(c_ptr) :: nodes_
    interface
        function in_c(integrator, field, node_count, nodes, mean) bind(c, &
                name='pdbond_integrator_get_mean')
            import
            type(c_ptr), value :: integrator, nodes
            integer(c_int), value :: field
            integer(c_int64_t), value :: node_count
            real(c_double), intent(out) :: mean(*)
            integer(c_int) :: in_c
        end function
    end interface
    nodes_ = c_null_ptr
    if (present(nodes)) nodes_ = c_loc(nodes)
    status = in_c(integrator%ptr, field, node_count, nodes_, mean)
end function

! Replaces the values of a condition, and any function that gave them.
recursive function pdbond_integrator_set_condition_values(integrator, condition, length, values) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: condition, length
    real(c_double), intent(in) :: values(*)
    integer(c_int) :: status
    interface
        function in_c(integrator, condition, length, values) bind(c, &
                name='pdbond_integrator_set_condition_values')
            import
            type(c_ptr), value :: integrator
            integer(c_int64_t), value :: condition, length
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, condition, length, values)
end function

! Multiplies the values of a condition by a function of time, at the cost of one call a step.
recursive function pdbond_integrator_set_condition_amplitude(integrator, condition, function, &
        context) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: condition
    procedure(pdbond_amplitude_fn), optional :: function
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_funptr) :: function_
    type(c_ptr) :: context_
    interface
        function in_c(integrator, condition, function, context) bind(c, &
                name='pdbond_integrator_set_condition_amplitude')
            import
            type(c_ptr), value :: integrator, context
            integer(c_int64_t), value :: condition
            type(c_funptr), value :: function
            integer(c_int) :: in_c
        end function
    end interface
    function_ = c_null_funptr
    if (present(function)) function_ = c_funloc(function)
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(integrator%ptr, condition, function_, context_)
end function

! Has a function give the values of a condition anew at every step.
recursive function pdbond_integrator_set_condition_function(integrator, condition, function, &
        context) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: condition
    procedure(pdbond_values_fn) :: function
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_ptr) :: context_
    interface
        function in_c(integrator, condition, function, context) bind(c, &
                name='pdbond_integrator_set_condition_function')
            import
            type(c_ptr), value :: integrator, context
            integer(c_int64_t), value :: condition
            type(c_funptr), value :: function
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(integrator%ptr, condition, c_funloc(function), context_)
end function

! Sets the no-fail zone, replacing the one before.
recursive function pdbond_integrator_set_no_fail(integrator, node_count, nodes) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: node_count
    integer(c_int64_t), intent(in), optional, target :: nodes(*)
    integer(c_int) :: status
    type(c_ptr) :: nodes_
    interface
        function in_c(integrator, node_count, nodes) bind(c, name='pdbond_integrator_set_no_fail')
            import
            type(c_ptr), value :: integrator, nodes
            integer(c_int64_t), value :: node_count
            integer(c_int) :: in_c
        end function
    end interface
    nodes_ = c_null_ptr
    if (present(nodes)) nodes_ = c_loc(nodes)
    status = in_c(integrator%ptr, node_count, nodes_)
end function

! Has a function give the temperature, now and at the end of each later step.
recursive function pdbond_integrator_set_temperature_function(integrator, function, context) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    procedure(pdbond_values_fn), optional :: function
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_funptr) :: function_
    type(c_ptr) :: context_
    interface
        function in_c(integrator, function, context) bind(c, &
                name='pdbond_integrator_set_temperature_function')
            import
            type(c_ptr), value :: integrator, context
            type(c_funptr), value :: function
            integer(c_int) :: in_c
        end function
    end interface
    function_ = c_null_funptr
    if (present(function)) function_ = c_funloc(function)
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(integrator%ptr, function_, context_)
end function
