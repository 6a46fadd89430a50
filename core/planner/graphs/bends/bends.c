/* States at a guide's bends, and the edges between them. An edge's label is how many of its motions
 * are blocked. */
#include "core/planner/graphs/bends/bends.h"

#include "core/planner/scene/surcharge.h"
#include "core/planner/search/lazy.h"

typedef struct guide_bend {
    const double *at;
    double out[3];  /* the unit vector that leads away from what it rounds */
    double left;    /* from there to the guide's end */
    double heading; /* half way through it */
    double turn;
    double span; /* the robot's scale, as a length */
} guide_bend;

static spl_vec way_from(const spl_guide *guide, size_t i) {
    return spl_sub(spl_vec_of(spl_guide_point(guide, i + 1)),
                   spl_vec_of(spl_guide_point(guide, i)));
}

static double turn_at(const spl_guide *guide, size_t i) {
    const spl_vec in = way_from(guide, i - 1);
    const spl_vec out = way_from(guide, i);
    return atan2(spl_cross(in, out), spl_dot(in, out));
}

/* The many waypoints that round one corner, from `first` on, are one bend. It is at the waypoint
 * where half is done, and ends once it turns by `widest`. Gives the first waypoint that is left for
 * the next. */
static size_t gather_bend(const spl_guide *guide, size_t first, double widest, guide_bend *bend) {
    const spl_waypoint *waypoints = guide->route.waypoints.items;
    size_t end = first + 1;
    bend->turn = turn_at(guide, first);
    for (double length = waypoints[first].motion.cost;
         end + 1 < guide->route.waypoints.count && length < bend->span &&
         fabs(bend->turn) < widest && turn_at(guide, end) * bend->turn >= 0;
         end++) {
        bend->turn += turn_at(guide, end);
        length += waypoints[end].motion.cost;
    }
    size_t apex = first;
    for (double done = turn_at(guide, first);
         apex + 1 < end && fabs(done) < fabs(bend->turn) / 2;) {
        bend->left -= waypoints[apex++].motion.cost;
        done += turn_at(guide, apex);
    }
    const spl_vec in = way_from(guide, first - 1);
    bend->at = spl_guide_point(guide, apex);
    bend->heading = atan2(in.y, in.x) + bend->turn / 2;
    bend->out[0] = copysign(1, bend->turn) * sin(bend->heading);
    bend->out[1] = -copysign(1, bend->turn) * cos(bend->heading);
    return end;
}

/* In space, each waypoint is a bend, which may be up or down as well. */
static size_t take_spatial_bend(const spl_guide *guide, size_t i, guide_bend *bend) {
    const spl_waypoint *waypoints = guide->route.waypoints.items;
    const spl_vec in = way_from(guide, i - 1);
    const double zero[3] = {0};
    bend->at = spl_guide_point(guide, i);
    bend->heading = atan2(in.y, in.x) + turn_at(guide, i) / 2;
    for (size_t axis = 0; axis < 3; axis++) {
        bend->out[axis] =
            (bend->at[axis] - spl_guide_point(guide, i - 1)[axis]) * waypoints[i].motion.cost +
            (bend->at[axis] - spl_guide_point(guide, i + 1)[axis]) * waypoints[i - 1].motion.cost;
    }
    const double size = spl_distance(bend->out, zero, 3);
    for (size_t axis = 0; size > 0 && axis < 3; axis++) {
        bend->out[axis] /= size;
    }
    return i + 1;
}

static const double *state_of(const spl_bends *self, uint32_t node) {
    return &self->states.items[node * self->search.robot->state_size];
}

static void add_node(spl_bends *self, const double *state, spl_bend_node node, double left) {
    const spl_robot *robot = self->search.robot;
    if (SPL_RESERVE(robot->host, &self->nodes, self->nodes.count + 1) &&
        SPL_RESERVE(robot->host, &self->states, self->states.count + robot->state_size) &&
        spl_search_add_node(&self->search, left * robot->info->cost_per_length) != SPL_NONE) {
        self->nodes.items[self->nodes.count++] = node;
        memcpy(&self->states.items[self->states.count], state, robot->state_size * sizeof *state);
        self->states.count += robot->state_size;
    }
}

/* What is beyond a pose, such as a velocity, is as it is half way along straight runs of a few
 * lengths through it. */
static void add_runs(spl_bends *self, const double *pose, const guide_bend *bend,
                     spl_bend_node node) {
    static const double runs[] = SPL_BEND_RUNS;
    const spl_robot *robot = self->search.robot;
    for (size_t i = 0; !spl_state_is_pose(robot) && i < sizeof runs / sizeof *runs; i++) {
        double states[3][SPL_STATE_LIMIT];
        for (size_t k = 0; k < 2; k++) {
            memcpy(states[k], pose, robot->state_size * sizeof *pose);
            states[k][0] += ((double)k - 0.5) * runs[i] * bend->span * cos(bend->heading);
            states[k][1] += ((double)k - 0.5) * runs[i] * bend->span * sin(bend->heading);
        }
        spl_motion motion;
        if (spl_motions(robot, states[0], states[1], &motion, 1) > 0 &&
            spl_motion_state(robot, states[0], states[1], &motion, 0.5, states[2])) {
            add_node(self, states[2], node, bend->left);
        }
    }
}

/* Adds the state that passes a bend so far out, with a heading, if the known map has room for it.
 */
static void add_pass(spl_bends *self, const spl_guide *guide, const guide_bend *bend, double out,
                     double heading, spl_bend_node node) {
    const spl_robot *robot = self->search.robot;
    double state[SPL_STATE_LIMIT];
    memcpy(state, self->samples.states.items, robot->state_size * sizeof *state);
    for (size_t axis = 0; axis < robot->dimensions; axis++) {
        state[axis] = bend->at[axis] + out * bend->out[axis];
    }
    if (robot->has_heading) {
        const spl_vec to_disc =
            spl_rotate(guide->disc.offset, (spl_vec){cos(heading), sin(heading)});
        state[0] -= to_disc.x;
        state[1] -= to_disc.y;
        state[robot->dimensions] = remainder(heading, SPL_TAU);
    }
    const spl_piece still = spl_state_piece(robot, state);
    if (spl_robot_check(robot, &still, 1, 0) == SPL_CLEAR) {
        add_node(self, state, node, bend->left);
        add_runs(self, state, bend, node);
    }
}

/* The robot passes a bend a little farther out than the disc, with its heading or the opposite. One
 * that slides may also keep the heading of either end. */
static void add_bend(spl_bends *self, const spl_query *query, const spl_guide *guide,
                     const guide_bend *bend, uint32_t index) {
    static const double offsets[] = SPL_LATERAL_OFFSETS;
    const spl_robot *robot = self->search.robot;
    const double *ends[2] = {query->start, query->goal};
    for (size_t i = 0; i < sizeof offsets / sizeof *offsets; i++) {
        const double out = offsets[i] * bend->span;
        add_pass(self, guide, bend, out, bend->heading, (spl_bend_node){index, 1});
        if (robot->has_heading && guide->reverses) {
            add_pass(self, guide, bend, out, bend->heading + SPL_PI, (spl_bend_node){index, -1});
        }
        for (size_t end = 0; guide->slides && end + query->goal_is_position < 2; end++) {
            add_pass(self, guide, bend, out, ends[end][robot->dimensions],
                     (spl_bend_node){index, 0});
        }
    }
}

/* The last node is the target. It stands for no state, and follows from each of the goal's. */
static void add_nodes(spl_bends *self, const spl_query *query, const spl_guide *guide) {
    const spl_robot *robot = self->search.robot;
    const double size = spl_robot_lever(robot);
    const double widest = robot->info->turning_room > 0 ? INFINITY : SPL_WIDEST_CHORD;
    double left = spl_route_cost(&guide->route);
    const double span = size > 0 ? size : left / SPL_USUAL_UNITS;
    uint32_t index = 0;
    if (!spl_sample_position(robot, query->goal, 0, &self->samples) || self->samples.count == 0) {
        return;
    }
    add_node(self, query->start, (spl_bend_node){.bend = index++}, 0);
    for (size_t i = 1, next = 1; i + 1 < guide->route.waypoints.count; i++) {
        left -= guide->route.waypoints.items[i - 1].motion.cost;
        if (i == next && !spl_scene_halted(robot->scene)) {
            guide_bend bend = {.left = left, .span = span};
            next = robot->dimensions == 3 ? take_spatial_bend(guide, i, &bend)
                                          : gather_bend(guide, i, widest, &bend);
            add_bend(self, query, guide, &bend, index++);
        }
    }
    add_node(self, query->goal, (spl_bend_node){.bend = index}, 0);
    for (size_t i = 0; query->goal_is_position && i < self->samples.count; i++) {
        add_node(self, &self->samples.states.items[i * robot->state_size],
                 (spl_bend_node){.bend = index}, 0);
    }
    self->search.view.target = spl_search_add_node(&self->search, 0);
}

static void expand(void *context, uint32_t node, uint32_t edge, double cost) {
    (void)edge, (void)cost;
    spl_bends *self = context;
    spl_search *search = &self->search;
    if (node == search->view.target || search->nodes.items[node].first_out != SPL_NONE) {
        return;
    }
    const spl_bend_node *nodes = self->nodes.items;
    if (nodes[node].bend == nodes[self->nodes.count - 1].bend) {
        spl_search_add_edge(search, node, search->view.target, 0, 0);
    }
    for (uint32_t id = node + 1;
         id < self->nodes.count && nodes[id].bend <= nodes[node].bend + SPL_BENDS_AHEAD; id++) {
        if (nodes[id].bend > nodes[node].bend) {
            double bound = 0;
            spl_lower_bounds(search->robot, state_of(self, node), 0, state_of(self, id), 0, 1,
                             &bound);
            spl_search_add_edge(search, node, id, bound, 0);
        }
    }
}

/* The cheapest of an edge's motions that is not known to be blocked; its cost may be infinite. */
static spl_motion motion_of(const spl_bends *self, uint32_t edge) {
    const spl_edge ends = self->search.edges.items[edge];
    return spl_ranked_motion(self->search.robot, state_of(self, ends.from), state_of(self, ends.to),
                             spl_search_label(&self->search, edge), SPL_BEND_MOTIONS);
}

static double rule_out(spl_bends *self, uint32_t edge) {
    spl_search_set_label(&self->search, edge, spl_search_label(&self->search, edge) + 1);
    return motion_of(self, edge).cost;
}

static spl_verdict price(void *context, uint32_t edge) {
    spl_bends *self = context;
    spl_search *search = &self->search;
    const spl_edge ends = search->edges.items[edge];
    if (ends.to == search->view.target) {
        return SPL_EDGE_TRUSTED;
    }
    const spl_motion motion = motion_of(self, edge);
    if (motion.cost > ends.cost) {
        return spl_search_raise(search, edge, motion.cost);
    }
    const spl_pieces pieces = spl_motion_pieces(search->robot, state_of(self, ends.from),
                                                state_of(self, ends.to), &motion);
    if (pieces.count == 0 ||
        spl_robot_check(search->robot, pieces.items, pieces.count, 0) != SPL_CLEAR) {
        return spl_search_raise(search, edge, rule_out(self, edge));
    }
    /* A bend is passed in one gear, so a motion that meets it in the other pays for a change. */
    const spl_gears gears = spl_gears_of(search->robot, pieces);
    const double cost =
        motion.cost + spl_soft_cost(search->robot, pieces) +
        spl_cusp_cost(search->robot, self->nodes.items[ends.from].gear, gears.first) +
        spl_cusp_cost(search->robot, gears.last, self->nodes.items[ends.to].gear);
    return cost > ends.cost ? spl_search_raise(search, edge, cost) : SPL_EDGE_TRUSTED;
}

static uint32_t sense(void *context, uint32_t edge) {
    const spl_bends *self = context;
    const spl_edge ends = self->search.edges.items[edge];
    if (ends.to == self->search.view.target) {
        return SPL_CLEAR;
    }
    const spl_motion motion = motion_of(self, edge);
    return spl_motion_sense(self->search.robot, state_of(self, ends.from), state_of(self, ends.to),
                            &motion);
}

static void grow(void *context, spl_collision collision) {
    spl_bends *self = context;
    spl_search_change(&self->search, collision.edge, rule_out(self, collision.edge));
}

bool spl_bends_open(spl_bends *self, spl_robot *robot) {
    static const spl_graph_rules rules = {
        .price = price, .expand = expand, .sense = sense, .grow = grow};
    return spl_search_open(&self->search, robot, &rules, self);
}

void spl_bends_close(spl_bends *self) {
    if (self->search.scene) {
        spl_search_close(&self->search);
        SPL_RELEASE(self->search.scene->host, &self->nodes);
        SPL_RELEASE(self->search.scene->host, &self->states);
        spl_samples_release(&self->samples, self->search.scene->host);
    }
}

spl_outcome spl_bends_solve(spl_bends *self, const spl_query *query, const spl_guide *guide,
                            spl_route *route) {
    spl_search *search = &self->search;
    spl_search_reset(search);
    search->backward = false;
    self->nodes.count = self->states.count = 0;
    add_nodes(self, query, guide);
    if (search->view.target == SPL_NONE) {
        return SPL_OUT_OF_BUDGET;
    }
    search->view.root = 0;
    const spl_outcome outcome = spl_lazy_search(search).outcome;
    for (size_t i = 0; outcome == SPL_FOUND && i < search->path.count; i++) {
        const uint32_t edge = search->path.items[i];
        spl_waypoint *waypoint =
            spl_route_push(route, search->robot, state_of(self, search->edges.items[edge].from));
        if (!waypoint) {
            return SPL_OUT_OF_BUDGET;
        }
        if (i + 1 < search->path.count) {
            waypoint->motion = motion_of(self, edge);
        }
    }
    return outcome;
}
