#include "commands/table.h"

#include "analysis/crossover.h"
#include "model/constants.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void table_row(const char *label, const char *format, ...) {
    char buffer[512];
    text value = text_over(buffer, sizeof buffer);
    va_list arguments;
    va_start(arguments, format);
    text_append_list(&value, format, arguments);
    va_end(arguments);
    printf("  %-28s%s\n", label, buffer);
}

void table_strength(const pdbond_material *handle) {
    table_row("tensile strength ft", "%.6g",
              material_constant(handle, PDBOND_PROPERTY_TENSILE_STRENGTH));
    table_row("elastic limit se", "%.6g", material_constant(handle, PDBOND_PROPERTY_ELASTIC_LIMIT));
}

void table_material(pdbond_model model, const deck_material *m, const pdbond_material *handle) {
    static const struct {
        const char *label;
        pdbond_property property;
    } rows[] = {{"density", PDBOND_PROPERTY_DENSITY},
                {"Young's modulus E", PDBOND_PROPERTY_YOUNGS_MODULUS},
                {"bulk modulus K", PDBOND_PROPERTY_BULK_MODULUS},
                {"Poisson's ratio", PDBOND_PROPERTY_POISSONS_RATIO},
                {"micromodulus c", PDBOND_PROPERTY_MICROMODULUS},
                {"fracture energy G0", PDBOND_PROPERTY_FRACTURE_ENERGY},
                {"critical stretch s0", PDBOND_PROPERTY_CRITICAL_STRETCH},
                {"critical energy density wc", PDBOND_PROPERTY_CRITICAL_ENERGY_DENSITY}};
    char buffer[64];
    text influence = text_over(buffer, sizeof buffer);
    text_append_influence(&influence, m);
    table_row("influence", "%s", buffer);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        double value = material_constant(handle, rows[i].property);
        if (!isnan(value))
            table_row(rows[i].label, "%.6g", value);
    }
    if (material_mean_weight(model, handle) != 0)
        table_row("mean stretch weight gamma", "%.6g", material_mean_weight(model, handle));
    if (m->thermal_expansion.at)
        table_row("thermal expansion", "%.6g", m->thermal_expansion.value);
    if (m->softening == PDBOND_SOFTENING_NONE)
        return;
    table_row("softening", "%s", softening_names[m->softening]);
    table_strength(handle);
}

const char *text_printable(char *buffer, size_t capacity, const char *name) {
    text out = text_over(buffer, capacity);
    for (const char *c = name; *c; c++)
        text_append(&out, "%c", (unsigned char)*c < ' ' || *c == '\x7f' ? '?' : *c);
    return buffer;
}

void print_paragraph(const char *characters) {
    enum { WIDTH = 79 };
    for (int column = 0; *characters; characters += strspn(characters, " ")) {
        int length = (int)strcspn(characters, " ");
        bool fits = column + 1 + length <= WIDTH;
        printf("%s%.*s", column == 0 ? "" : fits ? " " : "\n", length, characters);
        column = column > 0 && fits ? column + 1 + length : length;
        characters += length;
    }
    printf("\n");
}
