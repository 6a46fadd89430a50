/* The edges that leave the pair graph's expanded nodes. Each node is bounded against every other,
 * but a pair becomes an edge only when the search comes near to needing it, and few ever do. */
#include "core/geometry/vector.h"
#include "core/planner/pairs/pairs.h"

#include <float.h>

#define USUAL_OFFERS 96

/* What a path costs at least from a fan's node on, as the searcher would key it. */
static inline double estimate(const spl_graph *view, spl_pair_offer offer) {
    return offer.bound + view->weight * view->nodes[offer.to].heuristic;
}

/* Makes edges of the offers from `first` on that are within reach. Gives the least estimate of the
 * rest. */
static double take_up(spl_pairs *graph, spl_pair_fan *fan, size_t first) {
    const spl_graph *view = &graph->search.view;
    spl_pair_offer *offers = fan->offers.items;
    const double reach = fan->reach;
    size_t count = fan->offers.count;
    double least = INFINITY;
    for (size_t i = first; i < count;) {
        const double cost = estimate(view, offers[i]);
        if (cost <= reach) {
            spl_pairs_add_edge(graph, fan->node, offers[i].to, offers[i].bound);
            offers[i] = offers[--count];
        } else {
            least = spl_min(cost, least);
            i++;
        }
    }
    spl_scene_note_pass(graph->search.scene, fan->offers.count - first);
    fan->offers.count = count;
    return least;
}

static void offer_run(spl_pairs *graph, spl_pair_fan *fan, uint32_t first, uint32_t end) {
    const double *bounds =
        spl_pairs_bound(graph, fan->node, true, spl_pair_state(graph, first), end - first);
    const size_t room = fan->offers.count + end - first;
    if (!bounds || !SPL_RESERVE(graph->search.scene->host, &fan->offers,
                                room > USUAL_OFFERS ? room : USUAL_OFFERS)) {
        return;
    }
    spl_pair_offer *offer = &fan->offers.items[fan->offers.count];
    fan->offers.count += end - first;
    graph->work += end - first;
    for (uint32_t to = first; to < end; to++) {
        const double below = spl_min(bounds[to - first] * (1 - FLT_EPSILON), FLT_MAX);
        *offer++ = (spl_pair_offer){to, (float)below};
    }
}

/* The first node from `first` on that a fan may not lead to. */
static uint32_t end_of_run(const spl_pairs *graph, const spl_pair_fan *fan, uint32_t first) {
    const uint32_t barred[] = {fan->node, graph->search.view.root, graph->beyond,
                               graph->goal_is_position ? graph->goal : SPL_NONE};
    uint32_t end = (uint32_t)graph->nodes.count;
    for (size_t i = 0; i < sizeof barred / sizeof *barred; i++) {
        end = barred[i] >= first && barred[i] < end ? barred[i] : end;
    }
    for (uint32_t to = first; graph->query.corridor && to < end; to++) {
        if (!spl_pairs_may_join(graph, fan->node, to)) {
            return to;
        }
    }
    return end;
}

void spl_pairs_offer(spl_pairs *graph, spl_pair_fan *fan) {
    const size_t old = fan->offers.count;
    for (uint32_t first = fan->offered; first < graph->nodes.count; first++) {
        const uint32_t end = end_of_run(graph, fan, first);
        if (end > first) {
            offer_run(graph, fan, first, end);
        }
        first = end;
    }
    spl_scene_note_pass(graph->search.scene, graph->nodes.count - fan->offered);
    fan->offered = (uint32_t)graph->nodes.count;
    spl_pairs_lower_horizon(graph, fan->node, &fan->horizon, take_up(graph, fan, old));
}

static void extend_reach(const spl_pairs *graph, spl_pair_fan *fan, double needed) {
    fan->reach = spl_max(spl_pairs_allowance(graph, fan->cost + needed) - fan->cost, needed);
}

double spl_pairs_widen_fan(spl_pairs *graph, uint32_t node) {
    spl_pair_fan *fan = &graph->fans.items[graph->nodes.items[node].fan];
    extend_reach(graph, fan, graph->search.edges.items[fan->horizon].cost);
    return take_up(graph, fan, 0);
}

/* Fans that an earlier search left are used again, for the sake of their memory. */
static spl_pair_fan *add_fan(spl_pairs *graph, uint32_t node) {
    if (graph->expanded == graph->fans.count) {
        spl_pair_fan *fresh = SPL_PUSH(graph->search.scene->host, &graph->fans);
        if (!fresh) {
            return NULL;
        }
        *fresh = (spl_pair_fan){0};
    }
    graph->nodes.items[node].fan = graph->expanded;
    spl_pair_fan *fan = &graph->fans.items[graph->expanded++];
    fan->node = node;
    fan->offered = 0;
    fan->horizon = SPL_NONE;
    fan->offers.count = 0;
    return fan;
}

bool spl_pairs_expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    (void)edge;
    spl_pairs *graph = (spl_pairs *)view;
    spl_scene *scene = graph->search.scene;
    scene->expansions++;
    if (graph->nodes.items[node].fan != SPL_NONE) {
        graph->fans.items[graph->nodes.items[node].fan].cost = cost;
    } else if (!spl_pairs_is_hub(graph, node)) {
        spl_pair_fan *fan = add_fan(graph, node);
        if (fan) {
            spl_pairs_note_progress(graph, node);
            fan->cost = cost;
            extend_reach(graph, fan, view->weight * view->nodes[node].heuristic);
            spl_pairs_offer(graph, fan);
        }
    }
    return !spl_scene_halted(scene);
}

void spl_pairs_review_fans(spl_pairs *graph) {
    for (size_t i = 0; i < graph->expanded && !spl_scene_halted(graph->search.scene); i++) {
        spl_pair_fan *fan = &graph->fans.items[i];
        fan->reach = -INFINITY;
        spl_pairs_lower_horizon(graph, fan->node, &fan->horizon, take_up(graph, fan, 0));
    }
}
