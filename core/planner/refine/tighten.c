/* Pulling a band taut: it relaxes against thinner and thinner padding, and between times loses the
 * points that it does not need and gains those that it does. */
#include "core/planner/refine/tighten.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

static double length_of(const spl_elastic_band *band) {
    double length = 0;
    for (size_t i = 0; i + 1 < band->points.count; i++) {
        length += spl_distance(band->points.items[i].at, band->points.items[i + 1].at, 3);
    }
    return length;
}

static double thinnest_padding(const spl_robot *robot, double length) {
    return spl_max((robot->body.radius > 0 ? SPL_THINNEST_SPHERE_PADDING : SPL_THINNEST_PADDING) *
                       length,
                   SPL_ON_LINE_STANDOFFS * robot->standoff);
}

static double try_step(spl_elastic_band *band, double part) {
    for (size_t i = 0; i < band->points.count; i++) {
        spl_band_point *point = &band->points.items[i];
        for (size_t axis = 0; axis < 3; axis++) {
            point->trial[axis] = point->at[axis] + (part > 0 ? part * point->step[axis] : 0);
        }
        point->moved = spl_distance(point->at, point->trial, 3);
    }
    return spl_band_trial_energy(band);
}

static double longest_step(const spl_elastic_band *band) {
    double longest = 0;
    for (size_t i = 0; i < band->points.count; i++) {
        longest =
            spl_max(spl_distance(band->points.items[i].step, (const double[3]){0}, 3), longest);
    }
    return longest;
}

/* Moves the points as far along Newton's step as lowers the energy, and gives the gain. */
static double take_step(spl_elastic_band *band, double energy, double widest) {
    const double longest = longest_step(band);
    double part = spl_min(1, band->skin / longest);
    while (part * longest > SPL_LEAST_BAND_STEP * band->padding &&
           !spl_scene_halted(band->robot->scene)) {
        const double gain = energy - try_step(band, part);
        if (gain > 0) {
            for (size_t i = 0; i < band->points.count; i++) {
                memcpy(band->points.items[i].at, band->points.items[i].trial, sizeof(double[3]));
            }
            band->skin = spl_min(3 * part * longest + band->padding, widest);
            return gain / part;
        }
        part /= 3;
    }
    return 0;
}

/* Springs within `held` count as pressed at first. False if the band crosses an obstacle. */
static bool relax(spl_elastic_band *band, double held) {
    const double length = length_of(band);
    const double widest = SPL_WIDEST_SKIN * length;
    const double least_gain =
        spl_max(SPL_LEAST_BAND_STEP * band->padding, thinnest_padding(band->robot, length) / 4);
    band->skin = spl_min(SPL_FIRST_SKIN * held, widest);
    for (int i = 0; i < SPL_NEWTON_STEPS && spl_band_find_springs(band); i++) {
        const double energy = try_step(band, 0);
        if (isinf(energy)) {
            return false;
        }
        bool is_pressed_through = false;
        for (size_t k = 0; k < band->springs.count; k++) {
            spl_spring *spring = &band->springs.items[k];
            spring->pressed = spring->gap < (i == 0 ? held : spring->padding);
            is_pressed_through |= spring->gap < 0;
        }
        spl_band_find_step(band);
        const double gain = take_step(band, energy, widest);
        if (gain <= (is_pressed_through ? 0 : least_gain)) {
            break;
        }
    }
    return true;
}

static uint32_t sense(spl_robot *robot, const double *from, const double *to) {
    const spl_piece piece = spl_piece_line(from, to, 3);
    const uint32_t met = spl_robot_check_bounds(robot, &piece, 1);
    return met == SPL_CLEAR ? spl_robot_sense(robot, &piece, 1) : met;
}

static bool is_clear(spl_robot *robot, const double *from, const double *to) {
    const spl_piece piece = spl_piece_line(from, to, 3);
    return spl_robot_check(robot, &piece, 1, 0) == SPL_CLEAR && sense(robot, from, to) == SPL_CLEAR;
}

/* Senses every segment, even after a hit, so as to learn more at once. */
static bool confirm(spl_elastic_band *band) {
    const spl_band_point *points = band->points.items;
    bool clear = true;
    for (size_t i = 0; i + 1 < band->points.count; i++) {
        clear &= sense(band->robot, points[i].at, points[i + 1].at) == SPL_CLEAR;
    }
    return clear;
}

static void keep_safe(spl_elastic_band *band) {
    for (size_t i = 0; i < band->points.count; i++) {
        memcpy(band->points.items[i].safe, band->points.items[i].at, sizeof(double[3]));
    }
}

static void go_back(spl_elastic_band *band) {
    for (size_t i = 0; i < band->points.count; i++) {
        memcpy(band->points.items[i].at, band->points.items[i].safe, sizeof(double[3]));
    }
}

/* Relaxes a confirmed band to one that is confirmed too. False if it has to stay as it was. */
static bool settle(spl_elastic_band *band, double held) {
    keep_safe(band);
    for (int i = 0; i < SPL_BAND_SENSINGS && !spl_scene_halted(band->robot->scene); i++) {
        const size_t known = band->robot->scene->known.shapes.count;
        if (!relax(band, held)) {
            go_back(band);
            relax(band, held);
        }
        if (confirm(band)) {
            return true;
        }
        if (band->robot->scene->known.shapes.count == known) {
            break;
        }
    }
    go_back(band);
    return false;
}

static void note_slack(spl_elastic_band *band) {
    spl_band_point *points = band->points.items;
    for (size_t i = 0; i < band->points.count; i++) {
        points[i].slack[0] = points[i].slack[1] = 1;
    }
    for (size_t i = 0; i < band->springs.count; i++) {
        const spl_spring *spring = &band->springs.items[i];
        spl_band_point *point = &points[spring->segment];
        if (spring->pressed && spl_is_obstacle(spring->obstacle)) {
            point[0].slack[1] = spl_min(point[0].slack[1], spring->along);
            point[1].slack[0] = spl_min(point[1].slack[0], 1 - spring->along);
        }
    }
}

static double detour(const double *from, const double *by, const double *to) {
    return spl_distance(from, by, 3) + spl_distance(by, to, 3) - spl_distance(from, to, 3);
}

/* Whether a chord across a point's corner is clear and gains enough. `chord` gets its ends. */
static bool find_chord(spl_robot *robot, const spl_band_point *point, double worth,
                       double chord[2][3]) {
    for (int halvings = 1; halvings <= SPL_CHORD_HALVINGS; halvings++) {
        for (size_t side = 0; side < 2; side++) {
            const double *toward = side ? point[1].at : point[-1].at;
            const double part = ldexp(point->slack[side], -halvings);
            for (size_t axis = 0; axis < 3; axis++) {
                chord[side][axis] = point->at[axis] + part * (toward[axis] - point->at[axis]);
            }
        }
        if (detour(chord[0], point->at, chord[1]) < worth) {
            return false;
        }
        if (is_clear(robot, chord[0], chord[1])) {
            return true;
        }
    }
    return false;
}

static bool cut_corners(spl_elastic_band *band) {
    const size_t count = band->points.count;
    const double worth = SPL_CORNER_EXCESS * length_of(band) / (double)count;
    note_slack(band);
    for (size_t i = count - 2; i > 0; i--) {
        double chord[2][3];
        if (find_chord(band->robot, &band->points.items[i], worth, chord) &&
            SPL_RESERVE(band->robot->host, &band->points, band->points.count + 1)) {
            spl_band_point *point = &band->points.items[i];
            memmove(point + 1, point, (band->points.count++ - i) * sizeof *point);
            memcpy(point[0].at, chord[0], sizeof chord[0]);
            memcpy(point[1].at, chord[1], sizeof chord[1]);
        }
    }
    return band->points.count > count;
}

static void drop_points(spl_elastic_band *band) {
    spl_band_point *points = band->points.items;
    size_t kept = 1;
    for (size_t i = 1; i < band->points.count; i++) {
        if (i + 1 == band->points.count ||
            !is_clear(band->robot, points[kept - 1].at, points[i + 1].at)) {
            memmove(points[kept++].at, points[i].at, sizeof points->at);
        }
    }
    band->points.count = kept;
}

/* Memory is reserved first, so that a failure leaves the route whole. */
static void store(const spl_elastic_band *band, spl_route *route) {
    spl_robot *robot = band->robot;
    const size_t count = band->points.count;
    if (spl_scene_failed(robot->scene) || !(length_of(band) < spl_route_cost(route)) ||
        !spl_route_reserve(route, robot, count)) {
        return;
    }
    spl_route_clear(route);
    for (size_t i = 0; i < count; i++) {
        const spl_band_point *point = &band->points.items[i];
        spl_waypoint *waypoint = spl_route_push(route, robot, point->at);
        if (i + 1 < count) {
            spl_motions(robot, point[0].at, point[1].at, &waypoint->motion, 1);
        }
    }
}

static bool load(spl_elastic_band *band, const spl_route *route) {
    const spl_robot *robot = band->robot;
    if (!SPL_RESERVE(robot->host, &band->points, route->waypoints.count)) {
        return false;
    }
    band->points.count = route->waypoints.count;
    for (size_t i = 0; i < route->waypoints.count; i++) {
        band->points.items[i] = (spl_band_point){0};
        memcpy(band->points.items[i].at, spl_route_state(route, robot, i),
               robot->dimensions * sizeof(double));
    }
    return true;
}

static void run_stage(spl_elastic_band *band, double held) {
    bool settled = band->points.count > 2 && settle(band, held);
    for (int cuts = 0; cuts < SPL_CORNER_CUTS && settled && cut_corners(band); cuts++) {
        settled = settle(band, band->padding);
    }
}

/* Whether a point robot's route pulls a waypoint squarely against the edge that it is on. */
static bool rests_on_edge(const spl_robot *robot, const spl_route *route, size_t i) {
    const spl_waypoint *waypoint = &route->waypoints.items[i];
    if (!spl_is_obstacle(waypoint->obstacle) || robot->dimensions != 3 || robot->body.radius > 0) {
        return false;
    }
    const spl_box *box = &spl_scene_shape(robot->scene, waypoint->obstacle)->bounds;
    const double *at = spl_route_state(route, robot, i);
    const double *before = spl_route_state(route, robot, i - 1);
    const double *after = spl_route_state(route, robot, i + 1);
    size_t faces = 0;
    double sideways = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const double pull = (before[axis] - at[axis]) / waypoint[-1].motion.cost +
                            (after[axis] - at[axis]) / waypoint->motion.cost;
        if (pull < 0 ? at[axis] > box->max[axis] : at[axis] < box->min[axis]) {
            faces++;
        } else {
            sideways += pull * pull;
        }
    }
    return faces == 2 && sideways < SPL_THINNEST_PADDING * SPL_THINNEST_PADDING;
}

static bool is_taut(const spl_robot *robot, const spl_route *route) {
    for (size_t i = 1; i + 1 < route->waypoints.count; i++) {
        if (!rests_on_edge(robot, route, i)) {
            return false;
        }
    }
    return true;
}

void spl_tighten(spl_elastic_band *band, spl_route *route) {
    spl_robot *robot = band->robot;
    const double length = spl_route_cost(route);
    const double cell = robot->scene->world->sensor_info.resolution;
    const double thinnest = thinnest_padding(robot, length);
    if (is_taut(robot, route) || !load(band, route)) {
        return;
    }
    band->padding = spl_max(
        spl_min(SPL_THICKEST_PADDING * length, cell > 0 ? SPL_CELL_PADDING * cell : INFINITY),
        thinnest);
    double held = band->padding;
    while (!spl_scene_halted(robot->scene)) {
        drop_points(band);
        run_stage(band, held);
        store(band, route);
        if (band->padding == thinnest) {
            drop_points(band);
            store(band, route);
            break;
        }
        held = band->padding;
        band->padding = spl_max(held / SPL_PADDING_FALL, thinnest);
    }
}

void spl_band_release(spl_elastic_band *band) {
    SPL_RELEASE(band->robot->host, &band->points);
    SPL_RELEASE(band->robot->host, &band->springs);
}
