# The tests of libpdbond-mpi and pdbond-mpi, and the launcher that the benchmark shares with them.

# Open MPI's flags: any number of ranks, on this machine and through its shared memory alone.
MPIRUN ?= mpirun --allow-run-as-root --oversubscribe --mca mpi_yield_when_idle 1 \
    --mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none \
    --mca plm isolated --mca odls_base_sigkill_timeout 0
MPI_TEST_ENV = $(if $(MPI_MISSING),,MPIRUN=$(call quote,$(MPIRUN)) PDBOND_MPI=$(call quote,$(abspath $(MPI_CLI))))

MPI_HOST := $(BUILD)/tests/mpi/host
$(MPI_HOST): tests/mpi/host.c src/mpi/pdbond_mpi.h $(MPI_STATIC_LIB) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(COMPILE) $(MPI_FLAGS) $(LDFLAGS) $< $(MPI_STATIC_LIB) $(STATIC_LIB) $(MPI_LIBS) $(LIB_LIBS) -o $@

test-programs: $(if $(MPI_MISSING),,$(MPI_HOST))

.PHONY: test-mpi
test-mpi: $(if $(MPI_MISSING),,cli mpi $(MPI_HOST)) ## Run the tests on several ranks
ifeq ($(MPI_MISSING),)
	$(call run_suite,$(MPI_TEST_ENV) BUILD=$(BUILD) $(PYTEST) tests/mpi)
else
	@echo 'Skipped the MPI tests: $(MPI_ADVICE)'
endif

HALO := $(BUILD)/tests/mpi/halo
$(HALO): tests/mpi/halo.c $(STATIC_LIB)
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(STATIC_LIB) $(LIB_LIBS) -o $@

test-programs: $(HALO)

.PHONY: bench-halo
bench-halo: $(HALO) ## Measure what one of up to 1,000 ranks sends and computes in a step
	@$(HALO)
