/* Text as editors and spreadsheets save it, turned into UTF-8 with LF line ends. */
#ifndef IO_BASE_DECODE_H
#define IO_BASE_DECODE_H

#include "base/failure.h"

#include <stddef.h>

typedef struct decoded {
    char *data; /* From malloc, with a NUL after its size. */
    size_t size;
    bool legacy; /* Some bytes were not UTF-8, and were taken for Windows-1252. */
} decoded;

/* A copy of some bytes, yet to be decoded. */
bool decoded_copy(decoded *d, const void *bytes, size_t size, failure *f);
/* Replaces the bytes by their text. The caller frees the data, also after a failure. */
bool decode_text(decoded *d, const char *source, failure *f);

#endif
