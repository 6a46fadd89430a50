/* A random graph that shows itself to a searcher bit by bit. */
#include "core/cli/conformance/random_graph.h"

#include <stdlib.h>
#include <string.h>

/* No search of a graph this small needs nearly so many. */
enum { CALL_LIMIT = 1000000 };

static bool one_in(const cli_random_graph *graph, size_t count) {
    return cli_harness_pick(graph->harness, count) == 0;
}

/* Dijkstra's algorithm, backward from the target. */
static void find_distances(const cli_random_graph *graph, double distances[CLI_GRAPH_NODES]) {
    bool done[CLI_GRAPH_NODES] = {false};
    for (size_t i = 0; i < CLI_GRAPH_NODES; i++) {
        distances[i] = i == graph->target ? 0 : INFINITY;
    }
    for (uint32_t node = graph->target; node != SPL_NONE;) {
        done[node] = true;
        for (size_t i = 0; i < graph->edge_count; i++) {
            const cli_graph_edge *edge = &graph->edges[i];
            if (edge->to == node) {
                distances[edge->from] = fmin(distances[edge->from], edge->cost + distances[node]);
            }
        }
        node = SPL_NONE;
        for (uint32_t i = 0; i < graph->node_count; i++) {
            if (!done[i] && distances[i] < (node == SPL_NONE ? INFINITY : distances[node])) {
                node = i;
            }
        }
    }
}

double cli_random_graph_least_cost(const cli_random_graph *graph) {
    double distances[CLI_GRAPH_NODES];
    find_distances(graph, distances);
    return distances[0];
}

/* Moves an array to a larger place, and overwrites the old one. */
static void *grown(const cli_random_graph *graph, void *old, size_t count, size_t item_size) {
    void *moved = cli_harness_allocate(graph->harness, count + 1, item_size);
    if (old) {
        memcpy(moved, old, count * item_size);
        for (volatile unsigned char *byte = old; count-- > 0; byte += item_size) {
            *byte = 0xFF;
        }
    }
    free(old);
    return moved;
}

static uint32_t show_node(cli_random_graph *graph, uint32_t index) {
    cli_graph_node *node = &graph->nodes[index];
    if (node->id == SPL_NONE) {
        node->id = graph->view.node_count++;
        graph->node_of[node->id] = index;
        graph->shown_nodes = grown(graph, graph->shown_nodes, node->id, sizeof(spl_node));
        graph->shown_nodes[node->id] = (spl_node){SPL_NONE, SPL_NONE, node->heuristic};
        graph->view.nodes = graph->shown_nodes;
    }
    return node->id;
}

/* What the searcher is told: lower by a whole step for each raise to come, which keeps ties. */
static double shown_cost(const cli_graph_edge *edge) {
    return edge->steps == 0 ? edge->cost : fmin(edge->cost, 4) * (3 - edge->steps) / 4;
}

static void show_edge(cli_random_graph *graph, uint32_t index) {
    cli_graph_edge *edge = &graph->edges[index];
    const uint32_t from = show_node(graph, edge->from);
    const uint32_t to = show_node(graph, edge->to);
    spl_node *nodes = graph->shown_nodes;
    edge->id = graph->view.edge_count++;
    graph->edge_of[edge->id] = index;
    graph->shown_edges = grown(graph, graph->shown_edges, edge->id, sizeof(spl_edge));
    graph->shown_edges[edge->id] =
        (spl_edge){from, to, nodes[from].first_out, nodes[to].first_in, shown_cost(edge)};
    nodes[from].first_out = nodes[to].first_in = edge->id;
    graph->view.edges = graph->shown_edges;
}

static void show_edges_from(cli_random_graph *graph, uint32_t node, bool deferred) {
    for (uint32_t i = 0; i < graph->edge_count; i++) {
        const cli_graph_edge *edge = &graph->edges[i];
        if (edge->from == node && edge->deferred == deferred && edge->id == SPL_NONE) {
            show_edge(graph, i);
        }
    }
}

/* Small whole numbers make ties, and tenths make sums that differ only by rounding. */
static double draw_cost(const cli_random_graph *graph) {
    const double whole = cli_harness_pick(graph->harness, 5);
    return one_in(graph, 6) ? INFINITY : graph->node_count % 3 == 0 ? whole / 10 : whole;
}

static void set_cost(const cli_random_graph *graph, cli_graph_edge *edge, double cost) {
    edge->cost = cost;
    edge->trusted = false;
    edge->steps =
        graph->features & CLI_GRAPH_LAZY && cost > 0 ? cli_harness_pick(graph->harness, 4) : 0;
}

/* Changes an edge that is on show, or only withdraws the trust in it. */
static void change_edge(cli_random_graph *graph, bool may_fall) {
    spl_graph *view = &graph->view;
    if (view->edge_count == 0 || view->change_count == CLI_GRAPH_EDGES) {
        return;
    }
    cli_graph_edge *edge =
        &graph->edges[graph->edge_of[cli_harness_pick(graph->harness, view->edge_count)]];
    /* Those that the searcher relies on are the most telling. */
    for (size_t tries = 0; tries < 3 && !edge->trusted; tries++) {
        edge = &graph->edges[graph->edge_of[cli_harness_pick(graph->harness, view->edge_count)]];
    }
    if (graph->nodes[edge->to].reveals == SPL_NONE) {
        const double cost = one_in(graph, 4) ? edge->cost : draw_cost(graph);
        set_cost(graph, edge, may_fall ? cost : fmax(cost, edge->cost));
        graph->shown_edges[edge->id].cost = shown_cost(edge);
        graph->changes[view->change_count++] = edge->id;
    }
}

/* Counts a call from the searcher, and says whether the search may go on. */
static bool take_call(cli_random_graph *graph) {
    cli_harness *harness = graph->harness;
    graph->calls++;
    cli_require(harness, graph->calls <= graph->stop_at_call,
                "it went on after it was told to stop");
    cli_require(harness, graph->calls < CALL_LIMIT, "it had not ended after a million steps");
    return !harness->broken && graph->calls < graph->stop_at_call;
}

static void maybe_change_edge(cli_random_graph *graph) {
    if (graph->changes_left > 0 && one_in(graph, 8)) {
        graph->changes_left--;
        change_edge(graph, false);
    }
}

static spl_verdict verify(spl_graph *view, uint32_t id) {
    cli_random_graph *graph = (cli_random_graph *)view;
    if (!take_call(graph) ||
        !cli_require(graph->harness, id < view->edge_count, "verify() got no edge, but %u", id)) {
        return SPL_EDGE_STOP;
    }
    cli_graph_edge *edge = &graph->edges[graph->edge_of[id]];
    if (!cli_require(graph->harness,
                     graph->nodes[edge->from].settled < INFINITY && shown_cost(edge) < INFINITY,
                     "it verified %u>%u, which is blocked or leaves a node that was not expanded",
                     edge->from, edge->to)) {
        return SPL_EDGE_STOP;
    }
    if (edge->steps == 0) {
        edge->trusted = true;
        return SPL_EDGE_TRUSTED;
    }
    const bool is_dead_end = graph->nodes[edge->to].reveals != SPL_NONE;
    edge->steps = is_dead_end ? 0 : edge->steps - 1;
    /* The last step may find that the bound was the cost, and a raise must raise. */
    edge->trusted = shown_cost(edge) == graph->shown_edges[id].cost;
    graph->shown_edges[id].cost = shown_cost(edge);
    if (edge->trusted) {
        return SPL_EDGE_TRUSTED;
    }
    if (is_dead_end) {
        show_edges_from(graph, edge->from, true);
    }
    maybe_change_edge(graph);
    return SPL_EDGE_RAISED;
}

static bool check_settling(const cli_random_graph *graph, uint32_t node, uint32_t id, double cost) {
    if (node == 0 || id >= graph->view.edge_count) {
        return cli_require(graph->harness, node == 0 && id == SPL_NONE && cost == 0,
                           "it expanded node %u by no edge, or the root by one or at a cost", node);
    }
    const cli_graph_edge *edge = &graph->edges[graph->edge_of[id]];
    cli_require(graph->harness, edge->to == node, "it expanded node %u by %u>%u", node, edge->from,
                edge->to);
    return cli_require(graph->harness, edge->trusted,
                       "it settled node %u by %u>%u, which is not trusted", node, edge->from,
                       edge->to);
}

static bool expand(spl_graph *view, uint32_t id, uint32_t edge, double cost) {
    cli_random_graph *graph = (cli_random_graph *)view;
    if (!take_call(graph) ||
        !cli_require(graph->harness, id < view->node_count, "expand() got no node, but %u", id) ||
        !check_settling(graph, graph->node_of[id], edge, cost)) {
        return false;
    }
    graph->nodes[graph->node_of[id]].settled = cost;
    show_edges_from(graph, graph->node_of[id], false);
    maybe_change_edge(graph);
    return true;
}

/* Heuristics are shares of the true distances, or 0 where costs may fall. */
static void set_heuristics(cli_random_graph *graph) {
    double distances[CLI_GRAPH_NODES];
    find_distances(graph, distances);
    const bool uninformed =
        graph->features & CLI_GRAPH_CHANGING && !(graph->features & CLI_GRAPH_MOVING);
    for (size_t i = 0; i < graph->node_count; i++) {
        cli_graph_node *node = &graph->nodes[i];
        const double share = graph->features & CLI_GRAPH_INCONSISTENT
                                 ? cli_harness_pick(graph->harness, 3) / 2.0
                                 : 0.5;
        const double heuristic =
            uninformed || node->reveals != SPL_NONE ? 0 : share * fmin(distances[i], 20);
        if (node->id != SPL_NONE && heuristic != node->heuristic) {
            graph->view.drift = fmax(graph->view.drift, fmax(node->heuristic - heuristic, 0));
            graph->shown_nodes[node->id].heuristic = heuristic;
        }
        node->heuristic = heuristic;
    }
}

static void add_node(cli_random_graph *graph, uint32_t reveals) {
    graph->nodes[graph->node_count++] = (cli_graph_node){SPL_NONE, reveals, 0, INFINITY};
}

static cli_graph_edge *add_edge(cli_random_graph *graph, uint32_t from, uint32_t to) {
    cli_graph_edge *edge = &graph->edges[graph->edge_count++];
    *edge = (cli_graph_edge){.id = SPL_NONE, .from = from, .to = to, .cost = INFINITY, .steps = 3};
    return edge;
}

static void lay_out(cli_random_graph *graph, uint32_t size) {
    const bool lazy = graph->features & CLI_GRAPH_LAZY;
    for (uint32_t i = 0; i < size; i++) {
        add_node(graph, SPL_NONE);
    }
    for (uint32_t i = 0; lazy && i < size; i += 3) {
        add_edge(graph, i, graph->node_count);
        add_node(graph, i);
    }
    const uint32_t degree =
        one_in(graph, 4) ? 1 + size * 2 / 3 : 2 + cli_harness_pick(graph->harness, 2);
    for (uint32_t i = 0; i < size * degree; i++) {
        cli_graph_edge *edge = add_edge(graph, i % size, cli_harness_pick(graph->harness, size));
        edge->deferred = lazy && edge->from % 3 == 0 && one_in(graph, 2);
        set_cost(graph, edge, draw_cost(graph));
    }
    graph->target = cli_harness_pick(graph->harness, size);
}

cli_random_graph *cli_random_graph_create(cli_harness *harness, unsigned features, uint32_t size) {
    cli_random_graph *graph = cli_harness_allocate(harness, 1, sizeof *graph);
    graph->harness = harness;
    graph->features = features;
    graph->stop_at_call = SIZE_MAX;
    graph->view = (spl_graph){.size = sizeof graph->view,
                              .weight = features & CLI_GRAPH_WEIGHTED ? 1.25 + size % 4 : 1,
                              .drift = -1,
                              .changes = graph->changes,
                              .verify = verify,
                              .expand = expand};
    lay_out(graph, size);
    set_heuristics(graph);
    graph->view.target = show_node(graph, graph->target);
    graph->view.root = show_node(graph, 0);
    for (uint32_t i = 0; !(features & CLI_GRAPH_LAZY) && i < graph->edge_count; i++) {
        show_edge(graph, i);
    }
    return graph;
}

void cli_random_graph_destroy(cli_random_graph *graph) {
    free(graph->shown_nodes);
    free(graph->shown_edges);
    free(graph);
}

void cli_random_graph_change(cli_random_graph *graph) {
    graph->calls = 0;
    graph->view.drift = -1;
    if (graph->features & CLI_GRAPH_CHANGING) {
        graph->changes_left = 2;
        for (uint32_t count = cli_harness_pick(graph->harness, 5); count > 0; count--) {
            change_edge(graph, true);
        }
    }
    if (graph->features & CLI_GRAPH_MOVING) {
        const uint32_t node = cli_harness_pick(graph->harness, graph->node_count);
        const bool moves = graph->nodes[node].reveals == SPL_NONE && one_in(graph, 2);
        graph->target = moves ? node : graph->target;
        set_heuristics(graph);
        graph->view.target = show_node(graph, graph->target);
    }
}

void cli_random_graph_describe(const cli_random_graph *graph) {
    cli_harness *harness = graph->harness;
    cli_harness_describe(harness, "root 0, target %u, weight %g; heuristics", graph->target,
                         graph->view.weight);
    for (size_t i = 0; i < graph->node_count; i++) {
        cli_harness_describe(harness, " %g", graph->nodes[i].heuristic);
    }
    cli_harness_describe(harness, "; edges and true costs");
    for (size_t i = 0; i < graph->edge_count && i < CLI_NOTE_SIZE / 4; i++) {
        const cli_graph_edge *edge = &graph->edges[i];
        cli_harness_describe(harness, " %u>%u:%g", edge->from, edge->to, edge->cost);
    }
}
