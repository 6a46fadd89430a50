/* The sparse graph for curved motions in the plane. Among a few obstacles it is the pair graph.
 * Among many, pairs are too many, so a guide finds the way and pairs are tried only along it. */
#include "core/planner/pairs/guide.h"
#include "core/planner/pairs/pairs.h"

/* How many obstacles the pair graph may take on with no guide, and how much work. */
#define UNGUIDED_OBSTACLES 64
#define UNGUIDED_WORK 12000000

/* Of a corridor, to either side, in the room that a manoeuvre takes: enough to turn round in. */
#define WIDTH 2.5

/* How many times wider it is made where that has no route. */
#define WIDE 4

/* A route that is dearer than the guide's estimate by this share sends it to look for another. */
#define DISAPPOINTMENT 0.004

/* The work that a corridor is first given: some for its ends, and some for each bend. */
#define END_WORK 2000000
#define BEND_WORK 10000

/* With a route in hand, a better one gets only so many more rounds. */
#define HOPEFUL_ROUNDS 1

/* Of a snag, in rooms. It keeps clear of the ends, which every route shares. */
#define SNAG_RADIUS 1.5

typedef struct guided {
    spl_search search; /* holds only the scene, and the counts of both graphs */
    spl_search *pairs;
    bool is_guided;
    bool is_hard;     /* a search of this query has given up */
    bool is_boxed_in; /* an end of this query is */
    spl_guide guide;
    spl_corridor corridor;
    spl_route trial;
} guided;

static const spl_pairs *pairs_of(const guided *graph) { return (const spl_pairs *)graph->pairs; }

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

/* Searches along the corridor, or everywhere if the width is infinite; an effort of 0 has no limit.
 * It keeps the cheaper of what it finds and `route`, and gives the cost of what it found. */
static double search_corridor(guided *graph, spl_query query, double width, double effort,
                              spl_route *route) {
    if (spl_scene_failed(graph->search.scene)) {
        return INFINITY; /* and the graph that was stopped stays, to be counted */
    }
    spl_corridor *corridor = &graph->corridor;
    corridor->width = width * corridor->gait.room;
    corridor->progress = -1;
    query.corridor = isfinite(width) ? corridor : NULL;
    query.work_limit = (size_t)(effort * (END_WORK + BEND_WORK * (double)corridor->bends.count));
    spl_pair_graph.reset(graph->pairs);
    spl_route_clear(&graph->trial);
    if (!spl_pair_graph.solve(graph->pairs, &query, &graph->trial)) {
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

/* A tight place can hold a search up for long, proving that nothing is cheaper. A weighted search
 * gets past it, and refinement wins most of the difference back. */
static double try_corridor(guided *graph, spl_query query, double width, double effort,
                           spl_route *route) {
    const double hastes[] = {0, 0.3, 1.5};
    double cost = INFINITY;
    for (size_t i = graph->is_hard; i < sizeof hastes / sizeof *hastes; i++) {
        query.haste = hastes[i];
        cost = search_corridor(graph, query, width, effort, route);
        if (isfinite(cost) || !spl_pairs_gave_up(pairs_of(graph))) {
            break;
        }
        graph->is_hard = true;
    }
    return cost;
}

/* Compares an estimate with a cost. Without a heading to follow, a length says little of that. */
static bool is_clearly_cheaper(const spl_guide *guide, double estimate, double cost) {
    const double least = estimate * guide->robot->model_info.cost_per_length;
    return isinf(cost) || (guide->gait.steers && least * (1 + DISAPPOINTMENT) < cost);
}

static double cost_in_hand(const spl_route *route) {
    return route->joints.count > 0 ? spl_route_cost(route) : INFINITY;
}

/* Charges the guide for passing the place where the last search lost the most, or got stuck. */
static void add_snag(guided *graph, double cost) {
    spl_guide *guide = &graph->guide;
    const spl_corridor *corridor = &graph->corridor;
    const double length = spl_corridor_length(corridor);
    const double radius = spl_min(SNAG_RADIUS * corridor->gait.room, length / 4);
    double along = corridor->front;
    double toll = 10 * (length + corridor->width);
    if (isfinite(cost)) {
        along = spl_pairs_worst_loss(pairs_of(graph));
        toll = cost / guide->robot->model_info.cost_per_length - guide->estimate;
    }
    along = spl_clamp(along, 2 * radius, length - 2 * radius);
    guide->snags[guide->snag_count++] =
        (spl_snag){spl_corridor_point(corridor, along), radius, toll};
}

/* No other route avoids an end. */
static bool is_stuck_at_end(const spl_corridor *corridor) {
    return spl_min(corridor->front, spl_corridor_length(corridor) - corridor->front) <
           corridor->gait.room;
}

static bool is_among(const double *lengths, size_t count, const guided *graph) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(lengths[i] - spl_corridor_length(&graph->corridor)) < graph->search.scene->hair) {
            return true;
        }
    }
    return false;
}

/* Tries one of the guide's routes after another, for as long as they promise better. It leaves the
 * corridor on the first. Gives the least estimate of those that it gave up on. */
static double try_routes(guided *graph, const spl_query *query, double effort, spl_route *route) {
    spl_guide *guide = &graph->guide;
    double tried[SPL_GUIDE_SNAGS]; /* their lengths, by which a route is known again */
    double hope = INFINITY;
    do {
        const double cost = try_corridor(graph, *query, WIDTH, effort, route);
        hope = spl_pairs_gave_up(pairs_of(graph)) ? spl_min(hope, guide->estimate) : hope;
        if (isinf(cost) && guide->snag_count == 0 && spl_pairs_are_boxed_in(pairs_of(graph))) {
            graph->is_boxed_in = true;
            break;
        }
        if (!is_clearly_cheaper(guide, guide->estimate, cost) ||
            guide->snag_count == SPL_GUIDE_SNAGS || spl_scene_failed(guide->scene) ||
            (isinf(cost) && is_stuck_at_end(&graph->corridor))) {
            break;
        }
        tried[guide->snag_count] = spl_corridor_length(&graph->corridor);
        add_snag(graph, cost);
    } while (spl_guide_solve(guide, query, &graph->corridor) &&
             is_clearly_cheaper(guide, guide->estimate, cost_in_hand(route)) &&
             !is_among(tried, guide->snag_count, graph));
    if (guide->snag_count > 0) {
        guide->snag_count = 0;
        spl_guide_solve(guide, query, &graph->corridor);
    }
    return hope;
}

/* Tries a corridor with room to turn, and then the whole scene. False if that has no route. */
static bool look_wider(guided *graph, const spl_query *query, double effort, spl_route *route) {
    const double widths[] = {WIDE * WIDTH, INFINITY};
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        if (isfinite(try_corridor(graph, *query, widths[i], effort, route)) ||
            spl_pairs_gave_up(pairs_of(graph))) {
            return true;
        }
    }
    return false;
}

/* A tight place may need fine sampling, another route, or a turn far from either. Each has its
 * turn, with more effort every round. */
static bool solve_guided(guided *graph, const spl_query *query, spl_route *route) {
    spl_guide *guide = &graph->guide;
    graph->is_boxed_in = graph->is_hard = false;
    if (!spl_guide_solve(guide, query, &graph->corridor)) {
        /* The disc was sent to where it is for just one of the headings that would do. */
        return query->goal_is_position && guide->gait.offset != 0 &&
               isfinite(try_corridor(graph, *query, INFINITY, 0, route));
    }
    double hope = 0;
    for (int round = 0; !spl_scene_failed(guide->scene); round++) {
        const double effort = ldexp(1, 2 * round);
        hope = isfinite(hope) ? try_routes(graph, query, effort, route) : hope;
        const double cost = cost_in_hand(route);
        if (isinf(cost) &&
            (graph->is_boxed_in || !look_wider(graph, query, isinf(hope) ? 0 : effort, route))) {
            break;
        }
        /* A loss of more than a room may be a turn for which the corridor was too narrow. */
        if (isfinite(cost) && !graph->is_hard &&
            is_clearly_cheaper(guide, guide->estimate + graph->corridor.gait.room, cost)) {
            try_corridor(graph, *query, 2 * WIDTH, effort, route);
        }
        if (route->joints.count > 0 &&
            (round >= HOPEFUL_ROUNDS || !is_clearly_cheaper(guide, hope, spl_route_cost(route)))) {
            break;
        }
    }
    return route->joints.count > 0;
}

/* Where the disc cannot go, the robot need not try every pose. The guide hears of no changes while
 * it is not in use, so it keeps nothing. */
static bool disc_has_way(void *context, const spl_query *query) {
    guided *graph = context;
    spl_guide *guide = &graph->guide;
    const bool has_way = spl_guide_solve(guide, query, &graph->corridor) ||
                         (query->goal_is_position && guide->gait.offset != 0);
    spl_tangent_graph.reset(guide->graph);
    return has_way;
}

static bool solve(spl_search *search, const spl_query *query, spl_route *route) {
    guided *graph = (guided *)search;
    /* Cells come as many small obstacles. */
    graph->is_guided |= search->scene->world->sensor_info.resolution > 0;
    bool found = false;
    if (!graph->is_guided) {
        spl_query limited = *query;
        limited.obstacle_limit = UNGUIDED_OBSTACLES;
        limited.work_limit = UNGUIDED_WORK;
        limited.may_have_way = disc_has_way;
        limited.context = graph;
        found = spl_pair_graph.solve(graph->pairs, &limited, route);

        graph->is_guided = !found && spl_pairs_gave_up(pairs_of(graph));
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
