/* The parts of report.html. */
#ifndef CLI_REPORT_SECTIONS_H
#define CLI_REPORT_SECTIONS_H

#include "report/comparison.h"
#include "report/html.h"

void put_growth(output_file *page, const comparison *c);
bool put_prediction(output_file *page, const comparison *c, failure *f);
void put_first_breaks(output_file *page, const comparison *c);
void put_key_figures(output_file *page, const comparison *c);

#endif
