/* Requesting the rays that may lead to a node's successors. */
#include "core/planner/graphs/visibility2d/successors.h"

void spl_successors_reset(spl_successors *self) {
    self->walls.dependencies.count = 0;
    spl_table_clear(&self->requested);
}

void spl_successors_release(spl_successors *self, spl_host *host) {
    spl_walls_release(&self->walls, host);
    spl_table_release(&self->requested, host);
}

static void aim_at_vertex(const spl_ray_graph *graph, spl_sector_ray *ray, const spl_arc_walk *walk,
                          uint32_t vertex) {
    spl_arc_depart(ray, walk);
    ray->to = spl_vertex_at(graph, vertex);
    ray->aim = vertex;
}

/* Whether a point can be reached only by turning further than the side that comes next. */
static inline bool is_past_side(const spl_ray_graph *graph, const spl_sector *sector,
                                const spl_arc_walk *walk, spl_vec point) {
    if (sector->polygon.count == 0) {
        return false;
    }
    const spl_vec next =
        spl_vertex_at(graph, spl_inflated_next(sector->polygon, walk->vertex, sector->turn));
    const spl_vec side = spl_sub(next, walk->at);
    return sector->turn * spl_cross(side, spl_sub(point, walk->at)) >
           SPL_ON_LINE_STANDOFFS * graph->search.robot->standoff * (fabs(side.x) + fabs(side.y));
}

/* Whether a point can be reached only by turning away from the obstacle, by more than `tolerance`.
 */
static bool is_before_sector(const spl_ray_graph *graph, const spl_sector *sector, spl_vec point,
                             double tolerance) {
    const spl_vec way = spl_sub(point, sector->at);
    return -sector->turn * spl_cross(sector->ahead, way) >
           tolerance + SPL_ON_LINE_STANDOFFS * graph->search.robot->standoff +
               sector->slack * (fabs(way.x) + fabs(way.y));
}

static void request_side(spl_ray_graph *graph, uint32_t id) {
    const spl_sector *sector = &graph->sectors.items[id];
    spl_arc_walk walk = spl_arc_start(sector);
    while (walk.steps < sector->span) {
        spl_arc_step(graph, sector, &walk);
    }
    spl_sector_ray *ray = spl_ray_add(graph, id, SPL_RAY_TANGENT, sector->turn);
    if (ray) {
        aim_at_vertex(graph, ray, &walk,
                      spl_inflated_next(sector->polygon, walk.vertex, sector->turn));
        ray->polygon = sector->obstacle;
        ray->is_bound = true;
        spl_ray_queue(graph, ray);
    }
}

/* The probe that carried on the path's last ray, if it runs straight on and still stands. */
static const spl_sector_ray *inherited_probe(const spl_ray_graph *graph, const spl_sector *sector) {
    if (sector->arrival == SPL_NONE) {
        return NULL;
    }
    const spl_sector_ray *arrival = &graph->rays.items[sector->arrival];
    if (arrival->probe == SPL_NONE || graph->sectors.items[arrival->sector].is_altered) {
        return NULL;
    }
    return &graph->rays.items[arrival->probe];
}

/* Starts the probe that is a sector's straight-on bound. */
static void go_straight_on(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    const spl_sector *sector = &graph->sectors.items[id];
    spl_sector_ray *ray = spl_ray_add(graph, id, SPL_RAY_PROBE, -sector->turn);
    if (!ray) {
        return;
    }
    ray->is_bound = true;
    const spl_sector_ray *twin = inherited_probe(graph, sector);
    if (!twin) {
        ray->to = spl_add(sector->at,
                          spl_scale(sector->ahead, spl_rays_probe_length(graph, sector->at, 0)));
        spl_ray_queue(graph, ray);
        return;
    }
    ray->to = twin->to;
    spl_ray_note_outcome(graph, ray, twin->blocker, twin->reached);
    spl_ray_share(graph, ray);
    spl_ray_go_on(self, sector->newest);
}

void spl_sector_request_bound(spl_successors *self, uint32_t id, int turn) {
    spl_ray_graph *graph = self->graph;
    spl_sector *sector = &graph->sectors.items[id];
    if (turn != -sector->turn && !sector->has_straight_on) {
        sector->has_straight_on = true;
        go_straight_on(self, id);
    }
    if (turn != sector->turn && !sector->has_side) {
        sector->has_side = true;
        request_side(graph, id);
    }
}

/* Requests a bound once a path by way of `point` could be the best. */
static void request_detour(spl_ray_graph *graph, uint32_t id, spl_vec point, int turn) {
    const spl_sector *sector = &graph->sectors.items[id];
    if ((turn == -sector->turn || sector->has_straight_on) &&
        (turn == sector->turn || sector->has_side)) {
        return;
    }
    spl_sector_ray *ray = spl_ray_add(graph, id, SPL_RAY_DETOUR, turn);
    if (ray) {
        ray->to = point;
        spl_ray_queue(graph, ray);
    }
}

/* Whether a point is past every side of the corner, as far as that can be told with no walk. */
static bool is_past_corner(const spl_ray_graph *graph, const spl_sector *sector, spl_vec point) {
    const spl_arc_walk first = spl_arc_start(sector);
    const spl_vec arm = spl_sub(point, sector->pivot);
    if (sector->span == 0) {
        return is_past_side(graph, sector, &first, point);
    }
    if (sector->radius == 0 || spl_dot(arm, arm) < 4 * sector->radius * sector->radius) {
        return false;
    }
    spl_arc_walk last = {
        .vertex = spl_inflated_step(sector->polygon, sector->first, sector->turn, sector->span)};
    last.at = spl_vertex_at(graph, last.vertex);
    return is_past_side(graph, sector, &first, point) && is_past_side(graph, sector, &last, point);
}

/* Whether a wall that reaches this far has plainly left the sector. */
static bool has_left(const spl_ray_graph *graph, const spl_sector *sector, const spl_wall_tip *tip,
                     int turn) {
    const spl_robot *robot = graph->search.robot;
    if (turn != sector->turn) {
        return is_past_corner(graph, sector, tip->at);
    }
    return spl_dot(sector->ahead, spl_sub(tip->at, sector->at)) > 0 &&
           is_before_sector(
               graph, sector, tip->at,
               spl_inflation_excess(robot, spl_scene_shape(robot->scene, tip->obstacle)));
}

/* Requests the ray to the end of the wall that stops a ray or, if that is outside the sector, the
 * sector's bound on that side: a path may still cross the bound behind something nearer. */
static void request_wall_end(spl_successors *self, uint32_t stopped, int turn) {
    spl_ray_graph *graph = self->graph;
    const uint32_t id = graph->rays.items[stopped].sector;
    const spl_wall_tip tip = spl_wall_end(&self->walls, graph, &graph->rays.items[stopped], turn);
    if (tip.obstacle == SPL_NONE) {
        return;
    }
    if (has_left(graph, &graph->sectors.items[id], &tip, turn)) {
        request_detour(graph, id, tip.at, turn);
        return;
    }
    const uint64_t key = (uint64_t)id << 33 | (uint64_t)tip.obstacle << 1 | (turn > 0);
    uint32_t *requested = spl_table_at(&self->requested, graph->search.scene->host, key);
    spl_sector_ray *ray = requested && *requested == SPL_ABSENT
                              ? spl_ray_add(graph, id, SPL_RAY_TANGENT, turn)
                              : NULL;
    if (!ray) {
        return;
    }
    *requested = 0;
    ray->to = tip.at;
    ray->polygon = tip.obstacle;
    /* A sharp tip is the tangent but for the standoff, and prices the ray with no need of a
     * polygon. */
    const spl_robot *robot = graph->search.robot;
    const bool is_sharp =
        graph->sectors.items[id].radius == 0 &&
        spl_inflation_excess(robot, spl_scene_shape(robot->scene, tip.obstacle)) == 0;
    if (is_sharp || spl_ray_find_tangent(graph, ray)) {
        spl_ray_queue(graph, ray);
    } else {
        spl_sector_request_bound(self, id, turn);
    }
}

bool spl_ray_find_tangent(spl_ray_graph *graph, spl_sector_ray *ray) {
    const spl_robot *robot = graph->search.robot;
    const spl_inflated polygon =
        spl_inflated_of(&graph->polygons, robot, &graph->query, ray->polygon);
    if (polygon.count == 0) {
        return false;
    }
    const spl_sector *sector = &graph->sectors.items[ray->sector];
    spl_arc_walk walk = spl_arc_start(sector);
    uint32_t vertex =
        spl_inflated_tangent(&graph->polygons, robot, ray->polygon, walk.at, ray->turn);
    /* A polygon stands out from a round corner, so the ray that led here may have cut through this
     * one and not been stopped. Then it is from here that the path must go round. */
    const double excess = spl_inflation_excess(robot, spl_scene_shape(robot->scene, ray->polygon));
    if (is_before_sector(graph, sector, spl_vertex_at(graph, vertex), excess)) {
        return false;
    }
    while (is_past_side(graph, sector, &walk, spl_vertex_at(graph, vertex))) {
        if (walk.steps == sector->span) {
            return false;
        }
        spl_arc_step(graph, sector, &walk);
        vertex = spl_inflated_follow(&graph->polygons, polygon, vertex, walk.at, ray->turn);
    }
    aim_at_vertex(graph, ray, &walk, vertex);
    return true;
}

/* Back from a probe runs the wall that requested its tangent, and back from a bound is outside. */
static void follow_wall(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    const spl_sector_ray *ray = &graph->rays.items[id];
    if (ray->is_bound || ray->kind == SPL_RAY_PROBE) {
        request_wall_end(self, id, ray->turn);
    } else {
        request_wall_end(self, id, 1);
        request_wall_end(self, id, -1);
    }
}

void spl_ray_go_on(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    const spl_sector_ray *ray = &graph->rays.items[id];
    if (spl_is_obstacle(ray->blocker)) {
        follow_wall(self, id);
    } else if (ray->blocker == SPL_CLEAR && ray->kind == SPL_RAY_PROBE && ray->probe == SPL_NONE) {
        const double length = spl_ray_length(ray);
        spl_sector_ray *probe =
            spl_ray_add_probe(graph, id, length, spl_ray_probe_end(graph, ray, length));
        if (probe) {
            spl_ray_queue(graph, probe);
        }
    }
}

void spl_sector_review(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    graph->sectors.items[id].has_review = false;
    for (uint32_t ray = graph->sectors.items[id].newest;
         ray != SPL_NONE && !spl_scene_halted(graph->search.scene);
         ray = graph->rays.items[ray].older) {
        if (graph->rays.items[ray].reached >= 0 &&
            spl_is_obstacle(graph->rays.items[ray].blocker)) {
            follow_wall(self, ray);
        }
    }
}

void spl_sector_aim(spl_successors *self, uint32_t id) {
    spl_ray_graph *graph = self->graph;
    spl_sector *sector = &graph->sectors.items[id];
    sector->aim = SPL_NONE;
    if (is_before_sector(graph, sector, graph->target, 0)) {
        spl_sector_request_bound(self, id, sector->turn);
        return;
    }
    spl_arc_walk walk = spl_arc_start(sector);
    const bool is_past = is_past_corner(graph, sector, graph->target);
    while (is_past || is_past_side(graph, sector, &walk, graph->target)) {
        if (is_past || walk.steps == sector->span) {
            spl_sector_request_bound(self, id, -sector->turn);
            return;
        }
        spl_arc_step(graph, sector, &walk);
    }
    spl_sector_ray *ray = spl_ray_add(graph, id, SPL_RAY_TARGET, 0);
    if (ray) {
        spl_arc_depart(ray, &walk);
        sector->aim = (uint32_t)graph->rays.count - 1;
        ray->to = graph->target;
        ray->aim = graph->search.view.target;
        spl_ray_queue(graph, ray);
    }
}

static uint16_t span_of(const spl_ray_graph *graph, const spl_sector *sector) {
    const spl_inflated_vertex *vertices = graph->polygons.vertices.items;
    uint16_t span = 0;
    for (uint32_t vertex = sector->first; span + 1U < sector->polygon.count && span < UINT16_MAX;
         span++) {
        vertex = spl_inflated_next(sector->polygon, vertex, sector->turn);
        if (vertices[vertex].corner != vertices[sector->first].corner) {
            break;
        }
    }
    return span;
}

void spl_sector_open(spl_successors *self, const spl_sector *like) {
    spl_ray_graph *graph = self->graph;
    spl_sector *sector = SPL_PUSH(graph->search.scene->host, &graph->sectors);
    if (!sector) {
        return;
    }
    const uint32_t id = (uint32_t)graph->sectors.count - 1;
    *sector = *like;
    sector->span = span_of(graph, sector);
    sector->clear = 0;
    sector->newest = sector->latest = SPL_NONE;
    const double reach = 2 * fabs(sector->radius) +
                         2 * SPL_ON_LINE_STANDOFFS * graph->search.robot->standoff; /* of its arc */
    sector->low = spl_sub(sector->at, (spl_vec){reach, reach});
    sector->high = spl_add(sector->at, (spl_vec){reach, reach});
    sector->has_straight_on = sector->has_side = sector->polygon.count == 0;
    sector->is_closed = sector->is_altered = sector->has_review = false;
    graph->nodes.items[sector->node].sector = id;
    /* A path may also wind the long way round to the target, behind the line that it came by. */
    request_detour(graph, id, spl_sub(sector->at, spl_scale(sector->ahead, sector->run)), 0);
    spl_sector_aim(self, id);
}
