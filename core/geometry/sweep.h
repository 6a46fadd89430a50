/* Exact sweeps of a body along a piece, against one shape. The body's margin and the piece's
 * deviation are included. */
#ifndef SPL_GEOMETRY_SWEEP_H
#define SPL_GEOMETRY_SWEEP_H

#include <sparseplan/geometry.h>

#include <stdbool.h>

/* The fraction of the piece at which the body first touches the shape; INFINITY if it never does.
 */
double spl_sweep_first(const spl_body *body, const spl_piece *piece, const spl_shape *shape);

/* Whether it ever does. This is faster. */
bool spl_sweep_touches(const spl_body *body, const spl_piece *piece, const spl_shape *shape);

/* A box that meets the bounds of every shape that the body can touch. */
spl_box spl_sweep_bounds(const spl_body *body, const spl_piece *piece);

#endif
