/* Finding where the trees meet, and reading the route through both. */
#include "core/planner/graphs/primitives/joins.h"

/* A join's label is its node in the other tree, and this if it has given up the cheapest motion for
 * the direct one. */
#define DIRECT (UINT32_C(1) << 31)

static void add_join(const spl_joins *self, uint32_t from, uint32_t to) {
    spl_move_nodes *nodes = self->nodes;
    const spl_move_nodes *other = self->other->nodes;
    const spl_robot *robot = nodes->search.robot;
    const double *near = spl_move_state(nodes, from);
    const double *far = spl_move_state(other, to);
    const double *first = nodes->search.backward ? far : near;
    const double *second = nodes->search.backward ? near : far;
    const double budget = nodes->ceiling - nodes->all.items[from].cost - other->all.items[to].cost;
    double bound = 0;
    if (budget < INFINITY) {
        spl_lower_bounds(robot, first, 0, second, 0, 1, &bound);
    }
    if (bound >= budget) {
        return;
    }
    const double cost = other->all.items[to].cost + spl_free_cost(robot, first, second);
    /* One that is much shorter than the disc's way goes through a wall. */
    if (nodes->all.items[from].cost + cost < nodes->ceiling &&
        cost >= SPL_LEAST_JOIN * spl_move_heuristic(nodes, from)) {
        spl_search_add_edge(&nodes->search, from, SPL_MOVES_TARGET, cost, to);
    }
}

/* Where there is room, a join goes some way on along the other tree, since a car needs a loop or a
 * multi-point turn to reach a state that is beside it. */
static void join_in_sector(spl_joins *self, uint32_t node) {
    const spl_move_nodes *nodes = self->nodes;
    const spl_move_nodes *other = self->other->nodes;
    const double *state = spl_move_state(nodes, node);
    const uint64_t sector = spl_sector_of(nodes->bins, state);
    uint32_t *own = spl_table_at(&self->sectors, nodes->search.scene->host, sector);
    if (own && (*own == SPL_ABSENT || nodes->all.items[node].cost < nodes->all.items[*own].cost)) {
        *own = node;
    }
    uint32_t to = spl_table_get(&self->other->sectors, sector);
    if (to == SPL_ABSENT) {
        return;
    }
    while (other->all.items[to].parent != SPL_NONE &&
           spl_distance(state, spl_move_state(other, to), nodes->search.robot->dimensions) <
               SPL_JOIN_RUN * nodes->bins->lever) {
        to = other->all.items[to].parent;
    }
    add_join(self, node, to);
}

/* Where there is none, only a short one gets through. */
static void join_in_bin(const spl_joins *self, uint32_t node) {
    const spl_move_nodes *nodes = self->nodes;
    const spl_move_nodes *other = self->other->nodes;
    const spl_move_node *from = &nodes->all.items[node];
    uint32_t to = spl_table_get(&other->holders, from->bin);
    if (to == SPL_ABSENT) {
        const double *state = spl_move_state(nodes, node);
        to = spl_table_get(&other->holders,
                           spl_bin_of(nodes->bins, state, from->level + 1, from->gear));
    }
    for (int i = 0; i < SPL_SHORT_JOINS && to != SPL_NONE; i++) {
        add_join(self, node, to);
        to = other->all.items[to].parent;
    }
}

void spl_joins_add(spl_joins *self, uint32_t node) {
    const spl_move_nodes *nodes = self->nodes;
    const double *end = spl_move_state(self->other->nodes, SPL_MOVES_END);
    join_in_sector(self, node);
    join_in_bin(self, node);
    /* The other end may be in plain view, long before its tree is. */
    if (nodes->all.items[node].parent == SPL_NONE ||
        spl_distance(spl_move_state(nodes, node), end, nodes->search.robot->dimensions) <
            SPL_SHOT_RANGE * nodes->bins->lever) {
        add_join(self, node, SPL_MOVES_END);
    }
}

static uint32_t far_node(const spl_joins *self, uint32_t edge) {
    return spl_search_label(&self->nodes->search, edge) & ~DIRECT;
}

static spl_pieces pieces_of(const spl_joins *self, uint32_t edge, spl_motion *motion) {
    const spl_search *search = &self->nodes->search;
    const double *far = spl_move_state(self->other->nodes, far_node(self, edge));
    return spl_move_motion(self->nodes, search->edges.items[edge].from, far,
                           spl_search_label(search, edge) & DIRECT, motion);
}

/* Of a join's motion, with its surcharges, and of the way on along the other tree. */
static double whole_cost(const spl_joins *self, uint32_t edge, const spl_motion *motion,
                         spl_pieces pieces) {
    const spl_search *search = &self->nodes->search;
    spl_robot *robot = search->robot;
    const spl_move_node *near = &self->nodes->all.items[search->edges.items[edge].from];
    const spl_move_node *far = &self->other->nodes->all.items[far_node(self, edge)];
    const spl_gears gears = spl_gears_of(robot, pieces);
    const int before = search->backward ? far->gear : near->gear;
    const int after = search->backward ? near->gear : far->gear;
    return far->cost + motion->cost + spl_soft_cost(robot, pieces) +
           spl_cusp_cost(robot, before, gears.first) +
           spl_cusp_cost(robot, gears.last != 0 ? gears.last : before, after);
}

spl_verdict spl_joins_price(const spl_joins *self, uint32_t edge) {
    spl_search *search = &self->nodes->search;
    const spl_edge ends = search->edges.items[edge];
    const uint32_t label = spl_search_label(search, edge);
    if (self->nodes->all.items[ends.from].cost + ends.cost >= self->nodes->ceiling) {
        return spl_search_raise(search, edge, INFINITY);
    }
    spl_motion motion = {0};
    const spl_pieces pieces = pieces_of(self, edge, &motion);
    if (spl_robot_check(search->robot, pieces.items, pieces.count, 0) == SPL_CLEAR) {
        const double cost = whole_cost(self, edge, &motion, pieces);
        return cost > ends.cost * (1 + SPL_SPLIT_COST_ROUNDING)
                   ? spl_search_raise(search, edge, cost)
                   : SPL_EDGE_TRUSTED;
    }
    if (search->robot->info->reverse_cost > 0 && !(label & DIRECT)) {
        spl_search_set_label(search, edge, label | DIRECT);
        return spl_search_raise(search, edge, nextafter(ends.cost, INFINITY));
    }
    return spl_search_raise(search, edge, INFINITY);
}

uint32_t spl_joins_sense(const spl_joins *self, uint32_t edge) {
    spl_motion motion;
    const spl_pieces pieces = pieces_of(self, edge, &motion);
    return pieces.count > 0 ? spl_robot_sense(self->nodes->search.robot, pieces.items, pieces.count)
                            : SPL_HALTED;
}

/* Appends the states between a node and its tree's end, in the order that they are driven. */
static void trace(const spl_move_nodes *nodes, uint32_t node, spl_route *route) {
    const spl_robot *robot = nodes->search.robot;
    for (uint32_t id = node; id != SPL_NONE; id = nodes->all.items[id].parent) {
        if (!spl_route_push(route, robot, spl_move_state(nodes, id))) {
            return;
        }
    }
    for (size_t i = route->waypoints.count; !nodes->search.backward && node != SPL_NONE;
         node = nodes->all.items[node].parent) {
        memcpy(spl_route_state(route, robot, --i), spl_move_state(nodes, node),
               robot->state_size * sizeof(double));
    }
}

bool spl_joins_take_route(const spl_joins *self, spl_route *route) {
    spl_search *search = &self->nodes->search;
    spl_robot *robot = search->robot;
    const uint32_t join = spl_search_parent(search, SPL_MOVES_TARGET);
    const spl_move_nodes *trees[2] = {self->nodes, self->other->nodes};
    const uint32_t ends[2] = {search->edges.items[join].from, far_node(self, join)};
    trace(trees[search->backward], ends[search->backward], route);
    const size_t joined = route->waypoints.count - 1;
    trace(trees[!search->backward], ends[!search->backward], route);
    for (size_t i = 0; i + 1 < route->waypoints.count; i++) {
        spl_motion *motion = &route->waypoints.items[i].motion;
        if (i == joined) {
            pieces_of(self, join, motion);
        } else {
            spl_direct_motion(robot, spl_route_state(route, robot, i),
                              spl_route_state(route, robot, i + 1), motion);
        }
    }
    spl_search_change(search, join, INFINITY);
    return !spl_scene_failed(search->scene);
}
