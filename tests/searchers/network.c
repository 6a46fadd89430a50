/* Random graphs, and Dijkstra's algorithm. */
#include "tests/searchers/network.h"

#include <math.h>
#include <stdlib.h>

/* A search that makes this many calls is taken never to end. */
enum { CALL_LIMIT = 1000000 };

static double floor_between(const network *net, uint32_t a, uint32_t b) {
    return net->floor * (abs((int)(a % net->width) - (int)(b % net->width)) +
                         abs((int)(a / net->width) - (int)(b / net->width)));
}

static spl_verdict verify(spl_graph *view, uint32_t edge) {
    network *net = (network *)view;
    if (++net->calls > CALL_LIMIT) {
        return SPL_EDGE_STOP;
    }
    net->trusted[edge] = net->edges[edge].cost == net->costs[edge];
    net->edges[edge].cost = net->costs[edge];
    return net->trusted[edge] ? SPL_EDGE_TRUSTED : SPL_EDGE_RAISED;
}

static bool expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    (void)node, (void)edge, (void)cost;
    network *net = (network *)view;
    net->expansions++;
    return ++net->calls <= CALL_LIMIT;
}

double network_draw_cost(network *net, uint32_t edge) {
    const int extra = test_integer(&net->random, -3, 4);
    const spl_edge *ends = &net->edges[edge];
    return extra == 4 ? INFINITY : floor_between(net, ends->from, ends->to) + fmax(extra, 0);
}

void network_set_cost(network *net, uint32_t edge, double cost) {
    spl_edge *shown = &net->edges[edge];
    net->costs[edge] = cost;
    net->trusted[edge] = false;
    shown->cost = net->is_lazy ? floor_between(net, shown->from, shown->to) : cost;
    net->changes[net->view.change_count++] = edge;
}

static void add_edge(network *net, uint32_t from, uint32_t to) {
    const uint32_t edge = net->view.edge_count++;
    net->edges[edge] = (spl_edge){from, to, net->nodes[from].first_out, net->nodes[to].first_in, 0};
    net->nodes[from].first_out = net->nodes[to].first_in = edge;
    network_set_cost(net, edge, network_draw_cost(net, edge));
}

void network_set_target(network *net, uint32_t node) {
    net->view.target = node;
    for (uint32_t i = 0; i < net->view.node_count; i++) {
        const double heuristic = floor_between(net, i, node);
        net->view.drift = fmax(net->view.drift, fmax(net->nodes[i].heuristic - heuristic, 0));
        net->nodes[i].heuristic = heuristic;
    }
}

network *network_create(uint64_t seed, uint32_t width, double floor, bool is_lazy) {
    network *net = calloc(1, sizeof *net);
    if (!net) {
        abort();
    }
    const uint32_t count = width * width;
    net->random.state = seed;
    net->width = width;
    net->floor = floor;
    net->is_lazy = is_lazy;
    net->view = (spl_graph){.size = sizeof net->view,
                            .nodes = net->nodes,
                            .edges = net->edges,
                            .node_count = count,
                            .weight = 1,
                            .changes = net->changes,
                            .verify = verify,
                            .expand = expand};
    for (uint32_t i = 0; i < count; i++) {
        net->nodes[i] = (spl_node){SPL_NONE, SPL_NONE, 0};
    }
    for (uint32_t i = 0; width > 0 && i < count; i++) {
        if (i % width > 0) {
            add_edge(net, i, i - 1);
            add_edge(net, i - 1, i);
        }
        if (i >= width) {
            add_edge(net, i, i - width);
            add_edge(net, i - width, i);
        }
        if (width < 16 && test_integer(&net->random, 0, 3) == 0) {
            add_edge(net, i, (uint32_t)test_integer(&net->random, 0, (int)count - 1));
        }
    }
    network_set_target(net, count - 1);
    net->view.change_count = 0;
    return net;
}

double network_least_cost(const network *net) {
    double costs[NETWORK_NODES];
    uint32_t open[NETWORK_NODES] = {net->view.root};
    for (uint32_t i = 0; i < NETWORK_NODES; i++) {
        costs[i] = i == net->view.root ? 0 : INFINITY;
    }
    for (size_t count = 1; count > 0;) {
        size_t best = 0;
        for (size_t i = 1; i < count; i++) {
            best = costs[open[i]] < costs[open[best]] ? i : best;
        }
        const uint32_t node = open[best];
        open[best] = open[--count];
        for (uint32_t e = net->nodes[node].first_out; e != SPL_NONE; e = net->edges[e].next_out) {
            const uint32_t to = net->edges[e].to;
            if (isinf(costs[to]) && isfinite(net->costs[e])) {
                open[count++] = to;
            }
            costs[to] = fmin(costs[to], costs[node] + net->costs[e]);
        }
    }
    return costs[net->view.target];
}
