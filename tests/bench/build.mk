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
ifeq ($(BASELINE),)
bench: $(BENCH) $(if $(CLI_MISSING),,cli $(if $(MPI_MISSING),,mpi)) ## Measure speed and memory against a plain bond list and LAMMPS; CASES picks cases, and BASELINE=COMMIT compares with a commit instead
	@$(if $(CLI_MISSING),,PDBOND=$(call quote,$(abspath $(CLI))) $(MPI_TEST_ENV)) $(BENCH) $(BENCH_FLAGS) $(CASES)
ifneq ($(filter rule,$(or $(CASES),rule)),)
	@$(MAKE) -s lib && rm -rf $(BENCH)-python && mkdir $(BENCH)-python && \
	    cp -r src/python/pdbond $(BENCH)-python && cp $(SHARED_LIB) $(BENCH)-python/pdbond
	@echo; echo 'rule, from Python:'; PYTHONPATH=$(BENCH)-python $(PYTHON) docs/examples/failure_rules.py
endif
ifeq ($(CASES)$(CLI_MISSING),)
	@echo; $(MAKE) -s bench-statics
endif
else
# Each side's shared library is built by its own rules, in a folder that is named for the compiler
# and the flags. So objects left by another build cannot enter the ratio.
BASELINE_COMMIT := $(shell git rev-parse --verify --quiet $(call quote,$(BASELINE)^{commit}))
BASELINE_SETTINGS = $(CC) $(shell $(CC) --version) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $(OPENMP) \
    $(KERNEL_CFLAGS)
BASELINE_ROOT := $(BUILD)/baseline/$(firstword $(shell echo $(call quote,$(BASELINE_SETTINGS)) | cksum))
BASELINE_SOURCE := $(BASELINE_ROOT)/$(BASELINE_COMMIT)
BASELINE_LIB := $(BASELINE_SOURCE)/build/lib

bench: $(filter-out %/host.o,$(BENCH_OBJECTS)) $(BENCH_SUPPORT)
	$(if $(BASELINE_COMMIT),,$(error BASELINE must name a commit of this repository, got '$(BASELINE)'))
	@[ -d $(BASELINE_SOURCE) ] || { rm -rf $(BASELINE_SOURCE).part && mkdir -p $(BASELINE_SOURCE).part && \
	    git archive -o $(BASELINE_SOURCE).tar $(BASELINE_COMMIT) && \
	    tar -xf $(BASELINE_SOURCE).tar -C $(BASELINE_SOURCE).part && rm $(BASELINE_SOURCE).tar && \
	    mv $(BASELINE_SOURCE).part $(BASELINE_SOURCE); }
	@$(MAKE) -s $(PARALLEL) -C $(BASELINE_SOURCE) BASELINE= BUILD=build lib
	@$(MAKE) -s $(PARALLEL) BASELINE= BUILD=$(BASELINE_ROOT)/tree lib
	$(LINK) $^ $(BASELINE_LIB)/$(SONAME) $(LIB_LIBS) -o $(BASELINE_ROOT)/bench
	@echo 'The baseline is $(BASELINE_COMMIT).'
	@LD_LIBRARY_PATH=$(BASELINE_LIB) $(BASELINE_ROOT)/bench \
	    --libraries $(BASELINE_LIB) $(BASELINE_ROOT)/tree/lib $(BENCH_FLAGS) $(CASES)
endif

.PHONY: bench-statics
bench-statics: cli ## Measure the static solver; OLDER=PATH compares with another pdbond command
	@$(PYTHON) tests/bench/statics.py $(CLI) $(OLDER)

-include $(BENCH_OBJECTS:.o=.d)
