/* Pulling a cord taut: it relaxes against thinner and thinner padding, and between times loses the
 * knots that it does not need and gains those that it does. */
#include "core/planner/refine/tighten.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

/* The padding at first and at last, as parts of the length, and its fall from stage to stage. */
#define THICKEST 1e-3
#define THINNEST 2e-6
#define THINNING 12

/* The last padding for a sphere, whose polyline loses more than this at its corners anyway. */
#define THINNEST_ROUND 2e-5

/* The most that the skin may be, as a part of the length. */
#define WIDEST_SKIN 0.03

/* What the corners that are left uncut may add to the length in all, as a part of it. */
#define CORNER_EXCESS 1e-4

#define STEPS 30    /* of Newton's method in one relaxation */
#define SENSINGS 24 /* of the whole cord in one stage */

static double length_of(const spl_cord *cord) {
    double length = 0;
    for (size_t i = 0; i + 1 < cord->knots.count; i++) {
        length += spl_distance(cord->knots.items[i].at, cord->knots.items[i + 1].at, 3);
    }
    return length;
}

static double thinnest_padding(const spl_scene *scene, double length) {
    return spl_max((scene->body.radius > 0 ? THINNEST_ROUND : THINNEST) * length, 4 * scene->hair);
}

static double try_step(spl_cord *cord, double part) {
    for (size_t i = 0; i < cord->knots.count; i++) {
        spl_knot *knot = &cord->knots.items[i];
        for (size_t axis = 0; axis < 3; axis++) {
            knot->trial[axis] = knot->at[axis] + (part > 0 ? part * knot->step[axis] : 0);
        }
        knot->moved = spl_distance(knot->at, knot->trial, 3);
    }
    return spl_cord_trial_energy(cord);
}

static double longest_step(const spl_cord *cord) {
    double longest = 0;
    for (size_t i = 0; i < cord->knots.count; i++) {
        longest =
            spl_max(spl_distance(cord->knots.items[i].step, (const double[3]){0}, 3), longest);
    }
    return longest;
}

/* Moves the knots as far along Newton's step as lowers the energy, and gives the gain. */
static double take_step(spl_cord *cord, double energy, double widest) {
    const double longest = longest_step(cord);
    double part = spl_min(1, cord->skin / longest);
    while (part * longest > cord->padding / 64 && !spl_scene_halted(cord->scene)) {
        const double gain = energy - try_step(cord, part);
        if (gain > 0) {
            for (size_t i = 0; i < cord->knots.count; i++) {
                memcpy(cord->knots.items[i].at, cord->knots.items[i].trial, sizeof(double[3]));
            }
            cord->skin = spl_min(3 * part * longest + cord->padding, widest);
            return gain / part;
        }
        part /= 3;
    }
    return 0;
}

/* Springs within `held` count as pressed at first. False if the cord crosses an obstacle. */
static bool relax(spl_cord *cord, double held) {
    const double length = length_of(cord);
    const double widest = WIDEST_SKIN * length;
    const double least_gain =
        spl_max(cord->padding / 64, thinnest_padding(cord->scene, length) / 4);
    cord->skin = spl_min(16 * held, widest);
    for (int i = 0; i < STEPS && spl_cord_find_springs(cord); i++) {
        const double energy = try_step(cord, 0);
        if (isinf(energy)) {
            return false;
        }
        bool is_pressed_through = false;
        for (size_t k = 0; k < cord->springs.count; k++) {
            spl_spring *spring = &cord->springs.items[k];
            spring->pressed = spring->gap < (i == 0 ? held : spring->padding);
            is_pressed_through |= spring->gap < 0;
        }
        spl_cord_find_step(cord);
        const double gain = take_step(cord, energy, widest);
        if (gain <= (is_pressed_through ? 0 : least_gain)) {
            break;
        }
    }
    return true;
}

static uint32_t sense(spl_scene *scene, const double *from, const double *to) {
    const spl_piece piece = spl_piece_line(from, to, 3);
    const uint32_t met = spl_scene_check_bounds(scene, &piece, 1);
    return met == SPL_CLEAR ? spl_scene_sense(scene, &piece, 1) : met;
}

static bool is_clear(spl_scene *scene, const double *from, const double *to) {
    const spl_piece piece = spl_piece_line(from, to, 3);
    return spl_scene_check(scene, &piece, 1, 0) == SPL_CLEAR && sense(scene, from, to) == SPL_CLEAR;
}

/* Senses every segment, even after a hit, so as to learn more at once. */
static bool confirm(spl_cord *cord) {
    const spl_knot *knots = cord->knots.items;
    bool clear = true;
    for (size_t i = 0; i + 1 < cord->knots.count; i++) {
        clear &= sense(cord->scene, knots[i].at, knots[i + 1].at) == SPL_CLEAR;
    }
    return clear;
}

static void keep_safe(spl_cord *cord) {
    for (size_t i = 0; i < cord->knots.count; i++) {
        memcpy(cord->knots.items[i].safe, cord->knots.items[i].at, sizeof(double[3]));
    }
}

static void go_back(spl_cord *cord) {
    for (size_t i = 0; i < cord->knots.count; i++) {
        memcpy(cord->knots.items[i].at, cord->knots.items[i].safe, sizeof(double[3]));
    }
}

/* Relaxes a confirmed cord to one that is confirmed too. False if it has to stay as it was. */
static bool settle(spl_cord *cord, double held) {
    keep_safe(cord);
    for (int i = 0; i < SENSINGS && !spl_scene_halted(cord->scene); i++) {
        const size_t known = cord->scene->known.set.shapes.count;
        if (!relax(cord, held)) {
            go_back(cord);
            relax(cord, held);
        }
        if (confirm(cord)) {
            return true;
        }
        if (cord->scene->known.set.shapes.count == known) {
            break;
        }
    }
    go_back(cord);
    return false;
}

static void note_slack(spl_cord *cord) {
    spl_knot *knots = cord->knots.items;
    for (size_t i = 0; i < cord->knots.count; i++) {
        knots[i].slack[0] = knots[i].slack[1] = 1;
    }
    for (size_t i = 0; i < cord->springs.count; i++) {
        const spl_spring *spring = &cord->springs.items[i];
        spl_knot *knot = &knots[spring->segment];
        if (spring->pressed && spl_is_obstacle(spring->obstacle)) {
            knot[0].slack[1] = spl_min(knot[0].slack[1], spring->along);
            knot[1].slack[0] = spl_min(knot[1].slack[0], 1 - spring->along);
        }
    }
}

static double detour(const double *from, const double *by, const double *to) {
    return spl_distance(from, by, 3) + spl_distance(by, to, 3) - spl_distance(from, to, 3);
}

/* Whether a chord across a knot's corner is clear and gains enough. `chord` gets its ends. */
static bool find_chord(spl_scene *scene, const spl_knot *knot, double worth, double chord[2][3]) {
    for (int halvings = 1; halvings <= 3; halvings++) {
        for (size_t side = 0; side < 2; side++) {
            const double *toward = side ? knot[1].at : knot[-1].at;
            const double part = ldexp(knot->slack[side], -halvings);
            for (size_t axis = 0; axis < 3; axis++) {
                chord[side][axis] = knot->at[axis] + part * (toward[axis] - knot->at[axis]);
            }
        }
        if (detour(chord[0], knot->at, chord[1]) < worth) {
            return false;
        }
        if (is_clear(scene, chord[0], chord[1])) {
            return true;
        }
    }
    return false;
}

static bool cut_corners(spl_cord *cord) {
    const size_t count = cord->knots.count;
    const double worth = CORNER_EXCESS * length_of(cord) / (double)count;
    note_slack(cord);
    for (size_t i = count - 2; i > 0; i--) {
        double chord[2][3];
        if (find_chord(cord->scene, &cord->knots.items[i], worth, chord) &&
            SPL_RESERVE(cord->scene->host, &cord->knots, cord->knots.count + 1)) {
            spl_knot *knot = &cord->knots.items[i];
            memmove(knot + 1, knot, (cord->knots.count++ - i) * sizeof *knot);
            memcpy(knot[0].at, chord[0], sizeof chord[0]);
            memcpy(knot[1].at, chord[1], sizeof chord[1]);
        }
    }
    return cord->knots.count > count;
}

static void drop_knots(spl_cord *cord) {
    spl_knot *knots = cord->knots.items;
    size_t kept = 1;
    for (size_t i = 1; i < cord->knots.count; i++) {
        if (i + 1 == cord->knots.count ||
            !is_clear(cord->scene, knots[kept - 1].at, knots[i + 1].at)) {
            memmove(knots[kept++].at, knots[i].at, sizeof knots->at);
        }
    }
    cord->knots.count = kept;
}

/* Memory is reserved first, so that a failure leaves the route whole. */
static void store(const spl_cord *cord, spl_route *route) {
    spl_scene *scene = cord->scene;
    const size_t count = cord->knots.count;
    if (spl_scene_failed(scene) || !(length_of(cord) < spl_route_cost(route)) ||
        !SPL_RESERVE(scene->host, &route->joints, count) ||
        !SPL_RESERVE(scene->host, &route->states, count * scene->state_size)) {
        return;
    }
    spl_route_clear(route);
    for (size_t i = 0; i < count; i++) {
        const spl_knot *knot = &cord->knots.items[i];
        spl_joint *joint = spl_route_push(route, scene, knot->at);
        if (i + 1 < count) {
            spl_motions(scene, knot[0].at, knot[1].at, &joint->motion, 1);
        }
    }
}

static bool load(spl_cord *cord, const spl_route *route) {
    const spl_scene *scene = cord->scene;
    if (!SPL_RESERVE(scene->host, &cord->knots, route->joints.count)) {
        return false;
    }
    cord->knots.count = route->joints.count;
    for (size_t i = 0; i < route->joints.count; i++) {
        cord->knots.items[i] = (spl_knot){0};
        memcpy(cord->knots.items[i].at, spl_route_state(route, scene, i),
               scene->dimensions * sizeof(double));
    }
    return true;
}

static void run_stage(spl_cord *cord, double held) {
    bool settled = cord->knots.count > 2 && settle(cord, held);
    for (int cuts = 0; cuts < 6 && settled && cut_corners(cord); cuts++) {
        settled = settle(cord, cord->padding);
    }
}

/* Whether a point's route pulls a joint squarely against the edge that it is on. */
static bool rests_on_edge(const spl_scene *scene, const spl_route *route, size_t i) {
    const spl_joint *joint = &route->joints.items[i];
    if (!spl_is_obstacle(joint->obstacle) || scene->dimensions != 3 || scene->body.radius > 0) {
        return false;
    }
    const spl_box *box = &spl_scene_shape(scene, joint->obstacle)->bounds;
    const double *at = spl_route_state(route, scene, i);
    const double *before = spl_route_state(route, scene, i - 1);
    const double *after = spl_route_state(route, scene, i + 1);
    size_t faces = 0;
    double sideways = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        const double pull = (before[axis] - at[axis]) / joint[-1].motion.cost +
                            (after[axis] - at[axis]) / joint->motion.cost;
        if (pull < 0 ? at[axis] > box->max[axis] : at[axis] < box->min[axis]) {
            faces++;
        } else {
            sideways += pull * pull;
        }
    }
    return faces == 2 && sideways < THINNEST * THINNEST;
}

static bool is_taut(const spl_scene *scene, const spl_route *route) {
    for (size_t i = 1; i + 1 < route->joints.count; i++) {
        if (!rests_on_edge(scene, route, i)) {
            return false;
        }
    }
    return true;
}

void spl_tighten(spl_cord *cord, spl_route *route) {
    spl_scene *scene = cord->scene;
    const double length = spl_route_cost(route);
    const double cell = scene->world->sensor_info.resolution;
    const double thinnest = thinnest_padding(scene, length);
    if (is_taut(scene, route) || !load(cord, route)) {
        return;
    }
    cord->padding = spl_max(spl_min(THICKEST * length, cell > 0 ? cell / 8 : INFINITY), thinnest);
    double held = cord->padding;
    while (!spl_scene_halted(scene)) {
        drop_knots(cord);
        run_stage(cord, held);
        store(cord, route);
        if (cord->padding == thinnest) {
            drop_knots(cord);
            store(cord, route);
            break;
        }
        held = cord->padding;
        cord->padding = spl_max(held / THINNING, thinnest);
    }
}

void spl_cord_release(spl_cord *cord) {
    SPL_RELEASE(cord->scene->host, &cord->knots);
    SPL_RELEASE(cord->scene->host, &cord->springs);
}
