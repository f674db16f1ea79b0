# libpdbond itself. It needs only a C compiler.

version_part = $(shell sed -n 's/^.define PDBOND_VERSION_$(1) \([0-9]*\).*/\1/p' include/pdbond/version.h)
VERSION := $(call version_part,MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)
SONAME := libpdbond.so.1
SHARED_LIB := $(BUILD)/lib/$(SONAME)
STATIC_LIB := $(BUILD)/lib/libpdbond.a

# OPENMP= builds without threads.
ifeq ($(origin OPENMP),undefined)
OPENMP := $(shell echo 'int main(void){return 0;}' | \
    $(CC) -fopenmp -include omp.h -x c - -o /dev/null 2>/dev/null && echo -fopenmp)
endif

# The same bits everywhere need IEEE arithmetic as written, so these come after the user's CFLAGS.
EXACT_FLAGS := -fno-fast-math -ffp-contract=off -fno-math-errno
LIB_FLAGS = -Ilib -fPIC -fvisibility=hidden $(EXACT_FLAGS) $(or $(OPENMP),-Wno-unknown-pragmas)
LIB_LIBS = $(OPENMP) -lm

# lib/kernels/kernel.c is compiled once for each instruction set of the target.
TARGET := $(shell $(CC) -dumpmachine)
ISAS := scalar $(if $(filter x86_64%,$(TARGET)),fma avx2 avx512) \
    $(if $(filter aarch64-% arm64-%,$(TARGET)),neon)
ISA_FLAGS_neon := -DPDB_VOCABULARY='"kernels/vector_neon.h"'
ISA_FLAGS_scalar := -DPDB_VOCABULARY='"kernels/vector_scalar.h"'
ISA_FLAGS_fma := $(ISA_FLAGS_scalar) -mfma
ISA_FLAGS_avx2 := -DPDB_VOCABULARY='"kernels/vector_avx2.h"' -mavx2 -mfma
ISA_FLAGS_avx512 := -DPDB_VOCABULARY='"kernels/vector_avx512.h"' -mavx512f -mavx512dq -mfma \
    -mtune=skylake-avx512
isa_flags = $(ISA_FLAGS_$(1)) -DPDB_KERNEL=pdb_kernel_$(1)

# GCC keeps the vectors in flight interleaved only with these. Clang does so unasked.
KERNEL_CFLAGS ?= $(if $(findstring clang,$(shell $(CC) --version)),,-fschedule-insns -fsched-pressure)

KERNEL_SOURCE := lib/kernels/kernel.c
LIB_SOURCES := $(filter-out $(KERNEL_SOURCE),$(wildcard lib/*/*.c))
KERNEL_OBJECTS := $(ISAS:%=$(BUILD)/obj/lib/kernels/kernel-%.o)
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) $(KERNEL_OBJECTS)

$(BUILD)/obj/lib/%.o: lib/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(LIB_FLAGS) -c $< -o $@

$(KERNEL_OBJECTS): $(BUILD)/obj/lib/kernels/kernel-%.o: $(KERNEL_SOURCE)
	@mkdir -p $(@D)
	$(COMPILE) $(LIB_FLAGS) $(call isa_flags,$*) $(KERNEL_CFLAGS) -c $< -o $@

$(STATIC_LIB): $(LIB_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@
	$(call say,AR)$(AR) rcs $@ $^

$(SHARED_LIB): $(LIB_OBJECTS) lib/pdbond.map
	@mkdir -p $(@D)
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--version-script=lib/pdbond.map \
	    $(LIB_OBJECTS) $(LIB_LIBS) -o $@
	@ln -sf $(SONAME) $(@D)/libpdbond.so

.PHONY: lib
lib: $(SHARED_LIB) $(STATIC_LIB) ## Build the library alone

-include $(LIB_OBJECTS:.o=.d)
