# The test suites. Each tests/<area>/test_<topic>.c is a cmocka program; pytest runs the rest.

# The first Python that has pytest and NumPy. Probed on first use, and then remembered.
PYTHON ?= $(eval PYTHON := $(shell for p in python3 /usr/bin/python3; do \
    $$p -c 'import pytest, numpy' 2>/dev/null && { echo $$p; exit; }; done; echo python3))$(PYTHON)
PKG_CONFIG ?= pkg-config

TEST_FLAGS = -Itests -pthread -ffp-contract=off $(shell $(PKG_CONFIG) --cflags cmocka)
TEST_LIBS = -pthread $(shell $(PKG_CONFIG) --libs cmocka) $(LIB_LIBS)

TEST_SOURCES := $(wildcard tests/*/test_*.c)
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
define run_suite
@mkdir -p $(BUILD)/logs
@log=$(BUILD)/logs/$(subst /,-,$@).log; $(1) >$$log 2>&1; status=$$?; \
    printf '== %s\n%s\n' '$@' "$$(cat $$log)"; exit $$status
endef

# `make test/<area>/<topic>` runs one program. SKIP takes patterns such as paper/%.
C_SUITES := $(subst /test_,/,$(TEST_SOURCES:tests/%.c=test/%))
$(C_SUITES): test/%: $$(BUILD)/tests/$$(subst /,/test_,$$*)
	$(call run_suite,$<)

PYTEST = PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m pytest -q -p no:cacheprovider $(PYTEST_FLAGS)

.PHONY: test test-c test-cli $(C_SUITES)
test-c: $(filter-out $(SKIP:%=test/%),$(C_SUITES)) ## Run the library's tests; test/AREA/TOPIC runs one program

test-cli: cli ## Run the command's tests
	$(call run_suite,PDBOND=$(abspath $(CLI)) $(PYTEST) tests/cli)

test: test-c test-cli ## Run every test

-include tests/bench/build.mk
-include $(TEST_OBJECTS:.o=.d)
