# The pdbond command, a client of the public headers, linked with the static library.

PKG_CONFIG ?= pkg-config
CLI := $(BUILD)/bin/pdbond
CLI_PACKAGES := yaml-0.1 muparser libpng zlib
CLI_FLAGS = -Isrc/cli -Isrc/io $(EXACT_FLAGS) \
    $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(CLI_PACKAGES) 2>/dev/null))
CLI_LIBS = $(shell $(PKG_CONFIG) --libs $(CLI_PACKAGES))
CLI_SOURCES := $(wildcard src/cli/*.c src/cli/*/*.c src/io/*/*.c)
CLI_OBJECTS := $(CLI_SOURCES:%.c=$(BUILD)/obj/%.o)

$(CLI_OBJECTS): $(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(CLI_FLAGS) -c $< -o $@

$(CLI): $(CLI_OBJECTS) $(STATIC_LIB)
	@mkdir -p $(@D)
	$(LINK) $^ $(CLI_LIBS) $(LIB_LIBS) -o $@

.PHONY: cli
cli: $(CLI) ## Build the pdbond command

-include $(CLI_OBJECTS:.o=.d)
