/* Writes JSON with a value on each line. */
#ifndef CLI_OUTPUT_JSON_H
#define CLI_OUTPUT_JSON_H

#include "writers/file.h"

/* Starts zeroed but for the file. */
typedef struct json {
    output_file *file;
    int depth;
    bool follows; /* Whether the open object or array has a value yet. */
} json;

/* The key is NULL for the root and inside an array. A bracket is one of {}[]. */
void json_open(json *j, const char *key, char bracket);
void json_close(json *j, char bracket);
void json_count(json *j, const char *key, int64_t count);
void json_boolean(json *j, const char *key, bool value);
/* A number that is not finite is written as null, and so is a NULL text or point. */
void json_number(json *j, const char *key, double value);
void json_text(json *j, const char *key, const char *characters);
void json_point(json *j, const char *key, const double *point, int dimension);

#endif
