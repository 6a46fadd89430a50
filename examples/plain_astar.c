/* A searcher: A* at its plainest. It scans every edge at every step, where a fast one would keep a
 * heap, and it keeps nothing from one search to the next.
 *
 *     cc -shared -fPIC -o plain_astar.so plain_astar.c $(pkg-config --cflags sparseplan)
 */
#include <sparseplan/searcher.h>

#include <math.h>

typedef struct label {
    double cost; /* infinite until the node is settled */
    uint32_t parent;
} label;

typedef struct session {
    spl_host *host;
    label *labels;
    uint32_t count;
} session;

static bool open_session(const void *self, spl_host *host, void **opened) {
    (void)self;
    session *s = *opened = host->resize(host, NULL, 1, sizeof *s);
    if (s) {
        *s = (session){.host = host};
    }
    return s != NULL;
}

static void close_session(void *opened) {
    session *s = opened;
    s->host->resize(s->host, s->labels, 0, 0);
    s->host->resize(s->host, s, 0, 0);
}

static void reset(void *opened) { ((session *)opened)->count = 0; }

static uint32_t parent(const void *opened, uint32_t node) {
    const session *s = opened;
    return node < s->count ? s->labels[node].parent : SPL_NONE;
}

/* Labels the new nodes. If an edge that the search relies on has changed, it starts again. */
static bool catch_up(session *s, spl_graph *graph) {
    for (uint32_t i = 0; i < graph->change_count; i++) {
        if (parent(s, graph->edges[graph->changes[i]].to) == graph->changes[i]) {
            reset(s);
        }
    }
    graph->change_count = 0;
    label *labels = s->host->resize(s->host, s->labels, graph->node_count, sizeof *labels);
    for (s->labels = labels ? labels : s->labels; labels && s->count < graph->node_count;) {
        labels[s->count++] = (label){INFINITY, SPL_NONE};
    }
    return labels && !s->host->should_stop(s->host);
}

/* The edge that promises the cheapest path, if any beats the path in hand. */
static uint32_t best_edge(const session *s, const spl_graph *graph) {
    uint32_t best = SPL_NONE;
    double least = s->labels[graph->target].cost;
    for (uint32_t e = 0; e < graph->edge_count; e++) {
        const spl_edge *edge = &graph->edges[e];
        const double cost = s->labels[edge->from].cost + edge->cost;
        const double promise = cost + graph->weight * graph->nodes[edge->to].heuristic;
        if (cost < s->labels[edge->to].cost * (1 - 1e-12) && promise < least) {
            least = promise;
            best = e;
        }
    }
    return best;
}

static bool settle(session *s, spl_graph *graph, uint32_t node, uint32_t edge, double cost) {
    s->labels[node] = (label){cost, edge};
    return graph->expand(graph, node, edge, cost);
}

/* Verifies an edge, and settles its end if it is trusted and nothing has changed meanwhile. */
static bool try_edge(session *s, spl_graph *graph, uint32_t e) {
    const spl_verdict verdict = graph->verify(graph, e);
    if (verdict != SPL_EDGE_TRUSTED || graph->change_count > 0) {
        return verdict != SPL_EDGE_STOP;
    }
    const spl_edge edge = graph->edges[e];
    return settle(s, graph, edge.to, e, s->labels[edge.from].cost + edge.cost);
}

static spl_searched search(void *opened, spl_graph *graph) {
    session *s = opened;
    reset(s);
    for (bool going = true; going && catch_up(s, graph);) {
        const uint32_t edge = best_edge(s, graph);
        if (s->labels[graph->root].cost > 0) {
            going = settle(s, graph, graph->root, SPL_NONE, 0);
        } else if (edge != SPL_NONE) {
            going = try_edge(s, graph, edge);
        } else {
            return isinf(s->labels[graph->target].cost) ? SPL_SEARCH_EXHAUSTED : SPL_SEARCH_FOUND;
        }
    }
    return SPL_SEARCH_STOPPED;
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_searcher table = {.plugin = {.size = sizeof table,
                                                  .abi = SPL_SEARCHER_ABI,
                                                  .kind = SPL_PLUGIN_SEARCHER,
                                                  .name = "plain_astar",
                                                  .summary = "A* without a heap"},
                                       .open = open_session,
                                       .close = close_session,
                                       .reset = reset,
                                       .search = search,
                                       .parent = parent};
    return &table.plugin;
}
