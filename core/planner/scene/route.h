/* A route: a path as the planner holds it, from start to goal, as waypoints and motions. */
#ifndef SPL_SCENE_ROUTE_H
#define SPL_SCENE_ROUTE_H

#include "core/planner/scene/motion.h"

/* What refinement may not change of a waypoint. */
typedef enum spl_pin { SPL_UNPINNED, SPL_PINNED_POSITION, SPL_PINNED_STATE } spl_pin;

typedef struct spl_waypoint {
    uint32_t obstacle; /* or the bound that it touches; SPL_CLEAR if it touches none */
    spl_pin pin;
    spl_contact contact; /* where it touches */
    spl_motion motion;   /* to the next waypoint; zero for the last */
    double surcharge;    /* on that motion, once the route is priced: see surcharge.h */
} spl_waypoint;

/* A zeroed route is empty and ready for use. */
typedef struct spl_route {
    SPL_ARRAY(spl_waypoint) waypoints;
    SPL_ARRAY(double) states; /* one for each waypoint */
} spl_route;

static inline double *spl_route_state(const spl_route *route, const spl_robot *robot, size_t i) {
    return &route->states.items[i * robot->state_size];
}

/* As spl_motion_pieces(), for the motion that leaves a waypoint. */
static inline spl_pieces spl_route_pieces(const spl_route *route, spl_robot *robot, size_t i) {
    return spl_motion_pieces(robot, spl_route_state(route, robot, i),
                             spl_route_state(route, robot, i + 1),
                             &route->waypoints.items[i].motion);
}

static inline void spl_route_clear(spl_route *route) {
    route->waypoints.count = route->states.count = 0;
}

/* Appends a waypoint that touches nothing and has no motion yet; NULL if there is no memory.
 * `state` must not lie in this route. */
spl_waypoint *spl_route_push(spl_route *route, const spl_robot *robot, const double *state);

/* Appends so many waypoints of another route, from `first` on. Unless this one is empty, it must
 * end in the state of the first, which keeps its pin. */
bool spl_route_extend(spl_route *route, const spl_robot *robot, const spl_route *other,
                      size_t first, size_t count);

/* The waypoint at which the first leg ends: the first that is pinned, or else the last. */
size_t spl_route_first_milestone(const spl_route *route);

/* Makes room for so many waypoints, so that a route can be replaced with no failure midway. */
bool spl_route_reserve(spl_route *route, const spl_robot *robot, size_t count);

/* Of its motions, with their surcharges. */
double spl_route_cost(const spl_route *route);

void spl_route_release(spl_route *route, spl_host *host);

#endif
