/* The ring round which a point or a disc bends: a convex polygon that stands off a shape. */
#ifndef SPL_GEOMETRY_INFLATE_H
#define SPL_GEOMETRY_INFLATE_H

#include "core/geometry/vector.h"

#include <sparseplan/model.h>

#define SPL_COMPASS_LIMIT 96

/* The directions whose tangents stand in for a curve. */
typedef struct spl_compass {
    size_t count;
    spl_vec directions[SPL_COMPASS_LIMIT]; /* counter-clockwise from +x */
} spl_compass;

/* `count` is a multiple of 4, from 24 to the limit. */
void spl_compass_init(spl_compass *compass, size_t count);

/* As boundary() of a straight model in the plane. The ring follows the shape's sides exactly. */
size_t spl_inflate(const spl_compass *compass, const spl_boundary *request, double *states,
                   spl_contact *contacts, size_t capacity);

#endif
