/* A chain: a route as refinement edits it, with what is known about each joint. */
#ifndef SPL_PLANNER_REFINE_CHAIN_H
#define SPL_PLANNER_REFINE_CHAIN_H

#include "core/planner/route.h"

/* How many motions between two states are tried, cheapest first, before giving up on the pair. */
#define SPL_REFINE_MOTIONS 6

typedef struct spl_stop {
    spl_joint joint;
    uint32_t jam; /* what keeps the motion from here from getting cheaper, or SPL_CLEAR */
    bool settled; /* it has slid to rest, and its neighbours are the same since */
    double state[SPL_STATE_LIMIT];
} spl_stop;

/* The sensor has confirmed every motion of a chain, at all times. */
typedef struct spl_chain {
    spl_scene *scene;
    const spl_query *query;
    double tolerance; /* a gain that is not worth having */
    SPL_ARRAY(spl_stop) stops;
} spl_chain;

/* A stop that touches nothing and has no motion yet. */
void spl_stop_init(spl_stop *stop, const spl_scene *scene, const double *state);

/* Of the motions between `count` stops. */
double spl_stops_cost(const spl_stop *stops, size_t count);

bool spl_chain_load(spl_chain *chain, const spl_route *route);

/* Replaces the route if the chain is no dearer. This takes memory only if the chain is longer. */
void spl_chain_store(const spl_chain *chain, spl_route *route);

/* Puts `count` stops in the place of those from `first` to `last`, both included. */
bool spl_chain_splice(spl_chain *chain, size_t first, size_t last, const spl_stop *stops,
                      size_t count);

/* Gives `from` the cheapest motion to `to` that the sensor confirms, unless it costs more than
 * `budget`. */
bool spl_stop_join(spl_scene *scene, spl_stop *from, const spl_stop *to, double budget);

#endif
