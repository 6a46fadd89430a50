/* Replanning with no search. */
#include "core/planner/resume.h"

#include <math.h>

/* Whether going by `start` costs a leg nothing more. If so, `rest` is the motion that is left. */
static bool lies_on_leg(const spl_route *route, spl_robot *robot, size_t leg, const double *start,
                        spl_motion *rest) {
    const double *from = spl_route_state(route, robot, leg);
    const double *to = spl_route_state(route, robot, leg + 1);
    const double cost = route->waypoints.items[leg].motion.cost;
    const double tolerance = robot->body.margin + SPL_SPLIT_COST_ROUNDING * cost;
    double least[2];
    spl_lower_bounds(robot, from, 0, start, 0, 1, &least[0]);
    spl_lower_bounds(robot, start, 0, to, 0, 1, &least[1]);
    if (least[0] + least[1] > cost + tolerance) {
        return false;
    }
    spl_motion before[SPL_MOTION_LIMIT];
    spl_motion after[SPL_MOTION_LIMIT];
    const size_t before_count = spl_motions(robot, from, start, before, SPL_MOTION_LIMIT);
    const size_t after_count = spl_motions(robot, start, to, after, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < after_count; i++) {
        for (size_t j = 0; j < before_count; j++) {
            if (fabs(before[j].cost + after[i].cost - cost) <= tolerance &&
                spl_motion_sense(robot, start, to, &after[i]) == SPL_CLEAR) {
                *rest = after[i];
                return true;
            }
        }
    }
    return false;
}

/* Whether nothing new blocks a leg, or has come near enough to raise its cost. */
static bool is_unchanged(const spl_route *route, spl_robot *robot, size_t leg,
                         const spl_change *change) {
    const spl_pieces pieces = spl_route_pieces(route, robot, leg);
    spl_body wide = robot->body;
    wide.margin += robot->has_soft_costs ? robot->scene->world->info.clearance : 0;
    return pieces.count > 0 && (!spl_change_touches(change, &wide, pieces.items, pieces.count) ||
                                (!robot->has_soft_costs &&
                                 spl_robot_sense(robot, pieces.items, pieces.count) == SPL_CLEAR));
}

bool spl_route_resume(spl_route *route, spl_robot *robot, const double *start,
                      const spl_change *change) {
    const size_t size = robot->state_size;
    spl_motion rest;
    size_t leg = 0;
    while (leg + 1 < route->waypoints.count && !lies_on_leg(route, robot, leg, start, &rest)) {
        leg++;
    }
    if (leg + 1 >= route->waypoints.count) {
        return false;
    }
    route->waypoints.count -= leg;
    route->states.count -= leg * size;
    memmove(route->waypoints.items, &route->waypoints.items[leg],
            route->waypoints.count * sizeof *route->waypoints.items);
    memmove(route->states.items, &route->states.items[leg * size],
            route->states.count * sizeof *start);
    memcpy(route->states.items, start, size * sizeof *start);
    route->waypoints.items[0] = (spl_waypoint){.obstacle = SPL_CLEAR, .motion = rest};
    /* The rest of the first has just been sensed. */
    for (leg = robot->has_soft_costs ? 0 : 1; leg + 1 < route->waypoints.count; leg++) {
        if (!is_unchanged(route, robot, leg, change)) {
            return false;
        }
    }
    return true;
}
