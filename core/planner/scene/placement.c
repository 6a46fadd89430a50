/* Placing a query's start and goal in free space. */
#include "core/planner/scene/placement.h"

#include "core/geometry/sweep.h"
#include "core/geometry/vector.h"

enum { OCTANTS = 8 };

bool spl_is_inside(const spl_robot *robot, const double *position) {
    const spl_sensor_info *sensor = &robot->scene->world->sensor_info;
    const spl_box bounds = spl_box_grown(robot->bounds, robot->body.margin, robot->dimensions);
    const spl_box map = spl_box_grown(sensor->extent, robot->body.margin, robot->dimensions);
    return spl_box_holds(&bounds, position, robot->dimensions) &&
           (!(sensor->flags & SPL_SENSOR_WALLED) ||
            spl_box_holds(&map, position, robot->dimensions));
}

/* The i-th of `count` unit vectors spread evenly over the circle or the sphere. */
static void spread_direction(const spl_robot *robot, int i, int count, double direction[3]) {
    const bool is_plane = robot->dimensions == 2;
    const double golden_angle = SPL_PI * (3 - sqrt(5));
    const double angle = i * (is_plane ? SPL_TAU / count : golden_angle);
    direction[2] = is_plane ? 0 : 1 - (2.0 * i + 1) / count;
    direction[0] = cos(angle) * sqrt(1 - direction[2] * direction[2]);
    direction[1] = sin(angle) * sqrt(1 - direction[2] * direction[2]);
}

/* The body sliding along `direction` from the state, between two distances. */
static spl_piece slide(const spl_robot *robot, const double *state, const double direction[3],
                       double first, double last) {
    spl_piece piece = spl_state_piece(robot, state);
    for (size_t axis = 0; axis < 3; axis++) {
        piece.from[axis] += direction[axis] * first;
        piece.to[axis] += direction[axis] * last;
    }
    return piece;
}

static bool is_wall(const spl_robot *robot, uint32_t met) {
    return spl_is_obstacle(met) && spl_scene_shape(robot->scene, met)->kind == SPL_SHAPE_SEGMENT &&
           robot->body.reach == 0;
}

static bool is_clear_by(const spl_robot *robot, const spl_piece *still, double margins) {
    const spl_body body = spl_robot_body(robot, margins);
    return spl_scene_sense(robot->scene, &body, still, 1, NULL) == SPL_CLEAR;
}

/* Bounds may hold the robot to a plane, which hardly any direction lies in. This projects one onto
 * the axes along which there is room to go `distance`, and says whether that has made another. */
static bool flatten(const spl_robot *robot, const double direction[3], double distance,
                    double flat[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        flat[axis] =
            robot->bounds.max[axis] - robot->bounds.min[axis] < distance ? 0 : direction[axis];
    }
    const double length = spl_distance(flat, (const double[3]){0}, 3);
    if (length == 0 || spl_distance(flat, direction, 3) == 0) {
        memcpy(flat, direction, 3 * sizeof *flat);
        return false;
    }
    for (size_t axis = 0; axis < 3; axis++) {
        flat[axis] /= length;
    }
    return true;
}

static bool try_step(const spl_robot *robot, double *state, const double wanted[3], double distance,
                     double margins) {
    double direction[3];
    flatten(robot, wanted, 2 * distance, direction);
    const spl_piece there = slide(robot, state, direction, distance, distance);
    if (!spl_box_holds(&robot->bounds, there.from, robot->dimensions) ||
        !is_clear_by(robot, &there, margins)) {
        return false;
    }
    const spl_piece back = slide(robot, state, direction, distance, 0);
    if (is_wall(robot, spl_robot_sense(robot, &back, 1))) {
        return false;
    }
    memcpy(state, there.from, robot->dimensions * sizeof *state);
    return true;
}

static bool step_off(const spl_robot *robot, double *state, double margins) {
    /* A car at a corner must be left beside the wall that it follows, not behind the next. */
    for (int side = -1; robot->has_heading && side <= 1; side += 2) {
        const double heading = state[robot->dimensions];
        const double direction[3] = {-side * sin(heading), side * cos(heading), 0};
        if (try_step(robot, state, direction, robot->standoff, margins)) {
            return true;
        }
    }
    /* Upward on every axis comes first: a corner that cells share belongs to the cell it names. */
    for (int i = 0; i < OCTANTS >> (3 - robot->dimensions); i++) {
        const double up = robot->dimensions == 3;
        const double direction[3] = {i & 1 ? -1 : 1, i & 2 ? -1 : 1, i & 4 ? -up : up};
        if (try_step(robot, state, direction, robot->standoff, margins)) {
            return true;
        }
    }
    for (int i = 0; i < SPL_STEP_OFF_DIRECTIONS; i++) {
        double direction[3];
        spread_direction(robot, i, SPL_STEP_OFF_DIRECTIONS, direction);
        if (try_step(robot, state, direction, 3 * robot->standoff, margins)) {
            return true;
        }
    }
    return false;
}

bool spl_step_clear(const spl_robot *robot, double *state) {
    const spl_piece here = spl_state_piece(robot, state);
    if (is_clear_by(robot, &here, SPL_END_MARGINS)) {
        return true;
    }
    const uint32_t met = spl_robot_sense(robot, &here, 1);
    if (met == SPL_HALTED || is_wall(robot, met)) {
        return false;
    }
    return step_off(robot, state, SPL_END_MARGINS) || met == SPL_CLEAR || step_off(robot, state, 1);
}

/* A blocked state's search for the nearest place that is clear. */
typedef struct clearing_search {
    const spl_robot *robot;
    const double *state;
    double distance; /* to the nearest clear place so far; until there is one, the tolerance */
    double direction[3];
    bool keeps_side;
    bool found;
} clearing_search;

static bool is_clear_for_point(const spl_robot *robot, const spl_piece *piece) {
    const spl_body point = {.margin = robot->body.margin};
    return spl_scene_sense(robot->scene, &point, piece, 1, NULL) == SPL_CLEAR;
}

/* Coming in along `direction` from `far`, the distance at which the body is a standoff short of a
 * shape. */
static double distance_past(const clearing_search *search, const double direction[3],
                            uint32_t obstacle, double far) {
    const spl_robot *robot = search->robot;
    spl_body body = robot->body;
    body.margin = robot->standoff;
    const spl_piece inward = slide(robot, search->state, direction, far, 0);
    return far *
           (1 -
            spl_min(spl_sweep_first(&body, &inward, spl_scene_shape(robot->scene, obstacle)), 1));
}

/* Marches out along `direction`, an obstacle at a time, and keeps the first clear place if it is
 * the nearest yet. */
static bool march_along(clearing_search *search, const double direction[3]) {
    const spl_robot *robot = search->robot;
    const double limit = search->distance;
    double distance = 0;
    for (;;) {
        const spl_piece there = slide(robot, search->state, direction, distance, distance);
        const uint32_t met = spl_robot_sense(robot, &there, 1);
        if (met == SPL_CLEAR) {
            break;
        }
        if (met == SPL_HALTED || distance >= limit) {
            return false;
        }
        const double past = distance_past(search, direction, met, limit);
        distance = spl_min(spl_max(past, distance + limit / SPL_GOAL_STEPS), limit);
    }
    const spl_piece back = slide(robot, search->state, direction, distance, 0);
    const uint32_t last = spl_robot_sense(robot, &back, 1);
    if (spl_is_obstacle(last)) {
        distance = distance_past(search, direction, last, distance);
    }
    const spl_piece there = slide(robot, search->state, direction, distance, distance);
    const spl_piece way = slide(robot, search->state, direction, 0, distance);
    if ((search->found && distance >= limit) || !spl_is_inside(robot, there.from) ||
        (search->keeps_side && !is_clear_for_point(robot, &way))) {
        return false;
    }
    search->distance = distance;
    search->found = true;
    memcpy(search->direction, direction, sizeof search->direction);
    return true;
}

static bool march(clearing_search *search, const double direction[3]) {
    const bool is_nearer = march_along(search, direction);
    double flat[3];
    return (flatten(search->robot, direction, search->distance, flat) &&
            march_along(search, flat)) ||
           is_nearer;
}

/* Turns the best direction by ever smaller angles, while that brings the clear place nearer. */
static void polish(clearing_search *search, double angle) {
    for (int round = 0; round < SPL_GOAL_POLISH_ROUNDS && angle > SPL_GOAL_FINEST_ANGLE; round++) {
        bool improved = false;
        for (int i = 0; i < SPL_GOAL_POLISH_DIRECTIONS; i++) {
            double direction[3];
            spread_direction(search->robot, i, SPL_GOAL_POLISH_DIRECTIONS, direction);
            for (size_t axis = 0; axis < 3; axis++) {
                direction[axis] = search->direction[axis] + angle * direction[axis];
            }
            const double length = spl_distance(direction, (const double[3]){0}, 3);
            for (size_t axis = 0; axis < 3; axis++) {
                direction[axis] /= length;
            }
            improved |= march(search, direction);
        }
        angle *= improved ? 1 : 0.5;
    }
}

bool spl_move_clear(const spl_robot *robot, double *state, double tolerance, bool keeps_side) {
    const spl_piece here = spl_state_piece(robot, state);
    clearing_search search = {.robot = robot,
                              .state = state,
                              .distance = tolerance + 2 * robot->standoff,
                              .keeps_side = keeps_side && is_clear_for_point(robot, &here)};
    /* Along the axes first, where the faces of boxes and cells are nearest. */
    for (size_t i = 0; i < 2 * robot->dimensions; i++) {
        double direction[3] = {0};
        direction[i / 2] = i % 2 ? -1 : 1;
        march(&search, direction);
    }
    const int count = robot->dimensions == 2 ? SPL_GOAL_DIRECTIONS_2D : SPL_GOAL_DIRECTIONS_3D;
    for (int i = 0; i < count; i++) {
        double direction[3];
        spread_direction(robot, i, count, direction);
        march(&search, direction);
    }
    if (!search.found) {
        return false;
    }
    polish(&search, SPL_GOAL_FIRST_ANGLE);
    const spl_piece there = slide(robot, state, search.direction, search.distance, search.distance);
    memcpy(state, there.from, robot->dimensions * sizeof *state);
    return spl_step_clear(robot, state);
}
