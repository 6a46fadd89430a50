/* Replanning with no search. */
#include "core/planner/resume.h"

#include <math.h>

/* Whether going by `start` costs a leg nothing more. If so, `rest` is the motion that is left. */
static bool lies_on_leg(const spl_route *route, spl_scene *scene, size_t leg, const double *start,
                        spl_motion *rest) {
    const double *from = spl_route_state(route, scene, leg);
    const double *to = spl_route_state(route, scene, leg + 1);
    const double cost = route->joints.items[leg].motion.cost;
    const double tolerance = scene->body.margin + 1e-10 * cost;
    double least[2];
    spl_lower_bounds(scene, from, 0, start, 0, 1, &least[0]);
    spl_lower_bounds(scene, start, 0, to, 0, 1, &least[1]);
    if (least[0] + least[1] > cost + tolerance) {
        return false;
    }
    spl_motion before[SPL_MOTION_LIMIT];
    spl_motion after[SPL_MOTION_LIMIT];
    const size_t before_count = spl_motions(scene, from, start, before, SPL_MOTION_LIMIT);
    const size_t after_count = spl_motions(scene, start, to, after, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < after_count; i++) {
        for (size_t j = 0; j < before_count; j++) {
            if (fabs(before[j].cost + after[i].cost - cost) <= tolerance &&
                spl_motion_sense(scene, start, to, &after[i]) == SPL_CLEAR) {
                *rest = after[i];
                return true;
            }
        }
    }
    return false;
}

static bool is_still_clear(const spl_route *route, spl_scene *scene, size_t leg,
                           const spl_change *change) {
    if (!spl_motion_pieces(scene, spl_route_state(route, scene, leg),
                           spl_route_state(route, scene, leg + 1),
                           &route->joints.items[leg].motion)) {
        return false;
    }
    const spl_piece *pieces = scene->pieces.items;
    return !spl_change_touches(change, scene, pieces, scene->pieces.count) ||
           spl_scene_sense(scene, pieces, scene->pieces.count) == SPL_CLEAR;
}

bool spl_route_resume(spl_route *route, spl_scene *scene, const double *start,
                      const spl_change *change) {
    const size_t size = scene->state_size;
    spl_motion rest;
    size_t leg = 0;
    while (leg + 1 < route->joints.count && !lies_on_leg(route, scene, leg, start, &rest)) {
        leg++;
    }
    if (leg + 1 >= route->joints.count) {
        return false;
    }
    route->joints.count -= leg;
    route->states.count -= leg * size;
    memmove(route->joints.items, &route->joints.items[leg],
            route->joints.count * sizeof *route->joints.items);
    memmove(route->states.items, &route->states.items[leg * size],
            route->states.count * sizeof *start);
    memcpy(route->states.items, start, size * sizeof *start);
    route->joints.items[0] = (spl_joint){.obstacle = SPL_CLEAR, .motion = rest};
    for (leg = 1; leg + 1 < route->joints.count; leg++) {
        if (!is_still_clear(route, scene, leg, change)) {
            return false;
        }
    }
    return true;
}
