! A user's program of release 1.1.0, which calls every function of the module pdbond_io. It runs in
! a copy of this folder. Expected values are counted on the mesh that decks/bar.yaml describes.
program released
    use pdbond_io
    implicit none
    integer, parameter :: dp = c_double, i8 = c_int64_t
    type(pdbond_grid) :: grid
    type(pdbond_integrator) :: run
    type(pdbond_io_sets) :: sets
    type(pdbond_io_deck) :: deck
    type(pdbond_io_vtk) :: vtk
    real(dp) :: force(3)
    integer(i8) :: ids(4), count, k
    integer(c_int32_t) :: warning
    logical :: found

    call ok(pdbond_io_read_grid('decks/bar.g', 0, 0.0_dp, '', grid, sets))
    found = .false.
    do k = 0, pdbond_io_sets_count(sets) - 1
        if (pdbond_io_sets_name(sets, k) == 'root') found = .true.
    end do
    call expect(found, 'names')
    call ok(pdbond_io_sets_get_nodes(sets, 'end', 4_i8, ids, count))
    call expect(count == 4 .and. all(ids == [12, 13, 14, 15]), 'nodes')
    call ok(pdbond_io_sets_get_facets(sets, 'steel', 0_i8, count=count))
    call expect(count == 4 + 4*4, 'facets')
    call expect(pdbond_io_next_warning(warning) /= '', 'warning')
    call expect(warning == PDBOND_WARNING_INPUT, 'its kind')
    call pdbond_io_sets_destroy(sets)
    call pdbond_grid_destroy(grid)

    call ok(pdbond_io_load_deck('decks/bar.yaml', 'time.steps=8', 1, deck, run, grid=grid))
    call expect(pdbond_io_deck_is_static(deck) == 0, 'dynamic')
    call ok(pdbond_io_deck_advance(deck, run, pdbond_io_deck_last_step(deck)))
    call ok(pdbond_io_deck_check_formulas(deck))
    call ok(pdbond_io_deck_get_force(deck, run, 'push', force))
    call near(force(1), -4e-3_dp, 1e-9_dp, 'pressure')
    call ok(pdbond_io_vtk_create('nodes.pvd', PDBOND_IO_VTK_STRESS, deck, vtk))
    call ok(pdbond_io_vtk_write(vtk, grid, run))
    inquire (file='nodes_000008.vtu', exist=found)
    call expect(found, 'frame')
    call pdbond_io_vtk_destroy(vtk)
    call pdbond_io_deck_destroy(deck)
    call pdbond_integrator_destroy(run)
    call pdbond_grid_destroy(grid)
    print '(a)', 'all as released'

contains

    subroutine ok(status)
        integer(c_int), intent(in) :: status
        if (status /= PDBOND_OK) call expect(.false., pdbond_io_last_error())
    end subroutine

    include 'expect.inc'
end program
