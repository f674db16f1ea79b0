/* Text and pictures in an HTML file. */
#ifndef CLI_REPORT_HTML_H
#define CLI_REPORT_HTML_H

#include "plot/png.h"
#include "writers/file.h"

/* All that comes from a user's files or command line goes through this. */
void html_text(output_file *page, const char *characters);
/* Wraps the text in an element. The name of a class may be NULL. */
void html_element(output_file *page, const char *tag, const char *class_name,
                  const char *characters);
void html_image(output_file *page, const png_file *png, const char *description);

#endif
