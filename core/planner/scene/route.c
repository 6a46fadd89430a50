/* Routes. */
#include "core/planner/scene/route.h"

bool spl_route_reserve(spl_route *route, const spl_robot *robot, size_t count) {
    return SPL_RESERVE(robot->host, &route->waypoints, count) &&
           SPL_RESERVE(robot->host, &route->states, count * robot->state_size);
}

spl_waypoint *spl_route_push(spl_route *route, const spl_robot *robot, const double *state) {
    if (!spl_route_reserve(route, robot, route->waypoints.count + 1)) {
        return NULL;
    }
    memcpy(&route->states.items[route->states.count], state, robot->state_size * sizeof *state);
    route->states.count += robot->state_size;
    spl_waypoint *waypoint = &route->waypoints.items[route->waypoints.count++];
    *waypoint = (spl_waypoint){.obstacle = SPL_CLEAR};
    return waypoint;
}

bool spl_route_extend(spl_route *route, const spl_robot *robot, const spl_route *other,
                      size_t first, size_t count) {
    const size_t at = route->waypoints.count > 0 ? route->waypoints.count - 1 : 0;
    const spl_pin pin = route->waypoints.count > 0 ? route->waypoints.items[at].pin : SPL_UNPINNED;
    if (!spl_route_reserve(route, robot, at + count)) {
        return false;
    }
    route->waypoints.count = at + count;
    route->states.count = (at + count) * robot->state_size;
    memcpy(&route->waypoints.items[at], &other->waypoints.items[first],
           count * sizeof(spl_waypoint));
    memcpy(spl_route_state(route, robot, at), spl_route_state(other, robot, first),
           count * robot->state_size * sizeof(double));
    route->waypoints.items[at].pin = pin;
    return true;
}

size_t spl_route_first_milestone(const spl_route *route) {
    size_t i = 0;
    while (i + 1 < route->waypoints.count && route->waypoints.items[i].pin == SPL_UNPINNED) {
        i++;
    }
    return i;
}

double spl_route_cost(const spl_route *route) {
    double cost = 0;
    for (size_t i = 0; i + 1 < route->waypoints.count; i++) {
        cost += route->waypoints.items[i].motion.cost + route->waypoints.items[i].surcharge;
    }
    return cost;
}

void spl_route_release(spl_route *route, spl_host *host) {
    SPL_RELEASE(host, &route->waypoints);
    SPL_RELEASE(host, &route->states);
}
