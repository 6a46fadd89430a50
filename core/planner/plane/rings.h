/* Rings: the convex outlines, a hair outside each known obstacle, round which a straight path in
 * the plane bends. The model supplies them; this finds their tangents.
 *
 * A `turn` is 1 for a path that keeps the obstacle on its left, and so runs counter-clockwise round
 * the ring, and -1 for one that keeps it on its right.
 */
#ifndef SPL_PLANNER_RINGS_H
#define SPL_PLANNER_RINGS_H

#include "core/geometry/vector.h"
#include "core/planner/motion.h"

typedef struct spl_ring_vertex {
    spl_vec at;
    uint32_t corner; /* neighbours that share it round one corner of the obstacle */
    uint32_t node;   /* in the graph, if that is not out of date */
} spl_ring_vertex;

/* A run of `vertices`. */
typedef struct spl_ring {
    uint32_t first;
    uint32_t count; /* 0 until it is needed */
} spl_ring;

typedef struct spl_rings {
    SPL_ARRAY(spl_ring) rings; /* by obstacle */
    SPL_ARRAY(spl_ring_vertex) vertices;
    double bulge; /* the greatest of any ring */
    spl_samples samples;
} spl_rings;

/* The obstacle's ring, which is empty if the scene has failed. */
spl_ring spl_ring_of(spl_rings *rings, spl_scene *scene, const spl_query *query, uint32_t obstacle);

/* The most by which a ring stands out beyond a hair, where it rounds a curve. */
static inline double spl_ring_bulge(const spl_scene *scene, const spl_shape *shape) {
    return 0.01 * (scene->body.reach + shape->radius);
}

/* The vertex so many steps on, which are fewer than the ring has. */
static inline uint32_t spl_ring_step(spl_ring ring, uint32_t vertex, int turn, uint32_t steps) {
    const uint32_t ahead = vertex + (turn > 0 ? steps : ring.count - steps);
    return ahead < ring.first + ring.count ? ahead : ahead - ring.count;
}

static inline uint32_t spl_ring_next(spl_ring ring, uint32_t vertex, int turn) {
    return spl_ring_step(ring, vertex, turn, 1);
}

/* The vertex at which a path from `eye` first touches the ring. An eye that is on the ring, or just
 * inside it, gets the end of the side that it is on. */
uint32_t spl_ring_tangent(const spl_rings *rings, const spl_scene *scene, uint32_t obstacle,
                          spl_vec eye, int turn);

/* The same, given the tangent from an eye close by. */
uint32_t spl_ring_follow(const spl_rings *rings, spl_ring ring, uint32_t vertex, spl_vec eye,
                         int turn);

/* Whether a ring that was made for other ends takes in this point, which is clear of obstacles. */
bool spl_rings_swallow(const spl_rings *rings, const spl_scene *scene, const double *point);

static inline void spl_rings_clear(spl_rings *rings) {
    rings->rings.count = rings->vertices.count = 0;
    rings->bulge = 0;
}

void spl_rings_release(spl_rings *rings, spl_host *host);

#endif
