/* Inflated polygons: the convex outlines, just outside each known obstacle, round which a straight
 * path in the plane bends. The model supplies them; this keeps them and finds their tangents.
 *
 * A `turn` is 1 for a path that keeps the obstacle on its left, and so runs counter-clockwise round
 * the polygon, and -1 for one that keeps it on its right.
 */
#ifndef SPL_VISIBILITY2D_INFLATED_H
#define SPL_VISIBILITY2D_INFLATED_H

#include "core/geometry/inflate.h"
#include "core/planner/scene/motion.h"

typedef struct spl_inflated_vertex {
    spl_vec at;
    uint32_t corner; /* neighbours that share it round one corner of the obstacle */
    uint32_t node;   /* in the graph, if that is not out of date */
} spl_inflated_vertex;

/* A run of `vertices`. */
typedef struct spl_inflated {
    uint32_t first;
    uint32_t count; /* 0 until it is needed */
} spl_inflated;

typedef struct spl_inflated_set {
    SPL_ARRAY(spl_inflated) all; /* by obstacle */
    SPL_ARRAY(spl_inflated_vertex) vertices;
    double excess; /* the greatest of any polygon */
    spl_samples samples;
} spl_inflated_set;

/* The obstacle's polygon, which is empty if the scene has failed. */
spl_inflated spl_inflated_of(spl_inflated_set *polygons, const spl_robot *robot,
                             const spl_query *query, uint32_t obstacle);

/* The most by which a polygon stands out beyond the standoff, where it rounds a curve. */
static inline double spl_inflation_excess(const spl_robot *robot, const spl_shape *shape) {
    return SPL_INFLATION_EXCESS * (robot->body.reach + shape->radius);
}

/* The vertex so many steps on, which are fewer than the polygon has. */
static inline uint32_t spl_inflated_step(spl_inflated polygon, uint32_t vertex, int turn,
                                         uint32_t steps) {
    const uint32_t ahead = vertex + (turn > 0 ? steps : polygon.count - steps);
    return ahead < polygon.first + polygon.count ? ahead : ahead - polygon.count;
}

static inline uint32_t spl_inflated_next(spl_inflated polygon, uint32_t vertex, int turn) {
    return spl_inflated_step(polygon, vertex, turn, 1);
}

/* The vertex at which a path from `viewpoint` first touches the polygon. A viewpoint that is on the
 * polygon, or just inside it, gets the end of the side that it is on. */
uint32_t spl_inflated_tangent(const spl_inflated_set *polygons, const spl_robot *robot,
                              uint32_t obstacle, spl_vec viewpoint, int turn);

/* The same, given the tangent from a viewpoint close by. */
uint32_t spl_inflated_follow(const spl_inflated_set *polygons, spl_inflated polygon,
                             uint32_t vertex, spl_vec viewpoint, int turn);

/* Whether a polygon that was made for other ends takes in this point, which is clear of obstacles.
 */
bool spl_inflated_cover(const spl_inflated_set *polygons, const spl_robot *robot,
                        const double *point);

static inline void spl_inflated_clear(spl_inflated_set *polygons) {
    polygons->all.count = polygons->vertices.count = 0;
    polygons->excess = 0;
}

void spl_inflated_release(spl_inflated_set *polygons, spl_host *host);

#endif
