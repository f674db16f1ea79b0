! The checks of the two Fortran programs.
subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    print '(a)', 'failed: '//what
    error stop 1
end subroutine

subroutine near(actual, expected, share, what)
    real(c_double), intent(in) :: actual, expected, share
    character(*), intent(in) :: what
    call expect(abs(actual - expected) <= share*abs(expected), what)
end subroutine
