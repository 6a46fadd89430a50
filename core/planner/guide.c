/* The guide. It borrows the scene, so that the robot learns of every obstacle that it meets. */
#include "core/planner/guide.h"

#include "core/planner/fans.h"

/* Of the disc's outline. It is shrunk until that outline fits within the robot too. */
#define DIRECTIONS 32

/* From the reference point to the footprint's outline; negative if it is outside. */
static double inner_radius(const spl_body *body) {
    double least = body->outline ? INFINITY : body->radius;
    bool is_inside = !body->outline;
    for (size_t i = 0; body->outline && i < body->outline_count; i++) {
        const spl_vec from = spl_vec_of(body->outline[i]);
        const spl_vec side =
            spl_sub(spl_vec_of(body->outline[(i + 1) % body->outline_count]), from);
        const double along = spl_clamp(-spl_dot(from, side) / spl_dot(side, side), 0, 1);
        least = spl_min(least, spl_norm(spl_add(from, spl_scale(side, along))));
        if ((from.y > 0) != (from.y + side.y > 0) && from.x - from.y * side.x / side.y > 0) {
            is_inside = !is_inside;
        }
    }
    return is_inside || least == 0 ? least : -least;
}

bool spl_guide_suits(const spl_world_info *world) {
    return world->dimensions == 2 && inner_radius(&world->body) >= 0;
}

static size_t disc_motions(const void *self, const double *from, const double *to,
                           spl_motion *motions, size_t capacity) {
    (void)self;
    (void)capacity;
    motions[0] = (spl_motion){.cost = spl_distance(from, to, 2)};
    return 1;
}

static size_t disc_boundary(const void *self, const spl_boundary *request, double *states,
                            spl_contact *contacts, size_t capacity) {
    return spl_outline_ring(self, request, states, contacts, capacity);
}

/* Makes the scene the disc's, and gives the body to hand back. */
static spl_body borrow_scene(spl_guide *guide) {
    spl_scene *scene = guide->scene;
    const spl_body body = scene->body;
    scene->world = &guide->world;
    scene->state_size = 2;
    scene->body =
        (spl_body){.radius = guide->radius, .reach = guide->radius, .margin = body.margin};
    return body;
}

static void return_scene(spl_guide *guide, spl_body body) {
    guide->scene->world = guide->robot;
    guide->scene->state_size = guide->robot->info.state_size;
    guide->scene->body = body;
}

/* The length that the robot adds by turning between an end and a long straight run along `way`. */
static double turning_toll(const spl_guide *guide, bool is_goal, spl_vec way) {
    const spl_world *robot = guide->robot;
    const double run = 16 * robot->model_info.turning_room;
    if (!guide->minds_headings || (is_goal && guide->query.goal_is_position) ||
        !(spl_norm(way) > 100 * guide->scene->hair)) {
        return 0;
    }
    const double *end = is_goal ? guide->query.goal : guide->query.start;
    double far[SPL_STATE_LIMIT];
    memcpy(far, end, robot->info.state_size * sizeof *far);
    way = spl_scale(way, (is_goal ? -run : run) / spl_norm(way));
    far[0] += way.x;
    far[1] += way.y;
    far[2] = atan2(way.y, way.x);
    double least = INFINITY;
    for (int reversed = 0; reversed < 2; reversed++) {
        spl_motion motion;
        if (robot->model.motions(robot->model_self, is_goal ? far : end, is_goal ? end : far,
                                 &motion, 1)) {
            least = spl_min(motion.cost / robot->model_info.cost_per_length - run, least);
        }
        far[2] += SPL_PI;
    }
    return least > 0 && least < INFINITY ? least : 0;
}

/* In proportion to the part of the line that is within the snag. */
static double snag_toll(const spl_snag *snag, spl_vec from, spl_vec to) {
    const double length = spl_norm(spl_sub(to, from));
    if (length == 0) {
        return 0;
    }
    const spl_vec way = spl_scale(spl_sub(to, from), 1 / length);
    const double along = spl_dot(spl_sub(snag->at, from), way);
    const double aside = spl_cross(spl_sub(snag->at, from), way);
    const double half = sqrt(spl_max(snag->radius * snag->radius - aside * aside, 0));
    const double within = spl_min(along + half, length) - spl_max(along - half, 0);
    return snag->toll * spl_max(within, 0) / (2 * snag->radius);
}

static double toll(const void *context, const spl_ray *ray, bool is_first) {
    const spl_guide *guide = context;
    const bool backward = guide->graph->backward;
    const spl_vec way = backward ? spl_sub(ray->from, ray->to) : spl_sub(ray->to, ray->from);
    double sum = is_first ? turning_toll(guide, backward, way) : 0;
    sum += ray->kind == SPL_RAY_TARGET ? turning_toll(guide, !backward, way) : 0;
    for (size_t i = 0; i < guide->snag_count; i++) {
        sum += snag_toll(&guide->snags[i], ray->from, ray->to);
    }
    return sum;
}

bool spl_guide_open(spl_guide *guide, spl_scene *scene) {
    guide->scene = scene;
    guide->robot = scene->world;
    guide->world = *scene->world;
    guide->world.model = (spl_model){.motions = disc_motions, .boundary = disc_boundary};
    guide->world.model_self = &guide->compass;
    guide->world.options.sensing = SPL_SENSING_EDGE;
    guide->radius = inner_radius(&scene->body) * cos(SPL_PI / DIRECTIONS);
    spl_compass_init(&guide->compass, DIRECTIONS);
    const spl_body body = borrow_scene(guide);
    guide->graph = spl_tangent_graph.create(scene);
    return_scene(guide, body);
    if (guide->graph) {
        spl_tangents *tangents = (spl_tangents *)guide->graph;
        tangents->toll = toll;
        tangents->toll_context = guide;
    }
    return guide->graph;
}

void spl_guide_close(spl_guide *guide) {
    if (guide->graph) {
        spl_tangent_graph.destroy(guide->graph);
        spl_route_release(&guide->route, guide->scene->host);
    }
}

void spl_guide_update(spl_guide *guide, const spl_change *change) {
    const spl_body body = borrow_scene(guide);
    spl_tangent_graph.update(guide->graph, change);
    return_scene(guide, body);
}

/* The graph tells its ends apart by position alone, but its tolls depend on more. */
static bool tolls_have_changed(spl_guide *guide, const spl_query *query) {
    const size_t size = guide->scene->state_size * sizeof(double);
    const double *ends[2] = {query->start, query->goal};
    bool changed = guide->is_snagged || guide->snag_count > 0 ||
                   guide->query.goal_is_position != query->goal_is_position;
    for (size_t i = 0; i < 2; i++) {
        changed |= spl_distance(guide->ends[i], ends[i], 2) == 0 &&
                   memcmp(guide->ends[i], ends[i], size) != 0;
        memcpy(guide->ends[i], ends[i], size);
    }
    guide->is_snagged = guide->snag_count > 0;
    guide->query = (spl_query){.start = guide->ends[0],
                               .goal = guide->ends[1],
                               .goal_is_position = query->goal_is_position};
    return changed;
}

bool spl_guide_solve(spl_guide *guide, const spl_query *query) {
    const spl_model_info *model = &guide->robot->model_info;
    spl_search *graph = guide->graph;
    guide->minds_headings =
        guide->robot->info.has_heading && model->turning_room > 0 && model->cost_per_length > 0;
    if (tolls_have_changed(guide, query)) {
        spl_tangent_graph.reset(graph);
    }
    const spl_body body = borrow_scene(guide);
    const bool found = spl_tangent_graph.solve(graph, &guide->query, &guide->route);
    return_scene(guide, body);
    guide->estimate = 0;
    for (size_t i = 0; found && i < graph->path.count; i++) {
        guide->estimate += graph->edges.items[graph->path.items[i]].cost;
    }
    return found;
}
