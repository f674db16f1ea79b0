/* Typed access to a document, with messages that give the place and the rule. */
#ifndef IO_DOCUMENT_ACCESS_H
#define IO_DOCUMENT_ACCESS_H

#include "document/document.h"

/* The value under a key; NULL if the map is NULL, or the key is absent or null. */
const item *optional(const item *map, const char *key);
bool require(const item *map, const char *key, const item **value, failure *f);
/* Finds which of some keys is given. Several are an error; so is none, if one is needed. */
bool one_of(const item *map, const char *const *keys, bool needed, const item **value, int *which,
            failure *f);
/* The place of a value, or of a stand-in if the value is NULL. */
const place *place_or(const item *value, const item *otherwise);
/* Fails with "must be WANTED, got ...". */
bool fail_expected(const item *value, const char *wanted, failure *f);

/* Given NULL, each of these succeeds and leaves its result alone, which is how defaults work. */

/* A map with known keys, none repeated. */
bool as_map(const item *value, const char *const *keys, failure *f);
bool as_list(const item *value, failure *f);
/* A list with an entry for each axis. */
bool as_axes(const item *value, int dimension, failure *f);
bool as_number(const item *value, double *number, failure *f);
bool as_positive(const item *value, double *number, failure *f);
bool as_integer(const item *value, int64_t least, int64_t *integer, failure *f);
bool as_boolean(const item *value, bool *boolean, failure *f);
/* Any text that is not empty. */
bool as_text(const item *value, const char *wanted, const char **characters, failure *f);
bool as_choice(const item *value, const char *const *names, int *index, failure *f);
bool as_point(const item *value, int dimension, double *point, failure *f);

#endif
