/* Walls: chains of known obstacles, each joined to the last by a seam that lies farther round as a
 * fan sees it. A path that gets behind a part of such a chain is in a pocket, from which it can
 * leave only by the way that it came. So only the chain's end is worth a ray. */
#include "core/planner/plane/fans.h"

enum {
    LONGEST_WALL = 64, /* in obstacles; a wall may be left anywhere, at the cost of a ray */
    RECENT_RAYS = 16   /* of a fan, among which the next ray round is looked for */
};

/* In radians. A probe must not take the ray that it carries on for one farther round. */
#define SAME_WAY 1e-4

/* Positive if `b` is farther round than `a`, on the way to a tangent of this turn. */
static double gain(spl_vec a, spl_vec b, int turn) { return turn * spl_cross(b, a); }

/* The direction, of any length, in which a point is reached from the fan; zero if it is within the
 * fan's corner. */
static spl_vec way_to(const spl_fan *fan, spl_vec point) {
    const spl_vec arm = spl_sub(point, fan->pivot);
    if (fan->radius == 0) {
        return arm;
    }
    const double squared = spl_dot(arm, arm) - fan->radius * fan->radius;
    return squared > 0
               ? spl_add(spl_scale(arm, sqrt(squared)), spl_scale(spl_left(arm), fan->radius))
               : (spl_vec){0, 0};
}

/* The nearest ray farther round, if it is a recent one; or NULL. */
static const spl_ray *next_ray(const spl_tangents *graph, const spl_fan *fan, spl_vec way,
                               int turn) {
    const spl_ray *next = NULL;
    spl_vec nearest = way;
    uint32_t id = fan->is_altered ? SPL_NONE : fan->latest;
    for (size_t i = 0; i < RECENT_RAYS && id != SPL_NONE; i++) {
        const spl_ray *ray = &graph->rays.items[id];
        const spl_vec other = spl_sub(ray->to, ray->from);
        if (gain(way, other, turn) > SAME_WAY * fabs(spl_dot(way, other)) &&
            (!next || gain(other, nearest, turn) > 0)) {
            next = ray;
            nearest = other;
        }
        id = ray->earlier;
    }
    return next;
}

/* A point at which the body touches the shape, about as far round as any. */
static spl_vec tip_of(const spl_scene *scene, const spl_shape *shape, spl_vec eye, int turn) {
    spl_vec arm = spl_sub(spl_vec_of(shape->vertices[0]), eye);
    for (uint32_t i = 1; i < shape->vertex_count; i++) {
        const spl_vec other = spl_sub(spl_vec_of(shape->vertices[i]), eye);
        arm = gain(arm, other, turn) > 0 ? other : arm;
    }
    const double radius = shape->radius + scene->body.radius;
    if (radius > 0) {
        arm = spl_add(arm, spl_scale(spl_right(arm), turn * radius / spl_norm(arm)));
    }
    return spl_add(eye, arm);
}

static bool is_beyond(const spl_scene *scene, const spl_ray *ray, spl_vec point, int turn) {
    const spl_vec way = spl_sub(ray->to, ray->from);
    const spl_vec arm = spl_sub(point, ray->from);
    return gain(way, arm, turn) > 4 * scene->hair * (fabs(way.x) + fabs(way.y)) &&
           spl_dot(way, arm) > 0;
}

/* Crosses the seam that is farthest round, and turns `way` to it. SPL_NONE if none is farther. */
static uint32_t cross_seam(const spl_tangents *graph, const spl_fan *fan, uint32_t obstacle,
                           spl_vec *way, int turn) {
    const spl_vec first = *way;
    const spl_vec onward = spl_scale(spl_right(first), turn);
    uint32_t across = SPL_NONE;
    for (uint32_t id = graph->seams.lists.items[obstacle].first; id != SPL_NONE;) {
        const spl_seam *seam = &graph->seams.seams.items[id];
        const spl_vec other = way_to(fan, (spl_vec){onward.x > 0 ? seam->high.x : seam->low.x,
                                                    onward.y > 0 ? seam->high.y : seam->low.y});
        /* Seams close to a round corner can lie all about it. */
        if (gain(*way, other, turn) > 0 && gain(first, other, turn) > 0 &&
            !spl_scene_is_gone(graph->search.scene, seam->other)) {
            *way = other;
            across = seam->other;
        }
        id = seam->next;
    }
    return across;
}

/* The direction past which a wall is not followed: the fan's bound, or a half turn at the root. */
static spl_vec last_way(const spl_tangents *graph, const spl_fan *fan, spl_vec way, int turn) {
    if (fan->ring.count == 0) {
        return spl_scale(way, -1);
    }
    if (turn == fan->turn) {
        return fan->ahead;
    }
    const uint32_t last = spl_ring_step(fan->ring, fan->first, fan->turn, fan->span);
    const spl_ring_vertex *vertices = graph->rings.vertices.items;
    return spl_sub(vertices[spl_ring_next(fan->ring, last, fan->turn)].at, vertices[last].at);
}

spl_wall_tip spl_wall_end(spl_tangents *graph, const spl_ray *ray, int turn) {
    const spl_scene *scene = graph->search.scene;
    if (!spl_seams_join(&graph->seams, scene, ray->blocker) ||
        !SPL_RESERVE(scene->host, &graph->reliances, graph->reliances.count + LONGEST_WALL)) {
        return (spl_wall_tip){.obstacle = SPL_NONE};
    }
    const spl_fan *fan = &graph->fans.items[ray->fan];
    spl_vec way = spl_sub(ray->to, ray->from);
    const spl_ray *next = next_ray(graph, fan, way, turn);
    const spl_vec last = last_way(graph, fan, way, turn);
    uint32_t obstacle = ray->blocker;
    spl_wall_tip end = {0};
    spl_vec farthest = way;
    for (size_t length = 1;; length++) {
        const spl_vec tip = tip_of(scene, spl_scene_shape(scene, obstacle), fan->at, turn);
        if (next && is_beyond(scene, next, tip, turn)) {
            return (spl_wall_tip){.obstacle = SPL_NONE};
        }
        const spl_vec to_tip = way_to(fan, tip);
        if (length == 1 || gain(farthest, to_tip, turn) > 0) {
            farthest = to_tip;
            end = (spl_wall_tip){obstacle, tip};
        }
        if (length == LONGEST_WALL || gain(last, farthest, turn) > 0) {
            return end;
        }
        obstacle = cross_seam(graph, fan, obstacle, &way, turn);
        if (obstacle == SPL_NONE || gain(last, way, turn) > 0) {
            return end;
        }
        graph->reliances.items[graph->reliances.count++] = (spl_reliance){ray->fan, obstacle};
    }
}
