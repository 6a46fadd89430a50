/* Which corridors are searched, in what order, and with what budget. */
#include "core/planner/corridor_search.h"

#include "core/planner/graphs/contact/contact.h"
#include "core/planner/relaxation.h"

/* How many obstacles the contact graph may take on with no corridor, and how much work. */
#define OBSTACLE_LIMIT 64
#define WORK_LIMIT 12000000

/* Of a corridor, to either side, in turning radii: enough to turn round in. */
#define WIDTH 2.5

/* How many times wider it is made where that has no route. */
#define WIDE 4

/* A route that costs more than the relaxation's estimate by this share sends it to look for
 * another. */
#define TOLERATED_LOSS 0.004

/* The work that a corridor is first given: some for its ends, and some for each bend. */
#define END_WORK 2000000
#define BEND_WORK 10000

/* With a route in hand, a better one gets only so many more rounds. */
#define EXTRA_ROUNDS 1

/* Of a penalty region, in turning radii. It keeps clear of the ends, which every route shares. */
#define REGION_RADIUS 1.5

typedef struct corridor_search {
    const spl_robot *robot;
    void *contact;
    spl_contact_report report; /* of its last search */
    spl_relaxation relaxation;
    double estimate; /* of its last route, with the penalties */
    spl_corridor corridor;
    bool uses_corridor;
    bool is_hard;     /* a search of this query has run out of budget */
    bool is_boxed_in; /* an end of this query is */
    spl_route trial;
} corridor_search;

static void destroy(void *context) {
    corridor_search *self = context;
    spl_host *host = self->robot->host;
    if (self->contact) {
        spl_contact_graph.destroy(self->contact);
    }
    spl_relaxation_close(&self->relaxation);
    spl_corridor_release(&self->corridor, host);
    spl_route_release(&self->trial, host);
    spl_free(host, self);
}

static void *create(spl_robot *robot) {
    corridor_search *self = spl_allocate(robot->host, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    self->robot = robot;
    self->contact = spl_contact_graph.create(robot);
    if (!self->contact || !spl_relaxation_open(&self->relaxation, robot)) {
        destroy(self);
        return NULL;
    }
    return self;
}

static void reset(void *context) {
    corridor_search *self = context;
    spl_contact_graph.reset(self->contact);
    spl_relaxation_reset(&self->relaxation);
    self->uses_corridor = false;
}

static void update(void *context, const spl_change *change) {
    corridor_search *self = context;
    if (self->uses_corridor) {
        spl_relaxation_update(&self->relaxation, change);
    } else {
        spl_contact_graph.update(self->contact, change);
    }
}

static bool lay_corridor(corridor_search *self, const spl_query *query) {
    const spl_search_result result =
        spl_relaxation_solve(&self->relaxation, query, &self->corridor);
    self->estimate = result.cost;
    return result.outcome == SPL_FOUND;
}

/* Searches along the corridor, or everywhere if the width is infinite; an effort of 0 has no limit.
 * It keeps the cheaper of what it finds and `route`, and gives the cost of what it found. */
static double search_corridor(corridor_search *self, const spl_query *query, double width,
                              double effort, double extra_weight, spl_route *route) {
    if (spl_scene_failed(self->robot->scene)) {
        return INFINITY; /* and the graph that was stopped stays, to be counted */
    }
    spl_corridor *corridor = &self->corridor;
    corridor->width = width * corridor->kinematics.radius;
    corridor->progress = -1;
    const spl_contact_options options = {
        .corridor = isfinite(width) ? corridor : NULL,
        .work_limit = (size_t)(effort * (END_WORK + BEND_WORK * (double)corridor->bends.count)),
        .extra_weight = extra_weight};
    spl_contact_graph.reset(self->contact);
    spl_route_clear(&self->trial);
    self->report = spl_contact_solve(self->contact, query, &options, &self->trial);
    if (self->report.result.outcome != SPL_FOUND) {
        return INFINITY;
    }
    const double cost = spl_route_cost(&self->trial);
    if (route->waypoints.count == 0 || cost < spl_route_cost(route)) {
        const spl_route beaten = *route;
        *route = self->trial;
        self->trial = beaten;
    }
    return cost;
}

/* A tight place can hold a search up for long, proving that nothing is cheaper. A weighted search
 * gets past it, and refinement wins most of the difference back. */
static double try_corridor(corridor_search *self, const spl_query *query, double width,
                           double effort, spl_route *route) {
    const double extra_weights[] = {0, 0.3, 1.5};
    double cost = INFINITY;
    for (size_t i = self->is_hard; i < sizeof extra_weights / sizeof *extra_weights; i++) {
        cost = search_corridor(self, query, width, effort, extra_weights[i], route);
        if (isfinite(cost) || !self->report.is_over_budget) {
            break;
        }
        self->is_hard = true;
    }
    return cost;
}

/* Compares an estimate with a cost. Without a heading to follow, a length says little of that. */
static bool is_clearly_cheaper(const corridor_search *self, double estimate, double cost) {
    const double least = estimate * self->robot->info->cost_per_length;
    return isinf(cost) ||
           (self->relaxation.kinematics.steers && least * (1 + TOLERATED_LOSS) < cost);
}

static double cost_in_hand(const spl_route *route) {
    return route->waypoints.count > 0 ? spl_route_cost(route) : INFINITY;
}

/* Charges the relaxation for passing the place where the last search lost the most, or got stuck.
 */
static void add_penalty_region(corridor_search *self, double cost) {
    spl_relaxation *relaxation = &self->relaxation;
    const spl_corridor *corridor = &self->corridor;
    const double length = spl_corridor_length(corridor);
    const double radius = spl_min(REGION_RADIUS * corridor->kinematics.radius, length / 4);
    double along = corridor->front;
    double penalty = 10 * (length + corridor->width);
    if (isfinite(cost)) {
        along = self->report.worst_loss;
        penalty = cost / self->robot->info->cost_per_length - self->estimate;
    }
    along = spl_clamp(along, 2 * radius, length - 2 * radius);
    relaxation->regions[relaxation->region_count++] =
        (spl_penalty_region){spl_corridor_point(corridor, along), radius, penalty};
}

/* No other route avoids an end. */
static bool is_stuck_at_end(const spl_corridor *corridor) {
    return spl_min(corridor->front, spl_corridor_length(corridor) - corridor->front) <
           corridor->kinematics.radius;
}

static bool is_among(const double *lengths, size_t count, const corridor_search *self) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(lengths[i] - spl_corridor_length(&self->corridor)) < self->robot->standoff) {
            return true;
        }
    }
    return false;
}

/* Tries one of the relaxation's routes after another, for as long as they promise better. It leaves
 * the corridor on the first. Gives the least estimate of those that it gave up on. */
static double try_routes(corridor_search *self, const spl_query *query, double effort,
                         spl_route *route) {
    spl_relaxation *relaxation = &self->relaxation;
    double tried[SPL_PENALTY_REGIONS]; /* their lengths, by which a route is known again */
    double undecided = INFINITY;
    do {
        const double cost = try_corridor(self, query, WIDTH, effort, route);
        undecided = self->report.is_over_budget ? spl_min(undecided, self->estimate) : undecided;
        if (isinf(cost) && relaxation->region_count == 0 && self->report.is_boxed_in) {
            self->is_boxed_in = true;
            break;
        }
        if (!is_clearly_cheaper(self, self->estimate, cost) ||
            relaxation->region_count == SPL_PENALTY_REGIONS ||
            spl_scene_failed(self->robot->scene) ||
            (isinf(cost) && is_stuck_at_end(&self->corridor))) {
            break;
        }
        tried[relaxation->region_count] = spl_corridor_length(&self->corridor);
        add_penalty_region(self, cost);
    } while (lay_corridor(self, query) &&
             is_clearly_cheaper(self, self->estimate, cost_in_hand(route)) &&
             !is_among(tried, relaxation->region_count, self));
    if (relaxation->region_count > 0) {
        relaxation->region_count = 0;
        lay_corridor(self, query);
    }
    return undecided;
}

/* Tries a corridor with room to turn, and then the whole scene. False if that has no route. */
static bool look_wider(corridor_search *self, const spl_query *query, double effort,
                       spl_route *route) {
    const double widths[] = {WIDE * WIDTH, INFINITY};
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        if (isfinite(try_corridor(self, query, widths[i], effort, route)) ||
            self->report.is_over_budget) {
            return true;
        }
    }
    return false;
}

/* Whether the disc is sent to where it is for just one of the headings that would do. */
static bool is_disc_goal_arbitrary(const corridor_search *self, const spl_query *query) {
    return query->goal_is_position && self->relaxation.kinematics.offset != 0;
}

/* A tight place may need fine sampling, another route, or a turn far from either. Each has its
 * turn, with more effort every round. */
static bool solve_in_corridors(corridor_search *self, const spl_query *query, spl_route *route) {
    self->is_boxed_in = self->is_hard = false;
    if (!lay_corridor(self, query)) {
        return is_disc_goal_arbitrary(self, query) &&
               isfinite(try_corridor(self, query, INFINITY, 0, route));
    }
    double undecided = 0;
    for (int round = 0; !spl_scene_failed(self->robot->scene); round++) {
        const double effort = ldexp(1, 2 * round);
        undecided = isfinite(undecided) ? try_routes(self, query, effort, route) : undecided;
        const double cost = cost_in_hand(route);
        if (isinf(cost) &&
            (self->is_boxed_in || !look_wider(self, query, isinf(undecided) ? 0 : effort, route))) {
            break;
        }
        /* A loss of more than a turning radius may be a turn for which the corridor was too narrow.
         */
        if (isfinite(cost) && !self->is_hard &&
            is_clearly_cheaper(self, self->estimate + self->corridor.kinematics.radius, cost)) {
            try_corridor(self, query, 2 * WIDTH, effort, route);
        }
        if (route->waypoints.count > 0 &&
            (round >= EXTRA_ROUNDS ||
             !is_clearly_cheaper(self, undecided, spl_route_cost(route)))) {
            break;
        }
    }
    return route->waypoints.count > 0;
}

/* Where the disc cannot go, the robot need not try every pose. The relaxation hears of no changes
 * while it is not in use, so it keeps nothing. */
static bool disc_has_path(void *context, const spl_query *query) {
    corridor_search *self = context;
    const bool has_path = lay_corridor(self, query) || is_disc_goal_arbitrary(self, query);
    spl_relaxation_reset(&self->relaxation);
    return has_path;
}

static spl_search_result solve(void *context, const spl_query *query, spl_route *route) {
    corridor_search *self = context;
    const spl_scene *scene = self->robot->scene;
    /* Cells come as many small obstacles. */
    self->uses_corridor |= scene->world->sensor_info.resolution > 0;
    if (!self->uses_corridor) {
        const spl_contact_options options = {.obstacle_limit = OBSTACLE_LIMIT,
                                             .work_limit = WORK_LIMIT,
                                             .may_have_path = disc_has_path,
                                             .context = self};
        const spl_search_result result =
            spl_contact_solve(self->contact, query, &options, route).result;
        if (result.outcome != SPL_OUT_OF_BUDGET || spl_scene_failed(scene)) {
            return result;
        }
        self->uses_corridor = true;
    }
    if (!solve_in_corridors(self, query, route)) {
        return spl_nothing_found(scene);
    }
    /* A corridor proves nothing about what lies outside it. */
    return (spl_search_result){SPL_FOUND, spl_route_cost(route),
                               spl_position_bound(self->robot, query->start, query->goal)};
}

static spl_graph_size size(const void *context) {
    const corridor_search *self = context;
    return spl_graph_size_sum(spl_contact_graph.size(self->contact),
                              spl_relaxation_size(&self->relaxation));
}

static void draw(void *graph, spl_layer layer, spl_layer_sink sink, void *context) {
    corridor_search *self = graph;
    spl_relaxation_draw(&self->relaxation, layer, sink, context);
    spl_contact_graph.draw(self->contact, layer, sink, context);
}

const spl_graph_kind spl_corridor_search = {.create = create,
                                            .destroy = destroy,
                                            .reset = reset,
                                            .solve = solve,
                                            .update = update,
                                            .size = size,
                                            .draw = draw};
