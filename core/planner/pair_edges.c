/* How the pair graph's edges get dearer: from a lower bound to the exact motion, to one that is
 * clear of the known map, to one that the sensor confirms. A blocked motion gives way to the next.
 */
#include "core/planner/pairs.h"

#include <math.h>

/* An end is the tighter if it has less than this share of the other's room. */
#define TIGHTER 0.9

/* Finding a motion blocked takes about as long as adding this many edges. */
#define BLOCKED_WORK 8

static const double *tail_state(const spl_pairs *graph, uint32_t edge) {
    return spl_pair_state(graph, spl_search_tail(&graph->search, edge));
}

static const double *head_state(const spl_pairs *graph, uint32_t edge) {
    return spl_pair_state(graph, spl_search_head(&graph->search, edge));
}

bool spl_pairs_pieces(spl_pairs *graph, const spl_pair_motion *exact) {
    return spl_motion_pieces(graph->search.scene, tail_state(graph, exact->edge),
                             head_state(graph, exact->edge), &exact->motion);
}

/* Gives the edge the motion of its rank, and returns the cost: infinite if they have run out. */
static double take_motion(spl_pairs *graph, spl_pair_motion *exact) {
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count =
        exact->rank >= SPL_MOTION_LIMIT
            ? 0
            : spl_motions(graph->search.scene, tail_state(graph, exact->edge),
                          head_state(graph, exact->edge), motions, exact->rank + 1U);
    exact->motion = count > exact->rank ? motions[exact->rank] : (spl_motion){.cost = INFINITY};
    exact->checked = SPL_NONE;
    exact->stage = SPL_PAIR_EXACT;
    return exact->motion.cost;
}

/* What blocks an edge's motion, as far as the known map or, if asked, the sensor can tell. */
static uint32_t find_blocker(spl_pairs *graph, spl_pair_motion *exact, bool should_sense) {
    spl_scene *scene = graph->search.scene;
    const uint32_t known = (uint32_t)scene->known.set.shapes.count;
    if (exact->stage != SPL_PAIR_EXACT || (exact->checked == known && !should_sense)) {
        return SPL_CLEAR;
    }
    if (!spl_pairs_pieces(graph, exact)) {
        return SPL_HALTED;
    }
    uint32_t met = spl_scene_check(scene, scene->pieces.items, scene->pieces.count,
                                   exact->checked == SPL_NONE ? 0 : exact->checked);
    exact->checked = known;
    if (met == SPL_CLEAR && should_sense) {
        met = spl_scene_sense(scene, scene->pieces.items, scene->pieces.count);
        exact->stage = met == SPL_CLEAR ? SPL_PAIR_SENSED : SPL_PAIR_EXACT;
    }
    return met;
}

/* A search toward a tight end floods the open space first. One from it is soon out, or soon over.
 */
static bool target_is_tighter(spl_pairs *graph) {
    spl_scene *scene = graph->search.scene;
    const double start = spl_end_room(scene, graph->query.start, false);
    const double goal = graph->goal_is_position ? 1 : spl_end_room(scene, graph->query.goal, true);
    return graph->search.backward ? start < TIGHTER * goal : goal < TIGHTER * start;
}

/* Moves a blocked edge on to its next motion, whose cost it gives, and goes round the blocker. */
static double give_way(spl_pairs *graph, spl_pair_motion *exact, uint32_t blocker) {
    exact->rank++;
    graph->work += BLOCKED_WORK;
    if (graph->patience > 0 && --graph->patience == 0) {
        graph->search.abandoned = target_is_tighter(graph);
    }
    graph->search.abandoned |= spl_pairs_gave_up(graph);
    const double cost = take_motion(graph, exact);
    spl_pairs_sample(graph, blocker);
    return cost;
}

spl_verdict spl_pairs_verify(spl_graph *view, uint32_t edge) {
    spl_pairs *graph = (spl_pairs *)view;
    spl_search *search = &graph->search;
    if (spl_scene_halted(search->scene) || search->abandoned) {
        return SPL_EDGE_STOP;
    }
    if (edge == graph->reserve.horizon) {
        return spl_search_raise(search, edge, spl_pairs_widen(graph));
    }
    if (graph->motion_of.items[edge] == SPL_NONE) {
        spl_pair_motion *exact = SPL_PUSH(search->scene->host, &graph->motions);
        if (!exact) {
            return SPL_EDGE_STOP;
        }
        graph->motion_of.items[edge] = (uint32_t)graph->motions.count - 1;
        *exact = (spl_pair_motion){.edge = edge};
        take_motion(graph, exact);
    }
    spl_pair_motion *exact = &graph->motions.items[graph->motion_of.items[edge]];
    double cost = exact->motion.cost;
    while (cost <= view->edges[edge].cost) {
        const uint32_t met = find_blocker(graph, exact, graph->senses_edges);
        if (met == SPL_CLEAR || met == SPL_HALTED) {
            return met == SPL_CLEAR ? SPL_EDGE_TRUSTED : SPL_EDGE_STOP;
        }
        cost = give_way(graph, exact, met);
    }
    return spl_search_raise(search, edge, cost);
}

/* Withdraws the trusted edges that newly known obstacles block, all at once rather than a path at a
 * time. */
static void recheck_tree(spl_pairs *graph) {
    for (size_t i = 0; i < graph->expanded.count; i++) {
        const uint32_t edge = spl_search_parent(&graph->search, graph->expanded.items[i]);
        if (edge >= graph->motion_of.count || graph->motion_of.items[edge] == SPL_NONE) {
            continue;
        }
        spl_pair_motion *exact = &graph->motions.items[graph->motion_of.items[edge]];
        const uint32_t met = find_blocker(graph, exact, false);
        if (met != SPL_CLEAR) {
            spl_search_change(&graph->search, edge, give_way(graph, exact, met));
        }
    }
}

bool spl_pairs_confirm(spl_pairs *graph) {
    spl_search *search = &graph->search;
    for (size_t i = 0; i < search->path.count; i++) {
        const uint32_t edge = search->path.items[i];
        if (graph->motion_of.items[edge] == SPL_NONE) {
            spl_host *host = search->scene->host;
            return host->fail(host, SPL_PLUGIN_ERROR, NULL,
                              "searcher %s: its path has an edge that it never verified",
                              search->scene->world->info.searcher);
        }
        spl_pair_motion *exact = &graph->motions.items[graph->motion_of.items[edge]];
        const uint32_t met = find_blocker(graph, exact, true);
        if (met != SPL_CLEAR) {
            spl_search_change(search, edge, give_way(graph, exact, met));
            recheck_tree(graph);
            return false;
        }
    }
    return true;
}

/* An edge that was ever blocked starts again from its cheapest motion when obstacles go, and one
 * that was confirmed is sensed again, when it is next needed, if it passes where they may be. */
void spl_pairs_update(spl_search *search, const spl_change *change) {
    spl_pairs *graph = (spl_pairs *)search;
    spl_scene *scene = search->scene;
    for (size_t i = 0; i < graph->motions.count && !spl_scene_halted(scene); i++) {
        spl_pair_motion *exact = &graph->motions.items[i];
        if (change->vanished && exact->rank > 0) {
            exact->rank = 0;
            spl_search_change(search, exact->edge, take_motion(graph, exact));
        } else if (exact->stage == SPL_PAIR_SENSED && spl_pairs_pieces(graph, exact) &&
                   spl_change_touches(change, scene, scene->pieces.items, scene->pieces.count)) {
            exact->stage = SPL_PAIR_EXACT;
        }
    }
    if (change->vanished) {
        spl_pairs_review(graph);
    }
}
