/* A random graph that shows itself to a searcher bit by bit, as the planner's do, and judges what
 * the searcher does with it by Dijkstra's algorithm on the whole. */
#ifndef SPL_CLI_CONFORMANCE_PUZZLE_H
#define SPL_CLI_CONFORMANCE_PUZZLE_H

#include "core/cli/conformance/trial.h"

#include <sparseplan/searcher.h>

enum { CLI_PUZZLE_NODES = 80, CLI_PUZZLE_EDGES = 1200 };

/* What makes a puzzle hard, beyond ties, free edges and cycles. */
enum {
    CLI_PUZZLE_LAZY = 1,         /* edges come late, and get dearer when they are verified */
    CLI_PUZZLE_INCONSISTENT = 2, /* its heuristics */
    CLI_PUZZLE_CHANGING = 4,     /* edges change, between searches and during them */
    CLI_PUZZLE_MOVING = 8,       /* the target, and with it the heuristics */
    CLI_PUZZLE_WEIGHTED = 16
};

typedef struct cli_puzzle_node {
    uint32_t id;       /* in the view, or SPL_NONE while it is hidden */
    uint32_t gate_for; /* a dead end's edge, once blocked, shows the late edges of this node */
    double heuristic;
    double settled; /* the cost with which it was last expanded */
} cli_puzzle_node;

typedef struct cli_puzzle_edge {
    uint32_t id;
    uint32_t from;
    uint32_t to;
    double cost;    /* the true one */
    uint32_t steps; /* how often verify() will yet raise it */
    bool late;
    bool trusted;
} cli_puzzle_edge;

typedef struct cli_puzzle {
    spl_graph view; /* first, so that a view is also its puzzle */
    cli_trial *trial;
    unsigned features;
    size_t calls;     /* from the searcher, in this search */
    size_t patience;  /* the call at which the graph says to stop */
    size_t surprises; /* how many more edges may change during this search */

    uint32_t node_count; /* the root is node 0 */
    uint32_t edge_count;
    uint32_t target;
    cli_puzzle_node nodes[CLI_PUZZLE_NODES];
    cli_puzzle_edge edges[CLI_PUZZLE_EDGES];

    uint32_t node_of[CLI_PUZZLE_NODES]; /* by id */
    uint32_t edge_of[CLI_PUZZLE_EDGES];
    spl_node *shown_nodes; /* these two move whenever they grow */
    spl_edge *shown_edges;
    uint32_t changes[CLI_PUZZLE_EDGES];
} cli_puzzle;

/* It has at most half of CLI_PUZZLE_NODES, before its dead ends. */
cli_puzzle *cli_puzzle_create(cli_trial *trial, unsigned features, uint32_t size);
void cli_puzzle_destroy(cli_puzzle *puzzle);

/* Makes the changes that come between two searches. */
void cli_puzzle_change(cli_puzzle *puzzle);

/* Adds the graph to the trial's input. */
void cli_puzzle_describe(const cli_puzzle *puzzle);

/* The true cost from the root to the target. */
double cli_puzzle_answer(const cli_puzzle *puzzle);

#endif
