/* A random graph that shows itself to a searcher bit by bit. */
#include "core/cli/conformance/puzzle.h"

#include <stdlib.h>
#include <string.h>

/* No search of a graph this small needs nearly so many. */
enum { CALL_LIMIT = 1000000 };

static bool one_in(const cli_puzzle *puzzle, size_t count) {
    return cli_trial_pick(puzzle->trial, count) == 0;
}

/* Dijkstra's algorithm, backward from the target. */
static void find_distances(const cli_puzzle *puzzle, double distances[CLI_PUZZLE_NODES]) {
    bool done[CLI_PUZZLE_NODES] = {false};
    for (size_t i = 0; i < CLI_PUZZLE_NODES; i++) {
        distances[i] = i == puzzle->target ? 0 : INFINITY;
    }
    for (uint32_t node = puzzle->target; node != SPL_NONE;) {
        done[node] = true;
        for (size_t i = 0; i < puzzle->edge_count; i++) {
            const cli_puzzle_edge *edge = &puzzle->edges[i];
            if (edge->to == node) {
                distances[edge->from] = fmin(distances[edge->from], edge->cost + distances[node]);
            }
        }
        node = SPL_NONE;
        for (uint32_t i = 0; i < puzzle->node_count; i++) {
            if (!done[i] && distances[i] < (node == SPL_NONE ? INFINITY : distances[node])) {
                node = i;
            }
        }
    }
}

double cli_puzzle_answer(const cli_puzzle *puzzle) {
    double distances[CLI_PUZZLE_NODES];
    find_distances(puzzle, distances);
    return distances[0];
}

/* Moves an array to a larger place, and spoils the old one. */
static void *grown(const cli_puzzle *puzzle, void *old, size_t count, size_t item_size) {
    void *moved = cli_trial_allocate(puzzle->trial, count + 1, item_size);
    if (old) {
        memcpy(moved, old, count * item_size);
        for (volatile unsigned char *byte = old; count-- > 0; byte += item_size) {
            *byte = 0xFF;
        }
    }
    free(old);
    return moved;
}

static uint32_t show_node(cli_puzzle *puzzle, uint32_t index) {
    cli_puzzle_node *node = &puzzle->nodes[index];
    if (node->id == SPL_NONE) {
        node->id = puzzle->view.node_count++;
        puzzle->node_of[node->id] = index;
        puzzle->shown_nodes = grown(puzzle, puzzle->shown_nodes, node->id, sizeof(spl_node));
        puzzle->shown_nodes[node->id] = (spl_node){SPL_NONE, SPL_NONE, node->heuristic};
        puzzle->view.nodes = puzzle->shown_nodes;
    }
    return node->id;
}

/* What the searcher is told: lower by a whole step for each raise to come, which keeps ties. */
static double shown_cost(const cli_puzzle_edge *edge) {
    return edge->steps == 0 ? edge->cost : fmin(edge->cost, 4) * (3 - edge->steps) / 4;
}

static void show_edge(cli_puzzle *puzzle, uint32_t index) {
    cli_puzzle_edge *edge = &puzzle->edges[index];
    const uint32_t from = show_node(puzzle, edge->from);
    const uint32_t to = show_node(puzzle, edge->to);
    spl_node *nodes = puzzle->shown_nodes;
    edge->id = puzzle->view.edge_count++;
    puzzle->edge_of[edge->id] = index;
    puzzle->shown_edges = grown(puzzle, puzzle->shown_edges, edge->id, sizeof(spl_edge));
    puzzle->shown_edges[edge->id] =
        (spl_edge){from, to, nodes[from].first_out, nodes[to].first_in, shown_cost(edge)};
    nodes[from].first_out = nodes[to].first_in = edge->id;
    puzzle->view.edges = puzzle->shown_edges;
}

static void show_edges_from(cli_puzzle *puzzle, uint32_t node, bool late) {
    for (uint32_t i = 0; i < puzzle->edge_count; i++) {
        const cli_puzzle_edge *edge = &puzzle->edges[i];
        if (edge->from == node && edge->late == late && edge->id == SPL_NONE) {
            show_edge(puzzle, i);
        }
    }
}

/* Small whole numbers make ties, and tenths make sums that differ only by rounding. */
static double draw_cost(const cli_puzzle *puzzle) {
    const double whole = cli_trial_pick(puzzle->trial, 5);
    return one_in(puzzle, 6) ? INFINITY : puzzle->node_count % 3 == 0 ? whole / 10 : whole;
}

static void set_cost(const cli_puzzle *puzzle, cli_puzzle_edge *edge, double cost) {
    edge->cost = cost;
    edge->trusted = false;
    edge->steps =
        puzzle->features & CLI_PUZZLE_LAZY && cost > 0 ? cli_trial_pick(puzzle->trial, 4) : 0;
}

/* Changes an edge that is on show, or only withdraws the trust in it. */
static void change_edge(cli_puzzle *puzzle, bool may_fall) {
    spl_graph *view = &puzzle->view;
    if (view->edge_count == 0 || view->change_count == CLI_PUZZLE_EDGES) {
        return;
    }
    cli_puzzle_edge *edge =
        &puzzle->edges[puzzle->edge_of[cli_trial_pick(puzzle->trial, view->edge_count)]];
    /* Those that the searcher relies on are the most telling. */
    for (size_t tries = 0; tries < 3 && !edge->trusted; tries++) {
        edge = &puzzle->edges[puzzle->edge_of[cli_trial_pick(puzzle->trial, view->edge_count)]];
    }
    if (puzzle->nodes[edge->to].gate_for == SPL_NONE) {
        const double cost = one_in(puzzle, 4) ? edge->cost : draw_cost(puzzle);
        set_cost(puzzle, edge, may_fall ? cost : fmax(cost, edge->cost));
        puzzle->shown_edges[edge->id].cost = shown_cost(edge);
        puzzle->changes[view->change_count++] = edge->id;
    }
}

/* Counts a call from the searcher, and says whether the search may go on. */
static bool take_call(cli_puzzle *puzzle) {
    cli_trial *trial = puzzle->trial;
    puzzle->calls++;
    cli_require(trial, puzzle->calls <= puzzle->patience, "it went on after it was told to stop");
    cli_require(trial, puzzle->calls < CALL_LIMIT, "it had not ended after a million steps");
    return !trial->broken && puzzle->calls < puzzle->patience;
}

static void surprise(cli_puzzle *puzzle) {
    if (puzzle->surprises > 0 && one_in(puzzle, 8)) {
        puzzle->surprises--;
        change_edge(puzzle, false);
    }
}

static spl_verdict verify(spl_graph *view, uint32_t id) {
    cli_puzzle *puzzle = (cli_puzzle *)view;
    if (!take_call(puzzle) ||
        !cli_require(puzzle->trial, id < view->edge_count, "verify() got no edge, but %u", id)) {
        return SPL_EDGE_STOP;
    }
    cli_puzzle_edge *edge = &puzzle->edges[puzzle->edge_of[id]];
    if (!cli_require(puzzle->trial,
                     puzzle->nodes[edge->from].settled < INFINITY && shown_cost(edge) < INFINITY,
                     "it verified %u>%u, which is blocked or leaves a node that was not expanded",
                     edge->from, edge->to)) {
        return SPL_EDGE_STOP;
    }
    if (edge->steps == 0) {
        edge->trusted = true;
        return SPL_EDGE_TRUSTED;
    }
    const bool is_gate = puzzle->nodes[edge->to].gate_for != SPL_NONE;
    edge->steps = is_gate ? 0 : edge->steps - 1;
    /* The last step may find that the bound was the cost, and a raise must raise. */
    edge->trusted = shown_cost(edge) == puzzle->shown_edges[id].cost;
    puzzle->shown_edges[id].cost = shown_cost(edge);
    if (edge->trusted) {
        return SPL_EDGE_TRUSTED;
    }
    if (is_gate) {
        show_edges_from(puzzle, edge->from, true);
    }
    surprise(puzzle);
    return SPL_EDGE_RAISED;
}

static bool judge_settling(const cli_puzzle *puzzle, uint32_t node, uint32_t id, double cost) {
    if (node == 0 || id >= puzzle->view.edge_count) {
        return cli_require(puzzle->trial, node == 0 && id == SPL_NONE && cost == 0,
                           "it expanded node %u by no edge, or the root by one or at a cost", node);
    }
    const cli_puzzle_edge *edge = &puzzle->edges[puzzle->edge_of[id]];
    cli_require(puzzle->trial, edge->to == node, "it expanded node %u by %u>%u", node, edge->from,
                edge->to);
    return cli_require(puzzle->trial, edge->trusted,
                       "it settled node %u by %u>%u, which is not trusted", node, edge->from,
                       edge->to);
}

static bool expand(spl_graph *view, uint32_t id, uint32_t edge, double cost) {
    cli_puzzle *puzzle = (cli_puzzle *)view;
    if (!take_call(puzzle) ||
        !cli_require(puzzle->trial, id < view->node_count, "expand() got no node, but %u", id) ||
        !judge_settling(puzzle, puzzle->node_of[id], edge, cost)) {
        return false;
    }
    puzzle->nodes[puzzle->node_of[id]].settled = cost;
    show_edges_from(puzzle, puzzle->node_of[id], false);
    surprise(puzzle);
    return true;
}

/* Heuristics are shares of the true distances, or 0 where costs may fall. */
static void set_heuristics(cli_puzzle *puzzle) {
    double distances[CLI_PUZZLE_NODES];
    find_distances(puzzle, distances);
    const bool blind =
        puzzle->features & CLI_PUZZLE_CHANGING && !(puzzle->features & CLI_PUZZLE_MOVING);
    for (size_t i = 0; i < puzzle->node_count; i++) {
        cli_puzzle_node *node = &puzzle->nodes[i];
        const double share = puzzle->features & CLI_PUZZLE_INCONSISTENT
                                 ? cli_trial_pick(puzzle->trial, 3) / 2.0
                                 : 0.5;
        const double heuristic =
            blind || node->gate_for != SPL_NONE ? 0 : share * fmin(distances[i], 20);
        if (node->id != SPL_NONE && heuristic != node->heuristic) {
            puzzle->view.drift = fmax(puzzle->view.drift, fmax(node->heuristic - heuristic, 0));
            puzzle->shown_nodes[node->id].heuristic = heuristic;
        }
        node->heuristic = heuristic;
    }
}

static void add_node(cli_puzzle *puzzle, uint32_t gate_for) {
    puzzle->nodes[puzzle->node_count++] = (cli_puzzle_node){SPL_NONE, gate_for, 0, INFINITY};
}

static cli_puzzle_edge *add_edge(cli_puzzle *puzzle, uint32_t from, uint32_t to) {
    cli_puzzle_edge *edge = &puzzle->edges[puzzle->edge_count++];
    *edge = (cli_puzzle_edge){.id = SPL_NONE, .from = from, .to = to, .cost = INFINITY, .steps = 3};
    return edge;
}

static void lay_out(cli_puzzle *puzzle, uint32_t size) {
    const bool lazy = puzzle->features & CLI_PUZZLE_LAZY;
    for (uint32_t i = 0; i < size; i++) {
        add_node(puzzle, SPL_NONE);
    }
    for (uint32_t i = 0; lazy && i < size; i += 3) {
        add_edge(puzzle, i, puzzle->node_count);
        add_node(puzzle, i);
    }
    const uint32_t degree =
        one_in(puzzle, 4) ? 1 + size * 2 / 3 : 2 + cli_trial_pick(puzzle->trial, 2);
    for (uint32_t i = 0; i < size * degree; i++) {
        cli_puzzle_edge *edge = add_edge(puzzle, i % size, cli_trial_pick(puzzle->trial, size));
        edge->late = lazy && edge->from % 3 == 0 && one_in(puzzle, 2);
        set_cost(puzzle, edge, draw_cost(puzzle));
    }
    puzzle->target = cli_trial_pick(puzzle->trial, size);
}

cli_puzzle *cli_puzzle_create(cli_trial *trial, unsigned features, uint32_t size) {
    cli_puzzle *puzzle = cli_trial_allocate(trial, 1, sizeof *puzzle);
    puzzle->trial = trial;
    puzzle->features = features;
    puzzle->patience = SIZE_MAX;
    puzzle->view = (spl_graph){.size = sizeof puzzle->view,
                               .weight = features & CLI_PUZZLE_WEIGHTED ? 1.25 + size % 4 : 1,
                               .drift = -1,
                               .changes = puzzle->changes,
                               .verify = verify,
                               .expand = expand};
    lay_out(puzzle, size);
    set_heuristics(puzzle);
    puzzle->view.target = show_node(puzzle, puzzle->target);
    puzzle->view.root = show_node(puzzle, 0);
    for (uint32_t i = 0; !(features & CLI_PUZZLE_LAZY) && i < puzzle->edge_count; i++) {
        show_edge(puzzle, i);
    }
    return puzzle;
}

void cli_puzzle_destroy(cli_puzzle *puzzle) {
    free(puzzle->shown_nodes);
    free(puzzle->shown_edges);
    free(puzzle);
}

void cli_puzzle_change(cli_puzzle *puzzle) {
    puzzle->calls = 0;
    puzzle->view.drift = -1;
    if (puzzle->features & CLI_PUZZLE_CHANGING) {
        puzzle->surprises = 2;
        for (uint32_t count = cli_trial_pick(puzzle->trial, 5); count > 0; count--) {
            change_edge(puzzle, true);
        }
    }
    if (puzzle->features & CLI_PUZZLE_MOVING) {
        const uint32_t node = cli_trial_pick(puzzle->trial, puzzle->node_count);
        const bool moves = puzzle->nodes[node].gate_for == SPL_NONE && one_in(puzzle, 2);
        puzzle->target = moves ? node : puzzle->target;
        set_heuristics(puzzle);
        puzzle->view.target = show_node(puzzle, puzzle->target);
    }
}

void cli_puzzle_describe(const cli_puzzle *puzzle) {
    cli_trial *trial = puzzle->trial;
    cli_trial_describe(trial, "root 0, target %u, weight %g; heuristics", puzzle->target,
                       puzzle->view.weight);
    for (size_t i = 0; i < puzzle->node_count; i++) {
        cli_trial_describe(trial, " %g", puzzle->nodes[i].heuristic);
    }
    cli_trial_describe(trial, "; edges and true costs");
    for (size_t i = 0; i < puzzle->edge_count && i < CLI_NOTE_SIZE / 4; i++) {
        const cli_puzzle_edge *edge = &puzzle->edges[i];
        cli_trial_describe(trial, " %u>%u:%g", edge->from, edge->to, edge->cost);
    }
}
