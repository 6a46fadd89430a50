/* Surcharges: what a path pays on top of its motions' own costs. Its soft cost is for passing near
 * obstacles and through graded space. It also pays for each change of gear between two motions. */
#ifndef SPL_SCENE_SURCHARGE_H
#define SPL_SCENE_SURCHARGE_H

#include "core/planner/scene/route.h"

/* The gears in which a motion begins and ends: 1 or -1, or 0 if the reference point stays put or a
 * change of gear costs nothing. */
typedef struct spl_gears {
    int8_t first;
    int8_t last;
} spl_gears;

spl_gears spl_gears_of(const spl_robot *robot, spl_pieces pieces);

/* For going on in one gear after another. Either may be 0, which suits any. */
static inline double spl_cusp_cost(const spl_robot *robot, int before, int after) {
    return before * after < 0 ? robot->info->cusp_cost : 0;
}

static inline bool spl_has_surcharges(const spl_robot *robot) {
    return robot->has_soft_costs || robot->info->cusp_cost > 0;
}

/* The soft cost of a unit of length in a state, and for a disc of any radius at a position. */
double spl_soft_rate(spl_robot *robot, const double *state);
double spl_disc_soft_rate(spl_robot *robot, const double *position, double radius);

/* Of pieces that touch nothing. It is sampled coarsely, for a search, and changes continuously
 * with them. A failure is left in the scene. */
double spl_soft_cost(spl_robot *robot, spl_pieces pieces);

/* The same for a motion. */
double spl_motion_soft_cost(spl_robot *robot, const double *from, const double *to,
                            const spl_motion *motion);

/* The same, sampled finely enough to be reported. */
double spl_exact_soft_cost(spl_robot *robot, spl_pieces pieces);

/* Sets the surcharges of a route's motions. They are infinite if the scene has failed. */
void spl_route_price(spl_route *route, spl_robot *robot);

#endif
