/* What a search has shown about its corridor. */
#include "core/planner/graphs/contact/corridor_report.h"

static bool stayed_near_root(const spl_candidates *candidates) {
    const spl_contact_nodes *nodes = candidates->nodes;
    const double *root = nodes->search.backward ? nodes->query.goal : nodes->query.start;
    for (size_t i = 0; i < candidates->expanded; i++) {
        const double *state = spl_node_state(nodes, candidates->expansions.items[i].node);
        if (spl_distance(state, root, 2) > nodes->corridor->width) {
            return false;
        }
    }
    return true;
}

/* Nothing tells at which of its ends a motion loses, so a waypoint is blamed for both of its own.
 */
static double worst_loss(const spl_contact_nodes *nodes) {
    const spl_search *search = &nodes->search;
    const spl_corridor *corridor = nodes->corridor;
    double worst = -INFINITY;
    double place = 0;
    double along = 0;
    double last_loss = 0;
    for (size_t i = 0; i <= search->path.count; i++) {
        double loss = 0;
        double next = along;
        if (i < search->path.count) {
            const uint32_t edge = search->path.items[i];
            next = nodes->all.items[spl_search_head(search, edge)].position.along;
            loss = search->edges.items[edge].cost / search->robot->info->cost_per_length -
                   (next - along) - (i == 0 ? corridor->penalties[0] : 0) -
                   (i + 1 == search->path.count ? corridor->penalties[1] : 0);
        }
        if (last_loss + loss > worst) {
            worst = last_loss + loss;
            place = along;
        }
        last_loss = loss;
        along = next;
    }
    return place;
}

void spl_corridor_report(const spl_candidates *candidates, spl_contact_report *report) {
    report->is_boxed_in = report->result.outcome == SPL_EXHAUSTED && stayed_near_root(candidates);
    report->worst_loss = report->result.outcome == SPL_FOUND ? worst_loss(candidates->nodes) : 0;
}
