/* Rounds: the way along a ring from a fan's node to the vertex of its corner at which a ray leaves.
 */
#ifndef SPL_PLANNER_ROUNDS_H
#define SPL_PLANNER_ROUNDS_H

#include "core/planner/plane/fans.h"

/* How far a walk round the corner has come. */
typedef struct spl_departure {
    uint32_t vertex;
    uint16_t steps;
    spl_vec at;
    double cost;
} spl_departure;

static inline spl_vec spl_vertex_at(const spl_tangents *graph, uint32_t vertex) {
    return graph->rings.vertices.items[vertex].at;
}

static inline spl_departure spl_round_start(const spl_fan *fan) {
    return (spl_departure){fan->first, 0, fan->at, 0};
}

static inline void spl_round_step(const spl_tangents *graph, const spl_fan *fan,
                                  spl_departure *walk) {
    walk->vertex = spl_ring_next(fan->ring, walk->vertex, fan->turn);
    const spl_vec next = spl_vertex_at(graph, walk->vertex);
    walk->cost += spl_norm(spl_sub(next, walk->at));
    walk->at = next;
    walk->steps++;
}

/* Has a ray leave from where the walk stands. */
static inline void spl_round_depart(spl_ray *ray, const spl_departure *walk) {
    ray->from = walk->at;
    ray->cost = walk->cost;
    ray->leave = walk->steps;
}

/* Whether the round is clear for so many steps. A step that is blocked becomes the fan's side. */
bool spl_round_clear(spl_tangents *graph, uint32_t id, uint16_t steps);

/* Adds an edge to the node of a fan that is yet to be opened, if the round of an earlier one seems
 * to get there sooner. It says whether it has. */
bool spl_round_overtake(spl_tangents *graph, const spl_fan *fan);

/* Whether the part of the round that was clear touches any of these shapes. */
bool spl_round_touches(const spl_tangents *graph, const spl_fan *fan, const spl_shape_set *shapes);

#endif
