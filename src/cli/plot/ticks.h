/* Round values along an axis, with their labels. */
#ifndef CLI_PLOT_TICKS_H
#define CLI_PLOT_TICKS_H

enum { MAX_TICKS = 16 };

typedef struct ticks {
    int count;
    double fractions[MAX_TICKS]; /* From 0 at the minimum to 1 at the maximum. */
    char labels[MAX_TICKS][32];
} ticks;

/* Divides a range into at most about that many intervals, of 1, 2 or 5 times a power of ten. */
void ticks_choose(double min, double max, int intervals, ticks *t);

#endif
