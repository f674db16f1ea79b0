! libpdbond-io for Fortran 2008. Compile this file after pdbond.f90, whose conventions hold here,
! and link with -lpdbond-io -lpdbond. A string that may be NULL in C may be empty.
! Written from the C headers by `make fortran-module`; do not edit.
module pdbond_io
    use pdbond
    implicit none
    private :: from_c_string

    type :: pdbond_io_sets
        type(c_ptr) :: ptr = c_null_ptr
    end type

    type :: pdbond_io_deck
        type(c_ptr) :: ptr = c_null_ptr
    end type

    type :: pdbond_io_vtk
        type(c_ptr) :: ptr = c_null_ptr
    end type

    ! pdbond_io_vtk_option
    integer(c_int), parameter :: PDBOND_IO_VTK_BONDS = 1
    integer(c_int), parameter :: PDBOND_IO_VTK_STRESS = 2
    integer(c_int), parameter :: PDBOND_IO_VTK_RESUME = 4
    integer(c_int), parameter :: PDBOND_IO_VTK_TEMPERATURE = 8

contains

! Says why the latest failed call of libpdbond-io on this thread failed.
recursive function pdbond_io_last_error() result(text)
    character(:), allocatable :: text
    interface
        function in_c() bind(c, name='pdbond_io_last_error')
            import
            type(c_ptr) :: in_c
        end function
    end interface
    call from_c_string(in_c(), text)
end function

! Takes the oldest warning that calls of libpdbond-io on this thread have raised.
recursive function pdbond_io_next_warning(kind) result(text)
    integer(c_int32_t), intent(out), optional, target :: kind
    character(:), allocatable :: text
    type(c_ptr) :: kind_
    interface
        function in_c(kind) bind(c, name='pdbond_io_next_warning')
            import
            type(c_ptr), value :: kind
            type(c_ptr) :: in_c
        end function
    end interface
    kind_ = c_null_ptr
    if (present(kind)) kind_ = c_loc(kind)
    call from_c_string(in_c(kind_), text)
end function

! Reads a mesh or a list of points, as a deck's `grid.file` does: Gmsh, Abaqus, Exodus II, LAMMPS,
! Peridigm or CSV.
recursive function pdbond_io_read_grid(path, dimension, thickness, options, grid, sets) &
        result(status)
    character(*), intent(in) :: path, options
    integer(c_int32_t), intent(in) :: dimension
    real(c_double), intent(in) :: thickness
    type(pdbond_grid), intent(out) :: grid
    type(pdbond_io_sets), intent(out), optional, target :: sets
    integer(c_int) :: status
    type(c_ptr) :: sets_
    interface
        function in_c(path, dimension, thickness, options, grid, sets) bind(c, &
                name='pdbond_io_read_grid')
            import
            character(kind=c_char), intent(in) :: path(*), options(*)
            integer(c_int32_t), value :: dimension
            real(c_double), value :: thickness
            type(c_ptr), intent(inout) :: grid
            type(c_ptr), value :: sets
            integer(c_int) :: in_c
        end function
    end interface
    sets_ = c_null_ptr
    if (present(sets)) sets_ = c_loc(sets%ptr)
    status = in_c(trim(path)//c_null_char, dimension, thickness, trim(options)//c_null_char, &
            grid%ptr, sets_)
end function

! Destroys sets.
recursive subroutine pdbond_io_sets_destroy(sets)
    type(pdbond_io_sets), intent(inout) :: sets
    interface
        subroutine in_c(sets) bind(c, name='pdbond_io_sets_destroy')
            import
            type(c_ptr), value :: sets
        end subroutine
    end interface
    call in_c(sets%ptr)
    sets%ptr = c_null_ptr
end subroutine

! Counts the sets.
recursive function pdbond_io_sets_count(sets) result(answer)
    type(pdbond_io_sets), intent(in) :: sets
    integer(c_int64_t) :: answer
    interface
        function in_c(sets) bind(c, name='pdbond_io_sets_count')
            import
            type(c_ptr), value :: sets
            integer(c_int64_t) :: in_c
        end function
    end interface
    answer = in_c(sets%ptr)
end function

! Names a set.
recursive function pdbond_io_sets_name(sets, index) result(text)
    type(pdbond_io_sets), intent(in) :: sets
    integer(c_int64_t), intent(in) :: index
    character(:), allocatable :: text
    interface
        function in_c(sets, index) bind(c, name='pdbond_io_sets_name')
            import
            type(c_ptr), value :: sets
            integer(c_int64_t), value :: index
            type(c_ptr) :: in_c
        end function
    end interface
    call from_c_string(in_c(sets%ptr, index), text)
end function

! Lists the nodes of a set, in rising order.
recursive function pdbond_io_sets_get_nodes(sets, name, capacity, nodes, count) result(status)
    type(pdbond_io_sets), intent(in) :: sets
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: capacity
    integer(c_int64_t), intent(out), optional, target :: nodes(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: nodes_
    interface
        function in_c(sets, name, capacity, nodes, count) bind(c, name='pdbond_io_sets_get_nodes')
            import
            type(c_ptr), value :: sets, nodes
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    nodes_ = c_null_ptr
    if (present(nodes)) nodes_ = c_loc(nodes)
    status = in_c(sets%ptr, trim(name)//c_null_char, capacity, nodes_, count)
end function

! Lists the facets on which a deck's pressure on a set would act, for
! pdbond_integrator_add_surface_load().
recursive function pdbond_io_sets_get_facets(sets, name, capacity, facets, count) result(status)
    type(pdbond_io_sets), intent(in) :: sets
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: capacity
    integer(c_int64_t), intent(out), optional, target :: facets(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: facets_
    interface
        function in_c(sets, name, capacity, facets, count) bind(c, &
                name='pdbond_io_sets_get_facets')
            import
            type(c_ptr), value :: sets, facets
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    facets_ = c_null_ptr
    if (present(facets)) facets_ = c_loc(facets)
    status = in_c(sets%ptr, trim(name)//c_null_char, capacity, facets_, count)
end function

! Sets up the problem in a deck at step 0, as `pdbond run` does, with any preload done.
recursive function pdbond_io_load_deck(path, overrides, threads, deck, integrator, grid, &
        neighbors, sets) result(status)
    character(*), intent(in) :: path, overrides
    integer(c_int32_t), intent(in) :: threads
    type(pdbond_io_deck), intent(out) :: deck
    type(pdbond_integrator), intent(out) :: integrator
    type(pdbond_grid), intent(out), optional, target :: grid
    type(pdbond_neighbors), intent(out), optional, target :: neighbors
    type(pdbond_io_sets), intent(out), optional, target :: sets
    integer(c_int) :: status
    type(c_ptr) :: grid_, neighbors_, sets_
    interface
        function in_c(path, overrides, threads, deck, integrator, grid, neighbors, sets) bind(c, &
                name='pdbond_io_load_deck')
            import
            character(kind=c_char), intent(in) :: path(*), overrides(*)
            integer(c_int32_t), value :: threads
            type(c_ptr), intent(inout) :: deck, integrator
            type(c_ptr), value :: grid, neighbors, sets
            integer(c_int) :: in_c
        end function
    end interface
    grid_ = c_null_ptr
    if (present(grid)) grid_ = c_loc(grid%ptr)
    neighbors_ = c_null_ptr
    if (present(neighbors)) neighbors_ = c_loc(neighbors%ptr)
    sets_ = c_null_ptr
    if (present(sets)) sets_ = c_loc(sets%ptr)
    status = in_c(trim(path)//c_null_char, trim(overrides)//c_null_char, threads, deck%ptr, &
            integrator%ptr, grid_, neighbors_, sets_)
end function

! Destroys a deck.
recursive subroutine pdbond_io_deck_destroy(deck)
    type(pdbond_io_deck), intent(inout) :: deck
    interface
        subroutine in_c(deck) bind(c, name='pdbond_io_deck_destroy')
            import
            type(c_ptr), value :: deck
        end subroutine
    end interface
    call in_c(deck%ptr)
    deck%ptr = c_null_ptr
end subroutine

! Gives the step at which a deck ends.
recursive function pdbond_io_deck_last_step(deck) result(answer)
    type(pdbond_io_deck), intent(in) :: deck
    integer(c_int64_t) :: answer
    interface
        function in_c(deck) bind(c, name='pdbond_io_deck_last_step')
            import
            type(c_ptr), value :: deck
            integer(c_int64_t) :: in_c
        end function
    end interface
    answer = in_c(deck%ptr)
end function

! Tells whether a deck's steps are static increments, which pdbond_integrator_step() does not take.
recursive function pdbond_io_deck_is_static(deck) result(answer)
    type(pdbond_io_deck), intent(in) :: deck
    integer(c_int32_t) :: answer
    interface
        function in_c(deck) bind(c, name='pdbond_io_deck_is_static')
            import
            type(c_ptr), value :: deck
            integer(c_int32_t) :: in_c
        end function
    end interface
    answer = in_c(deck%ptr)
end function

! Takes time steps or static increments as the command does, but none beyond the deck's last step.
recursive function pdbond_io_deck_advance(deck, integrator, steps) result(status)
    type(pdbond_io_deck), intent(in) :: deck
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int64_t), intent(in) :: steps
    integer(c_int) :: status
    interface
        function in_c(deck, integrator, steps) bind(c, name='pdbond_io_deck_advance')
            import
            type(c_ptr), value :: deck, integrator
            integer(c_int64_t), value :: steps
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(deck%ptr, integrator%ptr, steps)
end function

! Gives the force of a named load, constraint or impactor, as in the command's history.csv.
recursive function pdbond_io_deck_get_force(deck, integrator, name, force) result(status)
    type(pdbond_io_deck), intent(in) :: deck
    type(pdbond_integrator), intent(in) :: integrator
    character(*), intent(in) :: name
    real(c_double), intent(out) :: force(*)
    integer(c_int) :: status
    interface
        function in_c(deck, integrator, name, force) bind(c, name='pdbond_io_deck_get_force')
            import
            type(c_ptr), value :: deck, integrator
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(out) :: force(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(deck%ptr, integrator%ptr, trim(name)//c_null_char, force)
end function

! Reports a formula of the deck that has failed within a function of libpdbond, which can only say
! PDBOND_ERROR_CALLBACK.
recursive function pdbond_io_deck_check_formulas(deck) result(status)
    type(pdbond_io_deck), intent(in) :: deck
    integer(c_int) :: status
    interface
        function in_c(deck) bind(c, name='pdbond_io_deck_check_formulas')
            import
            type(c_ptr), value :: deck
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(deck%ptr)
end function

! Creates a VTK writer, which touches no file yet.
recursive function pdbond_io_vtk_create(path, options, deck, vtk) result(status)
    character(*), intent(in) :: path
    integer(c_int32_t), intent(in) :: options
    type(pdbond_io_deck), intent(in), optional, target :: deck
    type(pdbond_io_vtk), intent(out) :: vtk
    integer(c_int) :: status
    type(c_ptr) :: deck_
    interface
        function in_c(path, options, deck, vtk) bind(c, name='pdbond_io_vtk_create')
            import
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int32_t), value :: options
            type(c_ptr), value :: deck
            type(c_ptr), intent(inout) :: vtk
            integer(c_int) :: in_c
        end function
    end interface
    deck_ = c_null_ptr
    if (present(deck)) deck_ = deck%ptr
    status = in_c(trim(path)//c_null_char, options, deck_, vtk%ptr)
end function

! Destroys a writer.
recursive subroutine pdbond_io_vtk_destroy(vtk)
    type(pdbond_io_vtk), intent(inout) :: vtk
    interface
        subroutine in_c(vtk) bind(c, name='pdbond_io_vtk_destroy')
            import
            type(c_ptr), value :: vtk
        end subroutine
    end interface
    call in_c(vtk%ptr)
    vtk%ptr = c_null_ptr
end subroutine

! Writes the present state as a frame, in place of any file of that name.
recursive function pdbond_io_vtk_write(vtk, grid, integrator) result(status)
    type(pdbond_io_vtk), intent(in) :: vtk
    type(pdbond_grid), intent(in) :: grid
    type(pdbond_integrator), intent(in) :: integrator
    integer(c_int) :: status
    interface
        function in_c(vtk, grid, integrator) bind(c, name='pdbond_io_vtk_write')
            import
            type(c_ptr), value :: vtk, grid, integrator
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(vtk%ptr, grid%ptr, integrator%ptr)
end function

    ! Not a function, since gfortran would keep its length in a variable that threads share.
    recursive subroutine from_c_string(address, text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable, intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i
        interface
            integer(c_size_t) function strlen(string) bind(c, name='strlen')
                import
                type(c_ptr), value :: string
            end function
        end interface
        text = ''
        if (.not. c_associated(address)) return
        call c_f_pointer(address, letters, [strlen(address)])
        text = repeat(' ', size(letters))
        do i = 1, size(letters)
            text(i:i) = letters(i)
        end do
    end subroutine
end module
