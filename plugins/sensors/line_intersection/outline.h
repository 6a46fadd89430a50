/* Outlines: polygons that are not one small convex shape. They may touch themselves, and hold the
 * points that they wind around. Edge i runs from vertex i to the next. */
#ifndef SPL_LINE_INTERSECTION_OUTLINE_H
#define SPL_LINE_INTERSECTION_OUTLINE_H

#include "core/geometry/box_tree.h"
#include "core/geometry/polygon.h"

#include <sparseplan/sensor.h>

typedef struct outline {
    spl_polygon boundary;
    const spl_box_tree *edges;
} outline;

static inline spl_vec outline_edge_end(spl_polygon boundary, size_t edge) {
    return spl_polygon_at(boundary, edge + 1 < boundary.count ? edge + 1 : 0);
}

/* Vertices beyond the second are left as they were. */
static inline void outline_edge_shape(spl_polygon boundary, size_t edge, spl_shape *shape) {
    const spl_vec a = spl_polygon_at(boundary, edge);
    const spl_vec b = outline_edge_end(boundary, edge);
    shape->kind = SPL_SHAPE_POLYGON;
    shape->vertex_count = 2;
    shape->bounds = spl_edge_bounds(a, b);
    shape->radius = 0;
    shape->vertices[0][0] = a.x;
    shape->vertices[0][1] = a.y;
    shape->vertices[1][0] = b.x;
    shape->vertices[1][1] = b.y;
}

/* Drops repeated vertices and those in the middle of a straight side, and gives the new count. */
size_t outline_tidy(double (*vertices)[2], size_t count);

/* Fills an empty tree with the boundary's edges. */
bool outline_index(spl_polygon boundary, spl_host *host, spl_box_tree *edges);

/* Whether two edges cross by more than `rounding`, and if so where. It gives up, with false, if the
 * host says to stop. */
bool outline_crosses_itself(const outline *polygon, spl_host *host, double rounding,
                            spl_vec *crossing);

/* For a point within rounding of an edge, the answer may be either. */
bool outline_holds(const outline *polygon, spl_vec point);

/* Cuts the polygon into convex shapes, and gives those that meet the region. */
bool outline_survey(const outline *polygon, spl_host *host, const spl_box *region,
                    spl_shape_sink sink, void *context);

#endif
