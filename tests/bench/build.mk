# `make bench CASES="plate block" BENCH_FLAGS=--no-lammps` runs some cases; --help lists the rest.

BENCH := $(BUILD)/tests/bench/bench
BENCH_OBJECTS := $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/bench/*.c))
BENCH_SUPPORT := $(filter %/problem.o %/body.o $(BUILD)/obj/tests/support/plain%,$(SUPPORT_OBJECTS))

$(BENCH_OBJECTS): $(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -Itests -fno-math-errno -c $< -o $@

$(BENCH): $(BENCH_OBJECTS) $(BENCH_SUPPORT) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $^ $(LIB_LIBS) -o $@

.PHONY: bench
bench: $(BENCH) $(if $(CLI_MISSING),,cli $(if $(MPI_MISSING),,mpi)) ## Measure speed and memory against a plain bond list and LAMMPS; CASES picks cases
	@$(if $(CLI_MISSING),,PDBOND=$(call quote,$(abspath $(CLI))) $(MPI_TEST_ENV)) $(BENCH) $(BENCH_FLAGS) $(CASES)

-include $(BENCH_OBJECTS:.o=.d)
