/* A random graph that shows itself to a searcher bit by bit, as the planner's do, and checks what
 * the searcher does with it by Dijkstra's algorithm on the whole. */
#ifndef SPL_CLI_CONFORMANCE_RANDOM_GRAPH_H
#define SPL_CLI_CONFORMANCE_RANDOM_GRAPH_H

#include "core/cli/conformance/harness.h"

#include <sparseplan/searcher.h>

enum { CLI_GRAPH_NODES = 80, CLI_GRAPH_EDGES = 1200 };

/* What makes a graph hard, beyond ties, free edges and cycles. */
enum {
    CLI_GRAPH_LAZY = 1,         /* edges are deferred, and cost more once verified */
    CLI_GRAPH_INCONSISTENT = 2, /* its heuristics */
    CLI_GRAPH_CHANGING = 4,     /* edges change, between searches and during them */
    CLI_GRAPH_MOVING = 8,       /* the target, and with it the heuristics */
    CLI_GRAPH_WEIGHTED = 16
};

typedef struct cli_graph_node {
    uint32_t id;      /* in the view, or SPL_NONE while it is hidden */
    uint32_t reveals; /* of a dead end: the node whose deferred edges appear once it is blocked */
    double heuristic;
    double settled; /* the cost with which it was last expanded */
} cli_graph_node;

typedef struct cli_graph_edge {
    uint32_t id;
    uint32_t from;
    uint32_t to;
    double cost;    /* the true one */
    uint32_t steps; /* how often verify() will yet raise it */
    bool deferred;
    bool trusted;
} cli_graph_edge;

typedef struct cli_random_graph {
    spl_graph view; /* first, so that a view is also its graph */
    cli_harness *harness;
    unsigned features;
    size_t calls;        /* from the searcher, in this search */
    size_t stop_at_call; /* the call at which the graph says to stop */
    size_t changes_left; /* how many more edges may change during this search */

    uint32_t node_count; /* the root is node 0 */
    uint32_t edge_count;
    uint32_t target;
    cli_graph_node nodes[CLI_GRAPH_NODES];
    cli_graph_edge edges[CLI_GRAPH_EDGES];

    uint32_t node_of[CLI_GRAPH_NODES]; /* by id */
    uint32_t edge_of[CLI_GRAPH_EDGES];
    spl_node *shown_nodes; /* these two move whenever they grow */
    spl_edge *shown_edges;
    uint32_t changes[CLI_GRAPH_EDGES];
} cli_random_graph;

/* It has at most half of CLI_GRAPH_NODES, before its dead ends. */
cli_random_graph *cli_random_graph_create(cli_harness *harness, unsigned features, uint32_t size);
void cli_random_graph_destroy(cli_random_graph *graph);

/* Makes the changes that come between two searches. */
void cli_random_graph_change(cli_random_graph *graph);

/* Adds the graph to the harness's input. */
void cli_random_graph_describe(const cli_random_graph *graph);

/* The true cost from the root to the target. */
double cli_random_graph_least_cost(const cli_random_graph *graph);

#endif
