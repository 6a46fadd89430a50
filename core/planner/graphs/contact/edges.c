/* Pricing and sensing the contact graph's edges. */
#include "core/planner/graphs/contact/edges.h"

void spl_edges_reset(spl_contact_edges *self) {
    self->records.count = 0;
    self->unused = SPL_NONE;
}

void spl_edges_release(spl_contact_edges *self, spl_host *host) {
    SPL_RELEASE(host, &self->records);
}

static const double *tail_state(const spl_contact_nodes *nodes, uint32_t edge) {
    return spl_node_state(nodes, spl_search_tail(&nodes->search, edge));
}

static const double *head_state(const spl_contact_nodes *nodes, uint32_t edge) {
    return spl_node_state(nodes, spl_search_head(&nodes->search, edge));
}

static spl_pieces pieces_of(const spl_contact_nodes *nodes, const spl_edge_record *record) {
    return spl_motion_pieces(nodes->search.robot, tail_state(nodes, record->edge),
                             head_state(nodes, record->edge), &record->motion);
}

static size_t find_motions(const spl_contact_nodes *nodes, uint32_t edge, spl_motion *motions,
                           size_t capacity) {
    return spl_motions(nodes->search.robot, tail_state(nodes, edge), head_state(nodes, edge),
                       motions, capacity);
}

/* NULL if the edge has none. */
static spl_edge_record *record_of(const spl_contact_edges *self, uint32_t edge) {
    const uint32_t label = spl_search_label(&self->nodes->search, edge);
    return label == SPL_NONE ? NULL : &self->records.items[label];
}

/* NULL if there is no memory. */
static spl_edge_record *add_record(spl_contact_edges *self, uint32_t edge) {
    spl_search *search = &self->nodes->search;
    uint32_t label = self->unused;
    if (label != SPL_NONE) {
        self->unused = self->records.items[label].edge;
    } else if (SPL_RESERVE(search->scene->host, &self->records,
                           self->records.count > 0 ? self->records.count + 1
                                                   : SPL_USUAL_EDGES / 2)) {
        label = (uint32_t)self->records.count++;
    } else {
        return NULL;
    }
    spl_search_set_label(search, edge, label);
    spl_edge_record *record = &self->records.items[label];
    record->edge = edge;
    record->rank = 0;
    return record;
}

static void drop_record(spl_contact_edges *self, spl_edge_record *record) {
    spl_search_set_label(&self->nodes->search, record->edge, SPL_NONE);
    record->stage = SPL_STAGE_UNUSED;
    record->edge = self->unused;
    self->unused = (uint32_t)(record - self->records.items);
}

void spl_edges_join_hub(spl_contact_edges *self, uint32_t node) {
    spl_search *search = &self->nodes->search;
    const uint32_t hub = self->nodes->hub;
    const uint32_t edge = search->backward ? spl_search_add_edge(search, hub, node, 0, SPL_NONE)
                                           : spl_search_add_edge(search, node, hub, 0, SPL_NONE);
    spl_edge_record *record = edge == SPL_NONE ? NULL : add_record(self, edge);
    if (record) {
        *record = (spl_edge_record){.edge = edge, .stage = SPL_STAGE_HUB};
    }
}

static void take_motion(spl_edge_record *record, const spl_motion *motions, size_t count) {
    record->motion = record->rank < count ? motions[record->rank] : (spl_motion){.cost = INFINITY};
    record->checked = SPL_NONE;
    record->stage = SPL_STAGE_EXACT;
}

/* Gives an edge that is only a bound its cheapest motion. NULL if there is no memory. */
static spl_edge_record *make_exact(spl_contact_edges *self, uint32_t edge) {
    spl_edge_record *record = add_record(self, edge);
    if (record) {
        spl_motion motions[2];
        const size_t count = find_motions(self->nodes, edge, motions, 2);
        record->next_cost = count > 1 ? motions[1].cost : INFINITY;
        take_motion(record, motions, count);
    }
    return record;
}

/* What blocks an edge's motion, as far as the known map or, if asked, the sensor can tell. */
static uint32_t find_blocker(spl_contact_nodes *nodes, spl_edge_record *record, bool should_sense) {
    const spl_search *search = &nodes->search;
    const spl_robot *robot = search->robot;
    const uint32_t known = (uint32_t)search->scene->known.shapes.count;
    if (record->stage != SPL_STAGE_EXACT || (record->checked == known && !should_sense)) {
        return SPL_CLEAR;
    }
    const spl_pieces pieces = pieces_of(nodes, record);
    if (pieces.count == 0) {
        return SPL_HALTED;
    }
    spl_blocked_arcs *tail = &nodes->all.items[spl_search_tail(search, record->edge)].blocked;
    spl_blocked_arcs *head = &nodes->all.items[spl_search_head(search, record->edge)].blocked;
    uint32_t met = record->checked == SPL_NONE
                       ? spl_blocked_arcs_check(robot, pieces, tail, head, !search->backward)
                       : spl_robot_check(robot, pieces.items, pieces.count, record->checked);
    record->checked = known;
    if (met == SPL_CLEAR && should_sense) {
        met = spl_robot_sense(robot, pieces.items, pieces.count);
        record->stage = met == SPL_CLEAR ? SPL_STAGE_SENSED : SPL_STAGE_EXACT;
    }
    return met;
}

/* Rules out an edge's motion and samples what blocks it. Gives what the edge now costs at least. */
static double rule_out(spl_contact_edges *self, spl_edge_record *record, uint32_t blocker) {
    if (record->rank++ == 0) {
        record->motion.cost = record->next_cost;
    }
    record->stage = SPL_STAGE_BLOCKED;
    self->blocked++;
    spl_deferred_sample_boundary(self->samples, blocker);
    return record->motion.cost;
}

/* An edge that is wanted although it was blocked is mostly blocked for good. Its other motions are
 * therefore tried at one go, up to the first that the known map allows. */
static void try_the_rest(spl_contact_edges *self, spl_edge_record *record) {
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = find_motions(self->nodes, record->edge, motions, SPL_MOTION_LIMIT);
    for (take_motion(record, motions, count); record->rank < count;
         take_motion(record, motions, count)) {
        const uint32_t met = find_blocker(self->nodes, record, false);
        if (met == SPL_CLEAR) {
            return;
        }
        rule_out(self, record, met);
    }
}

spl_verdict spl_edges_price(spl_contact_edges *self, uint32_t edge) {
    spl_search *search = &self->nodes->search;
    const bool is_bound = spl_search_label(search, edge) == SPL_NONE;
    spl_edge_record *record = is_bound ? make_exact(self, edge) : record_of(self, edge);
    if (!record) {
        return SPL_EDGE_STOP;
    }
    const double bound = search->edges.items[edge].cost;
    while (record->motion.cost <= bound * (1 + SPL_NEARLY_DUE)) {
        if (record->stage == SPL_STAGE_BLOCKED) {
            try_the_rest(self, record);
            continue;
        }
        const bool is_due = record->motion.cost <= bound;
        const uint32_t met = find_blocker(self->nodes, record, is_due && self->senses_edges);
        if (met == SPL_HALTED) {
            return SPL_EDGE_STOP;
        }
        if (met == SPL_CLEAR) {
            return is_due ? SPL_EDGE_TRUSTED : spl_search_raise(search, edge, record->motion.cost);
        }
        rule_out(self, record, met);
    }
    const double cost = record->motion.cost;
    if (isinf(cost)) {
        drop_record(self, record);
    }
    return spl_search_raise(search, edge, cost);
}

uint32_t spl_edges_sense(spl_contact_edges *self, uint32_t edge) {
    spl_edge_record *record = record_of(self, edge);
    if (!record) {
        spl_blame_searcher(&self->nodes->search, "its path has an edge that it never verified");
        return SPL_HALTED;
    }
    return find_blocker(self->nodes, record, true);
}

/* Withdraws the trusted edges that newly known obstacles block, all at once rather than a path at a
 * time. */
static void recheck_tree(spl_contact_edges *self) {
    spl_search *search = &self->nodes->search;
    const spl_candidates *candidates = self->samples->candidates;
    for (size_t i = 0; i < candidates->expanded; i++) {
        const uint32_t edge = spl_search_parent(search, candidates->expansions.items[i].node);
        spl_edge_record *record = edge < search->edges.count ? record_of(self, edge) : NULL;
        const uint32_t met = record ? find_blocker(self->nodes, record, false) : SPL_CLEAR;
        if (met != SPL_CLEAR) {
            spl_search_change(search, edge, rule_out(self, record, met));
        }
    }
}

void spl_edges_grow(spl_contact_edges *self, spl_collision collision) {
    spl_search *search = &self->nodes->search;
    spl_edge_record *record = &self->records.items[spl_search_label(search, collision.edge)];
    spl_search_change(search, collision.edge, rule_out(self, record, collision.met));
    recheck_tree(self);
}

const spl_motion *spl_edges_motion(const spl_contact_edges *self, uint32_t edge) {
    const spl_edge_record *record =
        &self->records.items[spl_search_label(&self->nodes->search, edge)];
    return record->stage == SPL_STAGE_HUB ? NULL : &record->motion;
}

void spl_edges_unblock(spl_contact_edges *self) {
    const spl_contact_nodes *nodes = self->nodes;
    spl_search *search = &self->nodes->search;
    for (uint32_t edge = 0; edge < search->edges.count && !spl_scene_halted(search->scene);
         edge++) {
        spl_edge_record *record = record_of(self, edge);
        if (record && record->rank > 0) {
            drop_record(self, record);
        } else if (record || search->edges.items[edge].cost < INFINITY ||
                   !spl_search_is_ordinary(search, edge)) {
            continue;
        }
        double bound = 0;
        spl_lower_bounds(search->robot, tail_state(nodes, edge), 0, head_state(nodes, edge), 0, 1,
                         &bound);
        spl_search_change(search, edge, bound);
    }
}

void spl_edges_distrust(spl_contact_edges *self, const spl_change *change) {
    const spl_robot *robot = self->nodes->search.robot;
    for (size_t i = 0; i < self->records.count && !spl_scene_halted(robot->scene); i++) {
        spl_edge_record *record = &self->records.items[i];
        if (record->stage != SPL_STAGE_SENSED) {
            continue;
        }
        const spl_pieces pieces = pieces_of(self->nodes, record);
        if (spl_change_touches(change, &robot->body, pieces.items, pieces.count)) {
            record->stage = SPL_STAGE_EXACT;
        }
    }
}

void spl_edges_draw(const spl_contact_edges *self, spl_layer_sink sink, void *context) {
    const spl_robot *robot = self->nodes->search.robot;
    for (size_t i = 0; i < self->records.count; i++) {
        const spl_edge_record *record = &self->records.items[i];
        if ((record->stage != SPL_STAGE_EXACT && record->stage != SPL_STAGE_SENSED) ||
            record->checked == SPL_NONE) {
            continue;
        }
        const spl_pieces pieces = pieces_of(self->nodes, record);
        if (spl_robot_check(robot, pieces.items, pieces.count, record->checked) == SPL_CLEAR) {
            spl_draw_pieces(pieces, sink, context);
        }
    }
}
