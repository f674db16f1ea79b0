# The suite of libpdbond-io. It is left out where that cannot be built.

IO_TEST := $(BUILD)/tests/io/test_host
$(BUILD)/obj/tests/io/test_host.o: TEST_FLAGS += -Isrc/io
$(IO_TEST): $(IO_STATIC_LIB) | $(IO_TEST).locales
$(IO_TEST): private TEST_LIBS += $(STATIC_LIB) $(LIB_LIBS) $(IO_LIBS)
