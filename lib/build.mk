# libpdbond itself. It needs only a C compiler.

version_part = $(shell sed -n 's/^.define PDBOND_VERSION_$(1) \([0-9]*\).*/\1/p' include/pdbond/version.h)
VERSION := $(call version_part,MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)

include lib/flags.mk

TARGET := $(shell $(CC) -dumpmachine)
target_has = $(strip $(foreach word,$(1),$(findstring $(word),$(TARGET))))
SYSTEM := $(if $(call target_has,darwin macos),macos,$(if $(call target_has,mingw windows),windows,elf))
PROCESSOR := $(patsubst arm64,aarch64,$(firstword $(subst -, ,$(TARGET))))
COMPILER := $(if $(filter __clang__,$(shell $(CC) -dM -E -x c /dev/null)),clang,gcc)

# For a library such as pdbond: its file, the name that programs load, the name that linkers find,
# and the flags that make it. Its version script is among its prerequisites.
ifeq ($(SYSTEM),macos)
shared_file = lib$(1).$(VERSION).dylib
soname = lib$(1).1.dylib
linker_name = lib$(1).dylib
shared_flags = -dynamiclib -Wl,-install_name,@rpath/$(soname) -Wl,-headerpad_max_install_names \
    -Wl,-compatibility_version,1.0.0 -Wl,-current_version,$(VERSION)
else ifeq ($(SYSTEM),windows)
shared_file = lib$(1)-1.dll
soname = $(shared_file)
linker_name = lib$(1).dll.a
shared_flags = -shared -Wl,--out-implib,$(@D)/$(linker_name) -Wl,--version-script=$(filter %.map,$^)
else
shared_file = lib$(1).so.$(VERSION)
soname = lib$(1).so.1
linker_name = lib$(1).so
shared_flags = -shared -Wl,-soname,$(soname) -Wl,--version-script=$(filter %.map,$^)
endif

# $(call shared_links,LIBRARY,FOLDER) makes the second and third names, which Windows does without.
shared_links = $(if $(filter windows,$(SYSTEM)),:,ln -sf $(shared_file) $(2)/$(soname) && \
    ln -sf $(soname) $(2)/$(linker_name))

SONAME := $(call soname,pdbond)
SHARED_LIB := $(BUILD)/lib/$(SONAME)
STATIC_LIB := $(BUILD)/lib/libpdbond.a

# OPENMP= builds without threads.
ifeq ($(origin OPENMP),undefined)
OPENMP := $(shell echo 'int main(void){return 0;}' | \
    $(CC) -fopenmp -include omp.h -x c - -o /dev/null 2>/dev/null && echo -fopenmp)
endif

LIB_FLAGS = -Ilib -fPIC -fvisibility=hidden $(EXACT_FLAGS) $(NO_LTO_FLAGS) $(EXACT_FLAGS_$(PROCESSOR)) \
    $(or $(OPENMP),-Wno-unknown-pragmas)
# Apart from LIB_FLAGS, since clang-tidy does not know these.
COMPILER_FLAGS = $(EXACT_FLAGS_$(COMPILER)) $(EXACT_FLAGS_$(COMPILER)_$(SYSTEM)_$(PROCESSOR))
LIB_LIBS = $(OPENMP) -lm

ISAS := scalar $(ISAS_$(PROCESSOR))
isa_flags = -DPDB_VOCABULARY='"kernels/vector_$(VOCABULARY_$(1)).h"' -DPDB_KERNEL=pdb_kernel_$(1) \
    $(filter-out $(UNKNOWN_FLAGS),$(ISA_FLAGS_$(1)))
# zig cc would read the name of a processor as a list of features.
UNKNOWN_FLAGS := $(if $(findstring zig,$(CC)),-mtune=%)
KERNEL_CFLAGS ?= $(KERNEL_FLAGS_$(COMPILER))

KERNEL_SOURCE := lib/kernels/kernel.c
LIB_SOURCES := $(filter-out $(KERNEL_SOURCE),$(wildcard lib/*/*.c))
KERNEL_OBJECTS := $(ISAS:%=$(BUILD)/obj/lib/kernels/kernel-%.o)
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/obj/%.o) $(KERNEL_OBJECTS)

$(BUILD)/obj/lib/%.o: lib/%.c
	@mkdir -p $(@D)
	$(COMPILE) $(LIB_FLAGS) $(COMPILER_FLAGS) -c $< -o $@

$(KERNEL_OBJECTS): $(BUILD)/obj/lib/kernels/kernel-%.o: $(KERNEL_SOURCE)
	@mkdir -p $(@D)
	$(COMPILE) $(LIB_FLAGS) $(COMPILER_FLAGS) $(call isa_flags,$*) $(KERNEL_CFLAGS) -c $< -o $@

$(STATIC_LIB): $(LIB_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@
	$(call say,AR)$(AR) rcs $@ $^

$(SHARED_LIB): $(LIB_OBJECTS) lib/pdbond.map
	@mkdir -p $(@D)
	$(LINK) $(call shared_flags,pdbond) $(LIB_OBJECTS) $(LIB_LIBS) -o $(@D)/$(call shared_file,pdbond)
	@$(call shared_links,pdbond,$(@D))

.PHONY: lib
lib: $(SHARED_LIB) $(STATIC_LIB) ## Build the library alone

-include $(LIB_OBJECTS:.o=.d)
