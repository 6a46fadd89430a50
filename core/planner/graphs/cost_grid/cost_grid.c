/* Sites on a grid about the start, and the steps between them. A step is priced and sensed as it is
 * made, and is made only if it is the best way to its site so far. */
#include "core/planner/graphs/cost_grid/cost_grid.h"

#include "core/geometry/piece.h"
#include "core/planner/scene/surcharge.h"
#include "core/planner/search/lazy.h"

enum { START, GOAL };
#define INDEX_BITS 21

typedef struct spl_grid_site {
    double at[3];
    int32_t index[3];
    double room; /* by which the body can surely move */
    double rate; /* of soft cost */
    double cost; /* the least so far, from the start; negative if the body cannot be there */
} site;

/* A site that is hard by an obstacle climbs away from it within its own cell, so that a passage has
 * sites along its middle however narrow it is. Gives its distance from the obstacles. */
static double retract(const spl_cost_grid *self, double at[3]) {
    spl_robot *robot = self->search.robot;
    spl_clearance_map *map = spl_robot_clearance(robot);
    double away[3];
    double distance = spl_clearance_of_point(map, at, away);
    double step = self->spacing / 4;
    for (int i = 0;
         i < SPL_RETRACTIONS && distance > 0 && distance < robot->body.reach + self->spacing / 2;
         i++) {
        double next[3];
        double next_away[3];
        for (size_t axis = 0; axis < 3; axis++) {
            next[axis] = at[axis] + step * away[axis];
        }
        const double next_distance = spl_clearance_of_point(map, next, next_away);
        if (next_distance > distance) {
            distance = next_distance;
            memcpy(at, next, sizeof next);
            memcpy(away, next_away, sizeof away);
        }
        step /= i > 0 ? 2 : 1;
    }
    return distance;
}

/* Completes a site that has its place, and gives its node. */
static uint32_t add_site(spl_cost_grid *self, site made, bool is_end) {
    spl_robot *robot = self->search.robot;
    const double distance = is_end
                                ? spl_clearance_of_point(spl_robot_clearance(robot), made.at, NULL)
                                : retract(self, made.at);
    const bool is_free =
        distance > robot->body.radius && spl_box_holds(&robot->region, made.at, robot->dimensions);
    made.room = distance - robot->body.reach - robot->standoff;
    made.cost = is_free || is_end ? INFINITY : -1;
    made.rate = is_free ? spl_soft_rate(robot, made.at) : 0;
    site *kept = SPL_PUSH(robot->host, &self->sites);
    if (!kept) {
        return SPL_NONE;
    }
    *kept = made;
    return spl_search_add_node(&self->search,
                               spl_position_bound(robot, made.at, self->query->goal));
}

static uint32_t site_beside(spl_cost_grid *self, const site *from, const int32_t step[3]) {
    const spl_robot *robot = self->search.robot;
    site made = {0};
    uint64_t key = 0;
    for (size_t axis = 0; axis < (robot->dimensions == 3 ? 3 : 2); axis++) {
        made.index[axis] = from->index[axis] + step[axis];
        made.at[axis] = self->query->start[axis] + made.index[axis] * self->spacing;
        key = key << INDEX_BITS | ((uint32_t)made.index[axis] & ((1U << INDEX_BITS) - 1));
    }
    uint32_t *id = spl_table_at(&self->site_ids, robot->host, key);
    if (id && *id == SPL_ABSENT) {
        *id = add_site(self, made, false);
    }
    return id ? *id : SPL_NONE;
}

static void try_step(spl_cost_grid *self, uint32_t from, uint32_t to) {
    spl_robot *robot = self->search.robot;
    const site *tail = &self->sites.items[from];
    site *head = &self->sites.items[to];
    const double budget =
        spl_min(head->cost, self->ceiling - self->search.nodes.items[to].heuristic) - tail->cost;
    const double length = spl_distance(tail->at, head->at, 3);
    if (length * (1 + (tail->rate + head->rate) / 2) >= budget * (1 - SPL_GRID_GAIN)) {
        return;
    }
    const spl_piece line = spl_piece_line(tail->at, head->at, 3);
    if (tail->room + head->room <= length && spl_robot_sense(robot, &line, 1) != SPL_CLEAR) {
        return;
    }
    const double cost = length + spl_soft_cost(robot, (spl_pieces){&line, 1});
    if (cost < budget) {
        head->cost = tail->cost + cost;
        spl_search_add_edge(&self->search, from, to, cost, 0);
    }
}

/* In the plane a step may also be a knight's move, with which a straight line is at most 2.7% too
 * long. In space it goes to one of the 26 neighbours. */
static void expand(void *context, uint32_t node, uint32_t edge, double cost) {
    (void)edge, (void)cost;
    spl_cost_grid *self = context;
    const bool is_plane = self->search.robot->dimensions == 2;
    const site from = self->sites.items[node];
    if (node == GOAL || self->search.nodes.items[node].first_out != SPL_NONE) {
        return;
    }
    for (int32_t k = 0; k < (is_plane ? 25 : 27); k++) {
        const int32_t flat[3] = {k % 5 - 2, k / 5 - 2, 0};
        const int32_t solid[3] = {k % 3 - 1, k / 3 % 3 - 1, k / 9 - 1};
        const int32_t *step = is_plane ? flat : solid;
        const uint32_t to =
            (step[0] | step[1] | step[2]) & 1 ? site_beside(self, &from, step) : SPL_NONE;
        if (to != SPL_NONE) {
            try_step(self, node, to);
        }
    }
    if (spl_distance(from.at, self->sites.items[GOAL].at, 3) <
        SPL_GRID_GOAL_RANGE * self->spacing) {
        try_step(self, node, GOAL);
    }
}

static spl_verdict price(void *context, uint32_t edge) {
    (void)context, (void)edge;
    return SPL_EDGE_TRUSTED;
}

static uint32_t sense(void *context, uint32_t edge) {
    const spl_cost_grid *self = context;
    const spl_edge ends = self->search.edges.items[edge];
    const spl_piece line =
        spl_piece_line(self->sites.items[ends.from].at, self->sites.items[ends.to].at, 3);
    return spl_robot_confirm(self->search.robot, &line, 1);
}

static void grow(void *context, spl_collision collision) {
    spl_search_change(&((spl_cost_grid *)context)->search, collision.edge, INFINITY);
}

bool spl_cost_grid_open(spl_cost_grid *self, spl_robot *robot) {
    static const spl_graph_rules rules = {
        .price = price, .expand = expand, .sense = sense, .grow = grow};
    return spl_search_open(&self->search, robot, &rules, self);
}

void spl_cost_grid_close(spl_cost_grid *self) {
    if (self->search.scene) {
        spl_search_close(&self->search);
        spl_table_release(&self->site_ids, self->search.scene->host);
        SPL_RELEASE(self->search.scene->host, &self->sites);
    }
}

/* Fine enough to show the soft costs, unless the ellipse in which a cheaper path must lie would
 * then hold too many sites. */
static double spacing_for(const spl_cost_grid *self) {
    spl_robot *robot = self->search.robot;
    const size_t dimensions = robot->dimensions;
    const double direct = spl_distance(self->query->start, self->query->goal, dimensions);
    const double width = sqrt(spl_max(self->ceiling * self->ceiling - direct * direct, 0));
    double region = 1;
    for (size_t axis = 0; axis < dimensions; axis++) {
        region *= robot->region.max[axis] - robot->region.min[axis];
    }
    const double volume = spl_min(region, self->ceiling * width * (dimensions == 3 ? width : 1));
    const double sites = dimensions == 3 ? SPL_MOST_GRID_SITES_3D : SPL_MOST_GRID_SITES_2D;
    const double wanted =
        spl_min(SPL_GRID_BUCKETS * spl_robot_clearance(robot)->side, direct / SPL_LEAST_GRID_STEPS);
    return spl_max(spl_max(wanted, self->ceiling / SPL_MOST_GRID_STEPS),
                   pow(volume / sites, 1 / (double)dimensions));
}

spl_outcome spl_cost_grid_solve(spl_cost_grid *self, const spl_query *query, double ceiling,
                                spl_route *route) {
    spl_search *search = &self->search;
    const spl_robot *robot = search->robot;
    spl_search_reset(search);
    search->backward = false;
    spl_table_clear(&self->site_ids);
    self->sites.count = 0;
    self->query = query;
    self->ceiling = ceiling;
    self->spacing = spacing_for(self);
    for (uint32_t end = START; end <= GOAL; end++) {
        site made = {0};
        memcpy(made.at, end == START ? query->start : query->goal,
               robot->dimensions * sizeof *made.at);
        if (add_site(self, made, true) == SPL_NONE) {
            return SPL_OUT_OF_BUDGET;
        }
    }
    self->sites.items[START].cost = 0;
    search->view.root = START;
    search->view.target = GOAL;
    const spl_outcome outcome = spl_lazy_search(search).outcome;
    for (size_t i = 0; outcome == SPL_FOUND && i < search->path.count; i++) {
        const spl_edge ends = search->edges.items[search->path.items[i]];
        const double *from = self->sites.items[ends.from].at;
        const double *to = self->sites.items[ends.to].at;
        if ((i == 0 && !spl_route_push(route, robot, from)) || !spl_route_push(route, robot, to) ||
            spl_motions(robot, from, to, &route->waypoints.items[i].motion, 1) == 0) {
            return SPL_OUT_OF_BUDGET;
        }
    }
    return outcome;
}
