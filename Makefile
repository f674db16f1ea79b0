# `make help` lists the targets. Each part keeps its own rules in a build.mk.

# Only the command line changes BUILD. In the environment, conda uses the name for something else.
BUILD := build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include

ifneq ($(words $(BUILD)),1)
$(error BUILD must be one path without spaces, got '$(BUILD)')
endif

# V=1 shows the commands in full.
say = $(if $(V),,@echo '  $(1) $@';)
quote = '$(subst ','\'',$(1))'
BASE_FLAGS = -std=c11 -D_POSIX_C_SOURCE=200809L -Iinclude $(WARNINGS)
COMPILE = $(call say,CC)$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(call say,LD)$(CC) $(CFLAGS) $(LDFLAGS) $(EXACT_LINK_FLAGS)
# For a sub-make: every core, unless the user gave -j.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell getconf _NPROCESSORS_ONLN))

MAKEFLAGS += --no-print-directory
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDEXPANSION:

# The rules probe the machine as they are read, so after `deps` a new make must read them.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
include src/packaging/deps.mk
else
include lib/build.mk
include src/packaging/optional.mk
include src/io/build.mk
include src/cli/build.mk

.PHONY: all clean help
all: lib $(if $(BUILDS_IO),io) $(if $(BUILDS_CLI),cli) ## Build the library, libpdbond-io and the command
	$(report_missing)

include src/fortran/build.mk
include src/packaging/install.mk
include src/mpi/build.mk
include docs/build.mk
include tests/build.mk
include .ci/lint.mk
include .ci/abi.mk
include .ci/builds.mk

clean: ## Remove the build folder
	@case $(call quote,$(CURDIR))/ in $(call quote,$(patsubst %/,%,$(abspath $(BUILD))))/*) \
	    echo 'Not removing BUILD=$(BUILD): it holds the sources.' >&2; exit 1;; esac
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.* ## /\1|/p' $(filter-out %.d,$(MAKEFILE_LIST)) src/packaging/deps.mk | \
	    sort | awk -F'|' '{ printf "  %-16s%s\n", $$1, $$2 }'
	@echo 'Variables such as PREFIX, CC and BUILD are described in docs/building.md.'
endif
