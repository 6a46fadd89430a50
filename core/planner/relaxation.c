/* The disc of the 2D relaxation, and the penalties that make its routes suit the robot. */
#include "core/planner/relaxation.h"

#include "core/geometry/polygon.h"
#include "core/planner/graphs/visibility2d/visibility2d.h"

/* A corridor is charged this share of the least penalty, so as to stay below the true cost. */
#define PENALTY_SHARE 0.95

static const spl_model disc_model = {.plugin.name = "of the 2D relaxation",
                                     .motions = spl_straight_motions,
                                     .boundary = spl_straight2d_boundary};

/* Of the widest disc within the footprint, about a point on its axis. */
static double inner_radius(const spl_body *body, double offset) {
    return spl_polygon_depth((spl_polygon){body->outline, body->outline_count},
                             (spl_vec){offset, 0});
}

/* The radius of the widest disc on the body's axis. Of those nearly as wide, it is the nearest. */
static double widest_disc(const spl_body *body, double *offset) {
    *offset = 0;
    double widest = body->outline ? inner_radius(body, 0) : body->radius;
    for (int i = 1; body->outline && i < SPL_DISC_PLACES; i++) {
        for (int side = -1; side <= 1; side += 2) {
            const double place = side * i * body->reach / SPL_DISC_PLACES;
            const double radius = inner_radius(body, place);
            if (radius > widest + body->reach / SPL_DISC_PRECISION) {
                widest = radius;
                *offset = place;
            }
        }
    }
    return widest;
}

bool spl_relaxation_suits(const spl_robot *robot) {
    double offset = 0;
    return robot->dimensions == 2 && widest_disc(&robot->body, &offset) >= 0;
}

/* Gives the disc the robot's present scale, and room wherever the robot's reference point may go.
 */
static void fit_disc(spl_relaxation *self) {
    const spl_robot *robot = self->robot;
    const double offset = fabs(self->kinematics.offset);
    self->disc.standoff = robot->standoff;
    self->disc.body.margin = robot->body.margin;
    self->disc.bounds = spl_box_grown(robot->bounds, offset, 2);
    self->disc.region = spl_box_grown(robot->region, offset, 2);
}

/* The robot's cheapest motion in the open, as a length. */
static double free_length(const spl_robot *robot, const double *from, const double *to) {
    return spl_free_cost(robot, from, to) / robot->info->cost_per_length;
}

/* The length that the robot adds by turning between an end and a long straight run along `way`. */
static double turning_penalty(const spl_relaxation *self, bool is_goal, spl_vec way) {
    const double run = 16 * self->robot->info->turning_room;
    if (!self->kinematics.steers || (is_goal && self->goal_is_position) ||
        !(spl_norm(way) > SPL_NEGLIGIBLE_STANDOFFS * self->robot->standoff)) {
        return 0;
    }
    const double *end = self->ends[is_goal];
    double far[SPL_STATE_LIMIT];
    memcpy(far, end, sizeof far);
    way = spl_scale(way, (is_goal ? -run : run) / spl_norm(way));
    far[0] += way.x;
    far[1] += way.y;
    far[2] = atan2(way.y, way.x) + (is_goal ? SPL_PI : 0);
    double least = INFINITY;
    for (int reversed = 0; reversed <= self->kinematics.reverses; reversed++) {
        least = spl_min(free_length(self->robot, is_goal ? far : end, is_goal ? end : far), least);
        far[2] += SPL_PI;
    }
    return least > run && least < INFINITY ? least - run : 0;
}

/* In proportion to the part of the line that is within the region. */
static double region_penalty(const spl_penalty_region *region, spl_vec from, spl_vec to) {
    const double length = spl_norm(spl_sub(to, from));
    if (length == 0) {
        return 0;
    }
    const spl_vec way = spl_scale(spl_sub(to, from), 1 / length);
    const double along = spl_dot(spl_sub(region->at, from), way);
    const double aside = spl_cross(spl_sub(region->at, from), way);
    const double half = sqrt(spl_max(region->radius * region->radius - aside * aside, 0));
    const double within = spl_min(along + half, length) - spl_max(along - half, 0);
    return region->penalty * spl_max(within, 0) / (2 * region->radius);
}

static double edge_penalty(const void *context, const spl_straight_edge *edge) {
    const spl_relaxation *self = context;
    if (!self->takes_penalties) {
        return 0;
    }
    const bool backward = edge->is_backward;
    const spl_vec way = backward ? spl_sub(edge->from, edge->to) : spl_sub(edge->to, edge->from);
    double sum = edge->leaves_root ? turning_penalty(self, backward, way) : 0;
    sum += edge->reaches_target ? turning_penalty(self, !backward, way) : 0;
    for (size_t i = 0; i < self->region_count; i++) {
        sum += region_penalty(&self->regions[i], edge->from, edge->to);
    }
    return sum;
}

/* A car that cannot reverse goes a full circle to get a little behind where it is. */
static void study_kinematics(spl_relaxation *self) {
    const spl_model_info *model = self->robot->info;
    const double here[SPL_STATE_LIMIT] = {0};
    const double behind[SPL_STATE_LIMIT] = {-model->turning_room};
    spl_kinematics *kinematics = &self->kinematics;
    kinematics->steers =
        self->robot->has_heading && model->turning_room > 0 && model->cost_per_length > 0;
    kinematics->reverses = kinematics->steers &&
                           free_length(self->robot, here, behind) < SPL_TAU * model->turning_room;
}

bool spl_relaxation_open(spl_relaxation *self, const spl_robot *robot) {
    self->robot = robot;
    study_kinematics(self);
    spl_straight2d_init(&self->model, SPL_DISC_NORMALS);
    spl_straight_describe(&self->model, &self->model_info);
    self->disc = spl_robot_of_model(robot->scene, &disc_model, &self->model, &self->model_info);
    /* It is shrunk until the polygon that stands for it fits within the robot too. */
    self->disc.body.radius = self->disc.body.reach =
        widest_disc(&robot->body, &self->kinematics.offset) * cos(SPL_PI / SPL_DISC_NORMALS);
    self->graph = spl_visibility2d_graph.create(&self->disc);
    if (self->graph) {
        spl_visibility2d_set_penalty(self->graph, edge_penalty, self);
    }
    return self->graph;
}

void spl_relaxation_close(spl_relaxation *self) {
    if (self->graph) {
        spl_visibility2d_graph.destroy(self->graph);
        spl_route_release(&self->route, self->disc.host);
        spl_robot_release(&self->disc);
    }
}

void spl_relaxation_reset(spl_relaxation *self) { spl_visibility2d_graph.reset(self->graph); }

void spl_relaxation_update(spl_relaxation *self, const spl_change *change) {
    fit_disc(self);
    spl_visibility2d_graph.update(self->graph, change);
}

spl_graph_size spl_relaxation_size(const spl_relaxation *self) {
    return spl_visibility2d_graph.size(self->graph);
}

void spl_relaxation_draw(spl_relaxation *self, spl_layer layer, spl_layer_sink sink,
                         void *context) {
    spl_visibility2d_graph.draw(self->graph, layer, sink, context);
}

/* The graph tells its ends apart by position alone, but its penalties depend on more. */
static void take_ends(spl_relaxation *self, const spl_query *query) {
    const size_t size = self->robot->state_size * sizeof(double);
    const double *ends[2] = {query->start, query->goal};
    self->is_stale |= self->goal_is_position != query->goal_is_position;
    self->goal_is_position = query->goal_is_position;
    for (size_t i = 0; i < 2; i++) {
        const spl_vec centre = spl_disc_centre(&self->kinematics, ends[i]);
        self->is_stale |= centre.x == self->centres[i][0] && centre.y == self->centres[i][1] &&
                          memcmp(self->ends[i], ends[i], size) != 0;
        memcpy(self->ends[i], ends[i], size);
        self->centres[i][0] = centre.x;
        self->centres[i][1] = centre.y;
    }
}

static spl_search_result find_route(spl_relaxation *self, bool takes_penalties) {
    const bool is_usual = takes_penalties && self->region_count == 0;
    if (self->is_stale || !is_usual) {
        spl_relaxation_reset(self);
    }
    self->is_stale = !is_usual;
    self->takes_penalties = takes_penalties;
    const spl_query query = {.start = self->centres[0], .goal = self->centres[1]};
    return spl_visibility2d_graph.solve(self->graph, &query, &self->route);
}

/* The robot need not follow the corridor's first few bends, so this is the least of a few ways. */
static double end_penalty(const spl_relaxation *self, const spl_corridor *corridor, bool is_goal) {
    const double length = spl_corridor_length(corridor);
    const spl_vec end = spl_vec_of(self->centres[is_goal]);
    double least = INFINITY;
    for (int radii = 2; radii <= 8; radii *= 2) {
        const double along = radii * corridor->kinematics.radius;
        const spl_vec on = spl_corridor_point(corridor, is_goal ? length - along : along);
        const spl_vec way = is_goal ? spl_sub(end, on) : spl_sub(on, end);
        least = spl_min(least, turning_penalty(self, is_goal, way));
    }
    return PENALTY_SHARE * least;
}

spl_search_result spl_relaxation_solve(spl_relaxation *self, const spl_query *query,
                                       spl_corridor *corridor) {
    const spl_robot *robot = self->robot;
    fit_disc(self);
    take_ends(self, query);
    spl_search_result result = find_route(self, true);
    /* Only a search by length alone proves that there is no route. */
    if (result.outcome == SPL_EXHAUSTED && self->region_count == 0) {
        result = find_route(self, false);
    }
    if (result.outcome != SPL_FOUND) {
        return result;
    }
    const double turning_room = self->robot->info->turning_room;
    corridor->kinematics = self->kinematics;
    corridor->kinematics.radius = spl_max(
        turning_room > 0 ? turning_room : spl_route_cost(&self->route) / 50, robot->body.reach);
    if (!spl_corridor_lay(corridor, robot->host, &self->route)) {
        return spl_nothing_found(robot->scene);
    }
    corridor->penalties[0] = end_penalty(self, corridor, false);
    corridor->penalties[1] = end_penalty(self, corridor, true);
    return result;
}
