/* A line chart as inline SVG. The page's style sheet gives the classes their looks. */
#ifndef CLI_REPORT_CHART_H
#define CLI_REPORT_CHART_H

#include "writers/file.h"

typedef struct chart {
    output_file *page;
    double min[2], max[2];
    bool drawing; /* Whether the pen is down. */
} chart;

/* Widens a range to hold a value, unless it is not finite. Ranges start from INFINITY down. */
void chart_include(chart *c, int axis, double value);
/* Draws the axes. Labels are markup, and never a user's text. */
void chart_open(chart *c, const char *name, const char *across, const char *up);
void chart_close(const chart *c);

/* A point that is not finite lifts the pen. */
void chart_begin_line(chart *c, const char *class_name);
void chart_point(chart *c, double x, double y);
void chart_end_line(const chart *c);
void chart_dot(const chart *c, const char *class_name, double x, double y);
/* A vertical line with a label above the chart. */
void chart_mark(const chart *c, double x, const char *label);
/* Shades a range of x, over a share of the height from the bottom. */
void chart_band(const chart *c, const char *class_name, double from, double to, double share);

#endif
