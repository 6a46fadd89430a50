/* The loop of Sayre-McCord and Karaman, "Perception-driven sparse graphs for optimal motion
 * planning". More obstacles never make a path cheaper, so the best path among those that are known
 * is the best of all if it is clear. */
#include "core/planner/search/lazy.h"

/* Senses the best path from the start forward, as far as its first blocked edge. */
static spl_collision first_collision(const spl_search *search) {
    if (search->rules->sense_path) {
        return search->rules->sense_path(search->graph);
    }
    spl_collision collision = {.edge = SPL_NONE, .met = SPL_CLEAR};
    for (size_t i = 0; i < search->path.count && collision.met == SPL_CLEAR; i++) {
        collision.edge = search->path.items[i];
        collision.met = search->rules->sense(search->graph, collision.edge);
    }
    return collision;
}

spl_search_result spl_lazy_search(spl_search *search) {
    for (;;) {
        /* 1. Search the graph for its cheapest path. */
        const spl_search_result best = spl_search_run(search);
        if (best.outcome != SPL_FOUND) {
            return best;
        }

        /* 2. Ask the sensor about that path. What it meets joins the known map. */
        const spl_collision collision = first_collision(search);
        if (spl_scene_failed(search->scene)) {
            return (spl_search_result){SPL_OUT_OF_BUDGET, INFINITY, best.lower_bound};
        }

        /* 3. If it is clear, it is the answer. */
        if (collision.met == SPL_CLEAR) {
            return best;
        }

        /* 4. Otherwise grow the graph round the obstacle. */
        search->rules->grow(search->graph, collision);
    }
}
