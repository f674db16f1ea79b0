# Formatting, static analysis, and builds in which warnings are errors.

CLANG_FORMAT ?= clang-format
CLANG_TIDY ?= clang-tidy
PYTHON_TOOLS := ruff==0.17.8 mypy==2.5.0 ziglang==0.17.1
# mypy reads the types of what the Python sources import.
PYTHON_TOOLS_mypy := numpy==2.4.6 matplotlib==3.11.2 types-setuptools==84.2.0.20261204

# tests/compat is never edited, so it is neither checked nor formatted.
sources = $(sort $(shell find $(1) -type f -name '$(2)' -not -path '*/build/*' \
    -not -path 'tests/compat/*' 2>/dev/null))
CODE_FOLDERS := include lib src tests docs
C_FILES := $(call sources,$(CODE_FOLDERS),*.[ch]) $(call sources,docs,*.cpp)
PYTHON_SOURCE := $(call sources,src docs tests/validation,*.py)

# $(call tool,NAME) is the one on PATH, or else one from PyPI in a virtual environment.
VENV := $(BUILD)/venv
tool = $(or $(shell $(1) --version >/dev/null 2>&1 && command -v $(1)),$(VENV)/bin/$(1))
RUFF ?= $(call tool,ruff)
MYPY ?= $(VENV)/bin/mypy

$(VENV)/bin/python:
	$(call say,VENV)python3 -m venv $(VENV)

$(VENV)/bin/%: .ci/lint.mk | $(VENV)/bin/python
	$(call say,PIP)$(VENV)/bin/python -m pip install -q --disable-pip-version-check \
	    $(filter $*==%,$(PYTHON_TOOLS)) $(PYTHON_TOOLS_$*)
	@touch $@

# One stamp for each file, so that clang-tidy runs in parallel and only on what changed.
TIDY := $(BUILD)/tidy
TIDY_STAMPS := $(patsubst %,$(TIDY)/%.ok,$(filter-out $(KERNEL_SOURCE),$(filter %.c,$(C_FILES))))
KERNEL_STAMPS := $(patsubst %,$(TIDY)/lib/kernels/kernel-%.ok,$(filter-out fma,$(ISAS)))
TIDY_INPUTS := .clang-tidy $(filter %.h,$(C_FILES))

$(TIDY)/lib/%: TIDY_FLAGS = $(LIB_FLAGS)
$(TIDY)/src/cli/% $(TIDY)/src/io/%: TIDY_FLAGS = $(CLI_FLAGS)
$(TIDY)/docs/examples/deck_to_vtk.c.ok: TIDY_FLAGS = $(IO_FLAGS)
$(TIDY)/src/mpi/%: TIDY_FLAGS = $(MPI_CLI_FLAGS)
$(TIDY)/docs/examples/mpi/%: TIDY_FLAGS = $(MPI_FLAGS)
$(TIDY)/tests/%: TIDY_FLAGS = $(TEST_FLAGS) $(OPENMP)
$(TIDY)/tests/io/%: TIDY_FLAGS = $(TEST_FLAGS) -Isrc/io
$(TIDY)/tests/mpi/%: TIDY_FLAGS = $(MPI_FLAGS)
# The path analyser does not know that a failed cmocka assertion ends the test.
$(TIDY)/tests/%: TIDY_OPTIONS = '--checks=-clang-analyzer-*'

# The path analyser's default budget, 225000 nodes a function, takes minutes on numerical loops.
TIDY_BUDGET := -Xclang -analyzer-config -Xclang max-nodes=15000

define tidy
@mkdir -p $(@D)
$(call say,TIDY)$(CLANG_TIDY) --quiet $(TIDY_OPTIONS) $< -- $(BASE_FLAGS) $(TIDY_FLAGS) $(1) \
    $(TIDY_BUDGET) >$@.log 2>&1 || { cat $@.log; exit 1; }
@mv $@.log $@
endef

$(TIDY_STAMPS): $(TIDY)/%.ok: % $(TIDY_INPUTS)
	$(call tidy)

$(KERNEL_STAMPS): $(TIDY)/lib/kernels/kernel-%.ok: $(KERNEL_SOURCE) $(TIDY_INPUTS)
	$(call tidy,$(call isa_flags,$*))

.PHONY: lint lint-format lint-tidy lint-ruff lint-mypy format warnings
lint: ## Check all code with clang-format, clang-tidy, ruff and mypy
	@$(MAKE) -k $(PARALLEL) lint-format lint-ruff lint-mypy lint-tidy

lint-format:
	@$(CLANG_FORMAT) --dry-run --Werror $(C_FILES)

lint-tidy: $(KERNEL_STAMPS) $(TIDY_STAMPS)

lint-ruff: $(filter $(VENV)/%,$(RUFF))
	$(RUFF) check --no-cache $(wildcard $(CODE_FOLDERS))
	$(RUFF) format --no-cache --check $(wildcard $(CODE_FOLDERS))

lint-mypy: $(if $(PYTHON_SOURCE),$(filter $(VENV)/%,$(MYPY)))
	$(if $(PYTHON_SOURCE),$(MYPY) --strict --cache-dir $(BUILD)/mypy $(PYTHON_SOURCE),@:)

format: $(filter $(VENV)/%,$(RUFF)) ## Format all code in place
	@$(CLANG_FORMAT) -i $(C_FILES)
	$(RUFF) check --no-cache --select I --fix $(wildcard $(CODE_FOLDERS))
	$(RUFF) format --no-cache $(wildcard $(CODE_FOLDERS))

warnings: ## Compile all C code under gcc and clang, with warnings as errors
	@for compiler in gcc clang; do \
	    $(MAKE) $(PARALLEL) BUILD=$(BUILD)/$$compiler CC=$$compiler CFLAGS='-O1 -Werror' \
	    lib io cli $(if $(MPI_MISSING),,mpi) examples test-programs || exit; done
