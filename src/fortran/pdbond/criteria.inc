! The functions of pdbond/criteria.h, for pdbond.f90.
! Written from the C headers by `make fortran-module`; do not edit.

! Evaluates a built-in influence function.
recursive function pdbond_influence_value(influence, alpha, beta, horizon, length, value) &
        result(status)
    integer(c_int), intent(in) :: influence
    real(c_double), intent(in) :: alpha, beta, horizon, length
    real(c_double), intent(out) :: value
    integer(c_int) :: status
    interface
        function in_c(influence, alpha, beta, horizon, length, value) bind(c, &
                name='pdbond_influence_value')
            import
            integer(c_int), value :: influence
            real(c_double), value :: alpha, beta, horizon, length
            real(c_double), intent(out) :: value
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(influence, alpha, beta, horizon, length, value)
end function

! Gives a moment of a built-in influence function.
recursive function pdbond_influence_moment(influence, alpha, beta, horizon, order, moment) &
        result(status)
    integer(c_int), intent(in) :: influence
    real(c_double), intent(in) :: alpha, beta, horizon
    integer(c_int32_t), intent(in) :: order
    real(c_double), intent(out) :: moment
    integer(c_int) :: status
    interface
        function in_c(influence, alpha, beta, horizon, order, moment) bind(c, &
                name='pdbond_influence_moment')
            import
            integer(c_int), value :: influence
            real(c_double), value :: alpha, beta, horizon
            integer(c_int32_t), value :: order
            real(c_double), intent(out) :: moment
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(influence, alpha, beta, horizon, order, moment)
end function

! Integrates a moment of the caller's influence function to a relative 1e-10.
recursive function pdbond_custom_influence_moment(function, context, horizon, order, moment) &
        result(status)
    procedure(pdbond_influence_fn) :: function
    type(c_ptr), intent(in), optional :: context
    real(c_double), intent(in) :: horizon
    integer(c_int32_t), intent(in) :: order
    real(c_double), intent(out) :: moment
    integer(c_int) :: status
    type(c_ptr) :: context_
    interface
        function in_c(function, context, horizon, order, moment) bind(c, &
                name='pdbond_custom_influence_moment')
            import
            type(c_funptr), value :: function
            type(c_ptr), value :: context
            real(c_double), value :: horizon
            integer(c_int32_t), value :: order
            real(c_double), intent(out) :: moment
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(c_funloc(function), context_, horizon, order, moment)
end function

! Converts among Young's modulus, the bulk modulus and the micromodulus, at the bond-based Poisson's
! ratio.
recursive function pdbond_convert_stiffness(model, thickness, moment, from, value, to, result) &
        result(status)
    integer(c_int), intent(in) :: model, from, to
    real(c_double), intent(in) :: thickness, moment, value
    real(c_double), intent(out) :: result
    integer(c_int) :: status
    interface
        function in_c(model, thickness, moment, from, value, to, result) bind(c, &
                name='pdbond_convert_stiffness')
            import
            integer(c_int), value :: model, from, to
            real(c_double), value :: thickness, moment, value
            real(c_double), intent(out) :: result
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, thickness, moment, from, value, to, result)
end function

! Converts among the fracture energy, the critical stretch and the critical energy density, at the
! bond-based Poisson's ratio.
recursive function pdbond_convert_toughness(model, thickness, horizon, moment, micromodulus, from, &
        value, to, result) result(status)
    integer(c_int), intent(in) :: model, from, to
    real(c_double), intent(in) :: thickness, horizon, moment, micromodulus, value
    real(c_double), intent(out) :: result
    integer(c_int) :: status
    interface
        function in_c(model, thickness, horizon, moment, micromodulus, from, value, to, result) &
                bind(c, name='pdbond_convert_toughness')
            import
            integer(c_int), value :: model, from, to
            real(c_double), value :: thickness, horizon, moment, micromodulus, value
            real(c_double), intent(out) :: result
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, thickness, horizon, moment, micromodulus, from, value, to, result)
end function

! Gives the weight gamma of the mean stretch in a bond's force, c omega (s + gamma mean).
recursive function pdbond_mean_stretch_weight(model, poissons_ratio, gamma) result(status)
    integer(c_int), intent(in) :: model
    real(c_double), intent(in) :: poissons_ratio
    real(c_double), intent(out) :: gamma
    integer(c_int) :: status
    interface
        function in_c(model, poissons_ratio, gamma) bind(c, name='pdbond_mean_stretch_weight')
            import
            integer(c_int), value :: model
            real(c_double), value :: poissons_ratio
            real(c_double), intent(out) :: gamma
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, poissons_ratio, gamma)
end function

! Gives the factor that takes a measure to that of the bond-based material with the same
! micromodulus and fracture energy.
recursive function pdbond_bond_based_factor(model, poissons_ratio, property, factor) &
        result(status)
    integer(c_int), intent(in) :: model, property
    real(c_double), intent(in) :: poissons_ratio
    real(c_double), intent(out) :: factor
    integer(c_int) :: status
    interface
        function in_c(model, poissons_ratio, property, factor) bind(c, &
                name='pdbond_bond_based_factor')
            import
            integer(c_int), value :: model, property
            real(c_double), value :: poissons_ratio
            real(c_double), intent(out) :: factor
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, poissons_ratio, property, factor)
end function

! Converts between the tensile strength and the elastic limit of a continuum whose bonds all have
! one critical stretch.
recursive function pdbond_convert_strength(model, poissons_ratio, youngs_modulus, softening, &
        critical_stretch, from, value, to, result) result(status)
    integer(c_int), intent(in) :: model, softening, from, to
    real(c_double), intent(in) :: poissons_ratio, youngs_modulus, critical_stretch, value
    real(c_double), intent(out) :: result
    integer(c_int) :: status
    interface
        function in_c(model, poissons_ratio, youngs_modulus, softening, critical_stretch, from, &
                value, to, result) bind(c, name='pdbond_convert_strength')
            import
            integer(c_int), value :: model, softening, from, to
            real(c_double), value :: poissons_ratio, youngs_modulus, critical_stretch, value
            real(c_double), intent(out) :: result
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, poissons_ratio, youngs_modulus, softening, critical_stretch, from, value, &
            to, result)
end function

! Gives the stretch at which a heated bond carries no force.
recursive function pdbond_thermal_strain(model, poissons_ratio, thermal_expansion, temperature, &
        strain) result(status)
    integer(c_int), intent(in) :: model
    real(c_double), intent(in) :: poissons_ratio, thermal_expansion, temperature
    real(c_double), intent(out) :: strain
    integer(c_int) :: status
    interface
        function in_c(model, poissons_ratio, thermal_expansion, temperature, strain) bind(c, &
                name='pdbond_thermal_strain')
            import
            integer(c_int), value :: model
            real(c_double), value :: poissons_ratio, thermal_expansion, temperature
            real(c_double), intent(out) :: strain
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(model, poissons_ratio, thermal_expansion, temperature, strain)
end function

! Gives the stretch at which a softening bond breaks.
recursive function pdbond_softening_final_stretch(softening, elastic_limit, critical_stretch, &
        stretch) result(status)
    integer(c_int), intent(in) :: softening
    real(c_double), intent(in) :: elastic_limit, critical_stretch
    real(c_double), intent(out) :: stretch
    integer(c_int) :: status
    interface
        function in_c(softening, elastic_limit, critical_stretch, stretch) bind(c, &
                name='pdbond_softening_final_stretch')
            import
            integer(c_int), value :: softening
            real(c_double), value :: elastic_limit, critical_stretch
            real(c_double), intent(out) :: stretch
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(softening, elastic_limit, critical_stretch, stretch)
end function

! Gives the force of a softening bond at a stretch that it has never exceeded, without the term of
! the mean stretch.
recursive function pdbond_softening_force(softening, elastic_limit, critical_stretch, stretch, &
        force) result(status)
    integer(c_int), intent(in) :: softening
    real(c_double), intent(in) :: elastic_limit, critical_stretch, stretch
    real(c_double), intent(out) :: force
    integer(c_int) :: status
    interface
        function in_c(softening, elastic_limit, critical_stretch, stretch, force) bind(c, &
                name='pdbond_softening_force')
            import
            integer(c_int), value :: softening
            real(c_double), value :: elastic_limit, critical_stretch, stretch
            real(c_double), intent(out) :: force
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(softening, elastic_limit, critical_stretch, stretch, force)
end function

! Gives the stretch sc(R) = sqrt(2 wc / (c omega R)) at which the energy criterion breaks a bond.
recursive function pdbond_bond_critical_stretch(micromodulus, omega, length, &
        critical_energy_density, stretch) result(status)
    real(c_double), intent(in) :: micromodulus, omega, length, critical_energy_density
    real(c_double), intent(out) :: stretch
    integer(c_int) :: status
    interface
        function in_c(micromodulus, omega, length, critical_energy_density, stretch) bind(c, &
                name='pdbond_bond_critical_stretch')
            import
            real(c_double), value :: micromodulus, omega, length, critical_energy_density
            real(c_double), intent(out) :: stretch
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(micromodulus, omega, length, critical_energy_density, stretch)
end function

! Gives the stretch of a bond, without loss of digits at small strain.
recursive function pdbond_bond_stretch(dimension, xi, eta, stretch) result(status)
    integer(c_int32_t), intent(in) :: dimension
    real(c_double), intent(in) :: xi(*), eta(*)
    real(c_double), intent(out) :: stretch
    integer(c_int) :: status
    interface
        function in_c(dimension, xi, eta, stretch) bind(c, name='pdbond_bond_stretch')
            import
            integer(c_int32_t), value :: dimension
            real(c_double), intent(in) :: xi(*), eta(*)
            real(c_double), intent(out) :: stretch
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(dimension, xi, eta, stretch)
end function

! Gives the force of an intact bond on its first end.
recursive function pdbond_bond_force(micromodulus, omega, dimension, xi, eta, force) &
        result(status)
    real(c_double), intent(in) :: micromodulus, omega, xi(*), eta(*)
    integer(c_int32_t), intent(in) :: dimension
    real(c_double), intent(out) :: force(*)
    integer(c_int) :: status
    interface
        function in_c(micromodulus, omega, dimension, xi, eta, force) bind(c, &
                name='pdbond_bond_force')
            import
            real(c_double), value :: micromodulus, omega
            integer(c_int32_t), value :: dimension
            real(c_double), intent(in) :: xi(*), eta(*)
            real(c_double), intent(out) :: force(*)
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(micromodulus, omega, dimension, xi, eta, force)
end function

! Gives the energy of an intact bond.
recursive function pdbond_bond_energy(micromodulus, omega, length, stretch, energy) result(status)
    real(c_double), intent(in) :: micromodulus, omega, length, stretch
    real(c_double), intent(out) :: energy
    integer(c_int) :: status
    interface
        function in_c(micromodulus, omega, length, stretch, energy) bind(c, &
                name='pdbond_bond_energy')
            import
            real(c_double), value :: micromodulus, omega, length, stretch
            real(c_double), intent(out) :: energy
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(micromodulus, omega, length, stretch, energy)
end function

! Finds the crossover lengths, at which sc(R) passes through s0.
recursive function pdbond_crossover_lengths(model, influence, alpha, horizon, capacity, lengths, &
        count) result(status)
    integer(c_int), intent(in) :: model, influence
    real(c_double), intent(in) :: alpha, horizon
    integer(c_int64_t), intent(in) :: capacity
    real(c_double), intent(out), optional, target :: lengths(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: lengths_
    interface
        function in_c(model, influence, alpha, horizon, capacity, lengths, count) bind(c, &
                name='pdbond_crossover_lengths')
            import
            integer(c_int), value :: model, influence
            real(c_double), value :: alpha, horizon
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: lengths
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    lengths_ = c_null_ptr
    if (present(lengths)) lengths_ = c_loc(lengths)
    status = in_c(model, influence, alpha, horizon, capacity, lengths_, count)
end function

! As pdbond_crossover_lengths(), for the caller's influence function.
recursive function pdbond_custom_crossover_lengths(model, function, context, horizon, capacity, &
        lengths, count) result(status)
    integer(c_int), intent(in) :: model
    procedure(pdbond_influence_fn) :: function
    type(c_ptr), intent(in), optional :: context
    real(c_double), intent(in) :: horizon
    integer(c_int64_t), intent(in) :: capacity
    real(c_double), intent(out), optional, target :: lengths(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: context_, lengths_
    interface
        function in_c(model, function, context, horizon, capacity, lengths, count) bind(c, &
                name='pdbond_custom_crossover_lengths')
            import
            integer(c_int), value :: model
            type(c_funptr), value :: function
            type(c_ptr), value :: context, lengths
            real(c_double), value :: horizon
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    lengths_ = c_null_ptr
    if (present(lengths)) lengths_ = c_loc(lengths)
    status = in_c(model, c_funloc(function), context_, horizon, capacity, lengths_, count)
end function

! Finds the bond lengths that the energy criterion breaks under the isotropic extension u = s x.
recursive function pdbond_broken_lengths(model, influence, alpha, horizon, stretch_ratio, &
        capacity, intervals, count) result(status)
    integer(c_int), intent(in) :: model, influence
    real(c_double), intent(in) :: alpha, horizon, stretch_ratio
    integer(c_int64_t), intent(in) :: capacity
    real(c_double), intent(out), optional, target :: intervals(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: intervals_
    interface
        function in_c(model, influence, alpha, horizon, stretch_ratio, capacity, intervals, count) &
                bind(c, name='pdbond_broken_lengths')
            import
            integer(c_int), value :: model, influence
            real(c_double), value :: alpha, horizon, stretch_ratio
            integer(c_int64_t), value :: capacity
            type(c_ptr), value :: intervals
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    intervals_ = c_null_ptr
    if (present(intervals)) intervals_ = c_loc(intervals)
    status = in_c(model, influence, alpha, horizon, stretch_ratio, capacity, intervals_, count)
end function

! As pdbond_broken_lengths(), for the caller's influence function.
recursive function pdbond_custom_broken_lengths(model, function, context, horizon, stretch_ratio, &
        capacity, intervals, count) result(status)
    integer(c_int), intent(in) :: model
    procedure(pdbond_influence_fn) :: function
    type(c_ptr), intent(in), optional :: context
    real(c_double), intent(in) :: horizon, stretch_ratio
    integer(c_int64_t), intent(in) :: capacity
    real(c_double), intent(out), optional, target :: intervals(*)
    integer(c_int64_t), intent(out) :: count
    integer(c_int) :: status
    type(c_ptr) :: context_, intervals_
    interface
        function in_c(model, function, context, horizon, stretch_ratio, capacity, intervals, &
                count) bind(c, name='pdbond_custom_broken_lengths')
            import
            integer(c_int), value :: model
            type(c_funptr), value :: function
            type(c_ptr), value :: context, intervals
            real(c_double), value :: horizon, stretch_ratio
            integer(c_int64_t), value :: capacity
            integer(c_int64_t), intent(out) :: count
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    intervals_ = c_null_ptr
    if (present(intervals)) intervals_ = c_loc(intervals)
    status = in_c(model, c_funloc(function), context_, horizon, stretch_ratio, capacity, &
            intervals_, count)
end function

! Says whether the two criteria break the same bonds, which they do only for omega = beta / R.
recursive function pdbond_criteria_equivalent(influence, alpha, equivalent) result(status)
    integer(c_int), intent(in) :: influence
    real(c_double), intent(in) :: alpha
    integer(c_int32_t), intent(out) :: equivalent
    integer(c_int) :: status
    interface
        function in_c(influence, alpha, equivalent) bind(c, name='pdbond_criteria_equivalent')
            import
            integer(c_int), value :: influence
            real(c_double), value :: alpha
            integer(c_int32_t), intent(out) :: equivalent
            integer(c_int) :: in_c
        end function
    end interface
    status = in_c(influence, alpha, equivalent)
end function

! As pdbond_criteria_equivalent(), for the caller's influence function: tests by sampling that
! omega(R) R is constant to a relative 1e-10.
recursive function pdbond_custom_criteria_equivalent(function, context, horizon, equivalent) &
        result(status)
    procedure(pdbond_influence_fn) :: function
    type(c_ptr), intent(in), optional :: context
    real(c_double), intent(in) :: horizon
    integer(c_int32_t), intent(out) :: equivalent
    integer(c_int) :: status
    type(c_ptr) :: context_
    interface
        function in_c(function, context, horizon, equivalent) bind(c, &
                name='pdbond_custom_criteria_equivalent')
            import
            type(c_funptr), value :: function
            type(c_ptr), value :: context
            real(c_double), value :: horizon
            integer(c_int32_t), intent(out) :: equivalent
            integer(c_int) :: in_c
        end function
    end interface
    context_ = c_null_ptr
    if (present(context)) context_ = context
    status = in_c(c_funloc(function), context_, horizon, equivalent)
end function
