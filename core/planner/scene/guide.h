/* A guide: the route of a disc that fits within the robot, or of its sphere, and moves freely. It
 * tells a search for the robot where to look. */
#ifndef SPL_SCENE_GUIDE_H
#define SPL_SCENE_GUIDE_H

#include "core/geometry/inscribed.h"
#include "core/planner/scene/route.h"

typedef struct spl_guide {
    spl_disc disc;
    size_t dimensions;
    spl_route route; /* of the disc's centre, whose states are positions */
    bool is_clear;   /* if not, it is only the straight line between the ends */
    bool reverses;   /* the robot can follow it backward too */
    bool slides;     /* and sideways */
} spl_guide;

static inline spl_vec spl_facing(const spl_robot *robot, const double *state) {
    const double *heading = &state[robot->dimensions];
    return robot->has_heading ? (spl_vec){cos(*heading), sin(*heading)} : (spl_vec){1, 0};
}

static inline spl_vec spl_disc_centre(const spl_disc *disc, const spl_robot *robot,
                                      const double *state) {
    return spl_disc_is_centred(disc)
               ? spl_vec_of(state)
               : spl_add(spl_vec_of(state), spl_rotate(disc->offset, spl_facing(robot, state)));
}

static inline const double *spl_guide_point(const spl_guide *guide, size_t waypoint) {
    return &guide->route.states.items[guide->dimensions * waypoint];
}

#endif
