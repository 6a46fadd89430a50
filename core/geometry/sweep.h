/* Exact sweeps of a body along a piece, against one shape. The body's margin and the piece's
 * deviation are included. */
#ifndef SPL_GEOMETRY_SWEEP_H
#define SPL_GEOMETRY_SWEEP_H

#include "core/geometry/vector.h"

/* The fraction of the piece at which the body first touches the shape; INFINITY if it never does.
 */
double spl_sweep_first(const spl_body *body, const spl_piece *piece, const spl_shape *shape);

/* Whether it ever does. This is faster. */
bool spl_sweep_touches(const spl_body *body, const spl_piece *piece, const spl_shape *shape);

/* A box that meets the bounds of every shape that the body can touch. */
spl_box spl_sweep_bounds(const spl_body *body, const spl_piece *piece);

/* A body and a piece, prepared for sweeping against many shapes. Both must outlive it. */
typedef struct spl_sweep {
    const spl_body *body;
    const spl_piece *piece;
    spl_box bounds; /* as spl_sweep_bounds() */
    double radius;  /* the body's, with the deviation */
    bool turns;     /* false also for a turn too slight to tell from a slide */

    double travel[3];  /* of a slide */
    spl_vec direction; /* of a slide in the plane, as a unit vector even if the length is 0 */
    double length;

    double sense; /* of a turn: 1 counter-clockwise, -1 clockwise */
    double end;   /* the rank of its angle */

    spl_vec facing;  /* of a footprint at the start, as a unit vector */
    spl_box outline; /* around the footprint, in its own frame */
    spl_box swept;   /* around all of its turn, in the frame that it has at the start */
} spl_sweep;

void spl_sweep_prepare(spl_sweep *sweep, const spl_body *body, const spl_piece *piece);

/* As spl_sweep_first() and spl_sweep_touches(). */
double spl_sweep_fraction(const spl_sweep *sweep, const spl_shape *shape);
bool spl_sweep_meets(const spl_sweep *sweep, const spl_shape *shape);

#endif
