/* A chain: a route as refinement edits it. Each point is a waypoint, its state, and what is known
 * about it. */
#ifndef SPL_REFINE_CHAIN_H
#define SPL_REFINE_CHAIN_H

#include "core/planner/scene/surcharge.h"

/* The gear in which the robot passes a point: 1, -1, or one of these. A motion pays for leaving or
 * reaching a point in another, so that its cost does not depend on its neighbours. */
enum {
    SPL_ANY_GEAR = 0,
    SPL_CUSP = 2 /* a change of gear is paid for there in any case */
};

typedef struct spl_chain_point {
    spl_waypoint waypoint; /* whose surcharge is only the soft cost */
    double penalty;        /* on the next motion: see spl_motion_penalty() */
    int gear;
    /* The active constraint: what keeps the next motion from getting cheaper, or SPL_CLEAR. */
    uint32_t constraint;
    bool settled; /* it has slid to rest, and its neighbours are the same since */
    double state[SPL_STATE_LIMIT];
} spl_chain_point;

/* The sensor has confirmed every motion of a chain, at all times. */
typedef struct spl_chain {
    spl_robot *robot;
    const spl_query *query;
    double tolerance; /* a gain that is not worth having */
    SPL_ARRAY(spl_chain_point) points;
} spl_chain;

/* A point that touches nothing and has no motion yet. */
void spl_point_init(spl_chain_point *point, const spl_robot *robot, const double *state);

/* A point that is a fraction of the way along the motion that leaves another. */
void spl_point_along(spl_robot *robot, const spl_chain_point *from, double fraction,
                     spl_chain_point *point);

/* What a motion between points of these gears is charged for changes of gear at its ends, and for
 * its stretches in one gear that are too short to drive. */
double spl_motion_penalty(const spl_robot *robot, spl_pieces pieces, int from_gear, int to_gear);

/* The part of that which every motion from such a point pays. */
static inline double spl_least_penalty(const spl_robot *robot, int from_gear) {
    return from_gear == SPL_CUSP ? robot->info->cusp_cost : 0;
}

/* Of the motions between `count` points, with their penalties and surcharges. */
double spl_points_cost(const spl_chain_point *points, size_t count);

bool spl_chain_load(spl_chain *chain, const spl_route *route);

/* Sets each point's gear to that in which it is passed, so that no change is paid for twice. */
void spl_chain_set_gears(spl_chain *chain);

/* Replaces the route, which must then be priced. This takes memory only if the chain is longer. */
void spl_chain_store(const spl_chain *chain, spl_route *route);

/* Puts `count` points in the place of those from `first` to `last`, both included. */
bool spl_chain_splice(spl_chain *chain, size_t first, size_t last, const spl_chain_point *points,
                      size_t count);

/* Gives `from` the cheapest motion to `to` that the sensor confirms, unless it costs more than
 * `budget`. */
bool spl_point_join(spl_robot *robot, spl_chain_point *from, const spl_chain_point *to,
                    double budget);

#endif
