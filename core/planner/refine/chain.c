/* Chains: loading, storing and splicing. */
#include "core/planner/refine/chain.h"

#include "core/geometry/piece.h"

void spl_point_init(spl_chain_point *point, const spl_robot *robot, const double *state) {
    point->waypoint = (spl_waypoint){.obstacle = SPL_CLEAR};
    point->constraint = SPL_CLEAR;
    point->penalty = 0;
    point->gear = SPL_ANY_GEAR;
    point->settled = false;
    memcpy(point->state, state, robot->state_size * sizeof *state);
}

void spl_point_along(spl_robot *robot, const spl_chain_point *from, double fraction,
                     spl_chain_point *point) {
    const spl_motion *motion = &from->waypoint.motion;
    double state[SPL_STATE_LIMIT];
    spl_motion_state(robot, from[0].state, from[1].state, motion, fraction, state);
    spl_point_init(point, robot, state);
    if (robot->info->cusp_cost > 0) {
        spl_pieces pieces = spl_motion_pieces(robot, from[0].state, from[1].state, motion);
        const spl_gears whole = spl_gears_of(robot, pieces);
        while (pieces.count > 1 && pieces.items[pieces.count - 2].until >= fraction) {
            pieces.count--;
        }
        const spl_gears done = spl_gears_of(robot, pieces);
        point->gear = done.last != 0 ? done.last : whole.first != 0 ? whole.first : 1;
    }
}

static double stretch_penalty(const spl_robot *robot, spl_pieces pieces) {
    const double room = robot->info->turning_room;
    double penalty = 0;
    double stretch = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        stretch += spl_piece_length(&pieces.items[i]);
        if (i + 1 == pieces.count || pieces.items[i + 1].direction != pieces.items[i].direction) {
            penalty += stretch > 0 && stretch < SPL_LEAST_STRETCH * room ? room : 0;
            stretch = 0;
        }
    }
    return SPL_SHORT_STRETCH_PENALTY * robot->info->cost_per_length * penalty;
}

double spl_motion_penalty(const spl_robot *robot, spl_pieces pieces, int from_gear, int to_gear) {
    const spl_gears gears = spl_gears_of(robot, pieces);
    const int before = from_gear % SPL_CUSP;
    const double cusps =
        spl_cusp_cost(robot, before, gears.first) +
        spl_cusp_cost(robot, gears.last != 0 ? gears.last : before, to_gear % SPL_CUSP);
    return stretch_penalty(robot, pieces) + spl_least_penalty(robot, from_gear) + cusps;
}

static spl_pieces pieces_from(spl_robot *robot, const spl_chain_point *point) {
    return spl_motion_pieces(robot, point[0].state, point[1].state, &point->waypoint.motion);
}

void spl_chain_set_gears(spl_chain *chain) {
    spl_robot *robot = chain->robot;
    spl_chain_point *points = chain->points.items;
    int arriving = 0;
    for (size_t i = 0; robot->info->cusp_cost > 0 && i + 1 < chain->points.count; i++) {
        const spl_pieces pieces = pieces_from(robot, &points[i]);
        const spl_gears gears = spl_gears_of(robot, pieces);
        if (i > 0 && (arriving != 0 || gears.first != 0)) {
            points[i].gear = arriving * gears.first < 0 ? SPL_CUSP
                             : arriving != 0            ? arriving
                                                        : gears.first;
        }
        points[i].penalty = spl_motion_penalty(robot, pieces, points[i].gear, SPL_ANY_GEAR);
        arriving = gears.last != 0 ? gears.last : arriving;
    }
}

double spl_points_cost(const spl_chain_point *points, size_t count) {
    double cost = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        cost += points[i].waypoint.motion.cost + points[i].penalty + points[i].waypoint.surcharge;
    }
    return cost;
}

bool spl_chain_load(spl_chain *chain, const spl_route *route) {
    if (!SPL_RESERVE(chain->robot->host, &chain->points, route->waypoints.count)) {
        return false;
    }
    chain->points.count = route->waypoints.count;
    for (size_t i = 0; i < route->waypoints.count; i++) {
        spl_chain_point *point = &chain->points.items[i];
        spl_point_init(point, chain->robot, spl_route_state(route, chain->robot, i));
        point->waypoint = route->waypoints.items[i];
        if (i > 0) {
            const spl_pieces pieces = pieces_from(chain->robot, point - 1);
            point[-1].penalty = stretch_penalty(chain->robot, pieces);
            point[-1].waypoint.surcharge = spl_soft_cost(chain->robot, pieces);
        }
    }
    spl_chain_set_gears(chain);
    return true;
}

void spl_chain_store(const spl_chain *chain, spl_route *route) {
    const spl_robot *robot = chain->robot;
    const size_t count = chain->points.count;
    if (!spl_route_reserve(route, robot, count)) {
        return;
    }
    route->waypoints.count = count;
    route->states.count = count * robot->state_size;
    for (size_t i = 0; i < count; i++) {
        const spl_chain_point *point = &chain->points.items[i];
        route->waypoints.items[i] = point->waypoint;
        memcpy(spl_route_state(route, robot, i), point->state, robot->state_size * sizeof(double));
    }
}

bool spl_chain_splice(spl_chain *chain, size_t first, size_t last, const spl_chain_point *points,
                      size_t count) {
    const size_t after = chain->points.count - last - 1;
    if (!SPL_RESERVE(chain->robot->host, &chain->points, first + count + after)) {
        return false;
    }
    spl_chain_point *items = chain->points.items;
    memmove(&items[first + count], &items[last + 1], after * sizeof *items);
    memcpy(&items[first], points, count * sizeof *items);
    chain->points.count = first + count + after;
    for (size_t i = first; i < first + count; i++) {
        items[i].settled = false;
    }
    return true;
}

/* Its soft cost is found last but for sensing, since that reads the obstacles near it. */
static bool take_motion(spl_robot *robot, spl_chain_point *from, const spl_chain_point *to,
                        const spl_motion *motion, double budget) {
    const spl_pieces pieces = spl_motion_pieces(robot, from->state, to->state, motion);
    const double penalty = spl_motion_penalty(robot, pieces, from->gear, to->gear);
    if (pieces.count == 0 || motion->cost + penalty > budget ||
        spl_robot_check(robot, pieces.items, pieces.count, 0) != SPL_CLEAR) {
        return false;
    }
    const double surcharge = spl_soft_cost(robot, pieces);
    if (motion->cost + penalty + surcharge > budget ||
        spl_robot_sense(robot, pieces.items, pieces.count) != SPL_CLEAR) {
        return false;
    }
    from->waypoint.motion = *motion;
    from->waypoint.surcharge = surcharge;
    from->penalty = penalty;
    from->constraint = SPL_CLEAR;
    return true;
}

/* The cheapest motion alone is quicker to find, and mostly settles the matter. */
bool spl_point_join(spl_robot *robot, spl_chain_point *from, const spl_chain_point *to,
                    double budget) {
    spl_motion motions[SPL_REFINE_MOTIONS];
    size_t count = spl_motions(robot, from->state, to->state, motions, 1);
    for (size_t i = 0; i < count && motions[i].cost <= budget && !spl_scene_halted(robot->scene);
         i++) {
        if (take_motion(robot, from, to, &motions[i], budget)) {
            return true;
        }
        if (i == 0) {
            count = spl_motions(robot, from->state, to->state, motions, SPL_REFINE_MOTIONS);
        }
    }
    return false;
}
