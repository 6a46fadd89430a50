/* Rings, and their tangents. */
#include "core/planner/plane/rings.h"

/* Rings with more vertices than this are climbed rather than scanned. */
#define SMALL_RING 12

static spl_ring make_ring(spl_rings *rings, spl_scene *scene, const spl_query *query,
                          uint32_t obstacle) {
    const spl_samples *samples = &rings->samples;
    const size_t first = rings->vertices.count;
    if (!spl_sample_boundary(scene, query, obstacle, 0, &rings->samples) ||
        !SPL_RESERVE(scene->host, &rings->vertices, first + samples->count)) {
        return (spl_ring){0};
    }
    if (samples->count < 3) {
        scene->host->fail(scene->host, SPL_PLUGIN_ERROR, NULL, "model %s: boundary() gave no ring",
                          scene->world->info.model);
        return (spl_ring){0};
    }
    for (size_t i = 0; i < samples->count; i++) {
        rings->vertices.items[first + i] =
            (spl_ring_vertex){spl_vec_of(&samples->states.items[2 * i]),
                              samples->contacts.items[i].feature, SPL_NONE};
    }
    rings->vertices.count += samples->count;
    rings->bulge = spl_max(rings->bulge, spl_ring_bulge(scene, spl_scene_shape(scene, obstacle)));
    return (spl_ring){(uint32_t)first, (uint32_t)samples->count};
}

spl_ring spl_ring_of(spl_rings *rings, spl_scene *scene, const spl_query *query,
                     uint32_t obstacle) {
    if (!SPL_RESERVE(scene->host, &rings->rings, (size_t)obstacle + 1)) {
        return (spl_ring){0};
    }
    while (rings->rings.count <= obstacle) {
        rings->rings.items[rings->rings.count++] = (spl_ring){0};
    }
    if (rings->rings.items[obstacle].count == 0) {
        rings->rings.items[obstacle] = make_ring(rings, scene, query, obstacle);
    }
    return rings->rings.items[obstacle];
}

/* The side that `eye` is farthest outside, by its first vertex, and how far. */
static uint32_t outermost_side(const spl_rings *rings, spl_ring ring, spl_vec eye, double *height) {
    const spl_ring_vertex *vertices = rings->vertices.items;
    uint32_t best = ring.first;
    *height = -INFINITY;
    for (uint32_t i = ring.first; i < ring.first + ring.count; i++) {
        const spl_vec side = spl_sub(vertices[spl_ring_next(ring, i, 1)].at, vertices[i].at);
        const double above = spl_cross(spl_sub(eye, vertices[i].at), side) / spl_norm(side);
        if (above > *height) {
            *height = above;
            best = i;
        }
    }
    return best;
}

/* The end of the run of sides that `eye` is more than `height` outside; SPL_NONE if there is none.
 */
static uint32_t end_of_facing_sides(const spl_rings *rings, spl_ring ring, spl_vec eye, int turn,
                                    double height) {
    const spl_ring_vertex *vertices = rings->vertices.items;
    uint32_t vertex = ring.first;
    bool was_facing = false;
    for (uint32_t i = 0; i <= ring.count; i++) {
        const uint32_t next = spl_ring_next(ring, vertex, turn);
        const spl_vec side = spl_sub(vertices[next].at, vertices[vertex].at);
        const bool is_facing = turn * spl_cross(spl_sub(eye, vertices[vertex].at), side) >
                               height * (fabs(side.x) + fabs(side.y));
        if (was_facing && !is_facing) {
            return vertex;
        }
        was_facing = is_facing;
        vertex = next;
    }
    return SPL_NONE;
}

/* Moves by `stride` vertices, either way, while the line from the eye swings outward. */
static uint32_t climb(const spl_rings *rings, spl_ring ring, uint32_t vertex, spl_vec eye, int turn,
                      uint32_t stride) {
    const spl_ring_vertex *vertices = &rings->vertices.items[ring.first];
    uint32_t at = vertex - ring.first;
    const uint32_t steps[2] = {stride, ring.count - stride};
    for (size_t way = 0; way < 2; way++) {
        /* From inside the ring the line swings without end. */
        for (uint32_t covered = 0; covered < ring.count; covered += stride) {
            const uint32_t ahead = at + steps[way];
            const uint32_t next = ahead < ring.count ? ahead : ahead - ring.count;
            if (turn * spl_cross(spl_sub(vertices[at].at, eye), spl_sub(vertices[next].at, eye)) >=
                0) {
                break;
            }
            at = next;
        }
    }
    return ring.first + at;
}

/* Holds the ring, since that hugs the obstacle as the body sees it. */
static spl_box ring_bounds(const spl_scene *scene, const spl_shape *shape) {
    const double spare = spl_ring_bulge(scene, shape) + 4 * scene->hair;
    return spl_box_grown(shape->bounds, scene->body.reach + spare, 2);
}

uint32_t spl_ring_tangent(const spl_rings *rings, const spl_scene *scene, uint32_t obstacle,
                          spl_vec eye, int turn) {
    const spl_ring ring = rings->rings.items[obstacle];
    if (ring.count > SMALL_RING) {
        const spl_box bounds = ring_bounds(scene, spl_scene_shape(scene, obstacle));
        if (!spl_box_holds(&bounds, (const double[2]){eye.x, eye.y}, 2)) {
            uint32_t vertex = ring.first;
            for (uint32_t stride = ring.count / 5; stride > 1; stride /= 4) {
                vertex = climb(rings, ring, vertex, eye, turn, stride);
            }
            return climb(rings, ring, vertex, eye, turn, 1);
        }
    }
    uint32_t vertex = end_of_facing_sides(rings, ring, eye, turn, scene->body.margin);
    if (vertex == SPL_NONE) {
        vertex = end_of_facing_sides(rings, ring, eye, turn, -scene->body.margin);
    }
    if (vertex == SPL_NONE) {
        double height = 0;
        vertex = outermost_side(rings, ring, eye, &height);
        vertex = turn > 0 ? spl_ring_next(ring, vertex, 1) : vertex;
    }
    return vertex;
}

uint32_t spl_ring_follow(const spl_rings *rings, spl_ring ring, uint32_t vertex, spl_vec eye,
                         int turn) {
    return climb(rings, ring, vertex, eye, turn, 1);
}

bool spl_rings_swallow(const spl_rings *rings, const spl_scene *scene, const double *point) {
    if (rings->bulge == 0) {
        return false;
    }
    const spl_box here = {{point[0], point[1]}, {point[0], point[1]}};
    const spl_box near = spl_box_grown(here, scene->body.reach + rings->bulge, 2);
    spl_tree_walk walk;
    spl_walk_region(&walk, &scene->known.set.tree, &near);
    for (uint32_t id = 0; (id = spl_walk_next(&walk, 1)) != SPL_ABSENT;) {
        double height = 0;
        if (id < rings->rings.count && rings->rings.items[id].count > SMALL_RING) {
            outermost_side(rings, rings->rings.items[id], spl_vec_of(point), &height);
        }
        if (height < -scene->hair) {
            return true;
        }
    }
    return false;
}

void spl_rings_release(spl_rings *rings, spl_host *host) {
    SPL_RELEASE(host, &rings->rings);
    SPL_RELEASE(host, &rings->vertices);
    spl_samples_release(&rings->samples, host);
}
