! The functions of pdbond/neighbors.h, for pdbond.f90.
! Written from the C headers by `make fortran-module`; do not edit.

! Finds the bonds of a grid.
recursive function pdbond_neighbors_create(grid, horizon, quadrature, neighbors) result(status)
    type(pdbond_grid), intent(in) :: grid
    real(c_double), intent(in) :: horizon
    integer(c_int), intent(in) :: quadrature
    type(pdbond_neighbors), intent(out) :: neighbors
    integer(c_int) :: status
    interface
        function in_c(grid, horizon, quadrature, neighbors) bind(c, &
                name='pdbond_neighbors_create')
            import
            type(c_ptr), value :: grid
            real(c_double), value :: horizon
            integer(c_int), value :: quadrature
            type(c_ptr), intent(inout) :: neighbors
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(grid%ptr, horizon, quadrature, neighbors%ptr)
end function

! Destroys a neighbor set.
recursive subroutine pdbond_neighbors_destroy(neighbors)
    type(pdbond_neighbors), intent(inout) :: neighbors
    interface
        subroutine in_c(neighbors) bind(c, name='pdbond_neighbors_destroy')
            import
            type(c_ptr), value :: neighbors
        end subroutine
    end interface
    call in_c(neighbors%ptr)
    neighbors%ptr = c_null_ptr
end subroutine

! Cuts every bond that crosses or touches a notch, tip included.
recursive function pdbond_neighbors_add_notch(neighbors, point_count, points) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t), intent(in) :: point_count
    real(c_double), intent(in) :: points(*)
    integer(c_int) :: status
    interface
        function in_c(neighbors, point_count, points) bind(c, name='pdbond_neighbors_add_notch')
            import
            type(c_ptr), value :: neighbors
            integer(c_int64_t), value :: point_count
            real(c_double), intent(in) :: points(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, point_count, points)
end function

! Cuts some bonds, which then count as notched.
recursive function pdbond_neighbors_cut_pairs(neighbors, count, pairs) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t), intent(in) :: count, pairs(*)
    integer(c_int) :: status
    interface
        function in_c(neighbors, count, pairs) bind(c, name='pdbond_neighbors_cut_pairs')
            import
            type(c_ptr), value :: neighbors
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: pairs(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, count, pairs)
end function

! Cuts the bonds that a function picks, which then count as notched.
recursive function pdbond_neighbors_cut_where(neighbors, select, context) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    procedure(pdbond_select_bonds_fn) :: select
    type(c_ptr), intent(in), optional :: context
    integer(c_int) :: status
    type(c_ptr) :: context_
    interface
        function in_c(neighbors, select, context) bind(c, name='pdbond_neighbors_cut_where')
            import
            type(c_ptr), value :: neighbors, context
            type(c_funptr), value :: select
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(neighbors%ptr, c_funloc(select), context_)
end function

! Cuts the bonds that leave the body between their ends, which then count as notched: those that
! pass through an empty cell of a lattice or a facet of a mesh, and in a bare cloud those that span
! a void.
recursive function pdbond_neighbors_cut_gaps(neighbors) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int) :: status
    interface
        function in_c(neighbors) bind(c, name='pdbond_neighbors_cut_gaps')
            import
            type(c_ptr), value :: neighbors
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr)
end function

! Chooses the calibration for integrators made from now on.
recursive function pdbond_neighbors_set_calibration(neighbors, calibration) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int), intent(in) :: calibration
    integer(c_int) :: status
    interface
        function in_c(neighbors, calibration) bind(c, name='pdbond_neighbors_set_calibration')
            import
            type(c_ptr), value :: neighbors
            integer(c_int), value :: calibration
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, calibration)
end function

! Chooses the surface correction for integrators made from now on.
recursive function pdbond_neighbors_set_surface_correction(neighbors, correction) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int), intent(in) :: correction
    integer(c_int) :: status
    interface
        function in_c(neighbors, correction) bind(c, &
                name='pdbond_neighbors_set_surface_correction')
            import
            type(c_ptr), value :: neighbors
            integer(c_int), value :: correction
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, correction)
end function

! Chooses the kinematics for integrators made from now on.
recursive function pdbond_neighbors_set_kinematics(neighbors, kinematics) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int), intent(in) :: kinematics
    integer(c_int) :: status
    interface
        function in_c(neighbors, kinematics) bind(c, name='pdbond_neighbors_set_kinematics')
            import
            type(c_ptr), value :: neighbors
            integer(c_int), value :: kinematics
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, kinematics)
end function

! Gives a constant that a material really has on these bonds, far from any surface, with the present
! quadrature and calibration.
recursive function pdbond_neighbors_get_effective(neighbors, material, property, axis, value) &
        result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    type(pdbond_material), intent(in) :: material
    integer(c_int), intent(in) :: property
    integer(c_int32_t), intent(in) :: axis
    real(c_double), intent(out) :: value
    integer(c_int) :: status
    interface
        function in_c(neighbors, material, property, axis, value) bind(c, &
                name='pdbond_neighbors_get_effective')
            import
            type(c_ptr), value :: neighbors, material
            integer(c_int), value :: property
            integer(c_int32_t), value :: axis
            real(c_double), intent(out) :: value
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, material%ptr, property, axis, value)
end function

! Gives the toughness that a material really shows on these bonds, with the present quadrature and
! calibration: the energy release rate at which a slow crack runs, if its bonds break one at a time.
recursive function pdbond_neighbors_get_toughness(neighbors, material, axis, toughness) &
        result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    type(pdbond_material), intent(in) :: material
    integer(c_int32_t), intent(in) :: axis
    real(c_double), intent(out) :: toughness
    integer(c_int) :: status
    interface
        function in_c(neighbors, material, axis, toughness) bind(c, &
                name='pdbond_neighbors_get_toughness')
            import
            type(c_ptr), value :: neighbors, material
            integer(c_int32_t), value :: axis
            real(c_double), intent(out) :: toughness
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, material%ptr, axis, toughness)
end function

! Gives the fracture energy of a flat joint between two materials, at a strength of 1.
recursive function pdbond_neighbors_get_interface_energy(neighbors, first, second, energy) &
        result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    type(pdbond_material), intent(in) :: first, second
    real(c_double), intent(out) :: energy
    integer(c_int) :: status
    interface
        function in_c(neighbors, first, second, energy) bind(c, &
                name='pdbond_neighbors_get_interface_energy')
            import
            type(c_ptr), value :: neighbors, first, second
            real(c_double), intent(out) :: energy
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, first%ptr, second%ptr, energy)
end function

! Counts the bonds, notched ones included.
recursive function pdbond_neighbors_bond_count(neighbors) result(answer)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t) :: answer
    interface
        function in_c(neighbors) bind(c, name='pdbond_neighbors_bond_count')
            import
            type(c_ptr), value :: neighbors
            integer(c_int64_t) :: in_c
        end function
    end interface
    answer = in_c(neighbors%ptr)
end function

! Counts the notched bonds.
recursive function pdbond_neighbors_notched_count(neighbors) result(answer)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t) :: answer
    interface
        function in_c(neighbors) bind(c, name='pdbond_neighbors_notched_count')
            import
            type(c_ptr), value :: neighbors
            integer(c_int64_t) :: in_c
        end function
    end interface
    answer = in_c(neighbors%ptr)
end function

! Reads the ends of a range of bonds.
recursive function pdbond_neighbors_get_pairs(neighbors, first, count, pairs) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t), intent(in) :: first, count
    integer(c_int64_t), intent(out) :: pairs(*)
    integer(c_int) :: status
    interface
        function in_c(neighbors, first, count, pairs) bind(c, name='pdbond_neighbors_get_pairs')
            import
            type(c_ptr), value :: neighbors
            integer(c_int64_t), value :: first, count
            integer(c_int64_t), intent(out) :: pairs(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, first, count, pairs)
end function

! Lists the bonds of one node, notched ones included.
recursive function pdbond_neighbors_get_family(neighbors, node, capacity, pairs, count) &
        result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t), intent(in) :: node, capacity
    integer(c_int64_t), intent(out), optional, target :: pairs(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: pairs_
    interface
        function in_c(neighbors, node, capacity, pairs, count) bind(c, &
                name='pdbond_neighbors_get_family')
            import
            type(c_ptr), value :: neighbors, pairs
            integer(c_int64_t), value :: node, capacity
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    pairs_ = c_null_ptr
    if (present(pairs)) pairs_ = c_loc(pairs)
    status = in_c(neighbors%ptr, node, capacity, pairs_, count)
end function

! Looks up bond ids.
recursive function pdbond_neighbors_find_bonds(neighbors, count, pairs, bonds) result(status)
    type(pdbond_neighbors), intent(in) :: neighbors
    integer(c_int64_t), intent(in) :: count, pairs(*)
    integer(c_int64_t), intent(out) :: bonds(*)
    integer(c_int) :: status
    interface
        function in_c(neighbors, count, pairs, bonds) bind(c, name='pdbond_neighbors_find_bonds')
            import
            type(c_ptr), value :: neighbors
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: pairs(*)
            integer(c_int64_t), intent(out) :: bonds(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(neighbors%ptr, count, pairs, bonds)
end function
