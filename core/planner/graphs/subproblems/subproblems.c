/* SparseShortestPath(x_s, x_g): the paper's procedures, as the rules of the lazy loop. */
#include "core/planner/graphs/subproblems/subproblems.h"

#include "core/planner/search/boxed_in.h"
#include "core/planner/search/densify.h"

typedef struct subproblems {
    spl_roadmap roadmap;
    spl_boundaries boundaries;
    spl_problems problems;
    size_t looked_at; /* see spl_boxed_in_is_due() */
} subproblems;

static spl_verdict price(void *self, uint32_t edge) {
    return spl_problems_price(&((subproblems *)self)->problems, edge);
}

static uint32_t sense(void *self, uint32_t edge) {
    return spl_roadmap_sense(&((subproblems *)self)->roadmap, edge);
}

/* The graph grows between searches, never within one. Left to itself, it would try every pair of
 * nodes before it gave up on an end that is boxed in. */
static void grow(void *self, spl_collision collision) {
    subproblems *graph = self;
    spl_problems *problems = &graph->problems;
    spl_problems_block_motion(problems, collision.edge);
    if (spl_problems_add_obstacle(problems, collision.edge, collision.met) &&
        spl_boxed_in_is_due(&graph->looked_at, problems->all.count) &&
        spl_boundaries_box_in(&graph->boundaries, problems->all.count)) {
        spl_search_stop(&graph->roadmap.search, SPL_EXHAUSTED);
    }
}

static const spl_graph_rules rules = {.price = price, .sense = sense, .grow = grow};

static void read_edge(void *self, uint32_t edge, spl_waypoint *waypoint) {
    const subproblems *graph = self;
    const uint32_t tail = spl_search_tail(&graph->roadmap.search, edge);
    spl_problems_motion(&graph->problems, edge, &waypoint->motion);
    if (tail != SPL_START_NODE) {
        waypoint->obstacle = graph->boundaries.touches.items[tail].obstacle;
        waypoint->contact = graph->boundaries.touches.items[tail].contact;
    }
}

/* One query, at one level after another. */
typedef struct subproblems_run {
    subproblems *graph;
    const spl_query *query;
    spl_route *route;
} subproblems_run;

static bool densify(void *context, uint32_t level) {
    const subproblems_run *run = context;
    subproblems *graph = run->graph;
    graph->looked_at = 0;
    spl_boundaries_begin(&graph->boundaries, level);
    return spl_roadmap_begin(&graph->roadmap, run->query, level) &&
           spl_problems_begin(&graph->problems);
}

static spl_search_result search_level(void *context, size_t *work) {
    const subproblems_run *run = context;
    const spl_search_result result = spl_roadmap_solve(&run->graph->roadmap, run->route);
    *work = run->graph->problems.all.count;
    return result;
}

static spl_search_result solve(void *self, const spl_query *query, spl_route *route) {
    static const size_t affordable[] = SPL_SUBPROBLEMS_AFFORDABLE;
    subproblems_run run = {self, query, route};
    const spl_robot *robot = run.graph->roadmap.search.robot;
    const spl_densifier densifier = {
        .affordable = affordable,
        .finest = spl_boundaries_are_exact(robot) ? 0 : sizeof affordable / sizeof *affordable,
        .search = search_level,
        .densify = densify};
    return densify(&run, 0) ? spl_search_ever_finer(&densifier, &run, robot->scene, 0)
                            : spl_nothing_found(robot->scene);
}

static void destroy(void *self) {
    subproblems *graph = self;
    spl_host *host = graph->roadmap.search.scene->host;
    spl_problems_release(&graph->problems, host);
    spl_boundaries_release(&graph->boundaries, host);
    spl_roadmap_close(&graph->roadmap);
    spl_free(host, graph);
}

static void *create(spl_robot *robot) {
    subproblems *graph = spl_allocate(robot->host, 1, sizeof *graph);
    if (!graph) {
        return NULL;
    }
    graph->boundaries.roadmap = graph->problems.roadmap = &graph->roadmap;
    graph->problems.boundaries = &graph->boundaries;
    if (!spl_roadmap_open(&graph->roadmap, robot, &rules, read_edge, graph)) {
        destroy(graph);
        return NULL;
    }
    return graph;
}

static void reset(void *self) { spl_roadmap_reset(&((subproblems *)self)->roadmap); }

static spl_graph_size size(const void *self) {
    return spl_search_size(&((const subproblems *)self)->roadmap.search);
}

static void draw(void *self, spl_layer layer, spl_layer_sink sink, void *context) {
    spl_roadmap_draw(&((subproblems *)self)->roadmap, layer, sink, context);
}

const spl_problems *spl_subproblems_of(const void *graph) {
    return &((const subproblems *)graph)->problems;
}

const spl_graph_kind spl_subproblems_graph = {.create = create,
                                              .destroy = destroy,
                                              .reset = reset,
                                              .solve = solve,
                                              .size = size,
                                              .draw = draw};
