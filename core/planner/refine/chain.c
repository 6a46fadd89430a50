/* Chains: loading, storing and splicing. */
#include "core/planner/refine/chain.h"

#include "core/geometry/piece.h"

void spl_point_init(spl_chain_point *point, const spl_robot *robot, const double *state) {
    point->waypoint = (spl_waypoint){.obstacle = SPL_CLEAR};
    point->constraint = SPL_CLEAR;
    point->penalty = 0;
    point->settled = false;
    memcpy(point->state, state, robot->state_size * sizeof *state);
}

double spl_stretch_penalty(const spl_robot *robot, spl_pieces pieces) {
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

double spl_points_cost(const spl_chain_point *points, size_t count) {
    double cost = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        cost += points[i].waypoint.motion.cost + points[i].penalty;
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
            point[-1].penalty = spl_stretch_penalty(
                chain->robot, spl_motion_pieces(chain->robot, point[-1].state, point->state,
                                                &point[-1].waypoint.motion));
        }
    }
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

static bool is_confirmed(const spl_robot *robot, spl_pieces pieces) {
    return pieces.count > 0 && spl_robot_check(robot, pieces.items, pieces.count, 0) == SPL_CLEAR &&
           spl_robot_sense(robot, pieces.items, pieces.count) == SPL_CLEAR;
}

/* The cheapest motion alone is quicker to find, and mostly settles the matter. */
bool spl_point_join(spl_robot *robot, spl_chain_point *from, const spl_chain_point *to,
                    double budget) {
    spl_motion motions[SPL_REFINE_MOTIONS];
    size_t count = spl_motions(robot, from->state, to->state, motions, 1);
    for (size_t i = 0; i < count && motions[i].cost <= budget && !spl_scene_halted(robot->scene);
         i++) {
        const spl_pieces pieces = spl_motion_pieces(robot, from->state, to->state, &motions[i]);
        const double penalty = spl_stretch_penalty(robot, pieces);
        if (motions[i].cost + penalty <= budget && is_confirmed(robot, pieces)) {
            from->penalty = penalty;
            from->waypoint.motion = motions[i];
            from->constraint = SPL_CLEAR;
            return true;
        }
        if (i == 0) {
            count = spl_motions(robot, from->state, to->state, motions, SPL_REFINE_MOTIONS);
        }
    }
    return false;
}
