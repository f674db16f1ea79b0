#include "report/html.h"

#include <string.h>

void html_text(output_file *page, const char *characters) {
    for (const char *c = characters; *c; c++) {
        if (strchr("<>&\"'", *c))
            output_print(page, "&#%d;", *c);
        else
            output_print(page, "%c", (unsigned char)*c < ' ' || *c == '\x7f' ? '?' : *c);
    }
}

void html_element(output_file *page, const char *tag, const char *class_name,
                  const char *characters) {
    if (class_name)
        output_print(page, "<%s class=\"%s\">", tag, class_name);
    else
        output_print(page, "<%s>", tag);
    html_text(page, characters);
    output_print(page, "</%s>\n", tag);
}

/* Base64, as in RFC 4648. */
void html_image(output_file *page, const png_file *png, const char *description) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    output_print(page, "<img alt=\"%s\" src=\"data:image/png;base64,", description);
    for (size_t i = 0; i < png->size; i += 3) {
        size_t left = png->size - i;
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++)
            bits = bits << 8 | (k < left ? png->bytes[i + k] : 0U);
        char group[] = "====";
        for (size_t k = 0; k < 4 && k <= left; k++)
            group[k] = digits[bits >> (18 - 6 * k) & 63];
        output_print(page, "%s", group);
    }
    output_print(page, "\">\n");
}
