/* A robot's scale, its bounds, and its sweeps against the known map. */
#include "core/planner/scene/robot.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

spl_robot spl_robot_of_model(spl_scene *scene, const spl_model *model, const void *model_self,
                             const spl_model_info *info) {
    return (spl_robot){.scene = scene,
                       .host = scene->host,
                       .model = model,
                       .model_self = model_self,
                       .info = info,
                       .dimensions = info->dimensions,
                       .state_size = info->state_size,
                       .has_heading = info->flags & SPL_MODEL_HEADING};
}

spl_robot spl_robot_of_world(spl_scene *scene) {
    const spl_world *world = scene->world;
    const spl_sensor_info *sensor = &world->sensor_info;
    spl_robot robot =
        spl_robot_of_model(scene, &world->model, world->model_self, &world->model_info);
    robot.body = world->info.body;
    robot.has_soft_costs = world->info.clearance_cost > 0 || spl_scene_is_graded(scene);
    for (size_t axis = 0; axis < robot.dimensions; axis++) {
        const double origin = sensor->origin[axis];
        robot.bounds.min[axis] =
            spl_max(world->info.bounds.min[axis] - origin, sensor->range.min[axis]);
        robot.bounds.max[axis] =
            spl_min(world->info.bounds.max[axis] - origin, sensor->range.max[axis]);
    }
    /* A robot that senses only what it has perceived still knows where its map ends. */
    if (scene->is_blind && sensor->flags & SPL_SENSOR_WALLED) {
        robot.bounds = spl_box_clipped(robot.bounds, &sensor->extent, robot.dimensions);
    }
    return robot;
}

void spl_robot_release(spl_robot *robot) {
    SPL_RELEASE(robot->host, &robot->pieces);
    spl_clearance_release(&robot->clearance, robot->host);
}

double spl_robot_lever(const spl_robot *robot) {
    return spl_max(robot->body.reach, robot->info->turning_room);
}

/* Thin beside a tiny world, yet thick beside the rounding of both the scene's coordinates and the
 * config's. It is SPL_STANDOFF times a power of two, so that it seldom changes between queries. */
static double standoff_for(const spl_robot *robot, const spl_box *box) {
    double size = spl_robot_lever(robot);
    double least = 0;
    for (size_t axis = 0; axis < robot->dimensions; axis++) {
        const double far = spl_max(fabs(box->min[axis]), fabs(box->max[axis]));
        const double origin = fabs(robot->scene->world->sensor_info.origin[axis]);
        size = spl_max(size, box->max[axis] - box->min[axis]);
        least =
            spl_max(least, spl_max(far * SPL_SCENE_ROUNDING, (far + origin) * SPL_CONFIG_ROUNDING));
    }
    const double usual = SPL_STANDOFF;
    const double wanted = spl_max(size > 0 ? spl_min(usual * size, usual) : usual, least);
    return wanted == usual ? usual : ldexp(usual, ilogb(wanted / usual) + (wanted > usual));
}

/* The box, with room to go round all that is in it and `extra` of its size, within the bounds. To
 * turn round, the body needs its own width and two turning circles. */
static spl_box region_for(const spl_robot *robot, const spl_box *box, double extra) {
    const double room = 2 * robot->body.reach + robot->scene->world->info.clearance +
                        4 * robot->info->turning_room +
                        extra * spl_distance(box->min, box->max, robot->dimensions);
    const spl_box region =
        spl_box_grown(*box, room + SPL_REGION_STANDOFFS * robot->standoff, robot->dimensions);
    return spl_box_clipped(region, &robot->bounds, robot->dimensions);
}

bool spl_robot_fit(spl_robot *robot, const double *start, const double *goal) {
    spl_box box = robot->scene->contents;
    spl_box_include(&box, start, robot->dimensions);
    spl_box_include(&box, goal, robot->dimensions);
    const double standoff = standoff_for(robot, &box);
    const spl_box needed = region_for(robot, &box, SPL_REGION_NEEDED);
    if (standoff == robot->standoff &&
        spl_box_holds(&robot->region, needed.min, robot->dimensions) &&
        spl_box_holds(&robot->region, needed.max, robot->dimensions)) {
        return false;
    }
    robot->standoff = standoff;
    robot->body.margin = standoff / SPL_MARGINS_IN_STANDOFF;
    robot->region = region_for(robot, &box, SPL_REGION_TAKEN);
    return true;
}

void spl_robot_to_scene(const spl_robot *robot, const double *state, size_t size, double *local) {
    const double *origin = robot->scene->world->sensor_info.origin;
    for (size_t i = 0; i < size; i++) {
        local[i] = i < robot->dimensions ? state[i] - origin[i] : state[i];
    }
}

void spl_robot_from_scene(const spl_robot *robot, const double *local, double *state) {
    const double *origin = robot->scene->world->sensor_info.origin;
    for (size_t i = 0; i < robot->state_size; i++) {
        state[i] = i < robot->dimensions ? local[i] + origin[i] : local[i];
    }
}

spl_piece spl_state_piece(const spl_robot *robot, const double *state) {
    spl_piece piece = spl_piece_line(state, state, robot->dimensions);
    if (robot->has_heading) {
        piece.heading = state[robot->dimensions];
    }
    return piece;
}

/* Saves most arcs the work of finding their tight box. */
static bool is_far_from_bounds(const spl_box *bounds, const spl_piece *piece) {
    const spl_vec arm = spl_sub(spl_vec_of(piece->from), spl_vec_of(piece->centre));
    const double room =
        spl_min(spl_min(piece->centre[0] - bounds->min[0], bounds->max[0] - piece->centre[0]),
                spl_min(piece->centre[1] - bounds->min[1], bounds->max[1] - piece->centre[1])) -
        piece->deviation;
    return room > 0 && room * room > spl_dot(arm, arm);
}

uint32_t spl_robot_check_bounds(const spl_robot *robot, const spl_piece *pieces, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const spl_piece *piece = &pieces[i];
        if (piece->turn != 0 && is_far_from_bounds(&robot->bounds, piece)) {
            continue;
        }
        /* The bounds are closed, and rounding must not put a motion along one outside it. */
        const double slack = robot->body.margin - piece->deviation;
        const spl_box box = spl_piece_bounds(piece);
        for (size_t axis = 0; axis < robot->dimensions; axis++) {
            if (!(box.min[axis] >= robot->bounds.min[axis] - slack)) {
                return SPL_BOUND(axis, 0);
            }
            if (!(box.max[axis] <= robot->bounds.max[axis] + slack)) {
                return SPL_BOUND(axis, 1);
            }
        }
    }
    return SPL_CLEAR;
}

uint32_t spl_robot_check(const spl_robot *robot, const spl_piece *pieces, size_t count,
                         uint32_t since) {
    if (spl_scene_halted(robot->scene)) {
        return SPL_HALTED;
    }
    uint32_t met = spl_robot_check_bounds(robot, pieces, count);
    for (size_t i = 0; i < count && met == SPL_CLEAR; i++) {
        met = spl_shape_set_any(&robot->scene->known, &robot->body, &pieces[i], since);
    }
    return met;
}

uint32_t spl_robot_confirm(const spl_robot *robot, const spl_piece *pieces, size_t count) {
    const uint32_t met = spl_robot_check_bounds(robot, pieces, count);
    return met != SPL_CLEAR ? met : spl_robot_sense(robot, pieces, count);
}
