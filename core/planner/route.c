/* Routes. */
#include "core/planner/route.h"

spl_joint *spl_route_push(spl_route *route, spl_scene *scene, const double *state) {
    if (!SPL_RESERVE(scene->host, &route->states, route->states.count + scene->state_size)) {
        return NULL;
    }
    spl_joint *joint = SPL_PUSH(scene->host, &route->joints);
    if (joint) {
        *joint = (spl_joint){.obstacle = SPL_CLEAR};
        memcpy(&route->states.items[route->states.count], state, scene->state_size * sizeof *state);
        route->states.count += scene->state_size;
    }
    return joint;
}

double spl_route_cost(const spl_route *route) {
    double cost = 0;
    for (size_t i = 0; i + 1 < route->joints.count; i++) {
        cost += route->joints.items[i].motion.cost;
    }
    return cost;
}

void spl_route_release(spl_route *route, spl_host *host) {
    SPL_RELEASE(host, &route->joints);
    SPL_RELEASE(host, &route->states);
}
