! libpdbond for Fortran 2008. Compile this file with your program, and link with -lpdbond.
! Written from the C headers by `make fortran-module`; do not edit.
!
! Names, arguments and their order are those of the C headers, which document them.
! - Ids of nodes, bonds and conditions, and axes, start at 0, as in C.
! - An array that C calls [node][axis] has the shape (axis, node).
! - What may be NULL in C is optional, and so is the context of a callback.
! - Strings are Fortran's own. Where C returns NULL, the string is empty.
! - Destroying a handle makes it null, so destroying it again is harmless.
module pdbond
    use, intrinsic :: iso_c_binding
    implicit none
    private :: from_c_string

    type :: pdbond_material
        type(c_ptr) :: ptr = c_null_ptr
    end type

    type :: pdbond_grid
        type(c_ptr) :: ptr = c_null_ptr
    end type

    type :: pdbond_neighbors
        type(c_ptr) :: ptr = c_null_ptr
    end type

    type :: pdbond_integrator
        type(c_ptr) :: ptr = c_null_ptr
    end type

    ! pdbond_bond_state
    integer(c_int), parameter :: PDBOND_BOND_INTACT = 0
    integer(c_int), parameter :: PDBOND_BOND_NOTCHED = 1
    integer(c_int), parameter :: PDBOND_BOND_BROKEN = 2

    ! pdbond_bond_field
    integer(c_int), parameter :: PDBOND_BOND_FIELD_LENGTH = 0
    integer(c_int), parameter :: PDBOND_BOND_FIELD_WEIGHT = 1
    integer(c_int), parameter :: PDBOND_BOND_FIELD_STRETCH = 2
    integer(c_int), parameter :: PDBOND_BOND_FIELD_FORCE = 3
    integer(c_int), parameter :: PDBOND_BOND_FIELD_ENERGY = 4
    integer(c_int), parameter :: PDBOND_BOND_FIELD_CRITICAL_STRETCH = 5
    integer(c_int), parameter :: PDBOND_BOND_FIELD_STIFFNESS = 6
    integer(c_int), parameter :: PDBOND_BOND_FIELD_VECTOR = 7
    integer(c_int), parameter :: PDBOND_BOND_FIELD_DAMAGE = 8

    ! pdbond_load
    integer(c_int), parameter :: PDBOND_LOAD_BODY_FORCE = 0
    integer(c_int), parameter :: PDBOND_LOAD_TRACTION_X = 1
    integer(c_int), parameter :: PDBOND_LOAD_TRACTION_Y = 2
    integer(c_int), parameter :: PDBOND_LOAD_TRACTION_Z = 3
    integer(c_int), parameter :: PDBOND_LOAD_TOTAL_FORCE = 4

    ! pdbond_surface_load
    integer(c_int), parameter :: PDBOND_SURFACE_LOAD_TRACTION = 0
    integer(c_int), parameter :: PDBOND_SURFACE_LOAD_PRESSURE = 1

    ! pdbond_shape
    integer(c_int), parameter :: PDBOND_SHAPE_SPHERE = 0
    integer(c_int), parameter :: PDBOND_SHAPE_CYLINDER = 1
    integer(c_int), parameter :: PDBOND_SHAPE_PLANE = 2

    ! pdbond_model
    integer(c_int), parameter :: PDBOND_MODEL_3D = 0
    integer(c_int), parameter :: PDBOND_MODEL_PLANE_STRAIN = 1
    integer(c_int), parameter :: PDBOND_MODEL_PLANE_STRESS = 2

    ! pdbond_influence
    integer(c_int), parameter :: PDBOND_INFLUENCE_CONSTANT = 0
    integer(c_int), parameter :: PDBOND_INFLUENCE_POWER = 1
    integer(c_int), parameter :: PDBOND_INFLUENCE_LINEAR = 2
    integer(c_int), parameter :: PDBOND_INFLUENCE_CUBIC = 3
    integer(c_int), parameter :: PDBOND_INFLUENCE_QUINTIC = 4
    integer(c_int), parameter :: PDBOND_INFLUENCE_SEPTIC = 5

    ! pdbond_property
    integer(c_int), parameter :: PDBOND_PROPERTY_YOUNGS_MODULUS = 0
    integer(c_int), parameter :: PDBOND_PROPERTY_BULK_MODULUS = 1
    integer(c_int), parameter :: PDBOND_PROPERTY_MICROMODULUS = 2
    integer(c_int), parameter :: PDBOND_PROPERTY_FRACTURE_ENERGY = 3
    integer(c_int), parameter :: PDBOND_PROPERTY_CRITICAL_STRETCH = 4
    integer(c_int), parameter :: PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY = 5
    integer(c_int), parameter :: PDBOND_PROPERTY_DENSITY = 6
    integer(c_int), parameter :: PDBOND_PROPERTY_HORIZON = 7
    integer(c_int), parameter :: PDBOND_PROPERTY_THICKNESS = 8
    integer(c_int), parameter :: PDBOND_PROPERTY_POISSONS_RATIO = 9
    integer(c_int), parameter :: PDBOND_PROPERTY_THERMAL_EXPANSION = 10
    integer(c_int), parameter :: PDBOND_PROPERTY_TENSILE_STRENGTH = 11
    integer(c_int), parameter :: PDBOND_PROPERTY_ELASTIC_LIMIT = 12

    ! pdbond_softening
    integer(c_int), parameter :: PDBOND_SOFTENING_NONE = 0
    integer(c_int), parameter :: PDBOND_SOFTENING_LINEAR = 1
    integer(c_int), parameter :: PDBOND_SOFTENING_BILINEAR = 2

    ! pdbond_face
    integer(c_int), parameter :: PDBOND_FACE_XMIN = 0
    integer(c_int), parameter :: PDBOND_FACE_XMAX = 1
    integer(c_int), parameter :: PDBOND_FACE_YMIN = 2
    integer(c_int), parameter :: PDBOND_FACE_YMAX = 3
    integer(c_int), parameter :: PDBOND_FACE_ZMIN = 4
    integer(c_int), parameter :: PDBOND_FACE_ZMAX = 5

    ! pdbond_field
    integer(c_int), parameter :: PDBOND_FIELD_DISPLACEMENT = 0
    integer(c_int), parameter :: PDBOND_FIELD_VELOCITY = 1
    integer(c_int), parameter :: PDBOND_FIELD_FORCE_DENSITY = 2
    integer(c_int), parameter :: PDBOND_FIELD_DAMAGE = 3
    integer(c_int), parameter :: PDBOND_FIELD_DAMAGE_WITHOUT_NOTCHES = 4
    integer(c_int), parameter :: PDBOND_FIELD_ENERGY_DENSITY = 5
    integer(c_int), parameter :: PDBOND_FIELD_STRESS = 6
    integer(c_int), parameter :: PDBOND_FIELD_LEAST_STRETCH = 7
    integer(c_int), parameter :: PDBOND_FIELD_GREATEST_STRETCH = 8
    integer(c_int), parameter :: PDBOND_FIELD_TEMPERATURE = 9

    ! pdbond_quantity
    integer(c_int), parameter :: PDBOND_QUANTITY_TIME = 0
    integer(c_int), parameter :: PDBOND_QUANTITY_TIME_STEP = 1
    integer(c_int), parameter :: PDBOND_QUANTITY_STABLE_TIME_STEP = 2
    integer(c_int), parameter :: PDBOND_QUANTITY_KINETIC_ENERGY = 3
    integer(c_int), parameter :: PDBOND_QUANTITY_STRAIN_ENERGY = 4
    integer(c_int), parameter :: PDBOND_QUANTITY_RELEASED_ENERGY = 5
    integer(c_int), parameter :: PDBOND_QUANTITY_CONTACT_ENERGY = 6
    integer(c_int), parameter :: PDBOND_QUANTITY_DAMPED_ENERGY = 7
    integer(c_int), parameter :: PDBOND_QUANTITY_EXTERNAL_WORK = 8
    integer(c_int), parameter :: PDBOND_QUANTITY_MAX_STRETCH_RATIO = 9
    integer(c_int), parameter :: PDBOND_QUANTITY_HORIZON = 10
    integer(c_int), parameter :: PDBOND_QUANTITY_DAMPING = 11

    ! pdbond_breaking
    integer(c_int), parameter :: PDBOND_BREAKING_TOGETHER = 0
    integer(c_int), parameter :: PDBOND_BREAKING_GRADUAL = 1

    ! pdbond_kernel
    integer(c_int), parameter :: PDBOND_KERNEL_AUTO = 0
    integer(c_int), parameter :: PDBOND_KERNEL_SCALAR = 1
    integer(c_int), parameter :: PDBOND_KERNEL_AVX2 = 2
    integer(c_int), parameter :: PDBOND_KERNEL_AVX512 = 3
    integer(c_int), parameter :: PDBOND_KERNEL_NEON = 4

    ! pdbond_criterion
    integer(c_int), parameter :: PDBOND_CRITERION_NONE = 0
    integer(c_int), parameter :: PDBOND_CRITERION_STRETCH = 1
    integer(c_int), parameter :: PDBOND_CRITERION_ENERGY = 2

    ! pdbond_quadrature
    integer(c_int), parameter :: PDBOND_QUADRATURE_FULL = 0
    integer(c_int), parameter :: PDBOND_QUADRATURE_PARTIAL = 1
    integer(c_int), parameter :: PDBOND_QUADRATURE_CENTROID = 2

    ! pdbond_calibration
    integer(c_int), parameter :: PDBOND_CALIBRATION_CONTINUUM = 0
    integer(c_int), parameter :: PDBOND_CALIBRATION_DISCRETE = 1
    integer(c_int), parameter :: PDBOND_CALIBRATION_GRIFFITH = 2

    ! pdbond_surface_correction
    integer(c_int), parameter :: PDBOND_SURFACE_CORRECTION_NONE = 0
    integer(c_int), parameter :: PDBOND_SURFACE_CORRECTION_VOLUME = 1
    integer(c_int), parameter :: PDBOND_SURFACE_CORRECTION_ENERGY = 2

    ! pdbond_kinematics
    integer(c_int), parameter :: PDBOND_KINEMATICS_FINITE = 0
    integer(c_int), parameter :: PDBOND_KINEMATICS_LINEAR = 1

    ! pdbond_reduction
    integer(c_int), parameter :: PDBOND_REDUCTION_SUM = 0
    integer(c_int), parameter :: PDBOND_REDUCTION_MAX = 1

    ! pdbond_status
    integer(c_int), parameter :: PDBOND_OK = 0
    integer(c_int), parameter :: PDBOND_ERROR_ARGUMENT = 1
    integer(c_int), parameter :: PDBOND_ERROR_STATE = 2
    integer(c_int), parameter :: PDBOND_ERROR_MEMORY = 3
    integer(c_int), parameter :: PDBOND_ERROR_LIMIT = 4
    integer(c_int), parameter :: PDBOND_ERROR_UNSUPPORTED = 5
    integer(c_int), parameter :: PDBOND_ERROR_CALLBACK = 6
    integer(c_int), parameter :: PDBOND_ERROR_DIVERGED = 7
    integer(c_int), parameter :: PDBOND_ERROR_NOT_CONVERGED = 8
    integer(c_int), parameter :: PDBOND_ERROR_VERSION = 9
    integer(c_int), parameter :: PDBOND_ERROR_FILE = 10
    integer(c_int), parameter :: PDBOND_ERROR_CHECKPOINT = 11
    integer(c_int), parameter :: PDBOND_STOPPED = 12
    integer(c_int), parameter :: PDBOND_PARTED = 13

    ! pdbond_warning
    integer(c_int), parameter :: PDBOND_WARNING_NONE = 0
    integer(c_int), parameter :: PDBOND_WARNING_TIME_STEP = 1
    integer(c_int), parameter :: PDBOND_WARNING_ISOLATED_NODE = 2
    integer(c_int), parameter :: PDBOND_WARNING_HORIZON_EDGE = 3
    integer(c_int), parameter :: PDBOND_WARNING_NOTHING_CUT = 4
    integer(c_int), parameter :: PDBOND_WARNING_APPROXIMATE = 5
    integer(c_int), parameter :: PDBOND_WARNING_OVERLAP = 6
    integer(c_int), parameter :: PDBOND_WARNING_GAP = 7
    integer(c_int), parameter :: PDBOND_WARNING_RESOLUTION = 8
    integer(c_int), parameter :: PDBOND_WARNING_INTERFACE = 9
    integer(c_int), parameter :: PDBOND_WARNING_BOUNDARY_BREAK = 10
    integer(c_int), parameter :: PDBOND_WARNING_ROTATION = 11
    integer(c_int), parameter :: PDBOND_WARNING_THREADS = 12
    integer(c_int), parameter :: PDBOND_WARNING_OVERSHOOT = 13
    integer(c_int), parameter :: PDBOND_WARNING_INPUT = 14

    ! The version of this module
    integer(c_int), parameter :: PDBOND_VERSION_MAJOR = 1
    integer(c_int), parameter :: PDBOND_VERSION_MINOR = 1
    integer(c_int), parameter :: PDBOND_VERSION_PATCH = 0

    abstract interface
        ! A function of time that multiplies the values of a condition.
        function pdbond_amplitude_fn(context, time, factor) bind(c)
            import
            type(c_ptr), value :: context
            real(c_double), value :: time
            real(c_double), intent(out) :: factor
            integer(c_int) :: pdbond_amplitude_fn
        end function

        ! A function of position and time that gives the values of a condition, or the temperature.
        function pdbond_values_fn(context, time, count, positions, values) bind(c)
            import
            type(c_ptr), value :: context
            real(c_double), value :: time
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: positions(*)
            real(c_double), intent(out) :: values(*)
            integer(c_int) :: pdbond_values_fn
        end function

        ! The caller's own influence function.
        function pdbond_influence_fn(context, count, lengths, values) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: lengths(*)
            real(c_double), intent(out) :: values(*)
            integer(c_int) :: pdbond_influence_fn
        end function

        ! Decides which bonds break.
        function pdbond_failure_rule_fn(context, time, count, pairs, vectors, displacements, &
                stretches, energies, breaks) bind(c)
            import
            type(c_ptr), value :: context
            real(c_double), value :: time
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: pairs(*)
            real(c_double), intent(in) :: vectors(*), displacements(*), stretches(*), energies(*)
            integer(c_int32_t), intent(inout) :: breaks(*)
            integer(c_int) :: pdbond_failure_rule_fn
        end function

        ! Picks among points.
        function pdbond_select_fn(context, count, positions, selected) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int64_t), value :: count
            real(c_double), intent(in) :: positions(*)
            integer(c_int32_t), intent(out) :: selected(*)
            integer(c_int) :: pdbond_select_fn
        end function

        ! Is told of progress, and can stop it.
        function pdbond_monitor_fn(context, step, time) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int64_t), value :: step
            real(c_double), value :: time
            integer(c_int) :: pdbond_monitor_fn
        end function

        ! Frees something that an integrator's callbacks needed.
        subroutine pdbond_cleanup_fn(context) bind(c)
            import
            type(c_ptr), value :: context
        end subroutine

        ! Picks among bonds.
        function pdbond_select_bonds_fn(context, count, pairs, ends, selected) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(in) :: pairs(*)
            real(c_double), intent(in) :: ends(*)
            integer(c_int32_t), intent(out) :: selected(*)
            integer(c_int) :: pdbond_select_bonds_fn
        end function

        ! Starts sending numbers to another part, or receiving them from it.
        function pdbond_post_fn(context, sending, peer, count, values) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int32_t), value :: sending, peer
            integer(c_int64_t), value :: count
            real(c_double), intent(inout) :: values(*)
            integer(c_int) :: pdbond_post_fn
        end function

        ! Waits until every message that this part has started is complete.
        function pdbond_wait_fn(context) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int) :: pdbond_wait_fn
        end function

        ! Combines arrays from all parts, entry by entry, and gives each part the result.
        function pdbond_reduce_fn(context, reduction, count, values) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_int), value :: reduction
            integer(c_int64_t), value :: count
            integer(c_int64_t), intent(inout) :: values(*)
            integer(c_int) :: pdbond_reduce_fn
        end function
    end interface

contains

    include 'pdbond/bonds.inc'
    include 'pdbond/checkpoint.inc'
    include 'pdbond/conditions.inc'
    include 'pdbond/contact.inc'
    include 'pdbond/criteria.inc'
    include 'pdbond/diagnostics.inc'
    include 'pdbond/failure.inc'
    include 'pdbond/grid.inc'
    include 'pdbond/host.inc'
    include 'pdbond/integrator.inc'
    include 'pdbond/kernel.inc'
    include 'pdbond/material.inc'
    include 'pdbond/neighbors.inc'
    include 'pdbond/parts.inc'
    include 'pdbond/status.inc'
    include 'pdbond/version.inc'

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
