/* The store of nodes and edges, and the calls to the searcher. */
#include "core/planner/search.h"

#include "core/geometry/vector.h"

static bool blame_searcher(const spl_search *search, const char *fault) {
    const spl_scene *scene = search->scene;
    return scene->host->fail(scene->host, SPL_PLUGIN_ERROR, NULL, "searcher %s: %s",
                             scene->world->info.searcher, fault);
}

bool spl_search_open(spl_search *search, spl_scene *scene) {
    const spl_world *world = scene->world;
    search->scene = scene;
    search->view.size = sizeof search->view;
    if (!world->searcher.open(world->searcher_self, scene->host, &search->session)) {
        return blame_searcher(search, "open() failed");
    }
    spl_search_reset(search);
    return true;
}

void spl_search_close(spl_search *search) {
    if (search->session) {
        search->scene->world->searcher.close(search->session);
    }
    spl_host *host = search->scene->host;
    SPL_RELEASE(host, &search->nodes);
    SPL_RELEASE(host, &search->edges);
    SPL_RELEASE(host, &search->changes);
    SPL_RELEASE(host, &search->path);
}

void spl_search_reset(spl_search *search) {
    const spl_world *world = search->scene->world;
    world->searcher.reset(search->session);
    search->backward = world->searcher.flags & SPL_SEARCHER_FROM_GOAL;
    search->abandoned = false;
    search->nodes.count = search->edges.count = search->path.count = 0;
    spl_graph *view = &search->view;
    view->node_count = view->edge_count = view->change_count = 0;
    view->root = view->target = SPL_NONE;
    view->weight = world->options.weight;
    view->drift = -1;
}

static uint32_t refuse_growth(const spl_search *search) {
    spl_host *host = search->scene->host;
    host->fail(host, SPL_MEMORY_LIMIT, NULL, "the graph has outgrown its 32-bit ids");
    return SPL_NONE;
}

uint32_t spl_search_add_node(spl_search *search, double heuristic) {
    spl_node *node =
        search->nodes.count < INT32_MAX ? SPL_PUSH(search->scene->host, &search->nodes) : NULL;
    if (!node) {
        return refuse_growth(search);
    }
    *node = (spl_node){SPL_NONE, SPL_NONE, heuristic};
    search->view.nodes = search->nodes.items;
    return search->view.node_count++;
}

uint32_t spl_search_add_edge(spl_search *search, uint32_t from, uint32_t to, double cost) {
    spl_edge *edge =
        search->edges.count < INT32_MAX ? SPL_PUSH(search->scene->host, &search->edges) : NULL;
    if (!edge) {
        return refuse_growth(search);
    }
    const uint32_t id = search->view.edge_count++;
    spl_node *nodes = search->nodes.items;
    *edge = (spl_edge){from, to, nodes[from].first_out, nodes[to].first_in, cost};
    nodes[from].first_out = nodes[to].first_in = id;
    search->view.edges = search->edges.items;
    return id;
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

uint32_t spl_search_parent(const spl_search *search, uint32_t node) {
    return search->scene->world->searcher.parent(search->session, node);
}

/* Follows the parents from the target to the root. */
static bool trace_path(spl_search *search) {
    const spl_graph *view = &search->view;
    for (uint32_t node = view->target; node != view->root;) {
        const uint32_t edge = spl_search_parent(search, node);
        if (edge >= view->edge_count || view->edges[edge].to != node ||
            isinf(view->edges[edge].cost) || search->path.count >= view->node_count) {
            return blame_searcher(search, "its parents do not lead from the target to the root");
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

bool spl_search_run(spl_search *search) {
    search->path.count = 0;
    if (spl_scene_halted(search->scene)) {
        return false;
    }
    const spl_searched searched =
        search->scene->world->searcher.search(search->session, &search->view);
    search->view.drift = -1;
    if (spl_scene_failed(search->scene) || search->abandoned || searched == SPL_SEARCH_EXHAUSTED) {
        return false;
    }
    return searched == SPL_SEARCH_FOUND ? trace_path(search)
                                        : blame_searcher(search, "it stopped for no reason");
}
