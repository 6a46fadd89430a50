/* The tree of settled nodes, and the queue of those that could be settled next or more cheaply.
 *
 * A node's offers are the costs at which edges from settled nodes reach it. Its label keeps the
 * best, which is the `rhs` of LPA*. Offers that get worse are left alone until the node comes to
 * the top of the queue, so every key is only a lower bound until then.
 */
#ifndef SPL_SEARCHERS_TREE_H
#define SPL_SEARCHERS_TREE_H

#include "core/base/array.h"
#include "plugins/searchers/heap.h"

#include <sparseplan/searcher.h>

#include <math.h>

/* Costs that differ by less than this share are equal but for rounding. */
#define TREE_NOISE 1e-12

typedef struct tree_label {
    double cost;      /* at which it is settled; INFINITY if it is not */
    double offer;     /* no offer is lower; off the queue, one must be lower to be of use */
    uint32_t parent;  /* the edge by which it is settled */
    uint32_t via;     /* the edge that made the offer; SPL_NONE if that is yet to be found */
    uint32_t ranking; /* where its tree_ranking is; SPL_NONE if it has never needed one */
} tree_label;

/* A heap of all the offers to a node that has many, so that the next best is found quickly. */
typedef struct tree_ranking {
    size_t first; /* in `offers` */
    size_t count;
    size_t capacity;
    bool current; /* if not, it is made anew when it is next needed */
} tree_ranking;

typedef struct search_tree {
    spl_host *host;
    spl_graph *graph;
    uint32_t edges_seen;
    uint32_t unexpanded; /* a node that was settled as the target, or SPL_NONE */
    double drift;        /* D* Lite's k_m: how far heuristics have fallen since keys were exact */
    size_t work;         /* since the host was last asked whether to stop */
    bool stopped;

    SPL_ARRAY(tree_label) labels;
    SPL_ARRAY(heap_entry) queue; /* has room for every node */
    SPL_ARRAY(uint32_t) places;  /* of each node in the queue, or SPL_NONE */
    SPL_ARRAY(tree_ranking) rankings;
    SPL_ARRAY(heap_entry) offers;
    SPL_ARRAY(uint32_t) orphans;
} search_tree;

/* Counts steps of a few nanoseconds each, and says whether the search may go on. */
static inline bool tree_spend(search_tree *tree, size_t steps) {
    tree->work += steps;
    if (tree->work > 2048) {
        tree->work = 0;
        tree->stopped = tree->stopped || tree->host->should_stop(tree->host);
    }
    return !tree->stopped;
}

/* The edge's offer as it stands now. */
static inline double tree_offer_of(const search_tree *tree, uint32_t edge) {
    const spl_edge *ends = &tree->graph->edges[edge];
    return tree->labels.items[ends->from].cost + ends->cost;
}

/* Adds an offer to a ranking. */
void tree_rank_offer(search_tree *tree, tree_ranking *ranking, uint32_t edge, double offer);

/* The edge that makes the node's best offer now, or SPL_NONE if none makes a finite one. */
uint32_t tree_best_edge(search_tree *tree, uint32_t node);

#endif
