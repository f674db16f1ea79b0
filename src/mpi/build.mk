# libpdbond-mpi, and pdbond-mpi: the command's own objects, with MPI's ranks for the serial one.

# For an MPI that pkg-config does not know, give CC=mpicc MPI_PACKAGE=
MPI_PACKAGE ?= mpi-c
MPI_MISSING := $(if $(MPI_PACKAGE),$(shell $(PKG_CONFIG) --exists $(MPI_PACKAGE) 2>/dev/null || echo yes))
MPI_ADVICE := pkg-config cannot find $(MPI_PACKAGE). `make deps mpi` provides it.
mpi_config = $(if $(MPI_PACKAGE),$(shell $(PKG_CONFIG) $(1) $(MPI_PACKAGE) 2>/dev/null))
MPI_FLAGS = -Isrc/mpi $(patsubst -I%,-isystem %,$(call mpi_config,--cflags))
MPI_LIBS = $(call mpi_config,--libs)
MPI_CLI_FLAGS = $(MPI_FLAGS) $(CLI_FLAGS) $(OPENMP)

MPI_SONAME := $(call soname,pdbond-mpi)
MPI_SHARED_LIB := $(BUILD)/lib/$(MPI_SONAME)
MPI_STATIC_LIB := $(BUILD)/lib/libpdbond-mpi.a
MPI_CLI := $(BUILD)/bin/pdbond-mpi
MPI_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard src/mpi/*.c))
MPI_CLI_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard src/mpi/command/*.c))

$(MPI_OBJECTS): OWN_FLAGS = $(MPI_FLAGS) -fPIC -fvisibility=hidden
$(MPI_CLI_OBJECTS): OWN_FLAGS = $(MPI_CLI_FLAGS)
$(MPI_OBJECTS) $(MPI_CLI_OBJECTS): $(BUILD)/obj/%.o: %.c | $(if $(MPI_MISSING),mpi-missing)
	@mkdir -p $(@D)
	$(COMPILE) $(OWN_FLAGS) -c $< -o $@

$(MPI_STATIC_LIB): $(MPI_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@
	$(call say,AR)$(AR) rcs $@ $^

$(MPI_SHARED_LIB): $(MPI_OBJECTS) $(SHARED_LIB) src/mpi/pdbond-mpi.map
	$(LINK) $(call shared_flags,pdbond-mpi) $(MPI_OBJECTS) $(SHARED_LIB) $(MPI_LIBS) \
	    -o $(@D)/$(call shared_file,pdbond-mpi)
	@$(call shared_links,pdbond-mpi,$(@D))

$(MPI_CLI): $(filter-out %/serial.o,$(CLI_PARTS)) $(MPI_CLI_OBJECTS) $(MPI_STATIC_LIB) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $^ $(CLI_LIBS) $(MPI_LIBS) $(LIB_LIBS) -o $@

.PHONY: mpi mpi-missing install-mpi uninstall-mpi
mpi: $(MPI_SHARED_LIB) $(MPI_STATIC_LIB) $(if $(BUILDS_CLI),$(MPI_CLI)) ## Build libpdbond-mpi and the pdbond-mpi command
	$(report_missing)

mpi-missing:
	@echo 'Cannot build for MPI: $(MPI_ADVICE)' >&2; exit 1

# `make install` takes these along once they have been built, unless INSTALL_MPI= is given.
INSTALL_MPI ?= $(wildcard $(MPI_SHARED_LIB))$(filter mpi,$(MAKECMDGOALS))
install: $(if $(INSTALL_MPI),install-mpi)
uninstall: uninstall-mpi

# In C++, mpi.h would bring in MPI's old C++ bindings, whose library MPI_LIBS lacks.
pc_MPI_CFLAGS = -DOMPI_SKIP_MPICXX -DMPICH_SKIP_MPICXX $(call mpi_config,--cflags)
pc_MPI_LIBS = $(MPI_LIBS)
install-mpi: export MPI_PC_TEXT = $(call fill,$(file <src/mpi/pdbond-mpi.pc.in),PREFIX LIBDIR INCLUDEDIR VERSION MPI_CFLAGS MPI_LIBS)
install-mpi: mpi
	@: $(check_absolute)
	umask 022 && mkdir -p $(dest_include) $(dest_lib)/pkgconfig $(if $(BUILDS_CLI),$(dest_bin))
	install -m 644 src/mpi/pdbond_mpi.h $(dest_include)
	$(call install_library,pdbond-mpi)
	@$(call write,MPI_PC_TEXT,$(dest_lib)/pkgconfig/pdbond-mpi.pc)
	$(if $(BUILDS_CLI),install -m 755 $(MPI_CLI) $(dest_bin))

uninstall-mpi:
	@: $(check_absolute)
	rm -f $(dest_bin)/pdbond-mpi $(dest_include)/pdbond_mpi.h $(dest_lib)/pkgconfig/pdbond-mpi.pc
	$(call uninstall_library,pdbond-mpi)

-include $(MPI_OBJECTS:.o=.d) $(MPI_CLI_OBJECTS:.o=.d)
