/* Dropping joints, seating them on obstacles, and cutting corners. */
#include "core/planner/refine/edit.h"

#include "core/geometry/vector.h"

/* Costs that differ by less than this part are equal but for rounding. */
#define ROUNDING 1e-13

/* How many of an obstacle's boundary states are tried as the seat of a joint. */
#define SEATS 8

/* A new seat is only a sample. It may add this part to its motions' cost until it has slid. */
#define SEAT_ALLOWANCE 0.1

/* A shortcut adds a joint, so it must gain this many times the tolerance. */
#define CUT_GAIN 50

/* How many shortcuts are tried past a joint, longest first. */
#define CUTS 24
#define GOLDEN_RATIO 1.618033988749895

bool spl_drop_joints(spl_chain *chain) {
    spl_stop *stops = chain->stops.items;
    const size_t count = chain->stops.count;
    size_t kept = 1;
    for (size_t next = 1; next < count; next++) {
        while (kept > 1 && spl_stop_join(chain->scene, &stops[kept - 2], &stops[next],
                                         spl_stops_cost(&stops[kept - 2], 3) * (1 + ROUNDING))) {
            kept--;
            stops[kept - 1].settled = stops[next].settled = false;
        }
        if (kept < next) {
            stops[kept] = stops[next];
        }
        kept++;
    }
    chain->stops.count = kept;
    return kept < count;
}

/* Bounds the cost of going from the first of three stops to the last by way of each sample. */
static bool bound_samples(spl_editor *editor, spl_scene *scene, const spl_stop *trio) {
    const size_t count = editor->samples.count;
    const double *states = editor->samples.states.items;
    if (count == 0 || !SPL_RESERVE(scene->host, &editor->bounds, 2 * count)) {
        return false;
    }
    double *bounds = editor->bounds.items;
    spl_lower_bounds(scene, trio[0].state, 0, states, scene->state_size, count, bounds);
    spl_lower_bounds(scene, states, scene->state_size, trio[2].state, 0, count, bounds + count);
    for (size_t i = 0; i < count; i++) {
        bounds[i] += bounds[count + i];
    }
    return true;
}

static double least_cost(spl_scene *scene, const double *from, const double *to) {
    spl_motion motion;
    return spl_motions(scene, from, to, &motion, 1) ? motion.cost : INFINITY;
}

static size_t least_index(const double *values, size_t count) {
    size_t least = 0;
    for (size_t i = 1; i < count; i++) {
        least = values[i] < values[least] ? i : least;
    }
    return least;
}

/* Makes the middle of three stops the cheapest sample by which the way is clear. */
static bool find_seat(spl_editor *editor, spl_scene *scene, spl_stop *trio, double budget) {
    const spl_samples *samples = &editor->samples;
    double *costs = editor->bounds.items;
    for (size_t i = 0; i < samples->count && !spl_scene_halted(scene); i++) {
        const double *state = &samples->states.items[i * scene->state_size];
        if (costs[i] <= budget) {
            costs[i] = least_cost(scene, trio[0].state, state);
            costs[i] += costs[i] <= budget ? least_cost(scene, state, trio[2].state) : 0;
        }
    }
    for (size_t tries = 0; tries < SEATS; tries++) {
        const size_t best = least_index(costs, samples->count);
        if (costs[best] > budget) {
            break;
        }
        costs[best] = INFINITY;
        spl_stop_init(&trio[1], scene, &samples->states.items[best * scene->state_size]);
        trio[1].joint.contact = samples->contacts.items[best];
        if (spl_stop_join(scene, &trio[0], &trio[1], budget) &&
            spl_stop_join(scene, &trio[1], &trio[2], budget - trio[0].joint.motion.cost)) {
            return true;
        }
    }
    return false;
}

/* Tries one joint on the sampled obstacle in the place of those between `first` and `last`. */
static bool seat(spl_editor *editor, spl_chain *chain, uint32_t obstacle, size_t first,
                 size_t last) {
    const spl_stop *stops = chain->stops.items;
    const double cost = spl_stops_cost(&stops[first], last - first + 1);
    spl_stop trio[3];
    trio[0] = stops[first];
    trio[2] = stops[last];
    if (!bound_samples(editor, chain->scene, trio) ||
        !find_seat(editor, chain->scene, trio, cost * (1 + SEAT_ALLOWANCE))) {
        return false;
    }
    trio[1].joint.obstacle = obstacle;
    spl_slide(&editor->slider, chain, trio, 3, false);
    /* One more joint gains nothing yet: it lets its neighbours slide on. */
    const double allowance = last == first + 1 ? CUT_GAIN * chain->tolerance : -chain->tolerance;
    return spl_stops_cost(trio, 3) < cost + allowance &&
           spl_chain_splice(chain, first, last, trio, 3);
}

bool spl_seat_joints(spl_editor *editor, spl_chain *chain) {
    bool changed = false;
    for (size_t i = 0; i + 1 < chain->stops.count && !spl_scene_halted(chain->scene); i++) {
        const uint32_t jam = chain->stops.items[i].jam;
        if (jam == SPL_CLEAR ||
            !spl_sample_boundary(chain->scene, chain->query, jam, 0, &editor->samples)) {
            continue;
        }
        if ((i > 0 && seat(editor, chain, jam, i - 1, i + 1)) ||
            (i + 2 < chain->stops.count && seat(editor, chain, jam, i, i + 2)) ||
            seat(editor, chain, jam, i, i + 1)) {
            changed = true;
            i++;
        }
    }
    return changed;
}

static void stop_along(const spl_scene *scene, const spl_stop *from, double fraction,
                       spl_stop *stop) {
    double state[SPL_STATE_LIMIT];
    scene->world->model.state_at(scene->world->model_self, from[0].state, from[1].state,
                                 &from->joint.motion, fraction, state);
    spl_stop_init(stop, scene, state);
}

/* Tries a shortcut past joint `i`, which spares these parts of its two motions. */
static bool cut(spl_chain *chain, size_t i, double part_in, double part_out) {
    spl_scene *scene = chain->scene;
    const spl_stop *old = &chain->stops.items[i - 1];
    const double in = part_in * old[0].joint.motion.cost;
    const double out = part_out * old[1].joint.motion.cost;
    const double gain = CUT_GAIN * chain->tolerance;
    spl_stop way[4];
    stop_along(scene, &old[0], 1 - part_in, &way[1]);
    stop_along(scene, &old[1], part_out, &way[2]);
    if (!spl_stop_join(scene, &way[1], &way[2], in + out - gain)) {
        return false;
    }
    way[0] = old[0];
    way[3] = old[2];
    const double budget = spl_stops_cost(old, 3) - gain / 2 - way[1].joint.motion.cost;
    return spl_stop_join(scene, &way[0], &way[1], budget) &&
           spl_stop_join(scene, &way[2], &way[3], budget - way[0].joint.motion.cost) &&
           spl_chain_splice(chain, i - 1, i + 1, way, 4);
}

/* A joint that rests on its obstacle with nothing else in the way seldom has a corner to cut. */
static bool cut_somehow(spl_chain *chain, size_t i) {
    const spl_stop *stop = &chain->stops.items[i];
    const bool is_jammed = stop[-1].jam != SPL_CLEAR || stop->jam != SPL_CLEAR;
    const int tries = is_jammed || stop->joint.obstacle == SPL_CLEAR ? CUTS : 2;
    for (int k = 1; k <= tries; k++) {
        const double scale = 1 - (double)k / (tries + 1);
        const double part = fmod(k * GOLDEN_RATIO, 1);
        if (cut(chain, i, scale * spl_min(2 * part, 1), scale * spl_min(2 - 2 * part, 1))) {
            return true;
        }
    }
    return false;
}

bool spl_cut_corners(spl_chain *chain) {
    bool changed = false;
    for (size_t i = 1; i + 1 < chain->stops.count && !spl_scene_halted(chain->scene); i++) {
        if (cut_somehow(chain, i)) {
            changed = true;
            i++;
        }
    }
    return changed;
}

void spl_editor_release(spl_editor *editor, spl_host *host) {
    spl_slider_release(&editor->slider, host);
    spl_samples_release(&editor->samples, host);
    SPL_RELEASE(host, &editor->bounds);
}
