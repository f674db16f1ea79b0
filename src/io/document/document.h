/* A YAML document as a tree in which every value knows its place. Aliases become copies. */
#ifndef IO_DOCUMENT_DOCUMENT_H
#define IO_DOCUMENT_DOCUMENT_H

#include "base/arena.h"

enum {
    DOCUMENT_MAX_BYTES = 16 << 20,
    DOCUMENT_MAX_DEPTH = 32,
    DOCUMENT_MAX_VALUES = 1000000, /* With aliases expanded. */
    DOCUMENT_MAX_ANCHORS = 256
};

typedef enum item_kind { ITEM_NULL, ITEM_SCALAR, ITEM_LIST, ITEM_MAP } item_kind;

typedef struct item {
    place at; /* For an entry of a map, that of its key. */
    item_kind kind;
    /* These differ only for Fortran's numbers: 2d-1 is typed, and 2e-1 is its scalar. */
    const char *scalar, *typed;
    int64_t count;
    struct item *first, *last, *next;
} item;

/* Starts zeroed. Items and their places last until it is released. */
typedef struct document {
    arena memory;
    item *root;
    int64_t values;
    int64_t aliased_bytes; /* Of the text that aliases repeat. */
} document;

bool document_read_file(document *doc, const char *path, failure *f);
/* The source names the text in messages, and must outlast the document. */
bool document_read_text(document *doc, const char *source, const char *yaml, size_t length,
                        failure *f);
/* Applies KEY.PATH=YAML, as given to --set. */
bool document_override(document *doc, const char *assignment, failure *f);
void document_release(document *doc);

/* Adds a null entry to the end of a list or map; to nothing if the parent is NULL. */
item *document_add(document *doc, item *parent, place at, failure *f);
/* Parses YAML into a null item. A value from the command line has no lines to point to. */
bool document_parse_into(document *doc, item *target, const char *yaml, size_t length,
                         bool has_lines, failure *f);
/* Turns each of JSON's surrogate pairs into YAML's one escape, in place. */
bool document_join_surrogates(char *yaml, failure *f);
/* The index of a word, in any letter case, in a list that ends with NULL; or -1. */
int keyword_index(const char *const *keywords, const char *word);
/* Whether a value holds names that the user chose, in which letter case counts. It does not in any
 * other key, or in a choice. */
bool holds_names(const item *value);
/* The first entry with that key, or NULL. */
item *item_entry(const item *map, const char *key);

#endif
