# The API reference, the Fortran module, the example programs and the demo.

DOXYGEN ?= doxygen
DEMO_DIR ?= $(BUILD)/demo

EXAMPLES := $(patsubst docs/%.c,$(BUILD)/%,$(wildcard docs/examples/*.c))

$(EXAMPLES): $(BUILD)/%: docs/%.c $(STATIC_LIB)
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(STATIC_LIB) $(LIB_LIBS) -o $@

.PHONY: docs examples demo fortran-module
examples: $(EXAMPLES) ## Build the C programs in docs/examples

fortran-module: ## Write the Fortran module anew, after a change to the headers
	python3 tests/bindings/write_fortran.py

docs: ## Write the API reference as HTML
	@mkdir -p $(BUILD)/docs
	PDBOND_VERSION=$(VERSION) PDBOND_DOCS=$(BUILD)/docs $(DOXYGEN) docs/Doxyfile
	@echo 'Open $(BUILD)/docs/html/files.html'

demo: cli ## Crack the notched plate under both criteria, and draw the two cracks
	@for criterion in stretch energy; do \
	    echo "The notched plate at alpha = 2, $$criterion criterion:"; \
	    $(CLI) run docs/examples/plate.yaml -o $(call quote,$(DEMO_DIR))/$$criterion --force \
	        --set material.alpha=2 --set material.criterion=$$criterion || exit; echo; done
	@printf 'Under the %s criterion the crack %s %s/%s/damage.png\n' \
	    stretch 'runs straight:' $(call quote,$(DEMO_DIR)) stretch \
	    energy 'branches:      ' $(call quote,$(DEMO_DIR)) energy

-include $(EXAMPLES:=.d)
