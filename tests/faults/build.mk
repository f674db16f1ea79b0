# What the fault suites need beyond the others, and the thread checker.

FAULTS := $(BUILD)/tests/faults
$(FAULTS)/test_allocations $(FAULTS)/test_rank_allocations $(FAULTS)/test_io_allocations: \
    private TEST_LIBS += -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=free
$(BUILD)/obj/tests/faults/test_environment.o: TEST_FLAGS += $(or $(OPENMP),-Wno-unknown-pragmas)

FAULTS_IO := $(FAULTS)/test_io_allocations $(FAULTS)/test_io_arguments
$(FAULTS_IO:$(BUILD)/%=$(BUILD)/obj/%.o): TEST_FLAGS += $(FAULTS_IO_FLAGS)
$(BUILD)/tidy/tests/faults/test_io_%: TIDY_FLAGS = $(TEST_FLAGS) $(FAULTS_IO_FLAGS)
FAULTS_IO_FLAGS = -Isrc/io -DEXODUS_FILE='"$(FUZZ)/solid.exo"'
$(FAULTS_IO): $(IO_STATIC_LIB) | $(FUZZ)/solid.exo
$(FAULTS_IO): private TEST_LIBS += $(STATIC_LIB) $(LIB_LIBS) $(IO_LIBS)

# localedef complains of the categories that are left out. If it makes nothing, the test is skipped.
$(FAULTS)/test_environment: | $(FAULTS)/test_environment.locales
$(BUILD)/tests/%.locales: tests/faults/comma.locale
	@mkdir -p $@
	@localedef -c -i $< $@/comma >/dev/null 2>&1 || :

$(FAULTS)/race: tests/faults/race.c $(addprefix tests/support/,tour.c problem.c body.c ranks.c) \
    $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $(BASE_FLAGS) -Itests -pthread -ffp-contract=off $^ $(LIB_LIBS) \
	    -Wl,--wrap=clock_gettime -o $@

# Archer, which comes with libomp, tells ThreadSanitizer of OpenMP's barriers.
RACE_CC ?= clang
ARCHER = $(firstword $(wildcard $(shell $(RACE_CC) -print-resource-dir)/../../libarcher.so))
.PHONY: race
race: ## Run the library on several threads under ThreadSanitizer
	@$(MAKE) $(PARALLEL) BUILD=$(BUILD)/race CC=$(RACE_CC) OPENMP=-fopenmp \
	    CFLAGS='-O1 -g1 -DPDB_DEBUG -fsanitize=thread' \
	    KERNEL_CFLAGS='-include tests/faults/wide_accesses.h' $(BUILD)/race/tests/faults/race
	@OMP_WAIT_POLICY=passive OMP_TOOL_LIBRARIES=$(ARCHER) \
	    TSAN_OPTIONS=ignore_noninstrumented_modules=1:halt_on_error=1 $(BUILD)/race/tests/faults/race
