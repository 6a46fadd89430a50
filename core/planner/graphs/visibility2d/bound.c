/* Looking for gaps that only the polygons close. */
#include "core/planner/graphs/visibility2d/bound.h"

#include "core/geometry/shape.h"

/* From the sharpest corner of any polygon round a curve. */
static double measure_bulge(const spl_robot *robot, const spl_inflated_set *polygons) {
    for (uint32_t id = 0; id < polygons->all.count; id++) {
        const spl_inflated polygon = polygons->all.items[id];
        if (polygon.count == 0 ||
            robot->body.radius + spl_scene_shape(robot->scene, id)->radius == 0) {
            continue;
        }
        const spl_inflated_vertex *at = &polygons->vertices.items[polygon.first];
        double cosine = 1;
        for (uint32_t i = 0; i + 2 < polygon.count; i++) {
            const spl_vec in = spl_sub(at[i + 1].at, at[i].at);
            const spl_vec out = spl_sub(at[i + 2].at, at[i + 1].at);
            cosine = spl_min(spl_dot(in, out) / (spl_norm(in) * spl_norm(out)), cosine);
        }
        return SPL_BULGE_ALLOWANCE * (sqrt(2 / (1 + cosine)) - 1);
    }
    return 0;
}

typedef struct gap_search {
    spl_gap_watch *watch;
    const spl_robot *robot;
    double radius; /* of the true robot */
    const spl_shape *shape;
} gap_search;

/* How far an obstacle's polygon may stand out beyond where the true robot can go. */
static double excess(const gap_search *search, const spl_shape *shape) {
    const double radius = search->robot->body.radius + shape->radius;
    const double over = (1 + search->watch->bulge) * radius - search->radius - shape->radius;
    return over > search->robot->standoff ? over : 0;
}

static void note_gap(const gap_search *search, double width, double closed) {
    search->watch->has_gap |= width > search->robot->standoff && width <= closed;
}

static bool measure_gap(void *context, uint32_t obstacle) {
    const gap_search *search = context;
    const spl_shape *a = search->shape;
    const spl_shape *b = spl_scene_shape(search->robot->scene, obstacle);
    note_gap(search, spl_shape_gap(a, b) - 2 * search->radius,
             excess(search, a) + excess(search, b));
    return true;
}

double spl_rays_bound(spl_gap_watch *watch, const spl_ray_graph *graph, const spl_route *route,
                      double spare) {
    const spl_robot *robot = graph->search.robot;
    spl_scene *scene = robot->scene;
    watch->bulge = watch->bulge > 0 ? watch->bulge : measure_bulge(robot, &graph->polygons);
    for (; watch->bulge > 0 && watch->watched < scene->known.shapes.count; watch->watched++) {
        if (spl_scene_halted(scene)) {
            return 0;
        }
        const spl_shape *shape = spl_scene_shape(scene, watch->watched);
        gap_search search = {watch, robot, robot->body.radius + spare, shape};
        const double over = excess(&search, shape);
        watch->most_excess = spl_max(watch->most_excess, over);
        if (watch->most_excess == 0) {
            continue;
        }
        const spl_box near =
            spl_box_grown(shape->bounds, 2 * (search.radius + watch->most_excess), 2);
        spl_shape_set_visit(&scene->known, &near, measure_gap, &search);
        for (size_t axis = 0; axis < 2; axis++) {
            note_gap(&search, shape->bounds.min[axis] - robot->bounds.min[axis] - search.radius,
                     over);
            note_gap(&search, robot->bounds.max[axis] - shape->bounds.max[axis] - search.radius,
                     over);
        }
    }
    if (watch->has_gap || !route) {
        return watch->has_gap ? 0 : INFINITY;
    }
    const double standoffs = SPL_PI * robot->standoff * ((double)route->waypoints.count - 2);
    const double share = watch->most_excess > 0 ? 1 + watch->bulge : 1;
    return (spl_route_cost(route) - standoffs) / (share * graph->search.view.weight);
}
