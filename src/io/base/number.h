/* Numbers to and from text. The locale is C's (see environment.h), so the point is a dot. */
#ifndef IO_BASE_NUMBER_H
#define IO_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { NUMBER_ROOM = 32 };

/* The length of the unsigned decimal number that starts the text, or 0. */
size_t number_length(const char *characters);
/* Accepts one signed decimal number and nothing else. It may overflow to infinity. */
bool number_parse(const char *characters, double *value);

/* Writes what "%.17g" would, several times faster, and returns the end. Needs NUMBER_ROOM. */
char *number_write(char *out, double value);
/* Writes the fewest digits, from 15, that read back as the same value. Returns out. */
const char *number_brief(char out[NUMBER_ROOM], double value);

#endif
