/* Abaqus lets a keyword or a parameter be cut short, as long as it can be told from the others
 * ("Input Syntax Rules" in its manual). This spells out the ones that bear on a mesh. */
#include "mesh/abaqus_lines.h"

#include <stdio.h>
#include <string.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* Each keyword is followed by its parameters, if they are read. */
static const char *const *const vocabulary[] = {
    NAMES("NODE", "INPUT", "NSET", "SYSTEM"),
    NAMES("ELEMENT", "TYPE", "ELSET", "INPUT", "OFFSET", "SOLIDELEMENTNUMBERING"),
    NAMES("NSET", "NSET", "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED"),
    NAMES("ELSET", "ELSET", "GENERATE", "INSTANCE", "INTERNAL", "UNSORTED"),
    NAMES("SURFACE", "NAME", "TYPE", "COMBINE", "CROP", "DEFINITION", "FILLETRADIUS", "INTERNAL",
          "MAXRATIO", "NOOFFSET", "NOTHICK", "PROPERTY", "REGIONTYPE", "SCALETHICK", "TRIM"),
    NAMES("PART", "NAME"),
    NAMES("INSTANCE", "NAME", "PART", "INSTANCE", "LIBRARY"),
    NAMES("INCLUDE", "INPUT", "PASSWORD"),
    NAMES("HEADING"),
    NAMES("PREPRINT"),
    NAMES("SYSTEM"),
    NAMES("ASSEMBLY"),
    NAMES("ENDPART"),
    NAMES("ENDINSTANCE"),
    NAMES("ENDASSEMBLY"),
    NAMES("NGEN"),
    NAMES("NFILL"),
    NAMES("NCOPY"),
    NAMES("NMAP"),
    NAMES("ELGEN"),
    NAMES("ELCOPY"),
    NAMES("IMPORT"),
    NAMES("SYMMETRICMODELGENERATION")};

enum { KEYWORD_COUNT = sizeof vocabulary / sizeof *vocabulary };

bool abaqus_shortens(const char *word, const char *full) {
    return *word && strncmp(word, full, strlen(word)) == 0;
}

/* The first two names that a word could stand for. */
typedef struct meanings {
    const char *first, *second;
    int index; /* Of the first. */
} meanings;

static void consider(meanings *m, const char *word, const char *full, int index) {
    if (!abaqus_shortens(word, full) || m->second)
        return;
    if (m->first)
        m->second = full;
    else
        *m = (meanings){.first = full, .index = index};
}

static meanings keyword_meanings(const char *word) {
    meanings m = {0};
    /* Some writers close the file with a bare *END. */
    for (int i = 0; i < KEYWORD_COUNT && strcmp(word, "END") != 0; i++)
        consider(&m, word, vocabulary[i][0], i);
    return m;
}

const char *abaqus_full_keyword(const char *word) {
    meanings m = keyword_meanings(word);
    return m.first && !m.second ? m.first : word;
}

static bool spell_parameter(abaqus_keyword *keyword, int k, const char *const *names, cloud *c) {
    char *word = keyword->parameters[k].name;
    meanings m = {0};
    for (int i = 0; names[i]; i++)
        consider(&m, word, names[i], i);
    if (m.second)
        return fail_input(c->f, &keyword->at, "%s could be %s or %s; write it in full", word,
                          m.first, m.second);
    if (m.first)
        (void)snprintf(word, sizeof keyword->parameters[k].name, "%s", m.first);
    else if (*word)
        cloud_warn(c, &keyword->at, "the parameter %s of *%s is not known, and is ignored", word,
                   keyword->name);
    const char *value = keyword->parameters[k].value, *earlier = abaqus_parameter(keyword, word);
    return !m.first || strcmp(earlier, value) == 0 ||
           fail_input(c->f, &keyword->at, "*%s has two values for %s", keyword->name, word);
}

bool abaqus_spell_out(abaqus_keyword *keyword, cloud *c) {
    meanings m = keyword_meanings(keyword->name);
    if (!m.first)
        return true;
    if (m.second)
        return fail_input(c->f, &keyword->at, "*%s could be *%s or *%s; write it in full",
                          keyword->name, m.first, m.second);
    (void)snprintf(keyword->name, sizeof keyword->name, "%s", m.first);
    const char *const *names = vocabulary[m.index] + 1;
    for (int k = 0; *names && k < keyword->parameter_count; k++)
        if (!spell_parameter(keyword, k, names, c))
            return false;
    return true;
}
