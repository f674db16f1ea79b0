! The functions of pdbond/integrator.h, for pdbond.f90.
! Written from the C headers by `make fortran-module`; do not edit.

! Creates an integrator at rest at step 0.
recursive function pdbond_integrator_create(neighbors, material, integrator) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    type(pdbond_material), intent(in) :: material
    type(pdbond_integrator), intent(out) :: integrator
    integer(c_int) :: status
    interface
        function in_c(neighbors, material, integrator) bind(c, name='pdbond_integrator_create')
            import
            type(c_ptr), value :: neighbors, material
            type(c_ptr), intent(inout) :: integrator
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, material%ptr, integrator%ptr)
end function

! Creates an integrator for a body of several materials.
recursive function pdbond_integrator_create_composite(neighbors, material_count, materials, &
        strengths, node_count, node_materials, integrator) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t), intent(in) :: material_count, node_count
    type(pdbond_material), intent(in) :: materials(*)
    real(c_double), intent(in), optional, target :: strengths(*)
    integer(c_int32_t), intent(in) :: node_materials(*)
    type(pdbond_integrator), intent(out) :: integrator
    integer(c_int) :: status
    type(c_ptr) :: strengths_
    interface
        function in_c(neighbors, material_count, materials, strengths, node_count, node_materials, &
                integrator) bind(c, name='pdbond_integrator_create_composite')
            import
            type(c_ptr), value :: neighbors, strengths
            integer(c_int64_t), value :: material_count, node_count
            type(c_ptr), intent(in) :: materials(*)
            integer(c_int32_t), intent(in) :: node_materials(*)
            type(c_ptr), intent(inout) :: integrator
            integer(c_int) :: in_c
        end function
    end interface
    strengths_ = c_null_ptr
    if (present(strengths)) strengths_ = c_loc(strengths)
    status = in_c(neighbors%ptr, material_count, [materials(1:material_count)%ptr], strengths_, &
            node_count, node_materials, integrator%ptr)
end function

! Destroys an integrator.
recursive subroutine pdbond_integrator_destroy(integrator)
    type(pdbond_integrator), intent(inout) :: integrator
    interface
        subroutine in_c(integrator) bind(c, name='pdbond_integrator_destroy')
            import
            type(c_ptr), value :: integrator
        end subroutine
    end interface
    call in_c(integrator%ptr)
    integrator%ptr = c_null_ptr
end subroutine

! Chooses the kernel.
recursive function pdbond_integrator_set_kernel(integrator, kernel) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: kernel
    integer(c_int) :: status
    interface
        function in_c(integrator, kernel) bind(c, name='pdbond_integrator_set_kernel')
            import
            type(c_ptr), value :: integrator
            integer(c_int), value :: kernel
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, kernel)
end function

! Gives the kernel in use.
recursive function pdbond_integrator_kernel(integrator) result(answer)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int) :: answer
    interface
        function in_c(integrator) bind(c, name='pdbond_integrator_kernel')
            import
            type(c_ptr), value :: integrator
            integer(c_int) :: in_c
        end function
    end interface
    answer = in_c(integrator%ptr)
end function

! Chooses the number of threads.
recursive function pdbond_integrator_set_threads(integrator, threads) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int32_t), intent(in) :: threads
    integer(c_int) :: status
    interface
        function in_c(integrator, threads) bind(c, name='pdbond_integrator_set_threads')
            import
            type(c_ptr), value :: integrator
            integer(c_int32_t), value :: threads
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, threads)
end function

! Gives the number of threads in use.
recursive function pdbond_integrator_threads(integrator) result(answer)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int32_t) :: answer
    interface
        function in_c(integrator) bind(c, name='pdbond_integrator_threads')
            import
            type(c_ptr), value :: integrator
            integer(c_int32_t) :: in_c
        end function
    end interface
    answer = in_c(integrator%ptr)
end function

! Sets the time step, from now on.
recursive function pdbond_integrator_set_time_step(integrator, time_step) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    real(c_double), intent(in) :: time_step
    integer(c_int) :: status
    interface
        function in_c(integrator, time_step) bind(c, name='pdbond_integrator_set_time_step')
            import
            type(c_ptr), value :: integrator
            real(c_double), value :: time_step
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, time_step)
end function

! Sets viscous damping: the force density -rate rho v, on every component that is not constrained.
recursive function pdbond_integrator_set_damping(integrator, rate) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    real(c_double), intent(in) :: rate
    integer(c_int) :: status
    interface
        function in_c(integrator, rate) bind(c, name='pdbond_integrator_set_damping')
            import
            type(c_ptr), value :: integrator
            real(c_double), value :: rate
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, rate)
end function

! Advances the state.
recursive function pdbond_integrator_step(integrator, steps) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: steps
    integer(c_int) :: status
    interface
        function in_c(integrator, steps) bind(c, name='pdbond_integrator_step')
            import
            type(c_ptr), value :: integrator
            integer(c_int64_t), value :: steps
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, steps)
end function

! Takes one quasi-static step, of any size, by Newton's method: finds the equilibrium under the
! conditions at a new time, breaks the bonds that have reached their threshold there, and repeats
! until none break.
recursive function pdbond_integrator_relax(integrator, time, tolerance, max_iterations, &
        iterations) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    real(c_double), intent(in) :: time, tolerance
    integer(c_int64_t), intent(in) :: max_iterations
    integer(c_int64_t), intent(out), optional, target :: iterations
    integer(c_int) :: status
    type(c_ptr) :: iterations_
    interface
        function in_c(integrator, time, tolerance, max_iterations, iterations) bind(c, &
                name='pdbond_integrator_relax')
            import
            type(c_ptr), value :: integrator, iterations
            real(c_double), value :: time, tolerance
            integer(c_int64_t), value :: max_iterations
            integer(c_int) :: in_c
        end function
    end interface
    iterations_ = c_null_ptr
    if (present(iterations)) iterations_ = c_loc(iterations)
    status = in_c(integrator%ptr, time, tolerance, max_iterations, iterations_)
end function

! Does what pdbond_integrator_relax() does at the present time, but counts no step.
recursive function pdbond_integrator_preload(integrator, tolerance, max_iterations, iterations) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    real(c_double), intent(in) :: tolerance
    integer(c_int64_t), intent(in) :: max_iterations
    integer(c_int64_t), intent(out), optional, target :: iterations
    integer(c_int) :: status
    type(c_ptr) :: iterations_
    interface
        function in_c(integrator, tolerance, max_iterations, iterations) bind(c, &
                name='pdbond_integrator_preload')
            import
            type(c_ptr), value :: integrator, iterations
            real(c_double), value :: tolerance
            integer(c_int64_t), value :: max_iterations
            integer(c_int) :: in_c
        end function
    end interface
    iterations_ = c_null_ptr
    if (present(iterations)) iterations_ = c_loc(iterations)
    status = in_c(integrator%ptr, tolerance, max_iterations, iterations_)
end function

! Chooses how pdbond_integrator_relax() breaks bonds; by default, together.
recursive function pdbond_integrator_set_breaking(integrator, breaking) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: breaking
    integer(c_int) :: status
    interface
        function in_c(integrator, breaking) bind(c, name='pdbond_integrator_set_breaking')
            import
            type(c_ptr), value :: integrator
            integer(c_int), value :: breaking
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, breaking)
end function

! Chooses what pdbond_integrator_relax() does when breaks set loose a piece that a force drives
! away.
recursive function pdbond_integrator_set_keep_parted(integrator, keep) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int32_t), intent(in) :: keep
    integer(c_int) :: status
    interface
        function in_c(integrator, keep) bind(c, name='pdbond_integrator_set_keep_parted')
            import
            type(c_ptr), value :: integrator
            integer(c_int32_t), value :: keep
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, keep)
end function

! Counts the steps taken, dynamic and quasi-static.
recursive function pdbond_integrator_step_count(integrator) result(answer)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t) :: answer
    interface
        function in_c(integrator) bind(c, name='pdbond_integrator_step_count')
            import
            type(c_ptr), value :: integrator
            integer(c_int64_t) :: in_c
        end function
    end interface
    answer = in_c(integrator%ptr)
end function

! Reads a single number.
recursive function pdbond_integrator_get(integrator, quantity, value) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: quantity
    real(c_double), intent(out) :: value
    integer(c_int) :: status
    interface
        function in_c(integrator, quantity, value) bind(c, name='pdbond_integrator_get')
            import
            type(c_ptr), value :: integrator
            integer(c_int), value :: quantity
            real(c_double), intent(out) :: value
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, quantity, value)
end function

! Sets the displacement, the velocity or the temperature of every node.
recursive function pdbond_integrator_set_field(integrator, field, length, values) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: field
    integer(c_int64_t), intent(in) :: length
    real(c_double), intent(in) :: values(*)
    integer(c_int) :: status
    interface
        function in_c(integrator, field, length, values) bind(c, &
                name='pdbond_integrator_set_field')
            import
            type(c_ptr), value :: integrator
            integer(c_int), value :: field
            integer(c_int64_t), value :: length
            real(c_double), intent(in) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, field, length, values)
end function

! Reads a field at every node.
recursive function pdbond_integrator_get_field(integrator, field, length, values) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: field
    integer(c_int64_t), intent(in) :: length
    real(c_double), intent(out) :: values(*)
    integer(c_int) :: status
    interface
        function in_c(integrator, field, length, values) bind(c, &
                name='pdbond_integrator_get_field')
            import
            type(c_ptr), value :: integrator
            integer(c_int), value :: field
            integer(c_int64_t), value :: length
            real(c_double), intent(out) :: values(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, field, length, values)
end function

! Finds the crack tip: of the nodes whose damage exceeds a threshold, the one farthest toward a
! face.
recursive function pdbond_integrator_get_crack_tip(integrator, toward, threshold, node, position) &
        result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int), intent(in) :: toward
    real(c_double), intent(in) :: threshold
    integer(c_int64_t), intent(out), optional, target :: node
    real(c_double), intent(out), optional, target :: position(*)
    integer(c_int) :: status
    type(c_ptr) :: node_, position_
    interface
        function in_c(integrator, toward, threshold, node, position) bind(c, &
                name='pdbond_integrator_get_crack_tip')
            import
            type(c_ptr), value :: integrator, node, position
            integer(c_int), value :: toward
            real(c_double), value :: threshold
            integer(c_int) :: in_c
        end function
    end interface
    node_ = c_null_ptr
    if (present(node)) node_ = c_loc(node)
    position_ = c_null_ptr
    if (present(position)) position_ = c_loc(position)
    status = in_c(integrator%ptr, toward, threshold, node_, position_)
end function

! Hashes the displacements, velocities, temperatures and bond states, to tell whether two runs have
! the same bits.
recursive function pdbond_integrator_get_state_hash(integrator, hash) result(status)
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(out) :: hash
    integer(c_int) :: status
    interface
        function in_c(integrator, hash) bind(c, name='pdbond_integrator_get_state_hash')
            import
            type(c_ptr), value :: integrator
            integer(c_int64_t), intent(out) :: hash
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(integrator%ptr, hash)
end function
