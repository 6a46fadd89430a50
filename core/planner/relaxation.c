/* The discs of the relaxation, and their searches. */
#include "core/planner/relaxation.h"

#include "core/planner/graphs/visibility2d/visibility2d.h"
#include "core/planner/graphs/visibility3d/visibility3d.h"

static const spl_model disc_model = {.plugin.name = "of the relaxation",
                                     .motions = spl_straight_motions,
                                     .boundary = spl_straight2d_boundary};

static const spl_model sphere_model = {.plugin.name = "of the relaxation",
                                       .motions = spl_straight_motions,
                                       .pieces = spl_straight_pieces,
                                       .boundary = spl_straight3d_boundary};

/* The robot's cheapest motion in the open, as a length. */
static double free_length(const spl_robot *robot, const double *from, const double *to) {
    return spl_free_cost(robot, from, to) / robot->info->cost_per_length;
}

/* The length that the robot adds by turning between an end and a long straight run along `way`. */
static double turning_penalty(const spl_relaxation *self, const double *end, bool is_goal,
                              spl_vec way) {
    const spl_robot *robot = self->robot;
    const double run = SPL_LONG_RUN * robot->info->turning_room;
    if (!(spl_norm(way) > SPL_NEGLIGIBLE_STANDOFFS * robot->standoff)) {
        return 0;
    }
    double far[SPL_STATE_LIMIT];
    memcpy(far, end, robot->state_size * sizeof *far);
    way = spl_scale(way, (is_goal ? -run : run) / spl_norm(way));
    far[0] += way.x;
    far[1] += way.y;
    far[robot->dimensions] = atan2(way.y, way.x) + (is_goal ? SPL_PI : 0);
    double least = INFINITY;
    for (int reversed = 0; reversed <= self->guide.reverses; reversed++) {
        least = spl_min(free_length(robot, is_goal ? far : end, is_goal ? end : far), least);
        far[robot->dimensions] += SPL_PI;
    }
    return least > run && least < INFINITY ? least - run : 0;
}

static double end_penalty(const spl_relaxation *self, bool is_goal, spl_vec way) {
    const spl_query *query = self->query;
    const double *end = is_goal ? query->goal : query->start;
    return is_goal && query->goal_is_position
               ? 0
               : spl_min(turning_penalty(self, end, is_goal, way), self->most_penalty);
}

static double edge_penalty(const void *context, const spl_straight_edge *edge) {
    const bool backward = edge->is_backward;
    const spl_vec way = backward ? spl_sub(edge->from, edge->to) : spl_sub(edge->to, edge->from);
    return (edge->leaves_root ? end_penalty(context, backward, way) : 0) +
           (edge->reaches_target ? end_penalty(context, !backward, way) : 0);
}

/* What a robot that turns on the spot pays for turning, in the open. It pays no less round
 * obstacles. */
static double spot_turning(const spl_relaxation *self) {
    const spl_robot *robot = self->robot;
    const spl_query *query = self->query;
    if (!spl_robot_pivots(robot) || query->goal_is_position || robot->info->cost_per_length == 0) {
        return 0;
    }
    const double cost = spl_free_cost(robot, query->start, query->goal);
    return cost < INFINITY ? cost - spl_position_bound(robot, query->start, query->goal) : 0;
}

bool spl_relaxation_open(spl_relaxation *self, spl_robot *robot) {
    const spl_model_info *model = robot->info;
    self->robot = robot;
    self->centred = spl_disc_about(&robot->body, (spl_vec){0, 0});
    self->widest = spl_widest_disc(&robot->body);
    self->steers = robot->has_heading && model->turning_room > 0 && model->cost_per_length > 0;
    /* A car that cannot reverse goes a full circle to get a little behind where it is. */
    const double here[SPL_STATE_LIMIT] = {0};
    const double behind[SPL_STATE_LIMIT] = {-model->turning_room};
    self->guide.reverses = !self->steers || model->reverse_cost > 0 ||
                           free_length(robot, here, behind) < SPL_TAU * model->turning_room;
    if (self->steers) {
        const spl_vec worst = self->guide.reverses ? (spl_vec){0, 1} : (spl_vec){-1, 0};
        self->most_penalty = turning_penalty(self, here, false, worst);
    }
    const bool is_planar = robot->dimensions == 2;
    if (is_planar) {
        const bool has_cells = robot->scene->world->sensor_info.resolution > 0;
        spl_straight2d_init(&self->model.plane, has_cells ? SPL_DISC_NORMALS : SPL_NORMAL_LIMIT);
    } else {
        self->model.space = (spl_straight3d){.straight = {3}};
    }
    spl_straight_describe(&self->model, &self->model_info);
    self->disc = spl_robot_of_model(robot->scene, is_planar ? &disc_model : &sphere_model,
                                    &self->model, &self->model_info);
    self->guide.dimensions = robot->dimensions;
    self->kind = is_planar ? &spl_visibility2d_graph : &spl_visibility3d_graph;
    self->graph = self->kind->create(&self->disc);
    return self->graph;
}

void spl_relaxation_close(spl_relaxation *self) {
    if (self->graph) {
        self->kind->destroy(self->graph);
        spl_route_release(&self->guide.route, self->disc.host);
        spl_route_release(&self->route, self->disc.host);
        spl_robot_release(&self->disc);
    }
}

/* The result's lower bound is on the length of the robot's path, and is proved. It is 0 for the
 * route of a disc that is off the reference point, and if a polygon may have closed a gap. A disc
 * that is shrunk has polygons that seldom do. */
static spl_search_result search_disc(spl_relaxation *self, spl_disc disc, bool is_shrunk,
                                     spl_edge_penalty penalty, spl_route *route) {
    const spl_robot *robot = self->robot;
    const double offset = spl_norm(disc.offset);
    const double radius = is_shrunk ? disc.radius / (1 + SPL_INFLATION_EXCESS) : disc.radius;
    if (radius != self->disc.body.radius) {
        spl_visibility2d_graph.reset(self->graph);
    }
    self->disc.standoff = robot->standoff;
    self->disc.bounds = spl_box_grown(robot->bounds, offset, 2);
    self->disc.region = spl_box_grown(robot->region, offset, 2);
    self->disc.body = (spl_body){.radius = radius, .reach = radius, .margin = robot->body.margin};
    const spl_vec start = spl_disc_centre(&disc, robot, self->query->start);
    const spl_vec goal = spl_disc_centre(&disc, robot, self->query->goal);
    const spl_query query = {.start = (const double[2]){start.x, start.y},
                             .goal = (const double[2]){goal.x, goal.y}};
    spl_visibility2d_set_penalty(self->graph, penalty, self);
    spl_search_result result = spl_visibility2d_graph.solve(self->graph, &query, route);
    const bool is_found = result.outcome == SPL_FOUND;
    const bool bounds_robot =
        is_found ? spl_disc_is_centred(&disc) : result.outcome == SPL_EXHAUSTED;
    result.lower_bound = bounds_robot ? spl_visibility2d_bound(self->graph, is_found ? route : NULL,
                                                               disc.radius - radius)
                                      : 0;
    return result;
}

/* The disc has found no route. That proves nothing if a polygon may have closed a gap, or if
 * another heading at the goal would put the disc elsewhere. The robot must then do without a route.
 */
static spl_relaxed without_route(spl_relaxation *self, bool is_proved) {
    spl_guide *guide = &self->guide;
    const spl_query *query = self->query;
    if (is_proved && (!query->goal_is_position || spl_disc_is_centred(&guide->disc))) {
        return (spl_relaxed){.outcome = SPL_EXHAUSTED};
    }
    const spl_vec start = spl_disc_centre(&guide->disc, self->robot, query->start);
    const spl_vec goal = spl_disc_centre(&guide->disc, self->robot, query->goal);
    spl_route_clear(&guide->route);
    if (!spl_route_push(&guide->route, &self->disc, (const double[2]){start.x, start.y}) ||
        !spl_route_push(&guide->route, &self->disc, (const double[2]){goal.x, goal.y})) {
        return (spl_relaxed){.outcome = SPL_OUT_OF_BUDGET};
    }
    guide->route.waypoints.items[0].motion.cost = spl_norm(spl_sub(goal, start));
    return (spl_relaxed){.outcome = SPL_FOUND};
}

/* Only a disc about the reference point goes no farther than that point does. The guide's penalties
 * loosen its bound, so if they are much of the whole it is searched again without them. */
static double length_bound(spl_relaxation *self, spl_search_result guided) {
    const double paid = guided.cost - spl_route_cost(&self->guide.route);
    const double penalties = 2 * self->most_penalty;
    if (guided.lower_bound > 0 && penalties <= SPL_BOUND_SLACK * guided.cost) {
        return guided.lower_bound + paid / self->robot->scene->world->options.weight - penalties;
    }
    double bound = 0;
    for (int is_shrunk = 0; is_shrunk < 2 && self->centred.radius >= 0 && bound <= 0; is_shrunk++) {
        const spl_search_result plain =
            search_disc(self, self->centred, is_shrunk, NULL, &self->route);
        bound = plain.outcome == SPL_FOUND ? plain.lower_bound : 0;
    }
    return bound;
}

/* The sphere's graph is one of samples, so it bounds nothing. */
static spl_relaxed search_sphere(spl_relaxation *self, const spl_query *query) {
    const spl_robot *robot = self->robot;
    spl_guide *guide = &self->guide;
    self->disc.standoff = robot->standoff;
    self->disc.bounds = robot->bounds;
    self->disc.region = robot->region;
    self->disc.body = robot->body;
    guide->disc = self->centred;
    const spl_query positions = {.start = query->start, .goal = query->goal};
    const spl_outcome outcome = self->kind->solve(self->graph, &positions, &guide->route).outcome;
    guide->is_clear = outcome == SPL_FOUND;
    const double cost = robot->info->cost_per_length * spl_route_cost(&guide->route);
    return (spl_relaxed){outcome, 0, cost + spot_turning(self)};
}

spl_relaxed spl_relaxation_solve(spl_relaxation *self, const spl_query *query) {
    const double rate = self->robot->info->cost_per_length;
    const spl_edge_penalty penalty = self->steers ? edge_penalty : NULL;
    spl_guide *guide = &self->guide;
    self->query = query;
    guide->slides = spl_robot_slides(self->robot);
    if (self->robot->dimensions == 3) {
        return search_sphere(self, query);
    }
    /* Only a disc about the reference point is in the same place whatever the goal's heading. */
    guide->disc =
        query->goal_is_position && self->centred.radius >= 0 ? self->centred : self->widest;
    spl_search_result guided = search_disc(self, guide->disc, false, penalty, &guide->route);
    if (guided.outcome == SPL_EXHAUSTED && guided.lower_bound == 0) {
        guided = search_disc(self, guide->disc, true, penalty, &guide->route);
    }
    guide->is_clear = guided.outcome == SPL_FOUND;
    if (guided.outcome == SPL_EXHAUSTED) {
        return without_route(self, guided.lower_bound > 0);
    }
    return guide->is_clear ? (spl_relaxed){SPL_FOUND, rate * length_bound(self, guided),
                                           rate * guided.cost + spot_turning(self)}
                           : (spl_relaxed){.outcome = SPL_OUT_OF_BUDGET};
}
