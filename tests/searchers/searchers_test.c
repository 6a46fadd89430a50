/* The searchers against a fresh Dijkstra, and how much work their repairs save. */
#include "tests/searchers/network.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#include <math.h>
#include <stdlib.h>

typedef struct loaded_searcher {
    test_plugin *plugin;
    void *session;
} loaded_searcher;

static loaded_searcher searcher_open(const char *name) {
    loaded_searcher s = {test_plugin_load("{plugin: %s}", name), NULL};
    cr_assert(s.plugin->searcher->open(s.plugin->self, s.plugin->host, &s.session));
    return s;
}

static void searcher_close(const loaded_searcher *s) {
    s->plugin->searcher->close(s->session);
    test_plugin_unload(s->plugin);
}

static uint32_t parent(const loaded_searcher *s, uint32_t node) {
    return s->plugin->searcher->parent(s->session, node);
}

/* NAN unless the parents lead from the target to the root by trusted edges. */
static double path_cost(const loaded_searcher *s, const network *net) {
    double cost = 0;
    uint32_t length = 0;
    for (uint32_t node = net->view.target; node != net->view.root; length++) {
        const uint32_t edge = parent(s, node);
        if (edge >= net->view.edge_count || net->edges[edge].to != node || !net->trusted[edge] ||
            length == net->view.node_count) {
            return NAN;
        }
        cost += net->costs[edge];
        node = net->edges[edge].from;
    }
    return cost;
}

/* Costs are whole numbers, so they agree exactly. Gives whether there is a path. */
static bool search(const loaded_searcher *s, network *net) {
    net->calls = 0;
    const spl_searched searched = s->plugin->searcher->search(s->session, &net->view);
    net->view.drift = -1;
    const double cost = searched == SPL_SEARCH_FOUND ? path_cost(s, net) : INFINITY;
    const double least = network_least_cost(net);
    if (searched == SPL_SEARCH_STOPPED || !(cost >= least && cost <= net->view.weight * least)) {
        cr_assert_fail("width %u: outcome %d after %zu calls, cost %g, least %g", net->width,
                       searched, net->calls, cost, least);
    }
    return searched == SPL_SEARCH_FOUND;
}

/* The edge that many back from the target along the path, or the last there is. */
static uint32_t edge_on_path(const loaded_searcher *s, const network *net, int back) {
    uint32_t edge = parent(s, net->view.target);
    while (back-- > 0 && edge != SPL_NONE && net->edges[edge].from != net->view.root) {
        edge = parent(s, net->edges[edge].from);
    }
    return edge;
}

static uint32_t pick(network *net, uint32_t count) {
    return (uint32_t)test_integer(&net->random, 0, (int)count - 1);
}

static void disturb(const loaded_searcher *s, network *net, bool has_path) {
    const uint32_t used = has_path ? edge_on_path(s, net, (int)pick(net, net->width)) : SPL_NONE;
    if (used != SPL_NONE && pick(net, 2)) {
        network_set_cost(net, used, network_draw_cost(net, used));
    }
    for (uint32_t left = pick(net, 2 * net->width); left > 0; left--) {
        const uint32_t edge = pick(net, net->view.edge_count);
        network_set_cost(net, edge, network_draw_cost(net, edge));
    }
    if (pick(net, 2)) {
        const bool steps = used != SPL_NONE && pick(net, 4);
        network_set_target(net, steps ? net->edges[parent(s, net->view.target)].from
                                      : pick(net, net->view.node_count));
    }
}

static void match_dijkstra(const char *name, double weight) {
    const loaded_searcher s = searcher_open(name);
    size_t outcomes[2] = {0};
    for (uint32_t seed = 0; seed < 240; seed++) {
        network *net = network_create(seed, 2 + seed % 11, seed % 3 > 0, seed % 2);
        net->view.weight = weight;
        s.plugin->searcher->reset(s.session);
        for (int round = 0; round < 25; round++) {
            const bool has_path = search(&s, net);
            outcomes[has_path]++;
            disturb(&s, net, has_path);
        }
        free(net);
    }
    cr_expect(outcomes[false] > 20 && outcomes[true] > 4000);
    searcher_close(&s);
}

Test(astar, matches_dijkstra_as_edges_change_and_the_target_moves) { match_dijkstra("astar", 1); }
Test(lpastar, matches_dijkstra_as_edges_change_and_the_target_moves) {
    match_dijkstra("lpastar", 1);
}
Test(dstar_lite, matches_dijkstra_as_edges_change_and_the_start_moves) {
    match_dijkstra("dstar_lite", 1);
}

Test(astar, stays_within_its_weight) { match_dijkstra("astar", 1.25); }
Test(lpastar, stays_within_its_weight) { match_dijkstra("lpastar", 1.25); }
Test(dstar_lite, stays_within_its_weight) { match_dijkstra("dstar_lite", 1.25); }

typedef enum event { NOTHING, BLOCKAGE, WALK } event;

typedef struct work {
    size_t first; /* expansions in the first search, */
    size_t later; /* and the mean of the rest */
} work;

/* A blockage is of an edge near the target, and a walk takes the target one edge along its path,
 * with a blockage ahead of it, as a robot's would. */
static work measure(const char *name, event what, double weight) {
    enum { GRAPHS = 8, ROUNDS = 10 };
    const loaded_searcher s = searcher_open(name);
    work sum = {0};
    for (uint64_t seed = 0; seed < GRAPHS; seed++) {
        network *net = network_create(seed, 40, 1, false);
        net->view.weight = weight;
        network_set_target(net, 35 * 40 + 35);
        s.plugin->searcher->reset(s.session);
        bool has_path = search(&s, net);
        sum.first += net->expansions;
        net->expansions = 0;
        for (int round = 0; has_path && round < ROUNDS; round++) {
            if (what != NOTHING) {
                network_set_cost(net, edge_on_path(&s, net, 3), INFINITY);
            }
            if (what == WALK) {
                network_set_target(net, net->edges[edge_on_path(&s, net, 0)].from);
            }
            has_path = search(&s, net);
        }
        sum.later += net->expansions;
        free(net);
    }
    searcher_close(&s);
    return (work){sum.first, (sum.later + ROUNDS - 1) / ROUNDS};
}

static void expect_repair(const char *name, event what) {
    const work afresh = measure("astar", what, 1);
    const work repaired = measure(name, what, 1);
    cr_expect_leq(repaired.first, afresh.first);
    cr_expect_lt(10 * repaired.later, afresh.later, "%zu expansions, against A*'s %zu",
                 repaired.later, afresh.later);
}

Test(lpastar, repairs_a_blocked_path) { expect_repair("lpastar", BLOCKAGE); }
Test(lpastar, keeps_its_search_as_the_target_moves) { expect_repair("lpastar", WALK); }
Test(dstar_lite, repairs_a_blocked_path) { expect_repair("dstar_lite", BLOCKAGE); }
Test(dstar_lite, keeps_its_search_as_the_start_moves) { expect_repair("dstar_lite", WALK); }

Test(searchers, that_repair_expand_nothing_when_nothing_has_changed) {
    cr_expect_eq(measure("lpastar", NOTHING, 1).later, 0);
    cr_expect_eq(measure("dstar_lite", NOTHING, 1).later, 0);
    cr_expect_gt(measure("astar", NOTHING, 1).later, 0);
}

Test(searchers, expand_far_less_with_a_weight) {
    static const char *const names[] = {"astar", "lpastar", "dstar_lite"};
    for (size_t i = 0; i < 3; i++) {
        const size_t plain = measure(names[i], NOTHING, 1).first;
        const size_t weighted = measure(names[i], NOTHING, 2).first;
        cr_expect_lt(3 * weighted, plain, "%s: %zu against %zu", names[i], weighted, plain);
    }
}
