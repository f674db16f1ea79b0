/* Labelled lines on standard output. */
#ifndef CLI_COMMANDS_TABLE_H
#define CLI_COMMANDS_TABLE_H

#include "deck/deck.h"

void table_row(const char *label, const char *format, ...) PRINTF_LIKE(2);
/* A row for the influence function, and one for each constant that the material has. */
void table_material(pdbond_model model, const deck_material *m, const pdbond_material *handle);
/* The last two of those rows for a material that softens. */
void table_strength(const pdbond_material *handle);
/* Copies a name from a user's file so that it cannot steer the terminal. Returns the buffer. */
const char *text_printable(char *buffer, size_t capacity, const char *name);
/* Breaks the text into lines at spaces. */
void print_paragraph(const char *characters);

#endif
