/* Placing a query's start and goal in free space. */
#include "core/planner/ends.h"

#include "core/geometry/sweep.h"
#include "core/geometry/vector.h"

enum {
    OCTANTS = 8,
    ROOMY_MARGINS = 5,   /* an end that is this clear is so to a graph's wider margin too */
    ESCAPE_WAYS = 64,    /* directions tried, after the diagonals, to step off a boundary */
    PLANE_WAYS = 256,    /* directions in which a blocked goal looks for room, in the plane */
    SPACE_WAYS = 1024,   /* and in space */
    MARCH_STEPS = 256,   /* the most steps along one of them */
    POLISH_ROUNDS = 200, /* of turning the best of them */
};

bool spl_is_inside(const spl_scene *scene, const double *position) {
    const spl_sensor_info *sensor = &scene->world->sensor_info;
    const spl_box bounds = spl_box_grown(scene->bounds, scene->body.margin, scene->dimensions);
    const spl_box map = spl_box_grown(sensor->extent, scene->body.margin, scene->dimensions);
    return spl_box_holds(&bounds, position, scene->dimensions) &&
           (!(sensor->flags & SPL_SENSOR_WALLED) ||
            spl_box_holds(&map, position, scene->dimensions));
}

/* The i-th of `count` unit vectors spread evenly over the circle or the sphere. */
static void spread_way(const spl_scene *scene, int i, int count, double way[3]) {
    const bool is_plane = scene->dimensions == 2;
    const double golden_angle = SPL_PI * (3 - sqrt(5));
    const double angle = i * (is_plane ? SPL_TAU / count : golden_angle);
    way[2] = is_plane ? 0 : 1 - (2.0 * i + 1) / count;
    way[0] = cos(angle) * sqrt(1 - way[2] * way[2]);
    way[1] = sin(angle) * sqrt(1 - way[2] * way[2]);
}

/* The body sliding along `way` from the state, between two distances. */
static spl_piece slide(const spl_scene *scene, const double *state, const double way[3],
                       double first, double last) {
    spl_piece piece = spl_state_piece(scene, state);
    for (size_t axis = 0; axis < 3; axis++) {
        piece.from[axis] += way[axis] * first;
        piece.to[axis] += way[axis] * last;
    }
    return piece;
}

static bool is_wall(const spl_scene *scene, uint32_t met) {
    return spl_is_obstacle(met) && spl_scene_shape(scene, met)->kind == SPL_SHAPE_SEGMENT &&
           scene->body.reach == 0;
}

static bool is_clear_by(spl_scene *scene, const spl_piece *still, double margins) {
    const double margin = scene->body.margin;
    scene->body.margin *= margins;
    const uint32_t met = spl_scene_sense(scene, still, 1);
    scene->body.margin = margin;
    return met == SPL_CLEAR;
}

static bool try_step(spl_scene *scene, double *state, const double way[3], double distance,
                     double margins) {
    const spl_piece there = slide(scene, state, way, distance, distance);
    if (!spl_box_holds(&scene->bounds, there.from, scene->dimensions) ||
        !is_clear_by(scene, &there, margins)) {
        return false;
    }
    const spl_piece back = slide(scene, state, way, distance, 0);
    if (is_wall(scene, spl_scene_sense(scene, &back, 1))) {
        return false;
    }
    memcpy(state, there.from, scene->dimensions * sizeof *state);
    return true;
}

static bool step_off(spl_scene *scene, double *state, double margins) {
    /* A car at a corner must be left beside the wall that it follows, not behind the next. */
    for (int side = -1; scene->world->info.has_heading && side <= 1; side += 2) {
        const double heading = state[scene->dimensions];
        const double way[3] = {-side * sin(heading), side * cos(heading), 0};
        if (try_step(scene, state, way, scene->hair, margins)) {
            return true;
        }
    }
    /* Upward on every axis comes first: a corner that cells share belongs to the cell it names. */
    for (int i = 0; i < OCTANTS >> (3 - scene->dimensions); i++) {
        const double up = scene->dimensions == 3;
        const double way[3] = {i & 1 ? -1 : 1, i & 2 ? -1 : 1, i & 4 ? -up : up};
        if (try_step(scene, state, way, scene->hair, margins)) {
            return true;
        }
    }
    for (int i = 0; i < ESCAPE_WAYS; i++) {
        double way[3];
        spread_way(scene, i, ESCAPE_WAYS, way);
        if (try_step(scene, state, way, 3 * scene->hair, margins)) {
            return true;
        }
    }
    return false;
}

bool spl_step_clear(spl_scene *scene, double *state) {
    const spl_piece here = spl_state_piece(scene, state);
    if (is_clear_by(scene, &here, ROOMY_MARGINS)) {
        return true;
    }
    const uint32_t met = spl_scene_sense(scene, &here, 1);
    if (met == SPL_HALTED || is_wall(scene, met)) {
        return false;
    }
    return step_off(scene, state, ROOMY_MARGINS) || met == SPL_CLEAR || step_off(scene, state, 1);
}

/* A blocked state's search for room. */
typedef struct room_search {
    spl_scene *scene;
    const double *state;
    double distance; /* to the nearest clear place so far; until there is one, the tolerance */
    double way[3];
    bool found;
} room_search;

/* Coming in along `way` from `far`, the distance at which the body is a hair short of a shape. */
static double distance_past(const room_search *escape, const double way[3], uint32_t obstacle,
                            double far) {
    const spl_scene *scene = escape->scene;
    spl_body body = scene->body;
    body.margin = scene->hair;
    const spl_piece inward = slide(scene, escape->state, way, far, 0);
    return far *
           (1 - spl_min(spl_sweep_first(&body, &inward, spl_scene_shape(scene, obstacle)), 1));
}

/* Marches out along `way`, an obstacle at a time, and keeps the first clear place if it is the
 * nearest yet. */
static bool march(room_search *escape, const double way[3]) {
    spl_scene *scene = escape->scene;
    const double limit = escape->distance;
    double distance = 0;
    for (;;) {
        const spl_piece there = slide(scene, escape->state, way, distance, distance);
        const uint32_t met = spl_scene_sense(scene, &there, 1);
        if (met == SPL_CLEAR) {
            break;
        }
        if (met == SPL_HALTED || distance >= limit) {
            return false;
        }
        const double past = distance_past(escape, way, met, limit);
        distance = spl_min(spl_max(past, distance + limit / MARCH_STEPS), limit);
    }
    const spl_piece back = slide(scene, escape->state, way, distance, 0);
    const uint32_t last = spl_scene_sense(scene, &back, 1);
    if (spl_is_obstacle(last)) {
        distance = distance_past(escape, way, last, distance);
    }
    const spl_piece there = slide(scene, escape->state, way, distance, distance);
    if ((escape->found && distance >= limit) || !spl_is_inside(scene, there.from)) {
        return false;
    }
    escape->distance = distance;
    escape->found = true;
    memcpy(escape->way, way, sizeof escape->way);
    return true;
}

/* Turns the best direction by ever smaller angles, while that brings the clear place nearer. */
static void polish(room_search *escape, double angle) {
    enum { TURNS = 16 };
    for (int round = 0; round < POLISH_ROUNDS && angle > 1e-7; round++) {
        bool improved = false;
        for (int i = 0; i < TURNS; i++) {
            double way[3];
            spread_way(escape->scene, i, TURNS, way);
            for (size_t axis = 0; axis < 3; axis++) {
                way[axis] = escape->way[axis] + angle * way[axis];
            }
            const double length = spl_distance(way, (const double[3]){0}, 3);
            for (size_t axis = 0; axis < 3; axis++) {
                way[axis] /= length;
            }
            improved |= march(escape, way);
        }
        angle *= improved ? 1 : 0.5;
    }
}

bool spl_move_clear(spl_scene *scene, double *state, double tolerance) {
    room_search escape = {.scene = scene, .state = state, .distance = tolerance + 2 * scene->hair};
    /* Along the axes first, where the faces of boxes and cells are nearest. */
    for (size_t i = 0; i < 2 * scene->dimensions; i++) {
        double way[3] = {0};
        way[i / 2] = i % 2 ? -1 : 1;
        march(&escape, way);
    }
    const int count = scene->dimensions == 2 ? PLANE_WAYS : SPACE_WAYS;
    for (int i = 0; i < count; i++) {
        double way[3];
        spread_way(scene, i, count, way);
        march(&escape, way);
    }
    if (!escape.found) {
        return false;
    }
    polish(&escape, 0.1);
    const spl_piece there = slide(scene, state, escape.way, escape.distance, escape.distance);
    memcpy(state, there.from, scene->dimensions * sizeof *state);
    return spl_step_clear(scene, state);
}
