# The optional libraries of libpdbond-io and the command. Where pkg-config does not find one, a
# source that says what is needed takes the place of those that use it.

USERS_yaml-0.1 := src/io/document/parse.c src/io/document/surrogates.c
ABSENT_yaml-0.1 := src/io/absent/libyaml.c
PART_yaml-0.1 := decks
USERS_muparser := src/io/expr/evaluator.c
ABSENT_muparser := src/io/absent/muparser.c
PART_muparser := expressions
USERS_zlib := src/io/writers/vtk_blocks.c
ABSENT_zlib := src/io/absent/zlib.c
PART_zlib := VTK
USERS_libpng := src/cli/plot/png.c
ABSENT_libpng := src/cli/absent/libpng.c
PART_libpng := pictures

missing_packages = $(strip $(foreach package,$(1), \
    $(shell $(PKG_CONFIG) --exists $(package) 2>/dev/null || echo $(package))))
package_flags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null))
package_libs = $(shell $(PKG_CONFIG) --libs $(1) 2>/dev/null)

IO_PACKAGES := yaml-0.1 muparser zlib
CLI_PACKAGES := $(IO_PACKAGES) libpng
CLI_MISSING := $(call missing_packages,$(CLI_PACKAGES))
IO_MISSING := $(filter $(IO_PACKAGES),$(CLI_MISSING))
IO_FOUND := $(filter-out $(IO_MISSING),$(IO_PACKAGES))

# Away from Linux these two are untried, so there they must not fail a build that wants only the
# library.
BUILDS_IO := $(or $(call target_has,linux),$(if $(IO_MISSING),,yes))
BUILDS_CLI := $(or $(call target_has,linux),$(if $(CLI_MISSING),,yes))

UNUSED_SOURCES := $(foreach package,$(CLI_PACKAGES), \
    $(if $(filter $(package),$(CLI_MISSING)),$(USERS_$(package)),$(ABSENT_$(package))))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(filter-out $(UNUSED_SOURCES),$(1)))

# A package's stamp is made anew when the package comes or goes, and so is all that links it.
package_stamp = $(BUILD)/obj/packages/$(1).$(if $(filter $(1),$(CLI_MISSING)),missing,found)
$(foreach package,$(CLI_PACKAGES),$(eval \
    $(call objects_of,$(USERS_$(package)) $(ABSENT_$(package))): $(call package_stamp,$(package))))
$(BUILD)/obj/packages/%:
	@mkdir -p $(@D)
	@rm -f $(basename $@).*
	@touch $@

MISSING_ADVICE := pkg-config cannot find $(CLI_MISSING). `make deps` provides what it needs.
comma := ,
MISSING_PARTS := $(subst $() ,$(comma) ,$(foreach package,$(CLI_MISSING),$(PART_$(package))))
LEFT_OUT := $(if $(BUILDS_CLI),$(MISSING_PARTS), \
    the pdbond command$(if $(BUILDS_IO),, and libpdbond-io))
report_missing = $(if $(CLI_MISSING),@echo 'Left out $(strip $(LEFT_OUT)): $(MISSING_ADVICE)' >&2)

# For the goals that need every part.
.PHONY: all-packages
all-packages:
	$(if $(CLI_MISSING),@echo 'Cannot go on: $(MISSING_ADVICE)' >&2; exit 1,@:)
