/* Finding a node's best offer, after the one that it had has got worse. */
#include "plugins/searchers/tree.h"

/* A node with no more edges in than this is quicker to scan than to rank. */
enum { FEW_EDGES = 8 };

void tree_rank_offer(search_tree *tree, tree_ranking *ranking, uint32_t edge, double offer) {
    /* Starting afresh, at twice the size, also sheds the offers that are out of date. */
    ranking->current = ranking->count < ranking->capacity;
    if (ranking->current) {
        heap_raise(tree->offers.items + ranking->first, NULL, ranking->count++,
                   (heap_entry){heap_key(offer), edge});
    }
}

static tree_ranking *ranking_of(search_tree *tree, uint32_t node) {
    tree_label *label = &tree->labels.items[node];
    if (label->ranking == SPL_NONE) {
        tree_ranking *ranking = SPL_PUSH(tree->host, &tree->rankings);
        if (!ranking) {
            return NULL;
        }
        *ranking = (tree_ranking){0};
        label->ranking = (uint32_t)(tree->rankings.count - 1);
    }
    return &tree->rankings.items[label->ranking];
}

/* Gathers the node's offers beyond the end of `offers`, and moves them to its old place if they
 * fit. The room to spare is in proportion to the scan, whose cost later offers thus pay off. */
static bool gather(search_tree *tree, uint32_t node, tree_ranking *ranking) {
    const spl_edge *edges = tree->graph->edges;
    const size_t end = tree->offers.count;
    size_t count = 0;
    size_t degree = 0;
    for (uint32_t e = tree->graph->nodes[node].first_in; e != SPL_NONE; e = edges[e].next_in) {
        if (!SPL_RESERVE(tree->host, &tree->offers, end + 3 * ++degree) || !tree_spend(tree, 2)) {
            return false;
        }
        const double offer = tree_offer_of(tree, e);
        tree->offers.items[end + count] = (heap_entry){heap_key(offer), e};
        count += offer < INFINITY;
    }
    if (count + degree / 2 < ranking->capacity) {
        memcpy(tree->offers.items + ranking->first, tree->offers.items + end,
               count * sizeof(heap_entry));
    } else {
        ranking->first = end;
        ranking->capacity =
            count + degree > ranking->capacity * 3 / 2 ? count + degree : 3 * degree;
        tree->offers.count += ranking->capacity;
    }
    ranking->count = count;
    ranking->current = true;
    heap_entry *heap = tree->offers.items + ranking->first;
    for (size_t place = count / 2; place-- > 0;) {
        heap_sink(heap, count, NULL, place, heap[place]);
    }
    return true;
}

/* Brings the top of the ranking up to date. An offer that got better was added again. */
static uint32_t best_ranked(search_tree *tree, tree_ranking *ranking) {
    heap_entry *heap = tree->offers.items + ranking->first;
    while (ranking->count > 0 && tree_spend(tree, 4)) {
        const uint32_t edge = heap_id(heap[0]);
        const double offer = tree_offer_of(tree, edge);
        if (heap_key(offer) <= heap[0].key) {
            return edge;
        }
        const heap_entry moved =
            offer < INFINITY ? (heap_entry){heap_key(offer), edge} : heap[--ranking->count];
        heap_sink(heap, ranking->count, NULL, 0, moved);
    }
    return SPL_NONE;
}

uint32_t tree_best_edge(search_tree *tree, uint32_t node) {
    const uint32_t known = tree->labels.items[node].ranking;
    if (known != SPL_NONE && tree->rankings.items[known].current) {
        return best_ranked(tree, &tree->rankings.items[known]);
    }
    uint32_t best = SPL_NONE;
    double least = INFINITY;
    uint32_t edge = tree->graph->nodes[node].first_in;
    for (size_t i = 0; i < FEW_EDGES && edge != SPL_NONE; i++) {
        const double offer = tree_offer_of(tree, edge);
        best = offer < least ? edge : best;
        least = offer < least ? offer : least;
        edge = tree->graph->edges[edge].next_in;
    }
    if (edge == SPL_NONE) {
        return best;
    }
    tree_ranking *ranking = ranking_of(tree, node);
    if (!ranking || !gather(tree, node, ranking)) {
        tree->stopped = true;
        return SPL_NONE;
    }
    return best_ranked(tree, ranking);
}
