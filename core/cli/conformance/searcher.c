/* The rules on searchers. */
#include "core/cli/conformance/puzzle.h"
#include "core/cli/conformance/rules.h"

enum { SEARCHES = 6 };

static const spl_searcher *searcher_of(const cli_trial *trial) {
    return (const spl_searcher *)trial->specimen->plugin;
}

/* Follows the parents from the target to the root. */
static double path_cost(const cli_puzzle *puzzle, const void *session) {
    cli_trial *trial = puzzle->trial;
    const spl_graph *view = &puzzle->view;
    double cost = 0;
    size_t length = 0;
    for (uint32_t node = view->target; node != view->root && !trial->broken; length++) {
        const uint32_t id = searcher_of(trial)->parent(session, node);
        if (cli_require(trial,
                        id < view->edge_count && view->edges[id].to == node &&
                            length < view->node_count,
                        "parent() does not lead from node %u to the root", puzzle->node_of[node])) {
            const cli_puzzle_edge *edge = &puzzle->edges[puzzle->edge_of[id]];
            cli_require(trial, edge->trusted, "its path has %u>%u, which is not trusted",
                        edge->from, edge->to);
            cost += edge->cost;
            node = view->edges[id].from;
        }
    }
    cli_require(trial, searcher_of(trial)->parent(session, view->root) == SPL_NONE,
                "the root has a parent");
    return cost;
}

/* False if the search stopped, or broke a rule. */
static bool search(cli_puzzle *puzzle, void *session) {
    cli_trial *trial = puzzle->trial;
    cli_puzzle_describe(puzzle);
    cli_trial_announce(trial);
    const spl_searched searched = searcher_of(trial)->search(session, &puzzle->view);
    if (puzzle->calls >= puzzle->patience || trial->failure.status != SPL_OK) {
        cli_require(trial, searched == SPL_SEARCH_STOPPED, "it did not return SPL_SEARCH_STOPPED");
        return false;
    }
    const double least = cli_puzzle_answer(puzzle);
    cli_require(trial, searched != SPL_SEARCH_STOPPED, "it stopped for no reason");
    cli_require(trial, puzzle->view.change_count == 0, "it did not set change_count to 0");
    if (searched != SPL_SEARCH_FOUND) {
        return cli_require(trial, isinf(least), "it found no path, but one costs %g", least);
    }
    const double cost = path_cost(puzzle, session);
    return cli_require(trial, cost <= least * puzzle->view.weight * (1 + 1e-9),
                       "its path costs %g, and the least is %g", cost, least);
}

static void solve(cli_trial *trial, void *session, unsigned features, uint64_t number,
                  size_t patience) {
    /* The smallest come first, so that a fault is shown on one that can be read. */
    cli_puzzle *puzzle = cli_puzzle_create(
        trial, features, 2 + (uint32_t)(number / 12 % (CLI_PUZZLE_NODES / 2 - 1)));
    puzzle->patience = patience;
    searcher_of(trial)->reset(session);
    const int searches = features & (CLI_PUZZLE_CHANGING | CLI_PUZZLE_MOVING) ? SEARCHES : 1;
    for (int i = 1; i <= searches; i++) {
        cli_trial_describe(trial, "search %d since reset(): ", i);
        if (!search(puzzle, session)) {
            break;
        }
        cli_puzzle_change(puzzle);
    }
    cli_puzzle_destroy(puzzle);
}

/* Each session gets two graphs, of which the first may be stopped early. */
static void try_session(cli_trial *trial, unsigned features, uint64_t number, size_t patience) {
    const spl_searcher *searcher = searcher_of(trial);
    void *session = NULL;
    if (searcher->open(trial->specimen->self, &trial->host, &session)) {
        solve(trial, session, features, number, patience);
        trial->allowance = UINT64_MAX;
        trial->failure.status = SPL_OK;
        if (!trial->broken) {
            solve(trial, session, features, number, SIZE_MAX);
        }
    } else {
        cli_require(trial, trial->allowance == 0, "open() failed");
    }
    if (session) {
        searcher->close(session);
    }
}

static void try_plain(cli_trial *trial, uint64_t number) {
    try_session(trial, 0, number, SIZE_MAX);
}

static void try_lazy(cli_trial *trial, uint64_t number) {
    try_session(trial, CLI_PUZZLE_LAZY, number, SIZE_MAX);
}

static void try_inconsistent(cli_trial *trial, uint64_t number) {
    try_session(trial, CLI_PUZZLE_INCONSISTENT | (number & CLI_PUZZLE_LAZY), number, SIZE_MAX);
}

static void try_changing(cli_trial *trial, uint64_t number) {
    try_session(trial, CLI_PUZZLE_CHANGING | (number & CLI_PUZZLE_LAZY), number, SIZE_MAX);
}

/* Any mix of the features below this one. */
static void try_moving(cli_trial *trial, uint64_t number) {
    try_session(trial, CLI_PUZZLE_MOVING | cli_trial_pick(trial, CLI_PUZZLE_MOVING), number,
                SIZE_MAX);
}

static void try_weighted(cli_trial *trial, uint64_t number) {
    try_session(trial, CLI_PUZZLE_WEIGHTED | cli_trial_pick(trial, CLI_PUZZLE_WEIGHTED), number,
                SIZE_MAX);
}

static void try_stopping(cli_trial *trial, uint64_t number) {
    try_session(trial, CLI_PUZZLE_LAZY | CLI_PUZZLE_CHANGING, number,
                1 + cli_trial_pick(trial, 12));
}

static void try_starving(cli_trial *trial, uint64_t number) {
    cli_trial_starve(trial, number % 12);
    cli_trial_describe(trial, "memory runs out after %u allocations; ", (unsigned)trial->allowance);
    try_session(trial, CLI_PUZZLE_LAZY | CLI_PUZZLE_CHANGING, number, SIZE_MAX);
}

void cli_try_searcher(cli_trial *trial) {
    static const cli_rule rules[] = {
        {"it finds the cheapest path, among ties, free edges and cycles", try_plain},
        {"it settles only by trusted edges, in a graph that grows", try_lazy},
        {"it finds the cheapest path with an inconsistent heuristic", try_inconsistent},
        {"it takes in changes to edges", try_changing},
        {"it follows a target that moves", try_moving},
        {"its path costs at most the weight times the least", try_weighted},
        {"it stops when told to, and works again after reset()", try_stopping},
        {"it stops cleanly when memory runs out", try_starving}};
    cli_trial_run(trial, rules, sizeof rules / sizeof *rules);
}
