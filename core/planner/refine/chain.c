/* Chains: loading, storing and splicing. */
#include "core/planner/refine/chain.h"

void spl_stop_init(spl_stop *stop, const spl_scene *scene, const double *state) {
    stop->joint = (spl_joint){.obstacle = SPL_CLEAR};
    stop->jam = SPL_CLEAR;
    stop->settled = false;
    memcpy(stop->state, state, scene->state_size * sizeof *state);
}

double spl_stops_cost(const spl_stop *stops, size_t count) {
    double cost = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        cost += stops[i].joint.motion.cost;
    }
    return cost;
}

bool spl_chain_load(spl_chain *chain, const spl_route *route) {
    if (!SPL_RESERVE(chain->scene->host, &chain->stops, route->joints.count)) {
        return false;
    }
    chain->stops.count = route->joints.count;
    for (size_t i = 0; i < route->joints.count; i++) {
        spl_stop *stop = &chain->stops.items[i];
        spl_stop_init(stop, chain->scene, spl_route_state(route, chain->scene, i));
        stop->joint = route->joints.items[i];
    }
    return true;
}

void spl_chain_store(const spl_chain *chain, spl_route *route) {
    const spl_scene *scene = chain->scene;
    const size_t count = chain->stops.count;
    if (spl_stops_cost(chain->stops.items, count) > spl_route_cost(route) ||
        !SPL_RESERVE(scene->host, &route->joints, count) ||
        !SPL_RESERVE(scene->host, &route->states, count * scene->state_size)) {
        return;
    }
    route->joints.count = count;
    route->states.count = count * scene->state_size;
    for (size_t i = 0; i < count; i++) {
        const spl_stop *stop = &chain->stops.items[i];
        route->joints.items[i] = stop->joint;
        memcpy(spl_route_state(route, scene, i), stop->state, scene->state_size * sizeof(double));
    }
}

bool spl_chain_splice(spl_chain *chain, size_t first, size_t last, const spl_stop *stops,
                      size_t count) {
    const size_t after = chain->stops.count - last - 1;
    if (!SPL_RESERVE(chain->scene->host, &chain->stops, first + count + after)) {
        return false;
    }
    spl_stop *items = chain->stops.items;
    memmove(&items[first + count], &items[last + 1], after * sizeof *items);
    memcpy(&items[first], stops, count * sizeof *items);
    chain->stops.count = first + count + after;
    for (size_t i = first; i < first + count; i++) {
        items[i].settled = false;
    }
    return true;
}

static uint32_t confirm(spl_scene *scene, const spl_stop *from, const spl_stop *to,
                        const spl_motion *motion) {
    const uint32_t met = spl_motion_check(scene, from->state, to->state, motion);
    return met != SPL_CLEAR ? met
                            : spl_scene_sense(scene, scene->pieces.items, scene->pieces.count);
}

/* The cheapest motion alone is quicker to find, and mostly settles the matter. */
bool spl_stop_join(spl_scene *scene, spl_stop *from, const spl_stop *to, double budget) {
    spl_motion motions[SPL_REFINE_MOTIONS];
    size_t count = spl_motions(scene, from->state, to->state, motions, 1);
    for (size_t i = 0; i < count && motions[i].cost <= budget && !spl_scene_halted(scene); i++) {
        if (confirm(scene, from, to, &motions[i]) == SPL_CLEAR) {
            from->joint.motion = motions[i];
            from->jam = SPL_CLEAR;
            return true;
        }
        if (i == 0) {
            count = spl_motions(scene, from->state, to->state, motions, SPL_REFINE_MOTIONS);
        }
    }
    return false;
}
