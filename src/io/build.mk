# libpdbond-io, a client of the public headers. The command is built from the same objects, less
# those of api/.

IO_FLAGS = -Isrc/io -pthread $(EXACT_FLAGS) $(call package_flags,$(IO_FOUND))
# netCDF is loaded at run time, and glibc before 2.34 has dlopen() in a library of its own.
IO_LIBS = $(call package_libs,$(IO_FOUND)) -pthread -lm $(if $(call target_has,linux),-ldl)

IO_SONAME := $(call soname,pdbond-io)
IO_SHARED_LIB := $(BUILD)/lib/$(IO_SONAME)
IO_STATIC_LIB := $(BUILD)/lib/libpdbond-io.a
IO_OBJECTS := $(call objects_of,$(wildcard src/io/*/*.c))
IO_API_OBJECTS := $(filter $(BUILD)/obj/src/io/api/%,$(IO_OBJECTS))

$(IO_OBJECTS): $(BUILD)/obj/%.o: %.c src/io/build.mk
	@mkdir -p $(@D)
	$(COMPILE) $(IO_FLAGS) -fPIC -fvisibility=hidden $(NO_LTO_FLAGS) -c $< -o $@

# The internal names have no prefix, so the objects are joined into one in which those are local.
# Apple's linker sees to that unasked.
OBJCOPY ?= $(shell $(CC) -print-prog-name=objcopy)
$(IO_STATIC_LIB): $(IO_OBJECTS)
	@mkdir -p $(@D)
	@rm -f $@
	$(call say,LD)$(CC) -r -nostdlib $^ -o $(BUILD)/obj/pdbond-io.o
	$(if $(filter macos,$(SYSTEM)),,@$(OBJCOPY) --localize-hidden $(BUILD)/obj/pdbond-io.o)
	@$(AR) rcs $@ $(BUILD)/obj/pdbond-io.o

$(IO_SHARED_LIB): $(IO_OBJECTS) $(SHARED_LIB) src/io/pdbond-io.map
	$(LINK) $(call shared_flags,pdbond-io) \
	    $(IO_OBJECTS) $(SHARED_LIB) $(IO_LIBS) $(BESIDE_FLAG) -o $(@D)/$(call shared_file,pdbond-io)
	@$(call shared_links,pdbond-io,$(@D))
# A program may call libpdbond-io alone, and its own search path would not serve for libpdbond.
BESIDE_FLAG = -Wl,-rpath,$(if $(filter macos,$(SYSTEM)),@loader_path,'$$ORIGIN')

.PHONY: io install-io uninstall-io
io: $(IO_SHARED_LIB) $(IO_STATIC_LIB) ## Build libpdbond-io: grid files, decks and VTK

install: $(if $(BUILDS_IO),install-io)
uninstall: uninstall-io

pc_IO_LIBS = $(strip $(IO_LIBS))
pc_IO_SONAME = $(IO_SONAME)
install-io: export IO_PC_TEXT = $(call fill,$(file <src/io/pdbond-io.pc.in),PREFIX LIBDIR INCLUDEDIR VERSION IO_LIBS)
install-io: io
	@: $(check_absolute)
	umask 022 && mkdir -p $(dest_include) $(dest_lib)/pkgconfig
	install -m 644 src/io/pdbond_io.h $(FORTRAN_IO_MODULE) $(dest_include)
	$(call install_library,pdbond-io)
	@$(call write,IO_PC_TEXT,$(dest_lib)/pkgconfig/pdbond-io.pc)

uninstall-io:
	@: $(check_absolute)
	rm -f $(dest_include)/pdbond_io.h $(dest_include)/pdbond_io.f90 $(dest_lib)/pkgconfig/pdbond-io.pc
	$(call uninstall_library,pdbond-io)

-include $(IO_OBJECTS:.o=.d)
