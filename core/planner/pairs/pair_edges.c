/* How the pair graph's edges get dearer: from a lower bound to the exact motion, to one that is
 * clear of the known map, to one that the sensor confirms. A blocked motion gives way to the next.
 */
#include "core/planner/pairs/pairs.h"

#include <math.h>

/* An end is the tighter if it has less than this share of the other's room. */
#define TIGHTER 0.9

/* Finding a motion blocked takes about as long as bounding this many pairs. */
#define BLOCKED_WORK 8

/* A motion within this share of its bound will soon be wanted, so it is checked while at hand. */
#define NEARLY_DUE 0.02

/* After this much work a search is in difficulty. */
#define DIFFICULT_WORK 100000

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

static size_t find_motions(spl_pairs *graph, uint32_t edge, spl_motion *motions, size_t capacity) {
    return spl_motions(graph->search.scene, tail_state(graph, edge), head_state(graph, edge),
                       motions, capacity);
}

static void take_motion(spl_pair_motion *exact, const spl_motion *motions, size_t count) {
    exact->motion = exact->rank < count ? motions[exact->rank] : (spl_motion){.cost = INFINITY};
    exact->checked = SPL_NONE;
    exact->stage = SPL_PAIR_EXACT;
}

/* Gives an edge that is only a bound its cheapest motion. False if there is no memory. */
static bool make_exact(spl_pairs *graph, uint32_t edge) {
    uint32_t record = graph->vacancy;
    if (record != SPL_NONE) {
        graph->vacancy = graph->motions.items[record].edge;
    } else if (SPL_PUSH(graph->search.scene->host, &graph->motions)) {
        record = (uint32_t)graph->motions.count - 1;
    } else {
        return false;
    }
    graph->motion_of.items[edge] = record;
    spl_motion motions[2];
    const size_t count = find_motions(graph, edge, motions, 2);
    spl_pair_motion *exact = &graph->motions.items[record];
    exact->edge = edge;
    exact->rank = 0;
    exact->next_cost = count > 1 ? motions[1].cost : INFINITY;
    take_motion(exact, motions, count);
    return true;
}

static void vacate(spl_pairs *graph, uint32_t edge) {
    spl_pair_motion *exact = &graph->motions.items[graph->motion_of.items[edge]];
    exact->stage = SPL_PAIR_VACANT;
    exact->edge = graph->vacancy;
    graph->vacancy = graph->motion_of.items[edge];
    graph->motion_of.items[edge] = SPL_NONE;
}

/* What blocks an edge's motion, as far as the known map or, if asked, the sensor can tell. */
static uint32_t find_blocker(spl_pairs *graph, spl_pair_motion *exact, bool should_sense) {
    const spl_search *search = &graph->search;
    spl_scene *scene = search->scene;
    const uint32_t known = (uint32_t)scene->known.set.shapes.count;
    if (exact->stage != SPL_PAIR_EXACT || (exact->checked == known && !should_sense)) {
        return SPL_CLEAR;
    }
    if (!spl_pairs_pieces(graph, exact)) {
        return SPL_HALTED;
    }
    spl_pair_node *nodes = graph->nodes.items;
    uint32_t met =
        exact->checked == SPL_NONE
            ? spl_leeway_check(scene, &nodes[spl_search_tail(search, exact->edge)].leeway,
                               &nodes[spl_search_head(search, exact->edge)].leeway,
                               !search->backward)
            : spl_scene_check(scene, scene->pieces.items, scene->pieces.count, exact->checked);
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

/* An end can have room, and yet lead only into walls, for a car that cannot reverse. */
static bool target_may_be_a_trap(spl_pairs *graph) {
    spl_scene *scene = graph->search.scene;
    return graph->level == 0 && !graph->query.corridor && spl_pairs_roamed(graph) &&
           scene->world->model.manoeuvres && !spl_can_shuffle(scene, graph->query.start);
}

/* Goes round what blocks an edge's motion, and gives what the edge now costs at least. */
static double give_way(spl_pairs *graph, spl_pair_motion *exact, uint32_t blocker) {
    graph->work += BLOCKED_WORK;
    if (exact->rank++ == 0) {
        exact->motion.cost = exact->next_cost;
    }
    exact->stage = SPL_PAIR_COSTED;
    if (graph->patience > 0 && --graph->patience == 0) {
        graph->search.abandoned = target_is_tighter(graph);
    }
    graph->search.abandoned |= spl_pairs_gave_up(graph);
    spl_pairs_sample(graph, blocker);
    return exact->motion.cost;
}

/* An edge that is wanted although it was blocked is mostly blocked for good. Its other motions are
 * therefore tried at one go, up to the first that the known map allows. */
static void try_the_rest(spl_pairs *graph, spl_pair_motion *exact) {
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = find_motions(graph, exact->edge, motions, SPL_MOTION_LIMIT);
    for (take_motion(exact, motions, count); exact->rank < count;
         take_motion(exact, motions, count)) {
        const uint32_t met = find_blocker(graph, exact, false);
        if (met == SPL_CLEAR) {
            return;
        }
        give_way(graph, exact, met);
    }
}

spl_verdict spl_pairs_verify(spl_graph *view, uint32_t edge) {
    spl_pairs *graph = (spl_pairs *)view;
    spl_search *search = &graph->search;
    if (graph->work > DIFFICULT_WORK && !graph->has_reconsidered) {
        graph->has_reconsidered = true;
        search->abandoned |= !spl_pairs_may_have_way(graph) || target_may_be_a_trap(graph);
    }
    if (spl_scene_halted(search->scene) || search->abandoned) {
        return SPL_EDGE_STOP;
    }
    if (view->edges[edge].to == graph->beyond) {
        return spl_search_raise(search, edge,
                                edge == graph->reserve.horizon
                                    ? spl_pairs_widen(graph)
                                    : spl_pairs_widen_fan(graph, view->edges[edge].from));
    }
    if (graph->motion_of.items[edge] == SPL_NONE && !make_exact(graph, edge)) {
        return SPL_EDGE_STOP;
    }
    spl_pair_motion *exact = &graph->motions.items[graph->motion_of.items[edge]];
    const double bound = view->edges[edge].cost;
    while (exact->motion.cost <= bound * (1 + NEARLY_DUE)) {
        if (exact->stage == SPL_PAIR_COSTED) {
            try_the_rest(graph, exact);
            continue;
        }
        const bool is_due = exact->motion.cost <= bound;
        const uint32_t met = find_blocker(graph, exact, is_due && graph->senses_edges);
        if (met == SPL_HALTED) {
            return SPL_EDGE_STOP;
        }
        if (met == SPL_CLEAR) {
            return is_due ? SPL_EDGE_TRUSTED : spl_search_raise(search, edge, exact->motion.cost);
        }
        give_way(graph, exact, met);
    }
    const double cost = exact->motion.cost;
    if (isinf(cost)) {
        vacate(graph, edge);
    }
    return spl_search_raise(search, edge, cost);
}

/* Withdraws the trusted edges that newly known obstacles block, all at once rather than a path at a
 * time. */
static void recheck_tree(spl_pairs *graph) {
    for (size_t i = 0; i < graph->expanded; i++) {
        const uint32_t edge = spl_search_parent(&graph->search, graph->fans.items[i].node);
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

/* Takes each edge that was ever blocked back to its lower bound. */
static void unblock(spl_pairs *graph) {
    spl_search *search = &graph->search;
    for (uint32_t edge = 0; edge < search->edges.count && !spl_scene_halted(search->scene);
         edge++) {
        const uint32_t record = graph->motion_of.items[edge];
        if (record != SPL_NONE && graph->motions.items[record].rank > 0) {
            vacate(graph, edge);
        } else if (record != SPL_NONE || search->edges.items[edge].cost < INFINITY ||
                   search->edges.items[edge].to == graph->beyond) {
            continue;
        }
        double bound = 0;
        spl_lower_bounds(search->scene, tail_state(graph, edge), 0, head_state(graph, edge), 0, 1,
                         &bound);
        spl_search_change(search, edge, bound);
    }
}

/* An edge that was confirmed is sensed again, when it is next needed, if it passes where obstacles
 * may have appeared. */
void spl_pairs_update(spl_search *search, const spl_change *change) {
    spl_pairs *graph = (spl_pairs *)search;
    spl_scene *scene = search->scene;
    if (change->vanished) {
        unblock(graph);
        spl_pairs_review(graph);
    }
    for (size_t i = 0; i < graph->motions.count && !spl_scene_halted(scene); i++) {
        spl_pair_motion *exact = &graph->motions.items[i];
        if (exact->stage == SPL_PAIR_SENSED && spl_pairs_pieces(graph, exact) &&
            spl_change_touches(change, scene, scene->pieces.items, scene->pieces.count)) {
            exact->stage = SPL_PAIR_EXACT;
        }
    }
}
