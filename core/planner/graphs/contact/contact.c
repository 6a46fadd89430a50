/* The contact graph's queries: its ends, what it keeps from one to the next, and its rules. */
#include "core/planner/graphs/contact/contact.h"

#include "core/planner/graphs/contact/corridor_poses.h"
#include "core/planner/graphs/contact/corridor_report.h"
#include "core/planner/graphs/contact/edges.h"
#include "core/planner/graphs/contact/primitive_search.h"
#include "core/planner/search/densify.h"
#include "core/planner/search/lazy.h"

/* Each part uses only those above it. */
typedef struct contact_graph {
    spl_contact_nodes nodes;
    spl_candidates candidates;
    spl_deferred_samples samples;
    spl_contact_budget budget;
    spl_contact_edges edges;

    uint32_t start; /* the ends' nodes */
    uint32_t goal;
    bool has_ways_out; /* the ends' multi-point turns are among the nodes, if there are any */
    spl_primitive_tree ways_out;
    spl_samples scratch;
} contact_graph;

static spl_verdict price(void *context, uint32_t edge) {
    contact_graph *self = context;
    return spl_budget_reconsider(&self->budget) ? SPL_EDGE_STOP
                                                : spl_edges_price(&self->edges, edge);
}

static void expand(void *context, uint32_t node, uint32_t edge, double cost) {
    (void)edge;
    spl_candidates_expand(&((contact_graph *)context)->candidates, node, cost);
}

static double resume(void *context, uint32_t deferral) {
    contact_graph *self = context;
    const spl_edge ends = self->nodes.search.edges.items[deferral];
    if (spl_budget_reconsider(&self->budget)) {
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
    self->budget.patience = SPL_PATIENCE;
}

static void destroy(void *context) {
    contact_graph *self = context;
    spl_host *host = self->nodes.search.scene->host;
    spl_nodes_close(&self->nodes);
    spl_candidates_release(&self->candidates, host);
    spl_deferred_release(&self->samples, host);
    spl_edges_release(&self->edges, host);
    spl_primitive_tree_release(&self->ways_out, host);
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
    self->budget.samples = self->edges.samples = &self->samples;
    self->edges.budget = &self->budget;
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
    spl_sample_position(robot, goal, nodes->level, &self->scratch);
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
        search->view.weight *= 1 + self->budget.options.extra_weight;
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
        spl_corridor_add_poses(&self->samples, &self->scratch);
    }
}

/* Adds the states along some ways out of an end. False if the robot cannot reverse. */
static bool add_ways_out(contact_graph *self, bool is_goal) {
    spl_contact_nodes *nodes = &self->nodes;
    spl_robot *robot = nodes->search.robot;
    spl_primitive_tree *tree = &self->ways_out;
    const uint32_t first = (uint32_t)nodes->all.count;
    const double *end = is_goal ? nodes->query.goal : nodes->query.start;
    if (!spl_primitive_search(tree, robot, end, is_goal, nodes->level)) {
        return false;
    }
    for (size_t i = 1; i < tree->steps.count; i++) {
        if (tree->steps.items[i].is_kept) {
            spl_nodes_add_free(nodes, &tree->states.items[i * robot->state_size]);
        }
    }
    spl_candidates_join(&self->candidates, first);
    return true;
}

static void restart(contact_graph *self, uint32_t level, bool from_other_end) {
    const bool backward = self->nodes.search.backward != from_other_end;
    reset(self);
    self->nodes.level = level;
    self->nodes.search.backward = backward;
    self->budget.patience = 0;
    add_ends(self, true);
    self->has_ways_out = level > 0 && !spl_scene_failed(self->nodes.search.scene) &&
                         add_ways_out(self, !backward) && add_ways_out(self, backward);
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

/* Searches from one end and, if the budget says so, from the other. */
static spl_search_result search_level(void *context, size_t *work) {
    contact_graph *self = context;
    spl_search *search = &self->nodes.search;
    spl_search_result result = spl_lazy_search(search);
    while (result.outcome == SPL_OUT_OF_BUDGET && !spl_scene_failed(search->scene) &&
           !spl_budget_is_spent(&self->budget)) {
        restart(self, self->nodes.level, true);
        result = spl_lazy_search(search);
    }
    /* What was spent may have been needed for a finer search. */
    if (result.outcome == SPL_EXHAUSTED && spl_budget_is_spent(&self->budget)) {
        result = (spl_search_result){SPL_OUT_OF_BUDGET, INFINITY, 0};
    }
    *work = search->edges.count + (self->has_ways_out ? self->ways_out.steps.count : 0);
    return result;
}

static bool densify(void *context, uint32_t level) {
    contact_graph *self = context;
    /* Not one motion joins the root to anything, though the sampling was finer already. */
    const bool is_isolated = level > 1 && self->candidates.expanded == 1 && !self->has_ways_out;
    if (is_isolated || !spl_budget_may_have_path(&self->budget)) {
        return false;
    }
    /* A search from an end that is boxed in is soon over. */
    restart(self, level, spl_search_has_spread(&self->candidates));
    return true;
}

spl_contact_report spl_contact_solve(void *graph, const spl_query *query,
                                     const spl_contact_options *options, spl_route *route) {
    static const size_t affordable[] = SPL_CONTACT_AFFORDABLE;
    static const spl_densifier densifier = {affordable, sizeof affordable / sizeof *affordable,
                                            search_level, densify};
    contact_graph *self = graph;
    const spl_scene *scene = self->nodes.search.scene;
    self->nodes.corridor = options->corridor;
    spl_budget_begin(&self->budget, options);
    pose_query(self, query);
    spl_contact_report report = {
        .result = spl_search_ever_finer(&densifier, self, scene, self->nodes.level)};
    if (report.result.outcome == SPL_FOUND && !read_route(self, route)) {
        report.result = spl_nothing_found(scene);
    }
    report.is_over_budget = spl_budget_is_spent(&self->budget);
    if (options->corridor) {
        spl_corridor_report(&self->candidates, &report);
    }
    return report;
}

static spl_search_result solve(void *graph, const spl_query *query, spl_route *route) {
    return spl_contact_solve(graph, query, &(spl_contact_options){0}, route).result;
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
