/* Tests that a list of vertices is a simple polygon. They take quadratic time or more, so they are
 * for small polygons, such as footprints. Three vertices count as collinear within rounding. */
#ifndef SPL_GEOMETRY_SIMPLE_POLYGON_H
#define SPL_GEOMETRY_SIMPLE_POLYGON_H

#include "core/geometry/polygon.h"

/* Drops the vertices that repeat a neighbour or lie between their neighbours, and gives the new
 * count. Fewer than three are left of a polygon that has no area. */
size_t spl_polygon_drop_collinear(double (*vertices)[2], size_t count);

/* Whether two edges cross, or a vertex lies on an edge that is not its own. */
bool spl_polygon_touches_itself(spl_polygon polygon);

#endif
