/* A chain: a route as refinement edits it. Each point is a waypoint, its state, and what is known
 * about it. */
#ifndef SPL_REFINE_CHAIN_H
#define SPL_REFINE_CHAIN_H

#include "core/planner/scene/route.h"

typedef struct spl_chain_point {
    spl_waypoint waypoint;
    double penalty; /* on the next motion: see spl_stretch_penalty() */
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

/* What a motion is charged for its stretches in one gear that are too short to drive. */
double spl_stretch_penalty(const spl_robot *robot, spl_pieces pieces);

/* Of the motions between `count` points, with their penalties. */
double spl_points_cost(const spl_chain_point *points, size_t count);

bool spl_chain_load(spl_chain *chain, const spl_route *route);

/* Replaces the route. This takes memory only if the chain is longer. */
void spl_chain_store(const spl_chain *chain, spl_route *route);

/* Puts `count` points in the place of those from `first` to `last`, both included. */
bool spl_chain_splice(spl_chain *chain, size_t first, size_t last, const spl_chain_point *points,
                      size_t count);

/* Gives `from` the cheapest motion to `to` that the sensor confirms, unless it costs more than
 * `budget`. */
bool spl_point_join(spl_robot *robot, spl_chain_point *from, const spl_chain_point *to,
                    double budget);

#endif
