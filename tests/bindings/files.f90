! libpdbond-io from Fortran: strings both ways, and handles that may be left out. It runs where
! points.csv, bar.g and plate.yaml are, and prints the hash of the deck.
program files
    use pdbond_io
    implicit none
    type(pdbond_grid) :: grid
    type(pdbond_io_sets) :: sets
    type(pdbond_io_deck) :: deck
    type(pdbond_integrator) :: run
    type(pdbond_io_vtk) :: vtk
    integer(c_int64_t) :: nodes(4), count, hash
    real(c_double) :: positions(9), volumes(3)
    character(200) :: overrides

    call check(pdbond_io_read_grid('points.csv', 0, 0.0_c_double, '', grid, sets))
    call check(pdbond_io_sets_get_nodes(sets, 'left', 4_c_int64_t, nodes, count))
    if (count /= 2 .or. any(nodes(:2) /= [0, 2])) error stop 'the set'
    if (pdbond_io_sets_name(sets, pdbond_io_sets_count(sets)) /= '') error stop 'the name'
    call pdbond_io_sets_destroy(sets)
    call pdbond_grid_destroy(grid)
    if (pdbond_io_read_grid('none', 2, 0.0_c_double, '', grid) /= PDBOND_ERROR_FILE) error stop
    if (index(pdbond_io_last_error(), "cannot read 'none'") == 0) error stop 'the message'

    call check(pdbond_io_read_grid('bar.g', 0, 0.0_c_double, 'scale: 2', grid, sets))
    call check(pdbond_grid_get_nodes(grid, 0_c_int64_t, 3_c_int64_t, positions, volumes))
    if (any(abs(positions - [1, 1, 1, 3, 1, 1, 5, 1, 1]) > 1e-12)) error stop 'the centroids'
    if (any(abs(volumes - 8) > 1e-12)) error stop 'the volumes'
    call check(pdbond_io_sets_get_nodes(sets, 'block_7', 4_c_int64_t, nodes, count))
    if (count /= 1 .or. nodes(1) /= 2) error stop 'the block'
    call check(pdbond_io_sets_get_facets(sets, 'end', 4_c_int64_t, nodes, count))
    if (count /= 1) error stop 'the side set'
    call pdbond_io_sets_destroy(sets)
    call pdbond_grid_destroy(grid)

    call get_command_argument(1, overrides)
    call check(pdbond_io_load_deck('plate.yaml', overrides, 1, deck, run, grid=grid))
    call check(pdbond_io_deck_advance(deck, run, huge(count)))
    call check(pdbond_io_vtk_create('nodes.pvd', 0, deck, vtk))
    call check(pdbond_io_vtk_write(vtk, grid, run))
    call pdbond_io_vtk_destroy(vtk)
    call check(pdbond_io_vtk_create('bonds.pvd', PDBOND_IO_VTK_BONDS, vtk=vtk))
    call check(pdbond_io_vtk_write(vtk, grid, run))
    call check(pdbond_integrator_get_state_hash(run, hash))
    print '(z16.16)', hash
contains
    subroutine check(status)
        integer(c_int), intent(in) :: status
        if (status == PDBOND_OK) return
        print *, pdbond_io_last_error()
        error stop
    end subroutine
end program
