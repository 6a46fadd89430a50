/* The ABI of searchers. A searcher finds the cheapest path in a graph that grows as it is searched
 * and whose edges get dearer when they are looked at. It knows no geometry.
 *
 * The core turns the graph so that every search runs from `root` to `target`. A searcher settles
 * nodes, cheapest first. Before it settles one by an edge it calls verify() on that edge, and
 * afterwards it calls expand() on the node.
 */
#ifndef SPARSEPLAN_SEARCHER_H
#define SPARSEPLAN_SEARCHER_H

#include <sparseplan/plugin.h>

#define SPL_SEARCHER_ABI 1

/* No node, or no edge. */
#define SPL_NONE UINT32_MAX

typedef struct spl_node {
    uint32_t first_out; /* the edges that leave, linked by `next_out` */
    uint32_t first_in;  /* the edges that enter, linked by `next_in` */
    double heuristic;   /* at most the cost from here to the target, but not always consistent */
} spl_node;

typedef struct spl_edge {
    uint32_t from;
    uint32_t to;
    uint32_t next_out;
    uint32_t next_in;
    double cost; /* not negative; a lower bound until it is trusted; infinite when blocked */
} spl_edge;

typedef enum spl_verdict {
    SPL_EDGE_TRUSTED = 0, /* its cost stands */
    SPL_EDGE_RAISED = 1,  /* its cost has risen, perhaps to infinity, and is not trusted yet */
    SPL_EDGE_STOP = 2     /* a limit or a failure ends the search */
} spl_verdict;

/* Nodes and edges are only ever appended, so those beyond the counts that the searcher last saw
 * are new. expand() and verify() may append both, move the arrays, and change other edges. */
typedef struct spl_graph spl_graph;
struct spl_graph {
    size_t size;
    const spl_node *nodes;
    const spl_edge *edges;
    uint32_t node_count;
    uint32_t edge_count;
    uint32_t root;   /* the same until reset() */
    uint32_t target; /* may differ from one search to the next */
    double weight;   /* the path may cost this many times the least; the same until reset() */

    /* Heuristics change only between searches. This is the most by which any has fallen since the
     * last search, and is negative if none has changed at all. */
    double drift;

    /* Edges whose cost has changed, or that are no longer trusted, by other means than their own
     * verify(). The searcher sets `change_count` to 0 once it has taken them in. */
    const uint32_t *changes;
    uint32_t change_count;

    /* Takes the edge one step nearer to its true cost. */
    spl_verdict (*verify)(spl_graph *graph, uint32_t edge);

    /* Says that `node` is settled at `cost` by `edge`, which is SPL_NONE for the root, so that the
     * graph can add what follows from it. Call it every time that a node is settled; for the
     * target it may be left until the target has moved on. False ends the search. */
    bool (*expand)(spl_graph *graph, uint32_t node, uint32_t edge, double cost);
};

typedef enum spl_searched {
    SPL_SEARCH_FOUND = 0,
    SPL_SEARCH_EXHAUSTED = 1,
    SPL_SEARCH_STOPPED = 2 /* by the graph or the host, or after a failure; reset() comes next */
} spl_searched;

enum {
    /* Root the search at the goal, so that it can be kept as the start moves. */
    SPL_SEARCHER_FROM_GOAL = 1
};

/* A session holds one graph's search, and is used by one thread at a time. */
typedef struct spl_searcher {
    spl_plugin plugin;
    uint32_t flags;

    /* After a failure close() is still called, if `*session` was set. */
    bool (*open)(const void *self, spl_host *host, void **session);
    void (*close)(void *session);

    /* The next search is of another graph. */
    void (*reset)(void *session);

    /* Searches the graph, which is that of the last call with its changes, unless reset() came
     * between. A path that is found consists of trusted edges. */
    spl_searched (*search)(void *session, spl_graph *graph);

    /* After a search, the edge by which `node` is settled: SPL_NONE for the root, and for a node
     * that is not settled. */
    uint32_t (*parent)(const void *session, uint32_t node);
} spl_searcher;

#endif
