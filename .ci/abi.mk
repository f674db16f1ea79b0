# The shared libraries' ABI against the committed baseline. Additions pass; changes and removals fail.
#
# libabigail reads a probe that points to each symbol that a library exports, with its version, typed
# by the public headers. So what lies behind the handles stays out of the baseline, and free to change.

ABI := $(BUILD)/abi
ABI_BASELINE := .ci/libpdbond.abi
IO_ABI_BASELINE := .ci/libpdbond-io.abi
ABIDIFF := abidiff --no-added-syms --no-architecture --no-default-suppression

$(ABI)/probe.c: $(SHARED_LIB) $(MPI_SHARED_LIB)
$(ABI)/probe-io.c: $(IO_SHARED_LIB)
$(ABI)/probe.c $(ABI)/probe-io.c:
	@mkdir -p $(@D)
	@{ echo '#include <pdbond_io.h>'; echo '#include <pdbond_mpi.h>'; \
	    $(if $(findstring -io,$(@F)),echo 'pdbond_io_vtk_option summed_as_an_integer;';) \
	    nm -D --defined-only --with-symbol-versions $^ | \
	    sed -n 's/.* T \(.*\)@@\(.*\)/__typeof__(\1) *\2_\1 = \1;/p'; } >$@

# $(call describe_abi,INCLUDE,OUTPUT,SUFFIX), with the suffix -io for that library
describe_abi = $(CC) -g -fPIC -shared -Wl,-soname,$(SONAME) -I$(1) -Isrc/io $(MPI_FLAGS) \
    $(ABI)/probe$(3).c -o $(2).so && \
    abidw --no-corpus-path --no-comp-dir-path --no-show-locs --no-architecture --no-elf-needed \
    --short-locs --type-id-style hash $(2).so >$(2)

# $(call must_catch,SED,SUFFIX) passes only if the check fails on headers with that change.
must_catch = rm -rf $(ABI)/include && cp -r include $(ABI) && \
    cp src/io/pdbond_io.h src/mpi/pdbond_mpi.h $(ABI)/include && \
    sed -i $(1) $(ABI)/include/pdbond/*.h $(ABI)/include/pdbond_*.h && \
    $(call describe_abi,$(ABI)/include,$(ABI)/changed,$(2)) && \
    { $(ABIDIFF) .ci/libpdbond$(2).abi $(ABI)/changed >$(ABI)/changed.log; [ $$(($$? & 5)) = 4 ]; }

.PHONY: abi-check abi-baseline
abi-check: $(ABI)/probe.c $(ABI)/probe-io.c ## Compare the libraries' ABI with the baselines
	@$(call describe_abi,include,$(ABI)/now)
	$(ABIDIFF) $(ABI_BASELINE) $(ABI)/now
	@$(call must_catch,'s/int64_t steps/int32_t steps/')
	@$(call must_catch,'s/PDBOND_CRITERION_ENERGY = 2/PDBOND_CRITERION_ENERGY = 7/')
	@$(call must_catch,'s/double \*factor/float *factor/')
	@$(call must_catch,'s/int32_t root/int64_t root/')
	@$(call describe_abi,include,$(ABI)/now-io,-io)
	$(ABIDIFF) $(IO_ABI_BASELINE) $(ABI)/now-io
	@$(call must_catch,'s/double thickness/float thickness/',-io)
	@echo 'ABI: 7 passed, 0 failed'

abi-baseline: $(ABI)/probe.c $(ABI)/probe-io.c ## Record the libraries' ABI as the baselines, at a release
	@$(call describe_abi,include,$(ABI)/now)
	cp $(ABI)/now $(ABI_BASELINE)
	@$(call describe_abi,include,$(ABI)/now-io,-io)
	cp $(ABI)/now-io $(IO_ABI_BASELINE)
