/* The store of nodes, edges and deferred work, and the calls to the searcher and from it. */
#include "core/planner/search/search.h"

#include "core/geometry/vector.h"

static const spl_searcher *searcher_of(const spl_search *search) {
    return &search->scene->world->searcher;
}

bool spl_blame_searcher(const spl_search *search, const char *fault) {
    spl_host *host = search->scene->host;
    return host->fail(host, SPL_PLUGIN_ERROR, NULL, "searcher %s: %s",
                      search->scene->world->info.searcher, fault);
}

static bool must_end(const spl_search *search) {
    return search->is_stopped || spl_scene_halted(search->scene);
}

static spl_verdict verify(spl_graph *view, uint32_t edge) {
    spl_search *search = (spl_search *)view;
    if (must_end(search)) {
        return SPL_EDGE_STOP;
    }
    switch (search->tags.items[edge].kind) {
    case SPL_ORDINARY_EDGE:
        return search->rules->price(search->graph, edge);
    case SPL_DEFERRAL:
        return spl_search_raise(search, edge, search->rules->resume(search->graph, edge));
    case SPL_SUSPENSION:
        break;
    }
    return SPL_EDGE_TRUSTED;
}

static bool expand(spl_graph *view, uint32_t node, uint32_t edge, double cost) {
    spl_search *search = (spl_search *)view;
    search->scene->expansions++;
    if (search->rules->expand) {
        search->rules->expand(search->graph, node, edge, cost);
    }
    return !must_end(search);
}

bool spl_search_open(spl_search *search, spl_robot *robot, const spl_graph_rules *rules,
                     void *graph) {
    search->view = (spl_graph){.size = sizeof search->view, .verify = verify, .expand = expand};
    search->rules = rules;
    search->graph = graph;
    search->robot = robot;
    search->scene = robot->scene;
    if (!searcher_of(search)->open(robot->scene->world->searcher_self, robot->host,
                                   &search->session)) {
        return spl_blame_searcher(search, "open() failed");
    }
    spl_search_reset(search);
    return true;
}

void spl_search_close(spl_search *search) {
    if (search->session) {
        searcher_of(search)->close(search->session);
    }
    spl_host *host = search->scene->host;
    SPL_RELEASE(host, &search->nodes);
    SPL_RELEASE(host, &search->edges);
    SPL_RELEASE(host, &search->tags);
    SPL_RELEASE(host, &search->changes);
    SPL_RELEASE(host, &search->path);
}

void spl_search_reset(spl_search *search) {
    if (search->query == search->scene->queries) {
        search->scene->dropped_nodes += search->nodes.count;
        search->scene->dropped_edges += search->edges.count;
    }
    searcher_of(search)->reset(search->session);
    search->backward = searcher_of(search)->flags & SPL_SEARCHER_FROM_GOAL;
    search->is_stopped = false;
    search->nodes.count = search->edges.count = search->tags.count = search->path.count = 0;
    spl_graph *view = &search->view;
    view->node_count = view->edge_count = view->change_count = 0;
    view->root = view->target = SPL_NONE;
    view->weight = search->scene->world->options.weight;
    view->drift = -1;
}

bool spl_search_reserve(spl_search *search, size_t nodes, size_t edges) {
    spl_host *host = search->scene->host;
    if (nodes > INT32_MAX || edges > INT32_MAX) {
        return host->fail(host, SPL_MEMORY_LIMIT, NULL, "the graph has outgrown its 32-bit ids");
    }
    const bool has_room = SPL_RESERVE(host, &search->nodes, nodes) &&
                          SPL_RESERVE(host, &search->tags, edges) &&
                          SPL_RESERVE(host, &search->edges, edges);
    search->view.nodes = search->nodes.items;
    search->view.edges = search->edges.items;
    return has_room;
}

uint32_t spl_search_add_node(spl_search *search, double heuristic) {
    const size_t count = search->nodes.count;
    if (count == search->nodes.capacity && !spl_search_reserve(search, count + 1, 0)) {
        return SPL_NONE;
    }
    search->nodes.items[search->nodes.count++] = (spl_node){SPL_NONE, SPL_NONE, heuristic};
    return search->view.node_count++;
}

static inline uint32_t add_edge(spl_search *search, uint32_t from, uint32_t to, double cost,
                                spl_edge_tag tag) {
    const size_t count = search->edges.count;
    if (to == SPL_NONE || ((count == search->edges.capacity || count == search->tags.capacity) &&
                           !spl_search_reserve(search, 0, count + 1))) {
        return SPL_NONE;
    }
    const uint32_t id = search->view.edge_count++;
    spl_node *nodes = search->nodes.items;
    search->edges.items[search->edges.count++] =
        (spl_edge){from, to, nodes[from].first_out, nodes[to].first_in, cost};
    search->tags.items[search->tags.count++] = tag;
    nodes[from].first_out = nodes[to].first_in = id;
    return id;
}

uint32_t spl_search_add_edge(spl_search *search, uint32_t from, uint32_t to, double cost,
                             uint32_t label) {
    return add_edge(search, from, to, cost, (spl_edge_tag){label, SPL_ORDINARY_EDGE});
}

uint32_t spl_search_defer(spl_search *search, uint32_t node, uint32_t placeholder, double cost,
                          uint32_t label) {
    return add_edge(search, node, placeholder, cost, (spl_edge_tag){label, SPL_DEFERRAL});
}

void spl_search_change(spl_search *search, uint32_t edge, double cost) {
    search->edges.items[edge].cost = cost;
    search->changes.count = search->view.change_count; /* the searcher resets the latter */
    uint32_t *change = SPL_PUSH(search->scene->host, &search->changes);
    if (change) {
        *change = edge;
        search->view.changes = search->changes.items;
        search->view.change_count++;
    }
}

void spl_search_set_heuristic(spl_search *search, uint32_t node, double heuristic) {
    double *kept = &search->nodes.items[node].heuristic;
    if (*kept != heuristic) {
        search->view.drift = spl_max(search->view.drift, spl_max(*kept - heuristic, 0));
        *kept = heuristic;
    }
}

void spl_search_stop(spl_search *search, spl_outcome outcome) {
    search->is_stopped = true;
    search->stopped_as = outcome;
}

/* A searcher that is told to stop must be reset. One that is shown a path keeps its state, so it is
 * shown an edge to the target that nothing in its queue can beat. */
void spl_search_suspend(spl_search *search, uint32_t edge, double cost) {
    const spl_edge ends = search->edges.items[edge];
    const spl_node *nodes = search->nodes.items;
    search->suspended_at = cost + ends.cost + nodes[ends.to].heuristic;
    add_edge(search, ends.from, search->view.target, 0, (spl_edge_tag){SPL_NONE, SPL_SUSPENSION});
}

uint32_t spl_search_parent(const spl_search *search, uint32_t node) {
    return searcher_of(search)->parent(search->session, node);
}

/* Follows the parents from the target to the root. */
static bool trace_path(spl_search *search) {
    const spl_graph *view = &search->view;
    for (uint32_t node = view->target; node != view->root;) {
        const uint32_t edge = spl_search_parent(search, node);
        if (edge >= view->edge_count || view->edges[edge].to != node ||
            isinf(view->edges[edge].cost) || search->path.count >= view->node_count) {
            return spl_blame_searcher(search,
                                      "its parents do not lead from the target to the root");
        }
        uint32_t *step = SPL_PUSH(search->scene->host, &search->path);
        if (!step || spl_scene_halted(search->scene)) {
            return false;
        }
        *step = edge;
        node = view->edges[edge].from;
    }
    uint32_t *path = search->path.items;
    for (size_t i = 0, j = search->path.count; !search->backward && i + 1 < j; i++, j--) {
        const uint32_t edge = path[i];
        path[i] = path[j - 1];
        path[j - 1] = edge;
    }
    return true;
}

static spl_search_result out_of_budget(const spl_search *search) {
    const uint32_t root = search->view.root;
    return (spl_search_result){SPL_OUT_OF_BUDGET, INFINITY,
                               root == SPL_NONE ? 0 : search->nodes.items[root].heuristic};
}

static spl_search_result result_of_path(spl_search *search) {
    const double weight = search->view.weight;
    const uint32_t last = spl_search_parent(search, search->view.target);
    if (last != SPL_NONE && search->tags.items[last].kind == SPL_SUSPENSION) {
        spl_search_change(search, last, INFINITY);
        return (spl_search_result){SPL_OUT_OF_BUDGET, INFINITY, search->suspended_at / weight};
    }
    double cost = 0;
    for (size_t i = 0; i < search->path.count; i++) {
        cost += search->edges.items[search->path.items[i]].cost;
    }
    return (spl_search_result){SPL_FOUND, cost, cost / weight};
}

static bool is_known_exhausted(const spl_search *search) {
    return search->is_stopped && search->stopped_as == SPL_EXHAUSTED;
}

spl_search_result spl_search_run(spl_search *search) {
    search->path.count = 0;
    search->query = search->scene->queries;
    spl_searched searched = SPL_SEARCH_STOPPED;
    if (!is_known_exhausted(search) && !spl_scene_halted(search->scene)) {
        searched = searcher_of(search)->search(search->session, &search->view);
        search->view.drift = -1;
    }
    if (spl_scene_failed(search->scene) || (search->is_stopped && !is_known_exhausted(search))) {
        return out_of_budget(search);
    }
    if (search->is_stopped || searched == SPL_SEARCH_EXHAUSTED) {
        return spl_nothing_found(search->scene);
    }
    if (searched != SPL_SEARCH_FOUND) {
        spl_blame_searcher(search, "it stopped for no reason");
        return out_of_budget(search);
    }
    return trace_path(search) ? result_of_path(search) : out_of_budget(search);
}
