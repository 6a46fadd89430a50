/* Where a body that stands still overlaps a shape. */
#ifndef SPL_GEOMETRY_OVERLAP_H
#define SPL_GEOMETRY_OVERLAP_H

#include <sparseplan/geometry.h>

/* A point of the shape that the body, which touches it, covers or is within its margin of. It is
 * the reference point, if that is in the shape. */
void spl_overlap_point(const spl_body *body, const spl_piece *still, const spl_shape *shape,
                       double point[3]);

#endif
