#include "plot/canvas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(colour) == 3, "pixels go to libpng as they are");

bool canvas_create(int width, int height, canvas *c, failure *f) {
    size_t size = (size_t)width * (size_t)height * sizeof(colour);
    *c = (canvas){width, height, malloc(size)};
    if (!c->pixels)
        return fail_memory(f);
    memset(c->pixels, 255, size);
    return true;
}

void canvas_release(canvas *c) {
    free(c->pixels);
    *c = (canvas){0};
}

static colour *pixel_at(canvas *c, int x, int y) {
    bool inside = x >= 0 && x < c->width && y >= 0 && y < c->height;
    return inside ? &c->pixels[y * c->width + x] : NULL;
}

void canvas_fill(canvas *c, int x, int y, int width, int height, colour ink) {
    for (int j = y; j < y + height; j++) {
        for (int i = x; i < x + width; i++) {
            colour *pixel = pixel_at(c, i, j);
            if (pixel)
                *pixel = ink;
        }
    }
}

static uint8_t mix(uint8_t under, uint8_t over, double opacity) {
    return (uint8_t)lround(under + (over - under) * opacity);
}

void canvas_blend(canvas *c, int x, int y, colour ink, double opacity) {
    colour *p = pixel_at(c, x, y);
    if (p)
        *p = (colour){mix(p->red, ink.red, opacity), mix(p->green, ink.green, opacity),
                      mix(p->blue, ink.blue, opacity)};
}

static uint8_t encode_srgb(double light) {
    light = fmin(fmax(light, 0), 1);
    return (uint8_t)lround(
        255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * pow(light, 1 / 2.4) - 0.055));
}

/* A spiral from violet through teal to yellow in Ottosson's Oklab space. Lightness rises evenly, so
 * equal steps in value look equal, also in grey and to colour-blind eyes. */
colour scale_colour(double fraction) {
    double lightness = 0.27 + 0.66 * fraction;
    double chroma = 0.085 + 0.24 * (fraction - 0.38) * (fraction - 0.38);
    double hue = (300 - 197 * fraction) * acos(-1.0) / 180;
    double a = chroma * cos(hue), b = chroma * sin(hue);
    double l = pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
    double m = pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
    double s = pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
    return (colour){encode_srgb(4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s),
                    encode_srgb(-1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s),
                    encode_srgb(-0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s)};
}
