/* Sharing the work between the searches from both ends, at one level of sampling after another. */
#include "core/planner/graphs/visibility3d/visibility3d.h"

#include "core/geometry/piece.h"
#include "core/planner/graphs/visibility3d/one_way.h"
#include "core/planner/search/densify.h"

#define NO_BUDGET (SIZE_MAX / 2)

static const size_t affordable[] = SPL_VISIBILITY3D_AFFORDABLE;
enum { LAST_LEVEL = sizeof affordable / sizeof *affordable };

typedef struct visibility3d {
    spl_scene *scene;
    spl_edge_samples samples;
    double sampled_for[2][3]; /* the start and the goal, when the first samples were made */
    spl_one_way ways[2];
    spl_one_way *current; /* the one that ran last, or runs first */
    size_t first_turn;    /* its budget for that */
} visibility3d;

static void destroy(void *context) {
    visibility3d *self = context;
    spl_one_way_close(&self->ways[0]);
    spl_one_way_close(&self->ways[1]);
    spl_edge_samples_release(&self->samples);
    spl_free(self->scene->host, self);
}

/* The last level of all leaves no edge out. */
static void set_level(visibility3d *self, uint32_t level) {
    for (size_t side = 0; side < 2; side++) {
        spl_one_way_reset(&self->ways[side]);
        self->ways[side].visits.is_exhaustive = level == LAST_LEVEL;
    }
    spl_edge_samples_clear(&self->samples);
    self->samples.level = level == LAST_LEVEL ? SPL_EXHAUSTIVE_LEVEL : level;
}

static void reset(void *context) { set_level(context, 0); }

static void *create(spl_robot *robot) {
    visibility3d *self = spl_allocate(robot->host, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->scene = robot->scene;
    self->samples.robot = robot;
    if (!spl_one_way_open(&self->ways[0], robot, &self->samples, 0) ||
        !spl_one_way_open(&self->ways[1], robot, &self->samples, 1)) {
        destroy(self);
        return NULL;
    }
    reset(self);
    return self;
}

static void push_waypoint(const spl_sample_graph *graph, uint32_t node, spl_route *route) {
    const spl_edge_sample *sample = spl_node_sample(graph, node);
    spl_waypoint *waypoint = spl_route_push(route, graph->search.robot, sample->at);
    if (sample->contact != SPL_NONE) {
        waypoint->obstacle = sample->obstacle;
        waypoint->contact = graph->samples->contacts.items[sample->contact];
    }
}

/* A failure leaves the route as it was. */
static bool read_route(const spl_sample_graph *graph, spl_route *route) {
    const spl_search *search = &graph->search;
    const spl_robot *robot = search->robot;
    if (!spl_route_reserve(route, robot, search->path.count + 1)) {
        return false;
    }
    spl_route_clear(route);
    push_waypoint(graph, spl_search_tail(search, search->path.items[0]), route);
    for (size_t i = 0; i < search->path.count; i++) {
        push_waypoint(graph, spl_search_head(search, search->path.items[i]), route);
        spl_motions(robot, spl_route_state(route, robot, i), spl_route_state(route, robot, i + 1),
                    &route->waypoints.items[i].motion, 1);
    }
    return true;
}

/* Improves on the route, which is that of `best`, for as long as that gains. */
static spl_search_result take_shortcuts(spl_one_way *way, spl_search_result best,
                                        spl_route *route) {
    while (spl_visits_add_shortcuts(&way->visits)) {
        const spl_search_result next = spl_one_way_run(way, NO_BUDGET);
        if (!(next.cost < spl_route_cost(route)) || !read_route(&way->graph, route)) {
            break;
        }
        best = next;
    }
    return best;
}

/* Both searches end at the same cost, so the one whose bound is ahead is likelier to end first. */
static spl_one_way *next_turn(visibility3d *self, const double bounds[2]) {
    const size_t ahead = bounds[1] > bounds[0];
    spl_one_way *leader = &self->ways[ahead];
    spl_one_way *other = &self->ways[1 - ahead];
    return SPL_LEADER_SHARE * spl_one_way_work(other) < spl_one_way_work(leader) ? other : leader;
}

/* Searches from both ends in turn, until one finds a path or is exhausted. */
static spl_search_result search_level(void *context, size_t *work) {
    visibility3d *self = context;
    if (!spl_one_way_begin(self->current)) {
        return spl_nothing_found(self->scene);
    }
    spl_search_result result = spl_one_way_run(self->current, self->first_turn);
    if (result.outcome == SPL_OUT_OF_BUDGET && !spl_scene_failed(self->scene)) {
        spl_one_way_begin(&self->ways[1 - self->current->graph.side]);
    }
    double bounds[2] = {0, 0};
    while (result.outcome == SPL_OUT_OF_BUDGET && !spl_scene_failed(self->scene)) {
        bounds[self->current->graph.side] = result.lower_bound;
        self->current = next_turn(self, bounds);
        result = spl_one_way_run(self->current, SPL_FIRST_TURN + spl_one_way_work(self->current) /
                                                                     SPL_TURN_DIVISOR);
    }
    *work = spl_one_way_work(self->current);
    return result;
}

static bool densify(void *context, uint32_t level) {
    visibility3d *self = context;
    self->first_turn = SPL_FIRST_TURN + SPL_EXHAUSTED_LEAD * spl_one_way_work(self->current);
    set_level(self, level);
    return true;
}

static bool ends_have_moved(const visibility3d *self, const spl_query *query) {
    return spl_distance(self->sampled_for[0], query->start, 3) +
               spl_distance(self->sampled_for[1], query->goal, 3) >
           SPL_RESAMPLE_SHARE * spl_distance(query->start, query->goal, 3);
}

static spl_search_result solve(void *context, const spl_query *query, spl_route *route) {
    static const spl_densifier densifier = {affordable, LAST_LEVEL, search_level, densify};
    visibility3d *self = context;
    self->samples.query = query;
    if (self->samples.all.count > 0 && (self->samples.level > 0 || ends_have_moved(self, query))) {
        reset(self);
    }
    if (self->samples.all.count == 0) {
        memcpy(self->sampled_for[0], query->start, sizeof *self->sampled_for);
        memcpy(self->sampled_for[1], query->goal, sizeof *self->sampled_for);
    }
    self->current = &self->ways[0];
    self->first_turn = SPL_FIRST_TURN;
    const spl_search_result result = spl_search_ever_finer(&densifier, self, self->scene, 0);
    if (result.outcome != SPL_FOUND) {
        return result;
    }
    return read_route(&self->current->graph, route) ? take_shortcuts(self->current, result, route)
                                                    : spl_nothing_found(self->scene);
}

static void update(void *context, const spl_change *change) {
    visibility3d *self = context;
    if (change->vanished) {
        reset(self);
        return;
    }
    spl_one_way_update(&self->ways[0], change);
    spl_one_way_update(&self->ways[1], change);
}

static spl_graph_size size(const void *context) {
    const visibility3d *self = context;
    return spl_graph_size_sum(spl_search_size(&self->ways[0].graph.search),
                              spl_search_size(&self->ways[1].graph.search));
}

static void draw_one_way(const spl_sample_graph *graph, spl_layer layer, spl_layer_sink sink,
                         void *context) {
    for (uint32_t node = 0; layer == SPL_LAYER_NODES && node < graph->nodes.count; node++) {
        const spl_edge_sample *sample = spl_node_sample(graph, node);
        const spl_piece piece = spl_piece_line(sample->at, sample->at, 3);
        if (!sample->in_collision) {
            sink(context, NULL, &piece);
        }
    }
    for (uint32_t edge = 0; layer == SPL_LAYER_GRAPH && edge < graph->search.edges.count; edge++) {
        if (spl_line_is_clear(graph, edge)) {
            const spl_piece piece = spl_sample_graph_piece(graph, edge);
            sink(context, NULL, &piece);
        }
    }
}

static void draw(void *graph, spl_layer layer, spl_layer_sink sink, void *context) {
    const visibility3d *self = graph;
    draw_one_way(&self->ways[0].graph, layer, sink, context);
    draw_one_way(&self->ways[1].graph, layer, sink, context);
}

const spl_graph_kind spl_visibility3d_graph = {.create = create,
                                               .destroy = destroy,
                                               .reset = reset,
                                               .solve = solve,
                                               .update = update,
                                               .size = size,
                                               .draw = draw};
