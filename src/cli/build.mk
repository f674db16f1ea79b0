# The pdbond command: a client of the public headers, linked with the objects of src/io and the
# static library.

CLI := $(BUILD)/bin/pdbond
CLI_FLAGS = -Isrc/cli $(IO_FLAGS) $(call package_flags,libpng)
CLI_LIBS = $(call package_libs,libpng) $(IO_LIBS)
CLI_SOURCES := $(wildcard src/cli/*.c src/cli/*/*.c)
CLI_OBJECTS := $(call objects_of,$(CLI_SOURCES))
CLI_PARTS := $(CLI_OBJECTS) $(filter-out $(IO_API_OBJECTS),$(IO_OBJECTS))

$(CLI_OBJECTS): $(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(CLI_FLAGS) -c $< -o $@

$(CLI): $(CLI_PARTS) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $^ $(CLI_LIBS) $(LIB_LIBS) -o $@

.PHONY: cli
cli: $(CLI) ## Build the pdbond command

-include $(CLI_OBJECTS:.o=.d)
