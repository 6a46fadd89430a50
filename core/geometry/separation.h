/* How far a footprint is from an obstacle. Where they overlap, the answer may be anything that is
 * not negative, so it is no test for collisions. */
#ifndef SPL_GEOMETRY_SEPARATION_H
#define SPL_GEOMETRY_SEPARATION_H

#include "core/geometry/polygon.h"

typedef struct spl_footprint {
    spl_polygon outline;
    spl_box frame;     /* round the outline, in the body's own coordinates */
    bool is_rectangle; /* it fills that */
} spl_footprint;

typedef struct spl_placed_footprint {
    const spl_footprint *footprint;
    spl_vec at;
    spl_vec facing;
    spl_vec corners[4]; /* of its frame */
    spl_box bounds;     /* round those */
} spl_placed_footprint;

spl_footprint spl_footprint_of(const spl_body *body);
spl_placed_footprint spl_footprint_place(const spl_footprint *footprint, spl_vec at,
                                         spl_vec facing);

/* The lesser of `most` and the distance to a shape, or to `bounds` itself if `shape` is NULL. */
double spl_footprint_gap(const spl_placed_footprint *placed, const spl_box *bounds,
                         const spl_shape *shape, double most);

/* To a point from the nearest point of a box, along one axis. */
static inline double spl_box_offset(const spl_box *box, size_t axis, double at) {
    return at - spl_clamp(at, box->min[axis], box->max[axis]);
}

#endif
