/* The rules on searchers. */
#include "core/cli/conformance/random_graph.h"
#include "core/cli/conformance/rules.h"

enum { SEARCHES = 6 };

static const spl_searcher *searcher_of(const cli_harness *harness) {
    return (const spl_searcher *)harness->instance->plugin;
}

/* Follows the parents from the target to the root. */
static double path_cost(const cli_random_graph *graph, const void *session) {
    cli_harness *harness = graph->harness;
    const spl_graph *view = &graph->view;
    double cost = 0;
    size_t length = 0;
    for (uint32_t node = view->target; node != view->root && !harness->broken; length++) {
        const uint32_t id = searcher_of(harness)->parent(session, node);
        if (cli_require(harness,
                        id < view->edge_count && view->edges[id].to == node &&
                            length < view->node_count,
                        "parent() does not lead from node %u to the root", graph->node_of[node])) {
            const cli_graph_edge *edge = &graph->edges[graph->edge_of[id]];
            cli_require(harness, edge->trusted, "its path has %u>%u, which is not trusted",
                        edge->from, edge->to);
            cost += edge->cost;
            node = view->edges[id].from;
        }
    }
    cli_require(harness, searcher_of(harness)->parent(session, view->root) == SPL_NONE,
                "the root has a parent");
    return cost;
}

/* False if the search stopped, or broke a rule. */
static bool search(cli_random_graph *graph, void *session) {
    cli_harness *harness = graph->harness;
    cli_random_graph_describe(graph);
    cli_harness_announce(harness);
    const spl_searched searched = searcher_of(harness)->search(session, &graph->view);
    if (graph->calls >= graph->stop_at_call || harness->failure.status != SPL_OK) {
        cli_require(harness, searched == SPL_SEARCH_STOPPED,
                    "it did not return SPL_SEARCH_STOPPED");
        return false;
    }
    const double least = cli_random_graph_least_cost(graph);
    cli_require(harness, searched != SPL_SEARCH_STOPPED, "it stopped for no reason");
    cli_require(harness, graph->view.change_count == 0, "it did not set change_count to 0");
    if (searched != SPL_SEARCH_FOUND) {
        return cli_require(harness, isinf(least), "it found no path, but one costs %g", least);
    }
    const double cost = path_cost(graph, session);
    return cli_require(harness, cost <= least * graph->view.weight * (1 + 1e-9),
                       "its path costs %g, and the least is %g", cost, least);
}

static void solve(cli_harness *harness, void *session, unsigned features, uint64_t number,
                  size_t stop_at_call) {
    /* The smallest come first, so that a fault is shown on one that can be read. */
    cli_random_graph *graph = cli_random_graph_create(
        harness, features, 2 + (uint32_t)(number / 12 % (CLI_GRAPH_NODES / 2 - 1)));
    graph->stop_at_call = stop_at_call;
    searcher_of(harness)->reset(session);
    const int searches = features & (CLI_GRAPH_CHANGING | CLI_GRAPH_MOVING) ? SEARCHES : 1;
    for (int i = 1; i <= searches; i++) {
        cli_harness_describe(harness, "search %d since reset(): ", i);
        if (!search(graph, session)) {
            break;
        }
        cli_random_graph_change(graph);
    }
    cli_random_graph_destroy(graph);
}

/* Each session gets two graphs, of which the first may be stopped early. */
static void test_session(cli_harness *harness, unsigned features, uint64_t number,
                         size_t stop_at_call) {
    const spl_searcher *searcher = searcher_of(harness);
    void *session = NULL;
    if (searcher->open(harness->instance->self, &harness->host, &session)) {
        solve(harness, session, features, number, stop_at_call);
        harness->allocations_left = UINT64_MAX;
        harness->failure.status = SPL_OK;
        if (!harness->broken) {
            solve(harness, session, features, number, SIZE_MAX);
        }
    } else {
        cli_require(harness, harness->allocations_left == 0, "open() failed");
    }
    if (session) {
        searcher->close(session);
    }
}

static void test_plain(cli_harness *harness, uint64_t number) {
    test_session(harness, 0, number, SIZE_MAX);
}

static void test_lazy(cli_harness *harness, uint64_t number) {
    test_session(harness, CLI_GRAPH_LAZY, number, SIZE_MAX);
}

static void test_inconsistent(cli_harness *harness, uint64_t number) {
    test_session(harness, CLI_GRAPH_INCONSISTENT | (number & CLI_GRAPH_LAZY), number, SIZE_MAX);
}

static void test_changing(cli_harness *harness, uint64_t number) {
    test_session(harness, CLI_GRAPH_CHANGING | (number & CLI_GRAPH_LAZY), number, SIZE_MAX);
}

/* Any mix of the features below this one. */
static void test_moving(cli_harness *harness, uint64_t number) {
    test_session(harness, CLI_GRAPH_MOVING | cli_harness_pick(harness, CLI_GRAPH_MOVING), number,
                 SIZE_MAX);
}

static void test_weighted(cli_harness *harness, uint64_t number) {
    test_session(harness, CLI_GRAPH_WEIGHTED | cli_harness_pick(harness, CLI_GRAPH_WEIGHTED),
                 number, SIZE_MAX);
}

static void test_stopping(cli_harness *harness, uint64_t number) {
    test_session(harness, CLI_GRAPH_LAZY | CLI_GRAPH_CHANGING, number,
                 1 + cli_harness_pick(harness, 12));
}

static void test_out_of_memory(cli_harness *harness, uint64_t number) {
    cli_harness_limit_memory(harness, number % 12);
    cli_harness_describe(harness, "memory runs out after %u allocations; ",
                         (unsigned)harness->allocations_left);
    test_session(harness, CLI_GRAPH_LAZY | CLI_GRAPH_CHANGING, number, SIZE_MAX);
}

void cli_test_searcher(cli_harness *harness) {
    static const cli_rule rules[] = {
        {"it finds the cheapest path, among ties, free edges and cycles", test_plain},
        {"it settles only by trusted edges, in a graph that grows", test_lazy},
        {"it finds the cheapest path with an inconsistent heuristic", test_inconsistent},
        {"it takes in changes to edges", test_changing},
        {"it follows a target that moves", test_moving},
        {"its path costs at most the weight times the least", test_weighted},
        {"it stops when told to, and works again after reset()", test_stopping},
        {"it stops cleanly when memory runs out", test_out_of_memory}};
    cli_harness_run(harness, rules, sizeof rules / sizeof *rules);
}
