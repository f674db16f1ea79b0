# The API reference, the example programs and the demo.

DOXYGEN ?= doxygen
DEMO_DIR ?= $(BUILD)/demo

EXAMPLES := $(patsubst docs/%.c,$(BUILD)/%,$(wildcard docs/examples/*.c))
IO_EXAMPLES := $(BUILD)/examples/deck_to_vtk

$(EXAMPLES): $(BUILD)/%: docs/%.c $(STATIC_LIB)
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(WITH_IO) $(STATIC_LIB) $(LIB_LIBS) -o $@

$(IO_EXAMPLES): $(IO_STATIC_LIB)
$(IO_EXAMPLES): private WITH_IO = -Isrc/io $(IO_STATIC_LIB) $(IO_LIBS)

.PHONY: docs examples demo
examples: $(filter-out $(if $(BUILDS_IO),,$(IO_EXAMPLES)),$(EXAMPLES)) ## Build the C programs in docs/examples

docs: ## Write the API reference as HTML
	@mkdir -p $(BUILD)/docs
	PDBOND_VERSION=$(VERSION) PDBOND_DOCS=$(BUILD)/docs $(DOXYGEN) docs/Doxyfile
	@echo 'Open $(BUILD)/docs/html/files.html'

demo: all-packages cli ## Crack the notched plate under both criteria, and write a report on the two
	@$(CLI) compare docs/examples/plate.yaml -o $(call quote,$(DEMO_DIR)) --force

-include $(EXAMPLES:=.d)
