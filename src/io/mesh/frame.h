/* Rigid placements in space. */
#ifndef IO_MESH_FRAME_H
#define IO_MESH_FRAME_H

#include "mesh/shape.h"

#include <stdbool.h>

/* x -> origin + x[0] axes[0] + x[1] axes[1] + x[2] axes[2] */
typedef struct frame {
    point origin, axes[3];
} frame;

extern const frame global_frame;

point frame_apply(const frame *axes, point p);
/* Turns a frame about the line from a to b. False if there is no such line. */
bool frame_turn(frame *axes, point a, point b, double degrees);
/* Has its origin at a, b on its x axis, and c in its x-y plane. False if they are in line. */
bool frame_through(frame *axes, point a, point b, point c);

#endif
