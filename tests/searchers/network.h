/* Random graphs on a square of nodes, as a searcher sees them, and Dijkstra's answer for them. */
#ifndef TESTS_SEARCHERS_NETWORK_H
#define TESTS_SEARCHERS_NETWORK_H

#include "tests/support/random.h"

#include <sparseplan/searcher.h>

enum { NETWORK_NODES = 1600, NETWORK_EDGES = 6 * NETWORK_NODES };

typedef struct network {
    spl_graph view; /* first, so that a view is also its network */
    test_random random;
    uint32_t width;
    double floor; /* no edge costs less for each step that it spans; 0 allows free edges */
    bool is_lazy; /* an edge shows only its floor until it is verified */
    size_t expansions;
    size_t calls; /* in this search */

    spl_node nodes[NETWORK_NODES];
    spl_edge edges[NETWORK_EDGES];
    double costs[NETWORK_EDGES]; /* the true ones */
    bool trusted[NETWORK_EDGES];
    uint32_t changes[NETWORK_EDGES];
} network;

/* Neighbours are joined both ways and, in a small square, some other nodes. The root is the first
 * node and the target the last. Release it with free(). */
network *network_create(uint64_t seed, uint32_t width, double floor, bool is_lazy);

/* A small whole number of steps above the floor, so that paths tie, or infinity. */
double network_draw_cost(network *net, uint32_t edge);

void network_set_cost(network *net, uint32_t edge, double cost);

/* Moves the target, and with it the heuristics. */
void network_set_target(network *net, uint32_t node);

double network_least_cost(const network *net);

#endif
