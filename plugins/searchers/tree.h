/* The tree of settled nodes, and the priority queue of those that could be settled next or more
 * cheaply.
 *
 * As in LPA*, a node's g is the cost at which it was settled, and its rhs the least g of a
 * predecessor plus the cost of the edge from there. An rhs that has risen is not recomputed until
 * its node comes to the top of the queue, so every key is only a lower bound until then.
 */
#ifndef SPL_SEARCHERS_TREE_H
#define SPL_SEARCHERS_TREE_H

#include "core/base/array.h"
#include "plugins/searchers/heap.h"

#include <sparseplan/searcher.h>

#include <math.h>

/* The work, in steps of a few nanoseconds, between asking the host whether to stop. That takes
 * longer than a step, and a limit is still met within microseconds. */
enum { TREE_POLL_STEPS = 2048 };

typedef struct tree_label {
    double g;           /* INFINITY if it is not settled */
    double rhs;         /* a lower bound; off the queue, what an edge must beat to be of use */
    uint32_t parent;    /* the edge that gave g */
    uint32_t rhs_edge;  /* the edge that gave rhs; SPL_NONE if that is yet to be found */
    uint32_t edge_heap; /* in `edge_heaps`; SPL_NONE if it has never needed one */
} tree_label;

/* The edges into a node that has many, by tree_cost_via(), to find the next best quickly. */
typedef struct tree_edge_heap {
    size_t first; /* in `candidates` */
    size_t count;
    size_t capacity;
    bool current; /* if not, it is rebuilt when it is next needed */
} tree_edge_heap;

typedef struct search_tree {
    spl_host *host;
    spl_graph *graph;
    uint32_t edges_seen;
    uint32_t unexpanded; /* a node that was settled as the target, or SPL_NONE */
    double km;           /* D* Lite's k_m: how far heuristics have fallen since keys were exact */
    size_t work;         /* since the host was last asked whether to stop */
    bool stopped;

    SPL_ARRAY(tree_label) labels;
    SPL_ARRAY(heap_entry) queue;   /* has capacity for every node */
    SPL_ARRAY(uint32_t) positions; /* of each node in the queue, or SPL_NONE */
    SPL_ARRAY(uint32_t) orphans;

    /* Only predecessors.h and predecessors.c touch these. */
    SPL_ARRAY(tree_edge_heap) edge_heaps;
    SPL_ARRAY(heap_entry) candidates;
} search_tree;

/* Counts steps of work, and says whether the search may go on. */
static inline bool tree_count_work(search_tree *tree, size_t steps) {
    tree->work += steps;
    if (tree->work > TREE_POLL_STEPS) {
        tree->work = 0;
        tree->stopped = tree->stopped || tree->host->should_stop(tree->host);
    }
    return !tree->stopped;
}

/* The g of the edge's predecessor, plus the edge's cost as it is now. */
static inline double tree_cost_via(const search_tree *tree, uint32_t edge) {
    const spl_edge *ends = &tree->graph->edges[edge];
    return tree->labels.items[ends->from].g + ends->cost;
}

#endif
