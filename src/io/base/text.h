/* Building messages in a fixed buffer, and looking up names. */
#ifndef IO_BASE_TEXT_H
#define IO_BASE_TEXT_H

#include "base/failure.h"

#include <stdarg.h>
#include <stddef.h>

/* Always terminated. What does not fit is dropped. */
typedef struct text {
    char *data;
    size_t length, capacity;
} text;

text text_over(char *buffer, size_t capacity);
void text_append(text *t, const char *format, ...) PRINTF_LIKE(2);
void text_append_list(text *t, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* The number of bytes in the UTF-8 character that starts here, or 0 if it is not valid. */
int character_length(const char *characters);

/* Lists of names end with NULL. */

/* The index of a word, or -1. */
int name_index(const char *const *names, const char *word);
/* Appends "a, b or c". */
void text_append_names(text *t, const char *const *names);
/* Fails with "unknown KIND", and the nearest name, or all of them if none is near. */
bool fail_unknown(failure *f, const place *at, const char *kind, const char *word,
                  const char *const *names);
/* The same with all the names in any case, for names that the manual cannot list. */
bool fail_unknown_among(failure *f, const place *at, const char *kind, const char *word,
                        const char *const *names);

#endif
