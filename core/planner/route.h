/* A route: a path as the planner holds it, from start to goal, as joints and motions. */
#ifndef SPL_PLANNER_ROUTE_H
#define SPL_PLANNER_ROUTE_H

#include "core/planner/motion.h"

typedef struct spl_joint {
    uint32_t obstacle;   /* or the bound that it touches; SPL_CLEAR if it touches none */
    spl_contact contact; /* where it touches */
    spl_motion motion;   /* to the next joint; zero for the last */
} spl_joint;

/* A zeroed route is empty and ready for use. */
typedef struct spl_route {
    SPL_ARRAY(spl_joint) joints;
    SPL_ARRAY(double) states; /* one for each joint */
} spl_route;

static inline double *spl_route_state(const spl_route *route, const spl_scene *scene, size_t i) {
    return &route->states.items[i * scene->state_size];
}

static inline void spl_route_clear(spl_route *route) {
    route->joints.count = route->states.count = 0;
}

/* Appends a joint that touches nothing and has no motion yet; NULL if there is no memory. `state`
 * must not lie in this route. */
spl_joint *spl_route_push(spl_route *route, spl_scene *scene, const double *state);

double spl_route_cost(const spl_route *route);

void spl_route_release(spl_route *route, spl_host *host);

#endif
