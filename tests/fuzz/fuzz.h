/* What the libFuzzer targets share. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <sanitizer/common_interface_defs.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reports through the sanitizer, since a target's own stderr is closed. */
#define EXPECT(condition)                                                                          \
    ((condition) ? (void)0 : (__sanitizer_report_error_summary("expected " #condition), abort()))

#endif
