/* Following a wall to its end. */
#include "core/planner/graphs/visibility2d/walls.h"

/* Positive if `b` is farther round than `a`, on the way to a tangent of this turn. */
static double gain(spl_vec a, spl_vec b, int turn) { return turn * spl_cross(b, a); }

/* The direction, of any length, in which a point is reached from the sector; zero if it is within
 * the sector's corner. */
static spl_vec way_to(const spl_sector *sector, spl_vec point) {
    const spl_vec arm = spl_sub(point, sector->pivot);
    if (sector->radius == 0) {
        return arm;
    }
    const double squared = spl_dot(arm, arm) - sector->radius * sector->radius;
    return squared > 0
               ? spl_add(spl_scale(arm, sqrt(squared)), spl_scale(spl_left(arm), sector->radius))
               : (spl_vec){0, 0};
}

/* The nearest ray farther round, if it is a recent one; or NULL. */
static const spl_sector_ray *next_ray(const spl_ray_graph *graph, const spl_sector *sector,
                                      spl_vec way, int turn) {
    const spl_sector_ray *next = NULL;
    spl_vec nearest = way;
    uint32_t id = sector->is_altered ? SPL_NONE : sector->latest;
    for (size_t i = 0; i < SPL_RECENT_RAYS && id != SPL_NONE; i++) {
        const spl_sector_ray *ray = &graph->rays.items[id];
        const spl_vec other = spl_sub(ray->to, ray->from);
        if (gain(way, other, turn) > SPL_SAME_DIRECTION * fabs(spl_dot(way, other)) &&
            (!next || gain(other, nearest, turn) > 0)) {
            next = ray;
            nearest = other;
        }
        id = ray->earlier;
    }
    return next;
}

/* A point at which the body touches the shape, about as far round as any. */
static spl_vec tip_of(const spl_robot *robot, const spl_shape *shape, spl_vec viewpoint, int turn) {
    spl_vec arm = spl_sub(spl_vec_of(shape->vertices[0]), viewpoint);
    for (uint32_t i = 1; i < shape->vertex_count; i++) {
        const spl_vec other = spl_sub(spl_vec_of(shape->vertices[i]), viewpoint);
        arm = gain(arm, other, turn) > 0 ? other : arm;
    }
    const double radius = shape->radius + robot->body.radius;
    if (radius > 0) {
        arm = spl_add(arm, spl_scale(spl_right(arm), turn * radius / spl_norm(arm)));
    }
    return spl_add(viewpoint, arm);
}

static bool is_beyond(const spl_robot *robot, const spl_sector_ray *ray, spl_vec point, int turn) {
    const spl_vec way = spl_sub(ray->to, ray->from);
    const spl_vec arm = spl_sub(point, ray->from);
    return gain(way, arm, turn) >
               SPL_ON_LINE_STANDOFFS * robot->standoff * (fabs(way.x) + fabs(way.y)) &&
           spl_dot(way, arm) > 0;
}

/* Crosses the adjacency that is farthest round, and turns `way` to it. SPL_NONE if none is farther.
 */
static uint32_t cross_to_adjacent(const spl_walls *walls, const spl_scene *scene,
                                  const spl_sector *sector, uint32_t obstacle, spl_vec *way,
                                  int turn) {
    const spl_vec first = *way;
    const spl_vec onward = spl_scale(spl_right(first), turn);
    uint32_t across = SPL_NONE;
    for (uint32_t id = walls->adjacencies.lists.items[obstacle].first; id != SPL_NONE;) {
        const spl_adjacency *adjacency = &walls->adjacencies.all.items[id];
        const spl_vec other =
            way_to(sector, (spl_vec){onward.x > 0 ? adjacency->high.x : adjacency->low.x,
                                     onward.y > 0 ? adjacency->high.y : adjacency->low.y});
        /* Adjacencies close to a round corner can lie all about it. */
        if (gain(*way, other, turn) > 0 && gain(first, other, turn) > 0 &&
            !spl_scene_is_gone(scene, adjacency->other)) {
            *way = other;
            across = adjacency->other;
        }
        id = adjacency->next;
    }
    return across;
}

/* The direction past which a wall is not followed: the sector's bound, or a half turn at the root.
 */
static spl_vec last_way(const spl_ray_graph *graph, const spl_sector *sector, spl_vec way,
                        int turn) {
    if (sector->polygon.count == 0) {
        return spl_scale(way, -1);
    }
    if (turn == sector->turn) {
        return sector->ahead;
    }
    const uint32_t last =
        spl_inflated_step(sector->polygon, sector->first, sector->turn, sector->span);
    const spl_inflated_vertex *vertices = graph->polygons.vertices.items;
    return spl_sub(vertices[spl_inflated_next(sector->polygon, last, sector->turn)].at,
                   vertices[last].at);
}

spl_wall_tip spl_wall_end(spl_walls *walls, const spl_ray_graph *graph, const spl_sector_ray *ray,
                          int turn) {
    const spl_robot *robot = graph->search.robot;
    if (!spl_adjacencies_join(&walls->adjacencies, robot, ray->blocker) ||
        !SPL_RESERVE(robot->host, &walls->dependencies,
                     walls->dependencies.count + SPL_LONGEST_WALL)) {
        return (spl_wall_tip){.obstacle = SPL_NONE};
    }
    const spl_sector *sector = &graph->sectors.items[ray->sector];
    spl_vec way = spl_sub(ray->to, ray->from);
    const spl_sector_ray *next = next_ray(graph, sector, way, turn);
    const spl_vec last = last_way(graph, sector, way, turn);
    uint32_t obstacle = ray->blocker;
    spl_wall_tip end = {0};
    spl_vec farthest = way;
    for (size_t length = 1;; length++) {
        const spl_vec tip =
            tip_of(robot, spl_scene_shape(robot->scene, obstacle), sector->at, turn);
        if (next && is_beyond(robot, next, tip, turn)) {
            return (spl_wall_tip){.obstacle = SPL_NONE};
        }
        const spl_vec to_tip = way_to(sector, tip);
        if (length == 1 || gain(farthest, to_tip, turn) > 0) {
            farthest = to_tip;
            end = (spl_wall_tip){obstacle, tip};
        }
        if (length == SPL_LONGEST_WALL || gain(last, farthest, turn) > 0) {
            return end;
        }
        obstacle = cross_to_adjacent(walls, robot->scene, sector, obstacle, &way, turn);
        if (obstacle == SPL_NONE || gain(last, way, turn) > 0) {
            return end;
        }
        walls->dependencies.items[walls->dependencies.count++] =
            (spl_wall_dependency){ray->sector, obstacle};
    }
}

void spl_walls_release(spl_walls *walls, spl_host *host) {
    spl_adjacencies_release(&walls->adjacencies, host);
    SPL_RELEASE(host, &walls->dependencies);
}
