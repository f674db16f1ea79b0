/* Takes the place of document/parse.c and document/surrogates.c in a build without libyaml. */
#include "document/document.h"

bool document_parse_into(document *doc, item *target, const char *yaml, size_t length,
                         bool has_lines, failure *f) {
    (void)doc, (void)yaml, (void)length, (void)has_lines;
    return fail_unsupported(f, &(place){.source = target->at.source},
                            "reading a deck or a grid's options " NEEDS("libyaml", "libyaml-dev"));
}
