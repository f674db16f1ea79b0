# Installation. Paths may hold spaces and quotes, so they never go through make's word functions.

MANDIR ?= $(PREFIX)/share/man
HEADERS := $(wildcard include/pdbond/*.h) $(FORTRAN_INCLUDES)
dest_bin = $(call quote,$(DESTDIR)$(BINDIR))
dest_man = $(call quote,$(DESTDIR)$(MANDIR))/man1
dest_lib = $(call quote,$(DESTDIR)$(LIBDIR))
dest_cmake = $(dest_lib)/cmake/pdbond
dest_include = $(call quote,$(DESTDIR)$(INCLUDEDIR))

check_absolute = $(foreach name,PREFIX BINDIR LIBDIR INCLUDEDIR MANDIR, \
    $(if $(filter /%,$(firstword $($(name)) /)),, \
        $(error $(name) must be an absolute path, got '$($(name))')))

# A path as pkg-config reads it; one under PREFIX is written relative to ${prefix}.
space := $() $()
hash := \#
pc_escape = $(subst $(hash),\$(hash),$(subst ",\",$(subst ',\',$(subst $(space),\ ,$(subst \,\\,$(1))))))
pc_path = $(subst @^,,$(subst @^$(call pc_escape,$(PREFIX))/,$${prefix}/,@^$(call pc_escape,$(1))))

# $(call fill,TEXT,NAMES) replaces each @NAME@ in TEXT with $(pc_NAME).
fill = $(if $(2),$(call fill,$(subst @$(firstword $(2))@,$(pc_$(firstword $(2))),$(1)),$(wordlist 2,99,$(2))),$(1))
pc_PREFIX = $(call pc_escape,$(PREFIX))
pc_LIBDIR = $(call pc_path,$(LIBDIR))
pc_INCLUDEDIR = $(call pc_path,$(INCLUDEDIR))
pc_VERSION = $(VERSION)
pc_LIBS = $(strip $(LIB_LIBS))
pc_SONAME = $(SONAME)
pc_RPATH = $(if $(filter macos,$(SYSTEM)), $(RPATH_FLAG))
RPATH_FLAG = -Wl,-rpath,$${libdir}
pc_MPI_SONAME = $(MPI_SONAME)
pc_RAW_LIBDIR = $(LIBDIR)
pc_RAW_INCLUDEDIR = $(INCLUDEDIR)
cmake_text = $(call fill,$(file <src/packaging/cmake/$(1).cmake.in),RAW_LIBDIR RAW_INCLUDEDIR SONAME IO_SONAME MPI_SONAME VERSION LIBS)

# $(call write,VARIABLE,FILE) installs the text of an exported variable.
write = printf '%s\n' "$$$(1)" >$(2) && chmod 644 $(2)

# Both kinds of a library such as pdbond.
install_library = install -m 644 $(BUILD)/lib/lib$(1).a $(BUILD)/lib/$(shared_file) \
    $(if $(filter windows,$(SYSTEM)),$(BUILD)/lib/$(linker_name)) $(dest_lib) && \
    $(call shared_links,$(1),$(dest_lib))
uninstall_library = rm -f $(foreach file,lib$(1).a $(shared_file) $(soname) $(linker_name),$(dest_lib)/$(file))

# Succeeds if the dynamic loader searches LIBDIR.
LDCONFIG ?= /sbin/ldconfig
loader_searches = $(LDCONFIG) -vNX 2>/dev/null | sed -n 's/^\(\/.*\):\( (from.*\)\{0,1\}$$/\1/p' | \
    (while read -r dir; do [ "$$dir" -ef $(dest_lib) ] && exit 0; done; exit 1)

.PHONY: install uninstall
install: export PC_TEXT = $(call fill,$(file <pdbond.pc.in),PREFIX LIBDIR INCLUDEDIR VERSION LIBS RPATH)
install: export CONFIG_TEXT = $(call cmake_text,pdbondConfig)
install: export VERSION_TEXT = $(call cmake_text,pdbondConfigVersion)
install: lib $(if $(BUILDS_CLI),cli) ## Install under PREFIX (/usr/local), staged in DESTDIR if given
	@: $(check_absolute)
	umask 022 && mkdir -p $(dest_include)/pdbond $(dest_lib)/pkgconfig $(dest_cmake) \
	    $(if $(BUILDS_CLI),$(dest_bin) $(dest_man))
	install -m 644 include/pdbond.h $(FORTRAN_MODULE) $(dest_include)
	install -m 644 $(HEADERS) $(dest_include)/pdbond
	$(call install_library,pdbond)
	@$(call write,PC_TEXT,$(dest_lib)/pkgconfig/pdbond.pc)
	@$(call write,CONFIG_TEXT,$(dest_cmake)/pdbondConfig.cmake)
	@$(call write,VERSION_TEXT,$(dest_cmake)/pdbondConfigVersion.cmake)
	$(if $(BUILDS_CLI),install -m 755 $(CLI) $(dest_bin))
	$(if $(BUILDS_CLI),install -m 644 docs/pdbond.1 $(dest_man))
	$(report_missing)
ifeq ($(DESTDIR),)
	@if $(loader_searches); then $(LDCONFIG) || echo 'Run ldconfig as root to finish.' >&2; else \
	    printf 'To use the library, add %s/pkgconfig to PKG_CONFIG_PATH and %s to LD_LIBRARY_PATH.\n' \
	    $(dest_lib) $(dest_lib); fi
endif

uninstall: ## Remove what install put there
	@: $(check_absolute)
	rm -f $(dest_bin)/pdbond $(dest_man)/pdbond.1
	rm -f $(dest_include)/pdbond.h $(dest_include)/pdbond.f90
	@rm -f $(foreach header,$(notdir $(HEADERS)),$(dest_include)/pdbond/$(header))
	$(call uninstall_library,pdbond) $(dest_lib)/pkgconfig/pdbond.pc
	rm -f $(dest_cmake)/pdbondConfig.cmake $(dest_cmake)/pdbondConfigVersion.cmake
	@rmdir $(dest_include)/pdbond $(dest_cmake) 2>/dev/null || true
ifeq ($(DESTDIR),)
	@if $(loader_searches); then $(LDCONFIG) || true; fi
endif
