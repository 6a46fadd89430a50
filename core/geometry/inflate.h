/* Inflated polygons: the convex outlines, just outside a shape, round which a point or a disc
 * bends. */
#ifndef SPL_GEOMETRY_INFLATE_H
#define SPL_GEOMETRY_INFLATE_H

#include "core/geometry/vector.h"

#include <sparseplan/model.h>

#define SPL_NORMAL_LIMIT 96

/* The most by which a polygon stands out from a curve, as a share of its radius. With the fewest
 * normals it is 1 / cos(pi / 24) - 1, which is 0.0086. */
#define SPL_INFLATION_EXCESS 0.01

/* The normals of the tangents that stand in for a curve. */
typedef struct spl_normals {
    size_t count;
    spl_vec directions[SPL_NORMAL_LIMIT]; /* counter-clockwise from +x */
} spl_normals;

/* `count` is a multiple of 4, from 24 to the limit. */
void spl_normals_init(spl_normals *normals, size_t count);

/* As boundary() of a straight model in the plane. The polygon follows the shape's sides exactly. */
size_t spl_inflate(const spl_normals *normals, const spl_boundary *request, double *states,
                   spl_contact *contacts, size_t capacity);

#endif
