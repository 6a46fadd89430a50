/* The guide. It borrows the scene, so that the robot learns of every obstacle that it meets. */
#include "core/planner/pairs/guide.h"

#include "core/planner/plane/fans.h"

/* Of the disc's outline. It is shrunk until that outline fits within the robot too. */
#define DIRECTIONS 32

/* How many places along a footprint's axis are tried for the disc, to either side. */
#define PLACES 16

/* A corridor is charged this share of the least toll, so as to stay below the true cost. */
#define TOLL_SHARE 0.95

/* From a point on the body's axis to its outline; negative if the point is outside. */
static double inner_radius(const spl_body *body, double offset) {
    double least = INFINITY;
    bool is_inside = false;
    for (size_t i = 0; i < body->outline_count; i++) {
        const spl_vec vertex = spl_vec_of(body->outline[i]);
        const spl_vec side =
            spl_sub(spl_vec_of(body->outline[(i + 1) % body->outline_count]), vertex);
        const spl_vec from = {vertex.x - offset, vertex.y};
        const double along = spl_clamp(-spl_dot(from, side) / spl_dot(side, side), 0, 1);
        least = spl_min(least, spl_norm(spl_add(from, spl_scale(side, along))));
        if ((from.y > 0) != (from.y + side.y > 0) && from.x - from.y * side.x / side.y > 0) {
            is_inside = !is_inside;
        }
    }
    return is_inside || least == 0 ? least : -least;
}

/* The radius of the widest disc on the body's axis. Of those nearly as wide, it is the nearest. */
static double widest_disc(const spl_body *body, double *offset) {
    *offset = 0;
    double widest = body->outline ? inner_radius(body, 0) : body->radius;
    for (int i = 1; body->outline && i < PLACES; i++) {
        for (int side = -1; side <= 1; side += 2) {
            const double place = side * i * body->reach / PLACES;
            const double radius = inner_radius(body, place);
            if (radius > widest + body->reach / 100) {
                widest = radius;
                *offset = place;
            }
        }
    }
    return widest;
}

bool spl_guide_suits(const spl_world_info *world) {
    double offset = 0;
    return world->dimensions == 2 && widest_disc(&world->body, &offset) >= 0;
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
    return spl_inflate(self, request, states, contacts, capacity);
}

/* What the scene has of the robot's, while it is the disc's. */
typedef struct loan {
    spl_body body;
    spl_box bounds;
    spl_box region;
} loan;

static loan borrow_scene(spl_guide *guide) {
    spl_scene *scene = guide->scene;
    const loan kept = {scene->body, scene->bounds, scene->region};
    scene->world = &guide->world;
    scene->state_size = 2;
    scene->body =
        (spl_body){.radius = guide->radius, .reach = guide->radius, .margin = kept.body.margin};
    scene->bounds = spl_box_grown(kept.bounds, fabs(guide->gait.offset), 2);
    scene->region = spl_box_grown(kept.region, fabs(guide->gait.offset), 2);
    return kept;
}

static void return_scene(spl_guide *guide, const loan *kept) {
    spl_scene *scene = guide->scene;
    scene->world = guide->robot;
    scene->state_size = guide->robot->info.state_size;
    scene->body = kept->body;
    scene->bounds = kept->bounds;
    scene->region = kept->region;
}

/* The robot's cheapest motion in the open, as a length. */
static double free_length(const spl_world *robot, const double *from, const double *to) {
    spl_motion motion;
    return robot->model.motions(robot->model_self, from, to, &motion, 1)
               ? motion.cost / robot->model_info.cost_per_length
               : INFINITY;
}

/* The length that the robot adds by turning between an end and a long straight run along `way`. */
static double turning_toll(const spl_guide *guide, bool is_goal, spl_vec way) {
    const double run = 16 * guide->robot->model_info.turning_room;
    if (!guide->gait.steers || (is_goal && guide->goal_is_position) ||
        !(spl_norm(way) > 100 * guide->scene->hair)) {
        return 0;
    }
    const double *end = guide->ends[is_goal];
    double far[SPL_STATE_LIMIT];
    memcpy(far, end, sizeof far);
    way = spl_scale(way, (is_goal ? -run : run) / spl_norm(way));
    far[0] += way.x;
    far[1] += way.y;
    far[2] = atan2(way.y, way.x) + (is_goal ? SPL_PI : 0);
    double least = INFINITY;
    for (int reversed = 0; reversed <= guide->gait.reverses; reversed++) {
        least = spl_min(free_length(guide->robot, is_goal ? far : end, is_goal ? end : far), least);
        far[2] += SPL_PI;
    }
    return least > run && least < INFINITY ? least - run : 0;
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
    if (!guide->takes_tolls) {
        return 0;
    }
    const bool backward = guide->graph->backward;
    const spl_vec way = backward ? spl_sub(ray->from, ray->to) : spl_sub(ray->to, ray->from);
    double sum = is_first ? turning_toll(guide, backward, way) : 0;
    sum += ray->kind == SPL_RAY_TARGET ? turning_toll(guide, !backward, way) : 0;
    for (size_t i = 0; i < guide->snag_count; i++) {
        sum += snag_toll(&guide->snags[i], ray->from, ray->to);
    }
    return sum;
}

/* A car that cannot reverse goes a full circle to get a little behind where it is. */
static void study_gait(spl_guide *guide) {
    const spl_model_info *model = &guide->robot->model_info;
    const double here[SPL_STATE_LIMIT] = {0};
    const double behind[SPL_STATE_LIMIT] = {-model->turning_room};
    spl_gait *gait = &guide->gait;
    gait->steers =
        guide->robot->info.has_heading && model->turning_room > 0 && model->cost_per_length > 0;
    gait->reverses =
        gait->steers && free_length(guide->robot, here, behind) < SPL_TAU * model->turning_room;
}

bool spl_guide_open(spl_guide *guide, spl_scene *scene) {
    guide->scene = scene;
    guide->robot = scene->world;
    guide->world = *scene->world;
    guide->world.model = (spl_model){.motions = disc_motions, .boundary = disc_boundary};
    guide->world.model_self = &guide->compass;
    guide->world.options.sensing = SPL_SENSING_EDGE;
    guide->radius = widest_disc(&scene->body, &guide->gait.offset) * cos(SPL_PI / DIRECTIONS);
    study_gait(guide);
    spl_compass_init(&guide->compass, DIRECTIONS);
    const loan kept = borrow_scene(guide);
    guide->graph = spl_tangent_graph.create(scene);
    return_scene(guide, &kept);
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
    const loan kept = borrow_scene(guide);
    spl_tangent_graph.update(guide->graph, change);
    return_scene(guide, &kept);
}

/* The graph tells its ends apart by position alone, but its tolls depend on more. */
static void take_ends(spl_guide *guide, const spl_query *query) {
    const size_t size = guide->scene->state_size * sizeof(double);
    const double *ends[2] = {query->start, query->goal};
    guide->is_stale |= guide->goal_is_position != query->goal_is_position;
    guide->goal_is_position = query->goal_is_position;
    for (size_t i = 0; i < 2; i++) {
        const spl_vec centre = spl_gait_centre(&guide->gait, ends[i]);
        guide->is_stale |= centre.x == guide->centres[i][0] && centre.y == guide->centres[i][1] &&
                           memcmp(guide->ends[i], ends[i], size) != 0;
        memcpy(guide->ends[i], ends[i], size);
        guide->centres[i][0] = centre.x;
        guide->centres[i][1] = centre.y;
    }
}

static bool find_route(spl_guide *guide, bool takes_tolls) {
    spl_search *graph = guide->graph;
    const bool is_usual = takes_tolls && guide->snag_count == 0;
    if (guide->is_stale || !is_usual) {
        spl_tangent_graph.reset(graph);
    }
    guide->is_stale = !is_usual;
    guide->takes_tolls = takes_tolls;
    const spl_query query = {.start = guide->centres[0], .goal = guide->centres[1]};
    const loan kept = borrow_scene(guide);
    const bool found = spl_tangent_graph.solve(graph, &query, &guide->route);
    return_scene(guide, &kept);
    guide->estimate = 0;
    for (size_t i = 0; found && i < graph->path.count; i++) {
        guide->estimate += graph->edges.items[graph->path.items[i]].cost;
    }
    return found;
}

/* The robot need not follow the corridor's first few bends, so this is the least of a few ways. */
static double end_toll(const spl_guide *guide, const spl_corridor *corridor, bool is_goal) {
    const double length = spl_corridor_length(corridor);
    const spl_vec end = spl_vec_of(guide->centres[is_goal]);
    double least = INFINITY;
    for (int rooms = 2; rooms <= 8; rooms *= 2) {
        const double along = rooms * corridor->gait.room;
        const spl_vec on = spl_corridor_point(corridor, is_goal ? length - along : along);
        const spl_vec way = is_goal ? spl_sub(end, on) : spl_sub(on, end);
        least = spl_min(least, turning_toll(guide, is_goal, way));
    }
    return TOLL_SHARE * least;
}

bool spl_guide_solve(spl_guide *guide, const spl_query *query, spl_corridor *corridor) {
    spl_scene *scene = guide->scene;
    take_ends(guide, query);
    /* Only a search by length alone proves that there is no route. */
    if (!find_route(guide, true) &&
        (spl_scene_failed(scene) || guide->snag_count > 0 || !find_route(guide, false))) {
        return false;
    }
    const double turning_room = guide->robot->model_info.turning_room;
    corridor->gait = guide->gait;
    corridor->gait.room = spl_max(
        turning_room > 0 ? turning_room : spl_route_cost(&guide->route) / 50, scene->body.reach);
    if (!spl_corridor_lay(corridor, scene->host, &guide->route)) {
        return false;
    }
    corridor->tolls[0] = end_toll(guide, corridor, false);
    corridor->tolls[1] = end_toll(guide, corridor, true);
    return true;
}
