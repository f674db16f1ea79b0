# `make help` lists the targets. Each part keeps its own rules in a build.mk.

BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla

# V=1 shows the commands in full.
say = $(if $(V),,@echo '  $(1) $@';)
BASE_FLAGS = -std=c11 -D_POSIX_C_SOURCE=200809L -Iinclude $(WARNINGS)
COMPILE = $(call say,CC)$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(call say,LD)$(CC) $(CFLAGS) $(LDFLAGS)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDEXPANSION:

include lib/build.mk
-include src/cli/build.mk
-include tests/build.mk

.PHONY: all
all: lib ## Build the library and the command
