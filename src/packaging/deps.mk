# `make deps GOAL...` installs the Debian packages that the goals need, then makes each goal.

# Every goal gets PACKAGES. One that needs more has a PACKAGES_<goal>.
PACKAGES := gcc libc6-dev pkgconf libyaml-dev libmuparser-dev libpng-dev zlib1g-dev
PACKAGES_test := libcmocka-dev g++ gfortran cmake python3-pytest python3-numpy python3-pil
PACKAGES_test += python3-vtk9 gmsh locales groff-base strace
PACKAGES_test += python3-meshio python3-netcdf4 libnetcdf-dev netcdf-bin
PACKAGES_sanitize := $(PACKAGES_test)
PACKAGES_test += libeigen3-dev python3-scipy python3-pandas python3-tqdm
PACKAGES_test += python3-matplotlib python3-pip python3-setuptools python3-wheel
PACKAGES_mpi := libopenmpi-dev openmpi-bin
PACKAGES_test += $(PACKAGES_mpi) rustc
PACKAGES_arm := gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
PACKAGES_windows := gcc-mingw-w64-x86-64-posix wine wine64
PACKAGES_macos := python3-venv
PACKAGES_builds := libcmocka-dev g++ cmake python3-pytest python3-numpy
PACKAGES_wheel := git debootstrap python3-venv python3-pytest python3-numpy
PACKAGES_abi := abigail-tools libopenmpi-dev
PACKAGES_docs := doxygen
PACKAGES_format := clang-format python3-venv
PACKAGES_lint := $(PACKAGES_format) clang-tidy libclang-rt-dev libomp-dev libcmocka-dev libopenmpi-dev
PACKAGES_warnings := clang libomp-dev libcmocka-dev libopenmpi-dev
PACKAGES_fuzz := $(PACKAGES_warnings) libclang-rt-dev netcdf-bin
PACKAGES_race := clang libomp-dev libclang-rt-dev

GOALS := $(filter-out deps,$(MAKECMDGOALS))
# test-c and test/AREA/TOPIC count as test, and so does `deps` alone.
families := $(foreach goal,$(or $(GOALS),test),$(firstword $(subst -, ,$(subst /, ,$(goal)))))

.PHONY: deps $(GOALS)
deps: ## Install the missing Debian packages, for the goals given with it: make deps test
	@sh src/packaging/install-packages $(sort $(PACKAGES) $(foreach family,$(families),$(PACKAGES_$(family))))
	@for goal in $(GOALS); do $(MAKE) $(PARALLEL) $$goal || exit; done

$(GOALS): deps
	@:
