/* The sparse graph for curved motions in the plane. Among a few obstacles it is the pair graph.
 * Among many, pairs are too many, so a guide finds the way and pairs are tried only along it. */
#include "core/planner/guide.h"
#include "core/planner/pairs.h"

/* How many obstacles the pair graph may take on with no guide. */
#define UNGUIDED_OBSTACLES 64

/* Of a corridor, to either side, in the room that a manoeuvre takes. */
#define WIDTH 1.5

/* A route that is dearer than the guide's estimate by this share sends it to look for another. */
#define DISAPPOINTMENT 0.005

typedef struct guided {
    spl_search search; /* holds only the scene, and the counts of both graphs */
    spl_search *pairs;
    bool is_guided;
    spl_guide guide;
    spl_corridor corridor;
    spl_route trial;
} guided;

static void destroy(spl_search *search) {
    guided *graph = (guided *)search;
    spl_host *host = search->scene->host;
    if (graph->pairs) {
        spl_pair_graph.destroy(graph->pairs);
    }
    spl_guide_close(&graph->guide);
    spl_corridor_release(&graph->corridor, host);
    spl_route_release(&graph->trial, host);
    spl_free(host, graph);
}

static spl_search *create(spl_scene *scene) {
    guided *graph = spl_allocate(scene->host, 1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    graph->search.scene = scene;
    graph->pairs = spl_pair_graph.create(scene);
    if (!graph->pairs || !spl_guide_open(&graph->guide, scene)) {
        destroy(&graph->search);
        return NULL;
    }
    return &graph->search;
}

static void reset(spl_search *search) {
    guided *graph = (guided *)search;
    spl_pair_graph.reset(graph->pairs);
    spl_tangent_graph.reset(graph->guide.graph);
    graph->is_guided = false;
    search->view.node_count = search->view.edge_count = 0;
}

static void update(spl_search *search, const spl_change *change) {
    guided *graph = (guided *)search;
    if (graph->is_guided) {
        spl_guide_update(&graph->guide, change);
    } else {
        spl_pair_graph.update(graph->pairs, change);
    }
}

/* Searches along the guide's route, or everywhere if the width is infinite. It keeps the cheaper of
 * what it finds and `route`, and gives the cost of what it found. */
static double try_corridor(guided *graph, spl_query query, double width, spl_route *route) {
    spl_corridor *corridor = &graph->corridor;
    corridor->width = width * corridor->room;
    query.corridor = isfinite(width) ? corridor : NULL;
    spl_pair_graph.reset(graph->pairs);
    spl_route_clear(&graph->trial);
    const bool ok = spl_pair_graph.solve(graph->pairs, &query, &graph->trial);
    if (!ok) {
        return INFINITY;
    }
    const double cost = spl_route_cost(&graph->trial);
    if (route->joints.count == 0 || cost < spl_route_cost(route)) {
        const spl_route beaten = *route;
        *route = graph->trial;
        graph->trial = beaten;
    }
    return cost;
}

static bool lay_corridor(guided *graph, const spl_query *query) {
    spl_scene *scene = graph->search.scene;
    if (!spl_guide_solve(&graph->guide, query)) {
        return false;
    }
    const double turning_room = scene->world->model_info.turning_room;
    const double length = spl_route_cost(&graph->guide.route);
    graph->corridor.room =
        spl_max(turning_room > 0 ? turning_room : length / 50, scene->body.reach);
    graph->corridor.has_heading = graph->guide.minds_headings;
    return spl_corridor_lay(&graph->corridor, scene, &graph->guide.route);
}

static bool solve_guided(guided *graph, const spl_query *query, spl_route *route) {
    spl_scene *scene = graph->search.scene;
    graph->guide.snag_count = 0;
    if (!lay_corridor(graph, query)) {
        return false;
    }
    const double widths[] = {WIDTH, 3 * WIDTH, 9 * WIDTH, INFINITY};
    for (size_t i = 0; i < 4 && !spl_scene_failed(scene); i++) {
        if (isfinite(try_corridor(graph, *query, widths[i], route))) {
            break;
        }
    }
    return route->joints.count > 0;
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    guided *graph = (guided *)search;
    /* Cells come as many small obstacles. */
    graph->is_guided |= search->scene->world->sensor_info.resolution > 0;
    bool found = false;
    if (!graph->is_guided) {
        spl_query limited = *query;
        limited.obstacle_limit = UNGUIDED_OBSTACLES;
        found = spl_pair_graph.solve(graph->pairs, &limited, route);
        graph->is_guided = !found && spl_pairs_gave_up((const spl_pairs *)graph->pairs);
    }
    if (graph->is_guided) {
        found = solve_guided(graph, query, route);
    }
    const spl_graph *views[2] = {&graph->pairs->view, &graph->guide.graph->view};
    search->view.node_count = views[0]->node_count + views[1]->node_count;
    search->view.edge_count = views[0]->edge_count + views[1]->edge_count;
    return found;
}

static void draw(spl_search *search, spl_layer layer, spl_layer_sink sink, void *context) {
    guided *graph = (guided *)search;
    spl_tangent_graph.draw(graph->guide.graph, layer, sink, context);
    spl_pair_graph.draw(graph->pairs, layer, sink, context);
}

const spl_graph_kind spl_guided_graph = {create, destroy, reset, solve, update, draw};
