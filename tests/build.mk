# The test suites. Each tests/<area>/test_<topic>.c is a cmocka program; pytest runs the rest.

# The first Python that has pytest and NumPy. Probed on first use, and then remembered.
PYTHON ?= $(eval PYTHON := $(shell for p in python3 /usr/bin/python3; do \
    $$p -c 'import pytest, numpy' 2>/dev/null && { echo $$p; exit; }; done; echo python3))$(PYTHON)

TEST_FLAGS = -Itests -pthread -ffp-contract=off $(shell $(PKG_CONFIG) --cflags cmocka)
TEST_LIBS = -pthread $(shell $(PKG_CONFIG) --libs cmocka) $(LIB_LIBS)

TEST_SOURCES := $(filter-out $(if $(IO_MISSING),tests/io/% tests/faults/test_io_%),$(wildcard tests/*/test_*.c))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
SUPPORT_OBJECTS := $(SUPPORT_SOURCES:%.c=$(BUILD)/obj/%.o)
SUPPORT_LIB := $(BUILD)/tests/libsupport.a
TEST_OBJECTS := $(TEST_SOURCES:%.c=$(BUILD)/obj/%.o) $(SUPPORT_OBJECTS)

$(TEST_OBJECTS): $(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(TEST_FLAGS) -c $< -o $@

$(SUPPORT_LIB): $(SUPPORT_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@
	$(call say,AR)$(AR) rcs $@ $^

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.o $(SUPPORT_LIB) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $^ $(TEST_LIBS) -o $@

# $(call run_suite,COMMAND) holds the output back until the suite ends, so that -j cannot mix it.
# Of a suite that passes it shows the result lines alone, unless that suite was asked for by name.
# Idle threads must sleep, or suites that run side by side starve each other.
RESULT_LINES := ^\[  (PASSED|SKIPPED) +\]|^\[=+\].* run\.|[0-9]+ (passed|skipped)
define run_suite
@mkdir -p $(BUILD)/logs
@log=$(BUILD)/logs/$(subst /,-,$@).log; OMP_WAIT_POLICY=passive $(1) >$$log 2>&1; status=$$?; \
    shown='$(if $(V)$(filter test/%,$(MAKECMDGOALS)),,$(RESULT_LINES))'; [ $$status = 0 ] || shown=; \
    printf '== %s\n%s\n' '$@' "$$(grep -aE "$$shown" $$log)"; exit $$status
endef

# `make test/<area>/<topic>` runs one program. SKIP takes patterns such as paper/%.
C_SUITES := $(subst /test_,/,$(TEST_SOURCES:tests/%.c=test/%))
$(C_SUITES): test/%: $$(BUILD)/tests/$$(subst /,/test_,$$*)
	$(call run_suite,$<)

PYTEST = PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m pytest -q -p no:cacheprovider $(PYTEST_FLAGS)

.PHONY: test test-c test-cli test-install test-programs sanitize $(C_SUITES)
test: all-packages lib io cli ## Run every test
	@$(MAKE) -k $(PARALLEL) test-cli test-install test-mpi test-python test-c

test-c: $(filter-out $(SKIP:%=test/%),$(C_SUITES)) ## Run the library's tests; test/AREA/TOPIC runs one program

test-cli: all-packages cli ## Run the command's tests
	$(call run_suite,PDBOND=$(call quote,$(abspath $(CLI))) $(PYTEST) tests/cli)

test-install: all-packages lib io cli ## Install to temporary folders, and test as a user of the library
	$(call run_suite,INSTALL_MPI= BUILD=$(BUILD) $(PYTEST) tests/install tests/bindings)

# Requests for too much memory must fail as they do without the sanitizer, since tests make them.
SANITIZE_FLAGS := -O1 -g1 -DPDB_DEBUG -fno-omit-frame-pointer -fno-sanitize-recover=all \
    -fsanitize=address,undefined,float-cast-overflow
# The kernels' small local arrays must stay in registers, or the suites take ten times as long.
SANITIZE_KERNEL_FLAGS := -O2 -fno-sanitize-address-use-after-scope \
    -fno-sanitize=alignment,null,pointer-overflow,object-size,bounds
# These take minutes under the sanitizers, on code that quicker suites reach too.
SANITIZE_SKIP ?= paper/propagation paper/first_breaks constants/bars constants/effective integrator/static \
    integrator/ledger material/energy
SANITIZE_PYTEST_FLAGS ?= --ignore=tests/cli/test_examples.py --ignore=tests/cli/test_tutorial.py \
    --ignore=tests/cli/test_pictures.py --ignore=tests/cli/test_results.py \
    --ignore=tests/cli/test_slow_cracks.py --ignore=tests/cli/test_real_materials.py
sanitize: ## Run the tests of the library and the command under ASan and UBSan
	@ASAN_OPTIONS=allocator_may_return_null=1:exitcode=99 UBSAN_OPTIONS=print_stacktrace=1:exitcode=99 \
	    $(MAKE) -k $(PARALLEL) BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE_FLAGS)' \
	    KERNEL_CFLAGS='$(SANITIZE_KERNEL_FLAGS)' SKIP='$(SANITIZE_SKIP)' \
	    PYTEST_FLAGS='$(SANITIZE_PYTEST_FLAGS)' test-cli test-c

include tests/mpi/build.mk
-include tests/bench/build.mk
include tests/pinned/build.mk
include tests/fuzz/build.mk
include tests/faults/build.mk
include tests/io/build.mk
include tests/python/build.mk
test-programs: $(TEST_PROGRAMS) $(BENCH)

-include $(TEST_OBJECTS:.o=.d)
