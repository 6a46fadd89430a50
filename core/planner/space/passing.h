/* How a line passes the obstacle of a spot that lies on it. */
#ifndef SPL_PLANNER_SPACE_PASSING_H
#define SPL_PLANNER_SPACE_PASSING_H

#include "core/planner/space/spots.h"

#include <math.h>

typedef enum spl_passing {
    SPL_GRAZES, /* it stays out, both ways */
    SPL_ENTERS, /* it goes in beyond the spot */
    SPL_LEAVES  /* it has come out just before the spot */
} spl_passing;

/* A point's line enters the box only if it closes in on every face that it is outside. */
static inline spl_passing spl_pass_sharply(const spl_spot *spot, double hair, const double way[3]) {
    bool enters = true;
    bool leaves = true;
    for (size_t axis = 0; axis < 3; axis++) {
        if (spot->out[axis] != 0) {
            const double outward = spot->out[axis] > 0 ? way[axis] : -way[axis];
            enters &= outward < -4 * hair;
            leaves &= outward > 4 * hair;
        }
    }
    return enters ? SPL_ENTERS : leaves ? SPL_LEAVES : SPL_GRAZES;
}

/* `way` is as long as the line's stretch of interest, either side of the spot. */
static inline spl_passing spl_spot_passing(const spl_spot *spot, const spl_scene *scene,
                                           const double way[3]) {
    const double radius = scene->body.radius;
    if (spot->obstacle == SPL_CLEAR) {
        return SPL_GRAZES;
    }
    if (radius == 0) {
        return spl_pass_sharply(spot, scene->hair, way);
    }
    /* The edge is taken for a whole cylinder, and the corner for a whole ball. */
    const double *out = spot->out;
    const double outward = out[0] * way[0] + out[1] * way[1] + out[2] * way[2];
    const double spare = out[0] * out[0] + out[1] * out[1] + out[2] * out[2] - radius * radius;
    const double across = (out[0] != 0 ? way[0] * way[0] : 0) +
                          (out[1] != 0 ? way[1] * way[1] : 0) + (out[2] != 0 ? way[2] * way[2] : 0);
    if (outward * outward <= spare * across || fabs(outward) > across) {
        return SPL_GRAZES;
    }
    return outward < 0 ? SPL_ENTERS : SPL_LEAVES;
}

#endif
