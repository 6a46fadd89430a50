/* Finding a node's best predecessor again, after its rhs has risen. */
#ifndef SPL_SEARCHERS_PREDECESSORS_H
#define SPL_SEARCHERS_PREDECESSORS_H

#include "plugins/searchers/tree.h"

/* The edge into the node with the least tree_cost_via(), or SPL_NONE if none has a finite one. */
uint32_t predecessors_best(search_tree *tree, uint32_t node);

void predecessors_push(search_tree *tree, tree_edge_heap *in_edges, uint32_t edge, double cost);

/* Must be told whenever tree_cost_via() may have fallen for an edge into the labelled node. */
static inline void predecessors_note(search_tree *tree, const tree_label *label, uint32_t edge,
                                     double cost) {
    if (label->edge_heap != SPL_NONE && cost < INFINITY &&
        tree->edge_heaps.items[label->edge_heap].current) {
        predecessors_push(tree, &tree->edge_heaps.items[label->edge_heap], edge, cost);
    }
}

/* Stops keeping the node's heap up to date, until it is next needed. */
static inline void predecessors_invalidate(search_tree *tree, const tree_label *label) {
    if (label->edge_heap != SPL_NONE) {
        tree->edge_heaps.items[label->edge_heap].current = false;
    }
}

/* Drops every heap, and keeps the memory. */
void predecessors_clear(search_tree *tree);

void predecessors_release(search_tree *tree);

#endif
