# libFuzzer targets, under ASan and UBSan. docs/building.md says how to run them for longer.

FUZZ_CC ?= clang
FUZZ := $(BUILD)/fuzz
FUZZ_TARGETS := mesh deck run checkpoint
FUZZ_CFLAGS := -O1 -g1 -DPDB_DEBUG -fno-omit-frame-pointer -fno-sanitize-recover=all \
    -fsanitize=fuzzer,address,undefined,float-cast-overflow

# Only these sources are instrumented. The rest comes from the ordinary libraries.
FUZZED_mesh := $(wildcard src/io/base/*.c src/io/mesh/*.c)
FUZZED_deck := $(FUZZED_mesh) $(wildcard src/io/document/*.c src/io/deck/*.c src/io/expr/*.c)
FUZZED_run := $(FUZZED_deck) $(wildcard src/io/model/*.c)
FUZZED_checkpoint := $(wildcard $(patsubst %,lib/%/*.c,checkpoint state contact)) \
    $(patsubst %,lib/solvers/%.c,snapshot system verlet) $(patsubst %,lib/forces/%.c,breaks softening)
fuzz_objects = $(patsubst %.c,$(FUZZ)/obj/%.o,tests/fuzz/$(1).c $(FUZZED_$(1)))

# The checkpoint target makes its own samples.
FUZZ_SEEDS_mesh := $(wildcard tests/data/meshes/*) $(FUZZ)/solid.exo $(FUZZ)/plane.exo
FUZZ_SEEDS_run := $(wildcard tests/faults/decks/*.yaml)
FUZZ_SEEDS_deck := $(wildcard docs/examples/*.yaml) $(FUZZ_SEEDS_run) tests/fuzz/deck.yaml \
    tests/fuzz/expression.txt

# Without FUZZ_SECONDS, each starts from its seeds alone and tries this many inputs, drawn from a fixed
# seed. Comparisons of addresses would steer it another way each time, so it does not use them.
FUZZ_RUNS_mesh := 4000
FUZZ_RUNS_deck := 6000
FUZZ_RUNS_run := 1000
FUZZ_RUNS_checkpoint := 6000
fuzz_length = $(if $(FUZZ_SECONDS),-max_total_time=$(FUZZ_SECONDS),-seed=1 -use_cmp=0 -reload=0 -runs=$(FUZZ_RUNS_$*))
fuzz_corpus = $<-$(if $(FUZZ_SECONDS),corpus,seeded)

$(FUZZ)/obj/src/%: FUZZ_FLAGS = $(CLI_FLAGS)
$(FUZZ)/obj/lib/%: FUZZ_FLAGS = $(LIB_FLAGS)
$(FUZZ)/obj/tests/%: FUZZ_FLAGS = $(CLI_FLAGS) $(TEST_FLAGS)
$(BUILD)/tidy/tests/fuzz/%: TIDY_FLAGS = $(CLI_FLAGS) $(TEST_FLAGS)

$(FUZZ)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(call say,CC)$(FUZZ_CC) $(BASE_FLAGS) $(FUZZ_CFLAGS) $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

# In the classic format only: a damaged netCDF-4 file would test HDF5, and not this project.
fuzz-mesh: $(FUZZ_SEEDS_mesh)
$(FUZZ)/%.exo: tests/fuzz/%.cdl
	@mkdir -p $(@D)
	$(call say,GEN)ncgen -k $(if $(filter solid,$*),nc6,nc5) -o $@ $<

$(FUZZ)/checkpoint: $(SUPPORT_LIB) $(STATIC_LIB)
$(FUZZ)/deck $(FUZZ)/run: $(STATIC_LIB)
$(FUZZ_TARGETS:%=$(FUZZ)/%): $(FUZZ)/%: $$(call fuzz_objects,$$*)
	$(call say,LD)$(FUZZ_CC) $(FUZZ_CFLAGS) $^ $(CLI_LIBS) $(TEST_LIBS) -o $@

.PHONY: fuzz $(FUZZ_TARGETS:%=fuzz-%)
fuzz: ## Run the fuzzers briefly, or for FUZZ_SECONDS; fuzz-mesh, -deck, -run and -checkpoint take one
	@$(MAKE) -k $(PARALLEL) $(FUZZ_TARGETS:%=fuzz-%)
	@echo '$(words $(FUZZ_TARGETS)) passed, 0 failed'

# The words in a parser's source are its dictionary. With FUZZ_SECONDS, the corpus grows from run to
# run. An input that fails is saved beside the program.
$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: $(FUZZ)/%
	@rm -rf $<-seeded && mkdir -p $(fuzz_corpus)
	@$(if $(FUZZ_SEEDS_$*),cp $(FUZZ_SEEDS_$*) $(fuzz_corpus))
	@grep -ohE '"[$$*A-Za-z0-9_.]{2,30}"' $(FUZZED_$*) tests/fuzz/$*.c | sort -u >$<.dict
	@$< $$([ ! -s $<.dict ] || echo -dict=$<.dict) $(fuzz_length) -timeout=30 \
	    -max_len=4096 -len_control=0 -close_fd_mask=2 -artifact_prefix=$<- $(fuzz_corpus) >$<.log 2>&1 || \
	    { tail -n 60 $<.log; exit 1; }
	@echo "$@: $$(grep -a '^Done' $<.log)"

-include $(sort $(foreach t,$(FUZZ_TARGETS),$(patsubst %.o,%.d,$(call fuzz_objects,$(t)))))
