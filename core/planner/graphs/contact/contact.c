/* The contact graph's queries: its ends, what it keeps from one to the next, and its rules. */
#include "core/planner/graphs/contact/contact.h"

#include "core/planner/graphs/contact/edges.h"
#include "core/planner/search/lazy.h"

/* Each part uses only those above it. */
typedef struct contact_graph {
    spl_contact_nodes nodes;
    spl_candidates candidates;
    spl_deferred_samples samples;
    spl_contact_edges edges;

    uint32_t start; /* the ends' nodes */
    uint32_t goal;
    size_t work_limit;
    spl_samples scratch;
} contact_graph;

/* In candidates. */
static size_t work_done(const contact_graph *self) {
    return self->candidates.made + SPL_BLOCKED_WORK * self->edges.blocked;
}

static bool stop_if_over_budget(contact_graph *self) {
    if (work_done(self) > self->work_limit) {
        spl_search_stop(&self->nodes.search, SPL_OUT_OF_BUDGET);
    }
    return self->nodes.search.is_stopped;
}

static spl_verdict price(void *context, uint32_t edge) {
    contact_graph *self = context;
    return stop_if_over_budget(self) ? SPL_EDGE_STOP : spl_edges_price(&self->edges, edge);
}

static void expand(void *context, uint32_t node, uint32_t edge, double cost) {
    (void)edge;
    spl_candidates_expand(&((contact_graph *)context)->candidates, node, cost);
}

static double resume(void *context, uint32_t deferral) {
    contact_graph *self = context;
    const spl_edge ends = self->nodes.search.edges.items[deferral];
    if (stop_if_over_budget(self)) {
        return ends.cost;
    }
    return deferral == self->samples.deferral ? spl_deferred_resume(&self->samples)
                                              : spl_candidates_resume(&self->candidates, ends.from);
}

static uint32_t sense(void *context, uint32_t edge) {
    return spl_edges_sense(&((contact_graph *)context)->edges, edge);
}

static void grow(void *context, spl_collision collision) {
    spl_edges_grow(&((contact_graph *)context)->edges, collision);
}

static const spl_graph_rules rules = {
    .price = price, .expand = expand, .resume = resume, .sense = sense, .grow = grow};

static void reset(void *context) {
    contact_graph *self = context;
    spl_nodes_reset(&self->nodes);
    spl_candidates_reset(&self->candidates);
    spl_deferred_reset(&self->samples);
    spl_edges_reset(&self->edges);
}

static void destroy(void *context) {
    contact_graph *self = context;
    spl_host *host = self->nodes.search.scene->host;
    spl_nodes_close(&self->nodes);
    spl_candidates_release(&self->candidates, host);
    spl_deferred_release(&self->samples, host);
    spl_edges_release(&self->edges, host);
    spl_samples_release(&self->scratch, host);
    spl_free(host, self);
}

static void *create(spl_robot *robot) {
    contact_graph *self = spl_allocate(robot->host, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->candidates.nodes = self->samples.nodes = self->edges.nodes = &self->nodes;
    self->samples.candidates = &self->candidates;
    self->edges.samples = &self->samples;
    /* A footprint is blocked so often that repairing the search for each path costs the more. */
    const spl_sensing sensing = robot->scene->world->options.sensing;
    self->edges.senses_edges =
        sensing == SPL_SENSING_EDGE || (sensing == SPL_SENSING_AUTO && robot->body.outline);
    if (!spl_nodes_open(&self->nodes, robot, &rules, self)) {
        destroy(self);
        return NULL;
    }
    return self;
}

static void add_goal_state(contact_graph *self, const double *state) {
    const uint32_t node = spl_nodes_add_free(&self->nodes, state);
    if (node != SPL_NONE) {
        spl_edges_join_hub(&self->edges, node);
    }
}

static void add_goal(contact_graph *self) {
    spl_contact_nodes *nodes = &self->nodes;
    const spl_robot *robot = nodes->search.robot;
    const double *goal = nodes->query.goal;
    self->goal = spl_nodes_add_free(nodes, goal);
    if (self->goal == SPL_NONE || !nodes->query.goal_is_position) {
        return;
    }
    nodes->hub = self->goal;
    add_goal_state(self, goal);
    spl_sample_position(robot, goal, 0, &self->scratch);
    for (size_t i = 0; i < self->scratch.count; i++) {
        add_goal_state(self, &self->scratch.states.items[i * robot->state_size]);
    }
}

/* Makes a node of the end that is the target, or of both. */
static void add_ends(contact_graph *self, bool with_root) {
    spl_contact_nodes *nodes = &self->nodes;
    spl_search *search = &nodes->search;
    const uint32_t first = search->view.node_count;
    if (with_root) {
        nodes->placeholder = spl_nodes_add_free(nodes, nodes->query.start);
    }
    if (with_root || search->backward) {
        self->start = spl_nodes_add_free(nodes, nodes->query.start);
    }
    if (with_root || !search->backward) {
        add_goal(self);
    }
    search->view.root = search->backward ? self->goal : self->start;
    search->view.target = search->backward ? self->start : self->goal;
    if (!spl_scene_failed(search->scene)) {
        spl_nodes_set_heuristics(nodes, 0, first);
        spl_candidates_review(&self->candidates);
        spl_candidates_join(&self->candidates, first);
        spl_deferred_review(&self->samples);
    }
}

static bool is_at(const spl_contact_nodes *nodes, uint32_t node, const double *state) {
    const size_t size = nodes->search.robot->state_size * sizeof *state;
    return memcmp(spl_node_state(nodes, node), state, size) == 0;
}

/* Keeps the search if it is rooted where it should be, and the last query did not stop it. */
static void pose_query(contact_graph *self, const spl_query *query) {
    spl_contact_nodes *nodes = &self->nodes;
    nodes->query = *query;
    const bool is_usable = nodes->search.view.root != SPL_NONE && !nodes->search.is_stopped;
    const bool has_hub = is_usable && nodes->hub != SPL_NONE;
    const bool has_start = is_usable && is_at(nodes, self->start, query->start);
    const bool has_goal =
        is_usable && has_hub == query->goal_is_position && is_at(nodes, self->goal, query->goal);
    if (!(nodes->search.backward ? has_goal : has_start) || (!has_goal && has_hub)) {
        reset(self);
        add_ends(self, true);
    } else if (!has_start || !has_goal) {
        add_ends(self, false);
    }
}

static bool read_route(const contact_graph *self, spl_route *route) {
    const spl_contact_nodes *nodes = &self->nodes;
    const spl_search *search = &nodes->search;
    spl_waypoint *waypoint = spl_route_push(route, search->robot, nodes->query.start);
    for (size_t i = 0; waypoint && i < search->path.count; i++) {
        const uint32_t edge = search->path.items[i];
        const spl_motion *motion = spl_edges_motion(&self->edges, edge);
        if (!motion) {
            continue;
        }
        const uint32_t head = spl_search_head(search, edge);
        const spl_contact_node *node = &nodes->all.items[head];
        waypoint->motion = *motion;
        waypoint = spl_route_push(route, search->robot, spl_node_state(nodes, head));
        if (waypoint && !spl_scene_is_gone(search->scene, node->obstacle)) {
            waypoint->obstacle = node->obstacle;
            waypoint->contact = node->contact;
        }
    }
    return waypoint;
}

static size_t budget_of(const spl_robot *robot) {
    if (robot->body.outline) {
        return SPL_FOOTPRINT_CONTACT_WORK;
    }
    return robot->scene->world->sensor_info.resolution > 0 ? SPL_VOXEL_CONTACT_WORK
                                                           : SPL_CONTACT_WORK;
}

static spl_search_result solve(void *graph, const spl_query *query, spl_route *route) {
    contact_graph *self = graph;
    spl_search *search = &self->nodes.search;
    self->work_limit = work_done(self) + budget_of(search->robot);
    pose_query(self, query);
    const spl_search_result result = spl_lazy_search(search);
    return result.outcome != SPL_FOUND || read_route(self, route)
               ? result
               : spl_nothing_found(search->scene);
}

static void update(void *context, const spl_change *change) {
    contact_graph *self = context;
    if (change->vanished) {
        spl_edges_unblock(&self->edges);
        spl_deferred_review(&self->samples);
    }
    spl_edges_distrust(&self->edges, change);
}

static spl_graph_size size(const void *context) {
    return spl_search_size(&((const contact_graph *)context)->nodes.search);
}

static void draw(void *graph, spl_layer layer, spl_layer_sink sink, void *context) {
    const contact_graph *self = graph;
    const spl_contact_nodes *nodes = &self->nodes;
    for (uint32_t node = 0; layer == SPL_LAYER_NODES && node < nodes->all.count; node++) {
        const spl_piece still = spl_state_piece(nodes->search.robot, spl_node_state(nodes, node));
        sink(context, NULL, &still);
    }
    if (layer == SPL_LAYER_GRAPH) {
        spl_edges_draw(&self->edges, sink, context);
    }
}

const spl_graph_kind spl_contact_graph = {.create = create,
                                          .destroy = destroy,
                                          .reset = reset,
                                          .solve = solve,
                                          .update = update,
                                          .size = size,
                                          .draw = draw};
