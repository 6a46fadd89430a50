/* Inflated polygons, and their tangents. */
#include "core/planner/graphs/visibility2d/inflated.h"

static spl_inflated make_polygon(spl_inflated_set *polygons, const spl_robot *robot,
                                 const spl_query *query, uint32_t obstacle) {
    const spl_samples *samples = &polygons->samples;
    const size_t first = polygons->vertices.count;
    if (!spl_sample_boundary(robot, query, obstacle, 0, &polygons->samples) ||
        !SPL_RESERVE(robot->host, &polygons->vertices, first + samples->count)) {
        return (spl_inflated){0};
    }
    if (samples->count < 3) {
        robot->host->fail(robot->host, SPL_PLUGIN_ERROR, NULL,
                          "model %s: boundary() gave no polygon around the shape",
                          robot->model->plugin.name);
        return (spl_inflated){0};
    }
    for (size_t i = 0; i < samples->count; i++) {
        polygons->vertices.items[first + i] =
            (spl_inflated_vertex){spl_vec_of(&samples->states.items[2 * i]),
                                  samples->contacts.items[i].feature, SPL_NONE};
    }
    polygons->vertices.count += samples->count;
    polygons->excess = spl_max(
        polygons->excess, spl_inflation_excess(robot, spl_scene_shape(robot->scene, obstacle)));
    return (spl_inflated){(uint32_t)first, (uint32_t)samples->count};
}

spl_inflated spl_inflated_of(spl_inflated_set *polygons, const spl_robot *robot,
                             const spl_query *query, uint32_t obstacle) {
    if (!SPL_RESERVE(robot->host, &polygons->all, (size_t)obstacle + 1)) {
        return (spl_inflated){0};
    }
    while (polygons->all.count <= obstacle) {
        polygons->all.items[polygons->all.count++] = (spl_inflated){0};
    }
    if (polygons->all.items[obstacle].count == 0) {
        polygons->all.items[obstacle] = make_polygon(polygons, robot, query, obstacle);
    }
    return polygons->all.items[obstacle];
}

/* The side that `viewpoint` is farthest outside, by its first vertex, and how far. */
static uint32_t outermost_side(const spl_inflated_set *polygons, spl_inflated polygon,
                               spl_vec viewpoint, double *height) {
    const spl_inflated_vertex *vertices = polygons->vertices.items;
    uint32_t best = polygon.first;
    *height = -INFINITY;
    for (uint32_t i = polygon.first; i < polygon.first + polygon.count; i++) {
        const spl_vec side = spl_sub(vertices[spl_inflated_next(polygon, i, 1)].at, vertices[i].at);
        const double above = spl_cross(spl_sub(viewpoint, vertices[i].at), side) / spl_norm(side);
        if (above > *height) {
            *height = above;
            best = i;
        }
    }
    return best;
}

/* The end of the run of sides that `viewpoint` is more than `height` outside; SPL_NONE if there is
 * none.
 */
static uint32_t end_of_facing_sides(const spl_inflated_set *polygons, spl_inflated polygon,
                                    spl_vec viewpoint, int turn, double height) {
    const spl_inflated_vertex *vertices = polygons->vertices.items;
    uint32_t vertex = polygon.first;
    bool was_facing = false;
    for (uint32_t i = 0; i <= polygon.count; i++) {
        const uint32_t next = spl_inflated_next(polygon, vertex, turn);
        const spl_vec side = spl_sub(vertices[next].at, vertices[vertex].at);
        const bool is_facing = turn * spl_cross(spl_sub(viewpoint, vertices[vertex].at), side) >
                               height * (fabs(side.x) + fabs(side.y));
        if (was_facing && !is_facing) {
            return vertex;
        }
        was_facing = is_facing;
        vertex = next;
    }
    return SPL_NONE;
}

/* Moves by `stride` vertices, either way, while the line from the viewpoint swings outward. */
static uint32_t climb(const spl_inflated_set *polygons, spl_inflated polygon, uint32_t vertex,
                      spl_vec viewpoint, int turn, uint32_t stride) {
    const spl_inflated_vertex *vertices = &polygons->vertices.items[polygon.first];
    uint32_t at = vertex - polygon.first;
    const uint32_t steps[2] = {stride, polygon.count - stride};
    for (size_t way = 0; way < 2; way++) {
        /* From inside the polygon the line swings without end. */
        for (uint32_t covered = 0; covered < polygon.count; covered += stride) {
            const uint32_t ahead = at + steps[way];
            const uint32_t next = ahead < polygon.count ? ahead : ahead - polygon.count;
            if (turn * spl_cross(spl_sub(vertices[at].at, viewpoint),
                                 spl_sub(vertices[next].at, viewpoint)) >=
                0) {
                break;
            }
            at = next;
        }
    }
    return polygon.first + at;
}

/* Holds the polygon, since that hugs the obstacle as the body sees it. */
static spl_box polygon_bounds(const spl_robot *robot, const spl_shape *shape) {
    const double extra =
        spl_inflation_excess(robot, shape) + SPL_ON_LINE_STANDOFFS * robot->standoff;
    return spl_box_grown(shape->bounds, robot->body.reach + extra, 2);
}

uint32_t spl_inflated_tangent(const spl_inflated_set *polygons, const spl_robot *robot,
                              uint32_t obstacle, spl_vec viewpoint, int turn) {
    const spl_inflated polygon = polygons->all.items[obstacle];
    if (polygon.count > SPL_SMALL_POLYGON) {
        const spl_box bounds = polygon_bounds(robot, spl_scene_shape(robot->scene, obstacle));
        if (!spl_box_holds(&bounds, (const double[2]){viewpoint.x, viewpoint.y}, 2)) {
            uint32_t vertex = polygon.first;
            for (uint32_t stride = polygon.count / 5; stride > 1; stride /= 4) {
                vertex = climb(polygons, polygon, vertex, viewpoint, turn, stride);
            }
            return climb(polygons, polygon, vertex, viewpoint, turn, 1);
        }
    }
    uint32_t vertex = end_of_facing_sides(polygons, polygon, viewpoint, turn, robot->body.margin);
    if (vertex == SPL_NONE) {
        vertex = end_of_facing_sides(polygons, polygon, viewpoint, turn, -robot->body.margin);
    }
    if (vertex == SPL_NONE) {
        double height = 0;
        vertex = outermost_side(polygons, polygon, viewpoint, &height);
        vertex = turn > 0 ? spl_inflated_next(polygon, vertex, 1) : vertex;
    }
    return vertex;
}

uint32_t spl_inflated_follow(const spl_inflated_set *polygons, spl_inflated polygon,
                             uint32_t vertex, spl_vec viewpoint, int turn) {
    return climb(polygons, polygon, vertex, viewpoint, turn, 1);
}

bool spl_inflated_cover(const spl_inflated_set *polygons, const spl_robot *robot,
                        const double *point) {
    if (polygons->excess == 0) {
        return false;
    }
    const spl_box here = {{point[0], point[1]}, {point[0], point[1]}};
    const spl_box near = spl_box_grown(here, robot->body.reach + polygons->excess, 2);
    spl_tree_walk walk;
    spl_walk_region(&walk, &robot->scene->known.tree, &near);
    for (uint32_t id = 0; (id = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        double height = 0;
        if (id < polygons->all.count && polygons->all.items[id].count > SPL_SMALL_POLYGON) {
            outermost_side(polygons, polygons->all.items[id], spl_vec_of(point), &height);
        }
        if (height < -robot->standoff) {
            return true;
        }
    }
    return false;
}

void spl_inflated_release(spl_inflated_set *polygons, spl_host *host) {
    SPL_RELEASE(host, &polygons->all);
    SPL_RELEASE(host, &polygons->vertices);
    spl_samples_release(&polygons->samples, host);
}
