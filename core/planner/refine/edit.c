/* Dropping waypoints, inserting contacts, and cutting corners. */
#include "core/planner/refine/edit.h"

#include "core/geometry/vector.h"

/* Their multiples spread evenly along a line and over a square, however many are taken. */
#define GOLDEN_RATIO 1.618033988749895
#define PLASTIC_RATIO 1.324717957244746

static bool is_any_pinned(const spl_chain_point *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (points[i].waypoint.pin != SPL_UNPINNED) {
            return true;
        }
    }
    return false;
}

bool spl_drop_waypoints(spl_chain *chain) {
    spl_chain_point *points = chain->points.items;
    const size_t count = chain->points.count;
    size_t kept = 1;
    for (size_t next = 1; next < count; next++) {
        while (kept > 1 && !is_any_pinned(&points[kept - 1], 1) &&
               spl_point_join(chain->robot, &points[kept - 2], &points[next],
                              spl_points_cost(&points[kept - 2], 3) * (1 + SPL_COST_ROUNDING))) {
            kept--;
            points[kept - 1].settled = points[next].settled = false;
        }
        if (kept < next) {
            points[kept] = points[next];
        }
        kept++;
    }
    chain->points.count = kept;
    return kept < count;
}

/* Bounds the cost of going from the first of three points to the last by way of each sample. */
static bool bound_samples(spl_editor *editor, spl_robot *robot, const spl_chain_point *trio) {
    const size_t count = editor->samples.count;
    const double *states = editor->samples.states.items;
    if (count == 0 || !SPL_RESERVE(robot->host, &editor->bounds, 2 * count)) {
        return false;
    }
    double *bounds = editor->bounds.items;
    spl_lower_bounds(robot, trio[0].state, 0, states, robot->state_size, count, bounds);
    spl_lower_bounds(robot, states, robot->state_size, trio[2].state, 0, count, bounds + count);
    for (size_t i = 0; i < count; i++) {
        bounds[i] += bounds[count + i];
    }
    return true;
}

static size_t least_index(const double *values, size_t count) {
    size_t least = 0;
    for (size_t i = 1; i < count; i++) {
        least = values[i] < values[least] ? i : least;
    }
    return least;
}

/* Makes the middle of three points the cheapest sample by which the way is clear. */
static bool find_contact(spl_editor *editor, spl_robot *robot, spl_chain_point *trio,
                         double budget) {
    const spl_samples *samples = &editor->samples;
    double *costs = editor->bounds.items;
    for (size_t i = 0; i < samples->count && !spl_scene_halted(robot->scene); i++) {
        const double *state = &samples->states.items[i * robot->state_size];
        if (costs[i] <= budget) {
            costs[i] = spl_free_cost(robot, trio[0].state, state);
            costs[i] += costs[i] <= budget ? spl_free_cost(robot, state, trio[2].state) : 0;
        }
    }
    for (size_t tries = 0; tries < SPL_CONTACTS_TRIED; tries++) {
        const size_t best = least_index(costs, samples->count);
        if (costs[best] > budget) {
            break;
        }
        costs[best] = INFINITY;
        spl_point_init(&trio[1], robot, &samples->states.items[best * robot->state_size]);
        trio[1].waypoint.contact = samples->contacts.items[best];
        if (!spl_point_join(robot, &trio[0], &trio[1], budget)) {
            continue;
        }
        spl_chain_point arrival;
        spl_point_along(robot, trio, 1, &arrival);
        trio[1].gear = arrival.gear;
        if (spl_point_join(robot, &trio[1], &trio[2], budget - spl_points_cost(trio, 2))) {
            return true;
        }
    }
    return false;
}

/* Tries one waypoint on the sampled obstacle in the place of those between `first` and `last`. */
static bool insert_contact(spl_editor *editor, spl_chain *chain, uint32_t obstacle, size_t first,
                           size_t last) {
    const spl_chain_point *points = chain->points.items;
    const double cost = spl_points_cost(&points[first], last - first + 1);
    spl_chain_point trio[3];
    trio[0] = points[first];
    trio[2] = points[last];
    if (is_any_pinned(&points[first + 1], last - first - 1) ||
        !bound_samples(editor, chain->robot, trio) ||
        !find_contact(editor, chain->robot, trio, cost * (1 + SPL_CONTACT_ALLOWANCE))) {
        return false;
    }
    trio[1].waypoint.obstacle = obstacle;
    spl_slide(&editor->slider, chain, trio, 3, false);
    /* One more waypoint gains nothing yet: it lets its neighbours slide on. */
    const double allowance =
        last == first + 1 ? SPL_CUT_GAIN * chain->tolerance : -chain->tolerance;
    return spl_points_cost(trio, 3) < cost + allowance &&
           spl_chain_splice(chain, first, last, trio, 3);
}

bool spl_insert_contacts(spl_editor *editor, spl_chain *chain) {
    bool changed = false;
    for (size_t i = 0; i + 1 < chain->points.count && !spl_scene_halted(chain->robot->scene); i++) {
        const uint32_t constraint = chain->points.items[i].constraint;
        if (constraint == SPL_CLEAR ||
            !spl_sample_boundary(chain->robot, chain->query, constraint, 0, &editor->samples)) {
            continue;
        }
        if ((i > 0 && insert_contact(editor, chain, constraint, i - 1, i + 1)) ||
            (i + 2 < chain->points.count && insert_contact(editor, chain, constraint, i, i + 2)) ||
            insert_contact(editor, chain, constraint, i, i + 1)) {
            changed = true;
            i++;
        }
    }
    return changed;
}

/* Tries a shortcut past the waypoints from `first` to `last`. It also replaces these parts of the
 * motions into the one and out of the other. */
static bool cut(spl_chain *chain, size_t first, size_t last, double part_in, double part_out) {
    spl_robot *robot = chain->robot;
    const spl_chain_point *in = &chain->points.items[first - 1];
    const spl_chain_point *out = &chain->points.items[last];
    const double replaced = part_in * in->waypoint.motion.cost + in->penalty + out->penalty +
                            spl_points_cost(in + 1, last - first + 1) +
                            part_out * out->waypoint.motion.cost +
                            part_in * in->waypoint.surcharge + part_out * out->waypoint.surcharge;
    const double gain = SPL_CUT_GAIN * chain->tolerance;
    spl_chain_point way[4];
    spl_point_along(robot, in, 1 - part_in, &way[1]);
    spl_point_along(robot, out, part_out, &way[2]);
    if (is_any_pinned(in + 1, last - first + 1) ||
        !spl_point_join(robot, &way[1], &way[2], replaced - gain)) {
        return false;
    }
    way[0] = in[0];
    way[3] = out[1];
    const double budget =
        spl_points_cost(in, last - first + 3) - gain / 2 - spl_points_cost(&way[1], 2);
    return spl_point_join(robot, &way[0], &way[1], budget) &&
           spl_point_join(robot, &way[2], &way[3], budget - spl_points_cost(way, 2)) &&
           spl_chain_splice(chain, first - 1, last + 1, way, 4);
}

void spl_take_shortcuts(spl_chain *chain) {
    const size_t tries = SPL_SHORTCUTS_TRIED * chain->points.count;
    for (size_t k = 1; k <= tries && !spl_scene_halted(chain->robot->scene); k++) {
        /* A place along the chain is counted in motions. */
        const double motions = (double)chain->points.count - 1;
        const double middle = motions * fmod((double)k / PLASTIC_RATIO, 1);
        const double scale = fmod((double)k / (PLASTIC_RATIO * PLASTIC_RATIO), 1);
        const double span = SPL_LEAST_SHORTCUT * pow(2 * motions / SPL_LEAST_SHORTCUT, scale);
        const double from = spl_max(middle - span / 2, 0);
        const double to = spl_min(middle + span / 2, motions);
        const double first = floor(from) + 1;
        const double last = ceil(to) - 1;
        if (first <= last) {
            cut(chain, (size_t)first, (size_t)last, first - from, to - last);
        }
    }
}

static bool cut_somehow(spl_chain *chain, size_t i) {
    const spl_chain_point *point = &chain->points.items[i];
    const bool is_constrained = point[-1].constraint != SPL_CLEAR || point->constraint != SPL_CLEAR;
    const int tries = is_constrained || point->waypoint.obstacle == SPL_CLEAR
                          ? SPL_CUTS_TRIED
                          : SPL_CUTS_TRIED_AT_REST;
    for (int k = 1; k <= tries; k++) {
        const double scale = 1 - (double)k / (tries + 1);
        const double part = fmod(k * GOLDEN_RATIO, 1);
        if (cut(chain, i, i, scale * spl_min(2 * part, 1), scale * spl_min(2 - 2 * part, 1))) {
            return true;
        }
    }
    return false;
}

bool spl_cut_corners(spl_chain *chain) {
    bool changed = false;
    for (size_t i = 1; i + 1 < chain->points.count && !spl_scene_halted(chain->robot->scene); i++) {
        if (cut_somehow(chain, i)) {
            changed = true;
            i++;
        }
    }
    return changed;
}

/* Gives the motion that leaves a point a waypoint half way along. */
static bool split(spl_chain *chain, size_t i) {
    spl_robot *robot = chain->robot;
    const spl_chain_point *from = &chain->points.items[i];
    const double budget = spl_points_cost(from, 2) + SPL_SPLIT_ALLOWANCE * from->waypoint.surcharge;
    spl_chain_point trio[3];
    trio[0] = from[0];
    trio[2] = from[1];
    spl_point_along(robot, from, 0.5, &trio[1]);
    return spl_point_join(robot, &trio[0], &trio[1], budget) &&
           spl_point_join(robot, &trio[1], &trio[2], budget - spl_points_cost(trio, 2)) &&
           spl_chain_splice(chain, i, i + 1, trio, 3);
}

void spl_split_costly_motions(spl_chain *chain, double spacing) {
    const spl_robot *robot = chain->robot;
    for (size_t i = 0; i + 1 < chain->points.count && !spl_scene_halted(robot->scene);) {
        const spl_chain_point *from = &chain->points.items[i];
        const double length = spl_distance(from[0].state, from[1].state, robot->dimensions);
        const bool is_costly = from->waypoint.surcharge > SPL_SPLIT_GAIN * chain->tolerance;
        i += !(is_costly && length > spacing && split(chain, i));
    }
}

void spl_editor_release(spl_editor *editor, spl_host *host) {
    spl_slider_release(&editor->slider, host);
    spl_samples_release(&editor->samples, host);
    SPL_RELEASE(host, &editor->bounds);
}
