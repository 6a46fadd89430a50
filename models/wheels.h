/* What the bases that can turn on the spot share. */
#ifndef SPL_MODELS_WHEELS_H
#define SPL_MODELS_WHEELS_H

#include "core/geometry/vector.h"

#include <sparseplan/model_kit.h>

#define SPL_TURN_COST_PARAM                                                                        \
    {                                                                                              \
        .name = "turn_cost", .type = SPL_PARAM_NUMBER, .fallback = "0.5", .min = 0, .max = 1e6,    \
        .unit = "length", .help = "what each radian of turning adds to the cost"                   \
    }

/* Radians. A smaller turn is only rounding. */
#define SPL_LEAST_TURN 1e-12

/* Radians. An arc that turns less is as good as straight, and its centre is too far off to place.
 */
#define SPL_LEAST_ARC 1e-3

/* The turn from one heading to another, the short way. */
static inline double spl_turn_between(double from, double to) {
    const double turn = spl_kit_wrap(to - from);
    return fabs(turn) > SPL_LEAST_TURN ? turn : 0;
}

/* A lower_bounds() for a model whose instance begins with its turn_cost. */
static inline void spl_wheels_lower_bounds(const void *self, const double *from, size_t from_stride,
                                           const double *to, size_t to_stride, size_t count,
                                           double *bounds) {
    const double *turn_cost = self;
    for (size_t i = 0; i < count; i++, from += from_stride, to += to_stride) {
        bounds[i] = spl_distance(from, to, 2) + *turn_cost * fabs(spl_turn_between(from[2], to[2]));
    }
}

#endif
