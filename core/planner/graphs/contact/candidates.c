/* Candidate edges, and when they become edges. */
#include "core/planner/graphs/contact/candidates.h"

#include "core/geometry/vector.h"

#include <float.h>

void spl_candidates_reset(spl_candidates *self) { self->expansion_of.count = self->expanded = 0; }

void spl_candidates_release(spl_candidates *self, spl_host *host) {
    for (size_t i = 0; i < self->expansions.count; i++) {
        SPL_RELEASE(host, &self->expansions.items[i].candidates);
    }
    SPL_RELEASE(host, &self->expansions);
    SPL_RELEASE(host, &self->expansion_of);
}

/* Makes edges of the candidates from `first` on that are within reach. Gives the least estimate of
 * the rest, as the searcher would key it. */
static double make_edges(spl_search *search, spl_expansion *from, size_t first) {
    const spl_graph *view = &search->view;
    spl_candidate *candidates = from->candidates.items;
    const double reach = from->reach;
    size_t count = from->candidates.count;
    double least = INFINITY;
    for (size_t i = first; i < count;) {
        const spl_candidate next = candidates[i];
        const double estimate = next.bound + view->weight * view->nodes[next.to].heuristic;
        if (estimate <= reach) {
            spl_search_add_edge(search, from->node, next.to, next.bound, SPL_NONE);
            candidates[i] = candidates[--count];
        } else {
            least = spl_min(estimate, least);
            i++;
        }
    }
    spl_scene_note_pass(search->scene, from->candidates.count - first);
    from->candidates.count = count;
    return least;
}

/* Adds the nodes from `first` up to `end` as candidates. */
static void add_run(spl_candidates *self, spl_expansion *from, uint32_t first, uint32_t end) {
    spl_contact_nodes *nodes = self->nodes;
    const double *bounds =
        spl_nodes_bound(nodes, from->node, true, spl_node_state(nodes, first), end - first);
    const size_t wanted = from->candidates.count + end - first;
    if (!bounds || !SPL_RESERVE(nodes->search.scene->host, &from->candidates,
                                wanted > SPL_USUAL_CANDIDATES ? wanted : SPL_USUAL_CANDIDATES)) {
        return;
    }
    spl_candidate *next = &from->candidates.items[from->candidates.count];
    from->candidates.count = wanted;
    self->made += end - first;
    for (uint32_t to = first; to < end; to++) {
        const double below = spl_min(bounds[to - first] * (1 - FLT_EPSILON), FLT_MAX);
        *next++ = (spl_candidate){to, (float)below};
    }
}

/* The first node from `first` on that `from` may not lead to. */
static uint32_t end_of_run(const spl_contact_nodes *nodes, uint32_t from, uint32_t first) {
    const uint32_t barred[] = {from, nodes->search.view.root, nodes->placeholder, nodes->hub};
    uint32_t end = (uint32_t)nodes->all.count;
    for (size_t i = 0; i < sizeof barred / sizeof *barred; i++) {
        end = barred[i] >= first && barred[i] < end ? barred[i] : end;
    }
    return end;
}

/* Makes candidates of the nodes that are new to an expansion. */
static void catch_up(spl_candidates *self, spl_expansion *from) {
    spl_contact_nodes *nodes = self->nodes;
    const size_t old = from->candidates.count;
    for (uint32_t first = from->seen; first < nodes->all.count; first++) {
        const uint32_t end = end_of_run(nodes, from->node, first);
        if (end > first) {
            add_run(self, from, first, end);
        }
        first = end;
    }
    spl_scene_note_pass(nodes->search.scene, nodes->all.count - from->seen);
    from->seen = (uint32_t)nodes->all.count;
    spl_nodes_defer(nodes, from->node, &from->deferral, make_edges(&nodes->search, from, old));
}

void spl_candidates_join(spl_candidates *self, uint32_t first) {
    spl_contact_nodes *nodes = self->nodes;
    if (first == nodes->all.count) {
        return;
    }
    spl_nodes_set_heuristics(nodes, first, (uint32_t)nodes->all.count);
    for (size_t i = 0; i < self->expanded && !spl_scene_halted(nodes->search.scene); i++) {
        catch_up(self, &self->expansions.items[i]);
    }
}

static void extend_reach(const spl_contact_nodes *nodes, spl_expansion *from, double needed) {
    from->reach = spl_max(spl_nodes_lookahead(nodes, from->cost + needed) - from->cost, needed);
}

double spl_candidates_resume(spl_candidates *self, uint32_t node) {
    spl_search *search = &self->nodes->search;
    spl_expansion *from = &self->expansions.items[self->expansion_of.items[node]];
    extend_reach(self->nodes, from, search->edges.items[from->deferral].cost);
    return make_edges(search, from, 0);
}

/* NULL if there is no memory. */
static spl_expansion *add_expansion(spl_candidates *self, uint32_t node) {
    spl_host *host = self->nodes->search.scene->host;
    if (!SPL_RESERVE(host, &self->expansion_of, self->nodes->all.count) ||
        !SPL_RESERVE(host, &self->expansions, (size_t)self->expanded + 1)) {
        return NULL;
    }
    while (self->expansion_of.count <= node) {
        self->expansion_of.items[self->expansion_of.count++] = SPL_NONE;
    }
    if (self->expanded == self->expansions.count) {
        self->expansions.items[self->expansions.count++] = (spl_expansion){0};
    }
    self->expansion_of.items[node] = self->expanded;
    spl_expansion *added = &self->expansions.items[self->expanded++];
    added->node = node;
    added->seen = 0;
    added->deferral = SPL_NONE;
    added->candidates.count = 0;
    return added;
}

void spl_candidates_expand(spl_candidates *self, uint32_t node, double cost) {
    spl_contact_nodes *nodes = self->nodes;
    const spl_graph *view = &nodes->search.view;
    if (node < self->expansion_of.count && self->expansion_of.items[node] != SPL_NONE) {
        self->expansions.items[self->expansion_of.items[node]].cost = cost;
        return;
    }
    spl_expansion *from = node == nodes->hub ? NULL : add_expansion(self, node);
    if (from) {
        from->cost = cost;
        extend_reach(nodes, from, view->weight * view->nodes[node].heuristic);
        catch_up(self, from);
    }
}

void spl_candidates_review(spl_candidates *self) {
    spl_contact_nodes *nodes = self->nodes;
    for (size_t i = 0; i < self->expanded && !spl_scene_halted(nodes->search.scene); i++) {
        spl_expansion *from = &self->expansions.items[i];
        from->reach = -INFINITY;
        spl_nodes_defer(nodes, from->node, &from->deferral, make_edges(&nodes->search, from, 0));
    }
}
