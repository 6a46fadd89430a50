/* Finding gears, and summing soft costs along pieces. */
#include "core/planner/scene/surcharge.h"

#include "core/geometry/piece.h"

spl_gears spl_gears_of(const spl_robot *robot, spl_pieces pieces) {
    spl_gears gears = {0};
    for (size_t i = 0; robot->info->cusp_cost > 0 && i < pieces.count; i++) {
        if (spl_piece_length(&pieces.items[i]) > robot->body.margin) {
            gears.last = pieces.items[i].direction < 0 ? -1 : 1;
            gears.first = (int8_t)(gears.first != 0 ? gears.first : gears.last);
        }
    }
    return gears;
}

static double clearance_rate(const spl_robot *robot, double clearance) {
    const spl_world_info *world = &robot->scene->world->info;
    const double lack =
        clearance < world->clearance ? 1 - spl_max(clearance, 0) / world->clearance : 0;
    return world->clearance_cost * lack * lack;
}

static double grade_at(spl_scene *scene, const spl_piece *still) {
    return spl_scene_is_graded(scene) ? spl_scene_cost_rate(scene, still) : 0;
}

static spl_vec facing_of(const spl_robot *robot, const spl_piece *piece) {
    return robot->body.outline ? (spl_vec){cos(piece->heading), sin(piece->heading)}
                               : (spl_vec){1, 0};
}

double spl_soft_rate(spl_robot *robot, const double *state) {
    const spl_piece still = spl_state_piece(robot, state);
    const double clearance =
        robot->scene->world->info.clearance_cost > 0
            ? spl_clearance_of(spl_robot_clearance(robot), still.from, facing_of(robot, &still))
            : INFINITY;
    return clearance_rate(robot, clearance) + grade_at(robot->scene, &still);
}

double spl_disc_soft_rate(spl_robot *robot, const double *position, double radius) {
    const spl_piece still = spl_piece_line(position, position, robot->dimensions);
    const double distance =
        robot->scene->world->info.clearance_cost > 0
            ? spl_clearance_of_point(spl_robot_clearance(robot), still.from, NULL)
            : INFINITY;
    return clearance_rate(robot, distance - radius) + grade_at(robot->scene, &still);
}

/* By the midpoint rule, in steps of the body's travel from the piece's beginning. Those at which
 * it cannot yet have come near anything are left out. */
static double mean_clearance_rate(spl_robot *robot, const spl_piece *piece, double length,
                                  double steps) {
    const spl_world_info *world = &robot->scene->world->info;
    spl_clearance_map *map = spl_robot_clearance(robot);
    const double travel =
        length + (robot->body.outline ? world->bare_body.reach * fabs(piece->turn) : 0);
    const double step =
        spl_max(world->clearance, SPL_LEAST_SAMPLED_CLEARANCE * map->side) / (steps * travel);
    const spl_vec arm = spl_sub(spl_vec_of(piece->from), spl_vec_of(piece->centre));
    const spl_vec facing = facing_of(robot, piece);
    double sum = 0;
    for (double begun = 0; begun < 1 && !spl_scene_halted(robot->scene);) {
        const double width = spl_min(step, 1 - begun);
        const double fraction = begun + width / 2;
        double at[3];
        for (size_t axis = 0; axis < 3; axis++) {
            at[axis] = piece->from[axis] + fraction * (piece->to[axis] - piece->from[axis]);
        }
        spl_vec turned = {1, 0};
        if (piece->turn != 0) {
            turned = (spl_vec){cos(fraction * piece->turn), sin(fraction * piece->turn)};
            const spl_vec spoke = spl_rotate(arm, turned);
            at[0] = piece->centre[0] + spoke.x;
            at[1] = piece->centre[1] + spoke.y;
        }
        const double clearance = spl_clearance_of(map, at, spl_rotate(facing, turned));
        sum += width * clearance_rate(robot, clearance);
        begun += step * (1 + floor(spl_max(clearance - world->clearance, 0) / (step * travel)));
    }
    return sum;
}

/* `steps` is how many samples are taken in a clearance's length. */
static double sum_soft_cost(spl_robot *robot, spl_pieces pieces, double steps) {
    spl_scene *scene = robot->scene;
    double cost = 0;
    for (size_t i = 0; robot->has_soft_costs && i < pieces.count; i++) {
        const spl_piece *piece = &pieces.items[i];
        const double length = spl_piece_length(piece);
        if (length > 0 && scene->world->info.clearance_cost > 0) {
            cost += length * mean_clearance_rate(robot, piece, length, steps);
        }
        if (length > 0 && spl_scene_is_graded(scene)) {
            cost += length * spl_scene_cost_rate(scene, piece);
        }
    }
    return cost;
}

double spl_soft_cost(spl_robot *robot, spl_pieces pieces) {
    return sum_soft_cost(robot, pieces, SPL_COARSE_SAMPLES);
}

double spl_motion_soft_cost(spl_robot *robot, const double *from, const double *to,
                            const spl_motion *motion) {
    return robot->has_soft_costs && motion->cost < INFINITY
               ? spl_soft_cost(robot, spl_motion_pieces(robot, from, to, motion))
               : 0;
}

double spl_exact_soft_cost(spl_robot *robot, spl_pieces pieces) {
    return sum_soft_cost(robot, pieces, SPL_FINE_SAMPLES);
}

void spl_route_price(spl_route *route, spl_robot *robot) {
    int gear = 0;
    for (size_t i = 0; spl_has_surcharges(robot) && i + 1 < route->waypoints.count; i++) {
        spl_waypoint *waypoint = &route->waypoints.items[i];
        const spl_pieces pieces = spl_route_pieces(route, robot, i);
        const spl_gears gears = spl_gears_of(robot, pieces);
        const double surcharge =
            spl_cusp_cost(robot, gear, gears.first) + spl_exact_soft_cost(robot, pieces);
        waypoint->surcharge = spl_scene_failed(robot->scene) ? INFINITY : surcharge;
        gear = gears.last != 0 ? gears.last : gear;
    }
}
