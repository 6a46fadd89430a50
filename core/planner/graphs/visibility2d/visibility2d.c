/* The visibility graph's queries: what it keeps from one to the next, and its rules. */
#include "core/planner/graphs/visibility2d/visibility2d.h"

#include "core/geometry/piece.h"
#include "core/planner/graphs/visibility2d/bound.h"
#include "core/planner/graphs/visibility2d/path.h"
#include "core/planner/graphs/visibility2d/repair.h"
#include "core/planner/graphs/visibility2d/shooting.h"
#include "core/planner/search/lazy.h"

typedef struct visibility2d {
    spl_ray_graph graph;
    spl_successors successors;
    spl_gap_watch gaps;
    spl_route *route;             /* the caller's, while a query is solved */
    spl_change found;             /* obstacles that the rays have yet to be shot against */
    size_t heeded;                /* how many known obstacles they have been shot against */
    struct visibility2d *reverse; /* searches from the target, to tell whether that is boxed in */
    bool is_reverse;
    size_t first_rays; /* that the search needed for its first query */
    size_t old_rays;   /* from earlier queries */
    size_t ray_limit;  /* beyond which a reverse search is made or, if this is one, gives up */
} visibility2d;

static void *create(spl_robot *robot);

static void destroy(void *context) {
    visibility2d *self = context;
    spl_host *host = self->graph.search.scene->host;
    if (self->reverse) {
        destroy(self->reverse);
    }
    spl_rays_close(&self->graph);
    spl_successors_release(&self->successors, host);
    spl_shape_set_release(&self->found.appeared, host);
    spl_free(host, self);
}

/* Drops the search, and keeps what is known of the obstacles. */
static void restart(visibility2d *self) {
    spl_rays_reset(&self->graph);
    spl_successors_reset(&self->successors);
}

static void reset(void *context) {
    visibility2d *self = context;
    restart(self);
    self->gaps = (spl_gap_watch){0};
    spl_inflated_clear(&self->graph.polygons);
    spl_adjacencies_clear(&self->successors.walls.adjacencies);
}

/* Rays that earlier targets and obstacles requested stay in the search, and request more. */
static bool is_overgrown(const visibility2d *self) {
    return (double)self->graph.rays.count > SPL_REPAIR_GROWTH * (double)self->first_rays;
}

static void repair(visibility2d *self, const spl_change *change) {
    spl_rays_repair(&self->graph, &self->successors.walls, change);
}

static void update(void *context, const spl_change *change) {
    if (is_overgrown(context)) {
        restart(context);
    } else {
        repair(context, change);
    }
}

/* Repairs the rays for the known obstacles from `first` up to `end`. */
static void heed(visibility2d *self, size_t first, size_t end) {
    spl_scene *scene = self->graph.search.scene;
    spl_shape_set_clear(&self->found.appeared);
    for (uint32_t id = (uint32_t)first; id < end && !spl_scene_halted(scene); id++) {
        if (!spl_scene_is_gone(scene, id)) {
            spl_shape_set_add(&self->found.appeared, scene->host, spl_scene_shape(scene, id));
        }
    }
    repair(self, &self->found);
}

static bool is_at(const spl_ray_graph *graph, uint32_t node, const double *position) {
    return node != SPL_NONE && graph->nodes.items[node].at.x == position[0] &&
           graph->nodes.items[node].at.y == position[1];
}

/* A ray that is still deferred is aimed anew when its turn comes. One that was clear is of no more
 * use. */
static void aim_anew(visibility2d *self, uint32_t sector) {
    spl_ray_graph *graph = &self->graph;
    const uint32_t id = graph->sectors.items[sector].aim;
    spl_sector_ray *last = id == SPL_NONE ? NULL : &graph->rays.items[id];
    if (last && last->reached < 0) {
        return;
    }
    if (last && last->blocker == SPL_CLEAR) {
        last->reached = -1;
        spl_search_change(&graph->search, last->edge, INFINITY);
    }
    spl_sector_aim(&self->successors, sector);
}

static void move_target(visibility2d *self, spl_vec target) {
    spl_ray_graph *graph = &self->graph;
    spl_rays_set_target(graph, target);
    for (uint32_t id = 0; id < graph->sectors.count && !spl_scene_halted(graph->search.scene);
         id++) {
        if (!graph->sectors.items[id].is_closed) {
            aim_anew(self, id);
        }
    }
}

/* Keeps the search if it is rooted where it should be. */
static void pose_query(visibility2d *self, const spl_query *query) {
    spl_ray_graph *graph = &self->graph;
    spl_search *search = &graph->search;
    const double *root = search->backward ? query->goal : query->start;
    const double *target = search->backward ? query->start : query->goal;
    graph->query = *query;
    graph->body = spl_robot_body(search->robot, SPL_RAY_MARGINS);
    const bool is_new_root = !is_at(graph, search->view.root, root);
    const bool is_covered =
        spl_inflated_cover(&graph->polygons, search->robot, target) ||
        (is_new_root && spl_inflated_cover(&graph->polygons, search->robot, root));
    if (is_covered) {
        spl_inflated_clear(&graph->polygons);
    }
    if (is_new_root || is_covered || is_overgrown(self)) {
        restart(self);
        search->view.root = spl_rays_add_node(graph, spl_vec_of(root));
    }
    /* Rays that were shot against the known map must learn of what has entered it between two
     * queries, as when an end is placed beside an obstacle. */
    const size_t known = search->scene->known.shapes.count;
    if (!graph->senses_rays && graph->rays.count > 0 && self->heeded < known) {
        heed(self, self->heeded, known);
    }
    if (!spl_scene_failed(search->scene) && !is_at(graph, search->view.target, target)) {
        move_target(self, spl_vec_of(target));
    }
}

/* A search covers all that its root can reach before it finds that the target is boxed in. A short
 * search the other way finds that out from within. Its rays are sensed, so one run is enough. */
static spl_outcome search_in_reverse(visibility2d *self, size_t rays) {
    if (!self->reverse) {
        self->reverse = create(self->graph.search.robot);
    }
    visibility2d *reverse = self->reverse;
    if (!reverse) {
        return SPL_OUT_OF_BUDGET;
    }
    reverse->is_reverse = reverse->graph.senses_rays = true;
    reverse->ray_limit = rays;
    reset(reverse);
    pose_query(reverse,
               &(spl_query){.start = self->graph.query.goal, .goal = self->graph.query.start});
    return spl_search_run(&reverse->graph.search).outcome;
}

static void expand(void *context, uint32_t node, uint32_t edge, double cost) {
    visibility2d *self = context;
    spl_search *search = &self->graph.search;
    spl_rays_expand(&self->successors, node, edge, cost);
    if (self->graph.rays.count <= self->ray_limit) {
        return;
    }
    if (self->is_reverse) {
        spl_search_stop(search, SPL_OUT_OF_BUDGET);
        return;
    }
    const size_t rays = self->graph.rays.count - self->old_rays;
    const spl_outcome reverse = search_in_reverse(self, rays / SPL_REVERSE_SEARCH_SHARE);
    self->ray_limit =
        reverse == SPL_FOUND ? SIZE_MAX : self->old_rays + SPL_REVERSE_SEARCH_GROWTH * rays;
    if (reverse == SPL_EXHAUSTED) {
        spl_search_stop(search, SPL_EXHAUSTED);
    }
}

/* A ray becomes an edge only once it has been shot. */
static spl_verdict price(void *context, uint32_t edge) {
    (void)context, (void)edge;
    return SPL_EDGE_TRUSTED;
}

static double resume(void *context, uint32_t deferral) {
    spl_rays_resume(&((visibility2d *)context)->successors, deferral);
    return INFINITY;
}

/* The route's straights may each span several edges, and its corner arcs are no edges at all. */
static spl_collision sense_path(void *context) {
    visibility2d *self = context;
    const spl_robot *robot = self->graph.search.robot;
    const spl_route *route = self->route;
    spl_rays_read_route(&self->graph, self->route);
    uint32_t met = SPL_CLEAR;
    for (size_t i = 0;
         !self->graph.senses_rays && met == SPL_CLEAR && i + 1 < route->waypoints.count; i++) {
        const spl_piece line = spl_piece_line(spl_route_state(route, robot, i),
                                              spl_route_state(route, robot, i + 1), 2);
        met = spl_robot_sense(robot, &line, 1);
    }
    return (spl_collision){SPL_NONE, met};
}

static void grow(void *context, spl_collision collision) {
    heed(context, collision.met, (size_t)collision.met + 1);
}

static const spl_graph_rules rules = {
    .price = price, .expand = expand, .resume = resume, .sense_path = sense_path, .grow = grow};

static void *create(spl_robot *robot) {
    visibility2d *self = spl_allocate(robot->host, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->successors.graph = &self->graph;
    if (!spl_rays_open(&self->graph, robot, &rules, self)) {
        destroy(self);
        return NULL;
    }
    return self;
}

static spl_search_result solve(void *context, const spl_query *query, spl_route *route) {
    visibility2d *self = context;
    spl_ray_graph *graph = &self->graph;
    pose_query(self, query);
    self->route = route;
    self->old_rays = graph->rays.count;
    /* Sensing only whole paths, the search meets nothing but the obstacles that those have met. */
    self->ray_limit = graph->senses_rays ? self->old_rays + SPL_FIRST_BOXED_IN_CHECK : SIZE_MAX;
    const spl_search_result result = spl_lazy_search(&graph->search);
    self->heeded = graph->search.scene->known.shapes.count;
    if (self->old_rays == 0) {
        self->first_rays = graph->rays.count;
    }
    if (graph->search.is_stopped) {
        restart(self);
    }
    return result;
}

static spl_graph_size size(const void *context) {
    return spl_search_size(&((const visibility2d *)context)->graph.search);
}

static void draw(void *self, spl_layer layer, spl_layer_sink sink, void *context) {
    const spl_ray_graph *graph = &((visibility2d *)self)->graph;
    for (size_t id = 0; id < graph->rays.count; id++) {
        const spl_sector_ray *ray = &graph->rays.items[id];
        if (ray->edge == SPL_NONE || isinf(graph->search.edges.items[ray->edge].cost) ||
            (layer == SPL_LAYER_NODES && ray->kind == SPL_RAY_ARC)) {
            continue;
        }
        const spl_piece piece =
            spl_piece_between(layer == SPL_LAYER_NODES ? ray->to : ray->from, ray->to);
        sink(context, NULL, &piece);
    }
}

double spl_visibility2d_bound(void *graph, const spl_route *route, double spare) {
    visibility2d *self = graph;
    return spl_rays_bound(&self->gaps, &self->graph, route, spare);
}

void spl_visibility2d_set_penalty(void *graph, spl_edge_penalty penalty, const void *context) {
    visibility2d *self = graph;
    restart(self);
    self->graph.senses_rays = true;
    self->graph.penalty = penalty;
    self->graph.penalty_context = context;
}

const spl_graph_kind spl_visibility2d_graph = {.create = create,
                                               .destroy = destroy,
                                               .reset = reset,
                                               .solve = solve,
                                               .update = update,
                                               .size = size,
                                               .draw = draw};
