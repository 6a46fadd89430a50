/* The rules of one search through space, and what it keeps between queries. */
#include "core/planner/graphs/visibility3d/one_way.h"

#include "core/geometry/vector.h"
#include "core/planner/search/lazy.h"

/* The first known obstacle on an edge or, failing that and if asked, what the sensor finds. */
static uint32_t check(spl_one_way *self, uint32_t edge, bool should_sense) {
    spl_search *search = &self->graph.search;
    const spl_robot *robot = search->robot;
    const spl_piece piece = spl_sample_graph_piece(&self->graph, edge);
    double fraction = 0;
    uint32_t met = spl_known_occluder(&self->graph, edge);
    if (met == SPL_CLEAR) {
        met = spl_shape_set_first(&search->scene->known, &robot->body, &piece, &fraction);
    }
    if (met == SPL_CLEAR) {
        met = spl_robot_check_bounds(robot, &piece, 1);
    }
    if (met == SPL_CLEAR && should_sense) {
        met = spl_robot_sense(robot, &piece, 1);
    }
    self->checks++;
    const spl_line_state clear = should_sense ? SPL_LINE_CONFIRMED : SPL_LINE_CLEAR;
    spl_search_set_label(search, edge, met == SPL_CLEAR ? clear : SPL_LINE_UNCHECKED);
    return met;
}

static spl_verdict price(void *context, uint32_t edge) {
    spl_one_way *self = context;
    spl_search *search = &self->graph.search;
    if (spl_line_is_clear(&self->graph, edge)) {
        return SPL_EDGE_TRUSTED;
    }
    const spl_edge ends = search->edges.items[edge];
    const bool is_old_target = spl_node_sample(&self->graph, ends.to)->obstacle == SPL_CLEAR &&
                               ends.to != search->view.target;
    if (is_old_target || spl_visits_can_skip(&self->visits, edge)) {
        return spl_search_raise(search, edge, INFINITY);
    }
    const uint32_t met = check(self, edge, self->senses_edges);
    if (met == SPL_CLEAR) {
        return SPL_EDGE_TRUSTED;
    }
    spl_visit_blocker(&self->visits, edge, met);
    if (spl_one_way_work(self) >= self->suspend_at) {
        self->suspend_at = SIZE_MAX;
        spl_search_suspend(search, edge, self->graph.nodes.items[ends.from].cost);
    }
    return spl_search_raise(search, edge, INFINITY);
}

static void expand(void *context, uint32_t node, uint32_t edge, double cost) {
    spl_sample_graph_settle(&((spl_one_way *)context)->graph, node, edge, cost);
}

static uint32_t sense(void *context, uint32_t edge) {
    spl_one_way *self = context;
    return spl_search_label(&self->graph.search, edge) == SPL_LINE_CONFIRMED
               ? SPL_CLEAR
               : check(self, edge, true);
}

static void grow(void *context, spl_collision collision) {
    spl_one_way *self = context;
    spl_visit_blocker(&self->visits, collision.edge, collision.met);
    spl_search_change(&self->graph.search, collision.edge, INFINITY);
    self->is_stale |= self->visits.is_pruned;
}

static const spl_graph_rules rules = {
    .price = price, .expand = expand, .sense = sense, .grow = grow};

bool spl_one_way_open(spl_one_way *self, spl_robot *robot, spl_edge_samples *samples, size_t side) {
    self->graph.samples = samples;
    self->graph.side = side;
    self->visits.graph = &self->graph;
    self->senses_edges = robot->scene->world->options.sensing != SPL_SENSING_PATH;
    return spl_search_open(&self->graph.search, robot, &rules, self);
}

void spl_one_way_close(spl_one_way *self) {
    if (self->graph.search.scene) {
        spl_visits_release(&self->visits, self->graph.search.scene->host);
        spl_sample_graph_close(&self->graph);
    }
}

void spl_one_way_reset(spl_one_way *self) {
    spl_sample_graph_reset(&self->graph);
    spl_visits_reset(&self->visits);
}

static bool is_at(const spl_sample_graph *graph, uint32_t node, const double *position) {
    return node != SPL_NONE && spl_distance(spl_node_sample(graph, node)->at, position, 3) == 0;
}

static bool pose_query(spl_one_way *self) {
    spl_sample_graph *graph = &self->graph;
    spl_search *search = &graph->search;
    const spl_query *query = graph->samples->query;
    const double *root = search->backward ? query->goal : query->start;
    if (!is_at(graph, search->view.root, root)) {
        spl_one_way_reset(self);
        search->view.root = spl_sample_graph_add_end(graph, root);
    }
    if (!is_at(graph, search->view.target, search->backward ? query->start : query->goal)) {
        spl_sample_graph_move_target(graph);
    }
    return !spl_scene_failed(search->scene);
}

bool spl_one_way_begin(spl_one_way *self) {
    self->earlier_work += spl_one_way_work(self);
    return pose_query(self);
}

spl_search_result spl_one_way_run(spl_one_way *self, size_t budget) {
    self->suspend_at = spl_one_way_work(self) + budget;
    for (;;) {
        self->is_stale = false;
        const spl_search_result result = spl_lazy_search(&self->graph.search);
        if (result.outcome == SPL_OUT_OF_BUDGET || !self->is_stale) {
            return result;
        }
        /* An edge that was left out may be needed after all. */
        spl_one_way_reset(self);
        pose_query(self);
    }
}

void spl_one_way_update(spl_one_way *self, const spl_change *change) {
    spl_search *search = &self->graph.search;
    for (uint32_t edge = 0; edge < search->edges.count; edge++) {
        if (!spl_line_is_clear(&self->graph, edge)) {
            continue;
        }
        const spl_piece piece = spl_sample_graph_piece(&self->graph, edge);
        if (!spl_change_touches(change, &search->robot->body, &piece, 1)) {
            continue;
        }
        if (self->visits.is_pruned) {
            spl_one_way_reset(self);
            return;
        }
        spl_search_set_label(search, edge, SPL_LINE_UNCHECKED);
        spl_search_change(search, edge, search->edges.items[edge].cost);
    }
}
