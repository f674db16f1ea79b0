#include "plot/ticks.h"

#include <math.h>
#include <stdio.h>

/* All labels of an axis share their number of decimals, and their exponent if they need one. */
static void write_label(char *label, size_t room, double value, int step_power, double largest) {
    int power = (int)floor(log10(largest) + 1e-9);
    int exponent = power >= 5 || power < -3 ? power : 0;
    int decimals = (int)fmin(fmax(exponent - step_power, 0), 15);
    if (value == 0)
        (void)snprintf(label, room, "0");
    else if (exponent == 0)
        (void)snprintf(label, room, "%.*f", decimals, value);
    else
        (void)snprintf(label, room, "%.*fe%d", decimals, value / pow(10, exponent), exponent);
}

void ticks_choose(double min, double max, int intervals, ticks *t) {
    t->count = 0;
    double rough = (max - min) / fmin(fmax(intervals, 2), MAX_TICKS - 2);
    if (!isnormal(rough) || rough < 0)
        return;
    int power = (int)floor(log10(rough / 5.000001)) + 1;
    double leading = rough / pow(10, power);
    double step = (leading < 1.000001 ? 1 : leading < 2.000001 ? 2 : 5) * pow(10, power);
    double first = ceil(min / step - 1e-6);
    for (; t->count < MAX_TICKS; t->count++) {
        double value = (first + t->count) * step;
        if (!(value <= max + 1e-6 * step))
            break;
        t->fractions[t->count] = fmin(fmax((value - min) / (max - min), 0), 1);
        write_label(t->labels[t->count], sizeof t->labels[0], value, power,
                    fmax(fabs(min), fabs(max)));
    }
}
