/* How a line passes the obstacle of a sample that lies on it. */
#ifndef SPL_VISIBILITY3D_GRAZING_H
#define SPL_VISIBILITY3D_GRAZING_H

#include "core/planner/graphs/visibility3d/edge_samples.h"

#include <math.h>

typedef enum spl_passing {
    SPL_GRAZES, /* it stays out, both ways */
    SPL_ENTERS, /* it goes in beyond the sample */
    SPL_LEAVES  /* it has come out just before the sample */
} spl_passing;

/* A point's line enters the box only if it closes in on every face that it is outside. */
static inline spl_passing spl_pass_sharply(const spl_edge_sample *sample, double standoff,
                                           const double way[3]) {
    bool enters = true;
    bool leaves = true;
    for (size_t axis = 0; axis < 3; axis++) {
        if (sample->out[axis] != 0) {
            const double outward = sample->out[axis] > 0 ? way[axis] : -way[axis];
            enters &= outward < -SPL_ON_LINE_STANDOFFS * standoff;
            leaves &= outward > SPL_ON_LINE_STANDOFFS * standoff;
        }
    }
    return enters ? SPL_ENTERS : leaves ? SPL_LEAVES : SPL_GRAZES;
}

/* `way` is as long as the line's stretch of interest, either side of the sample. */
static inline spl_passing spl_sample_passing(const spl_edge_sample *sample, const spl_robot *robot,
                                             const double way[3]) {
    const double radius = robot->body.radius;
    if (sample->obstacle == SPL_CLEAR) {
        return SPL_GRAZES;
    }
    if (radius == 0) {
        return spl_pass_sharply(sample, robot->standoff, way);
    }
    /* The edge is taken for a whole cylinder, and the corner for a whole ball. */
    const double *out = sample->out;
    const double outward = out[0] * way[0] + out[1] * way[1] + out[2] * way[2];
    const double excess = out[0] * out[0] + out[1] * out[1] + out[2] * out[2] - radius * radius;
    const double across = (out[0] != 0 ? way[0] * way[0] : 0) +
                          (out[1] != 0 ? way[1] * way[1] : 0) + (out[2] != 0 ? way[2] * way[2] : 0);
    if (outward * outward <= excess * across || fabs(outward) > across) {
        return SPL_GRAZES;
    }
    return outward < 0 ? SPL_ENTERS : SPL_LEAVES;
}

#endif
