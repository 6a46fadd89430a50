/* Reading the route out of a path of rays. */
#include "core/planner/graphs/visibility2d/path.h"

/* Extends the route by a straight motion. A waypoint at which it would not turn is left out. */
static void extend(spl_route *route, const spl_robot *robot, spl_vec to, double *bent) {
    size_t count = route->waypoints.count;
    if (count >= 2) {
        const spl_vec from = spl_vec_of(spl_route_state(route, robot, count - 2));
        const spl_vec waypoint = spl_vec_of(spl_route_state(route, robot, count - 1));
        const spl_vec way = spl_sub(to, from);
        *bent += fabs(spl_cross(way, spl_sub(waypoint, from))) / spl_norm(way);
        if (*bent < SPL_STRAIGHTENING_MARGINS * robot->body.margin &&
            spl_dot(way, spl_sub(to, waypoint)) >= 0 &&
            spl_dot(way, spl_sub(waypoint, from)) >= 0) {
            route->waypoints.count = --count;
            route->states.count -= 2;
        } else {
            *bent = 0;
        }
    }
    if (spl_route_push(route, robot, (const double[2]){to.x, to.y}) && count > 0) {
        spl_motions(robot, spl_route_state(route, robot, count - 1),
                    spl_route_state(route, robot, count), &route->waypoints.items[count - 1].motion,
                    1);
    }
}

void spl_rays_read_route(const spl_ray_graph *graph, spl_route *route) {
    const spl_search *search = &graph->search;
    double bent = 0; /* how far the last straight strays from the waypoints that it has replaced */
    spl_route_clear(route);
    extend(route, search->robot, spl_vec_of(graph->query.start), &bent);
    for (size_t i = 0; i < search->path.count && !spl_scene_halted(search->scene); i++) {
        const uint32_t edge = search->path.items[i];
        const spl_sector_ray *ray = &graph->rays.items[spl_search_label(&graph->search, edge)];
        const spl_sector *sector = &graph->sectors.items[ray->sector];
        for (uint32_t step = 0; step < ray->leave; step++) {
            const uint32_t steps = search->backward ? ray->leave - step : step + 1;
            const uint32_t vertex =
                spl_inflated_step(sector->polygon, sector->first, sector->turn, steps);
            extend(route, search->robot, graph->polygons.vertices.items[vertex].at, &bent);
        }
        extend(route, search->robot, graph->nodes.items[spl_search_head(search, edge)].at, &bent);
    }
}
