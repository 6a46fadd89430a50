/* The vertices of a simple polygon, counter-clockwise. One or two vertices make a polygon with
 * no inside. */
#ifndef SPL_GEOMETRY_POLYGON_H
#define SPL_GEOMETRY_POLYGON_H

#include "core/geometry/vector.h"

typedef struct spl_polygon {
    const double (*vertices)[2];
    size_t count;
} spl_polygon;

static inline spl_polygon spl_shape_polygon(const spl_shape *shape) {
    return (spl_polygon){shape->vertices, shape->vertex_count};
}

static inline spl_vec spl_polygon_at(spl_polygon polygon, size_t i) {
    return spl_vec_of(polygon.vertices[i]);
}

static inline spl_box spl_edge_bounds(spl_vec a, spl_vec b) {
    return (spl_box){{spl_min(a.x, b.x), spl_min(a.y, b.y), 0},
                     {spl_max(a.x, b.x), spl_max(a.y, b.y), 0}};
}

/* To a point from the nearest point of the edge between `a` and `b`. */
static inline spl_vec spl_edge_offset(spl_vec a, spl_vec b, spl_vec point) {
    const spl_vec edge = spl_sub(b, a);
    const spl_vec offset = spl_sub(point, a);
    const double along = spl_dot(edge, offset);
    const double squared = spl_dot(edge, edge);
    if (along <= 0) {
        return offset;
    }
    if (along >= squared) {
        return spl_sub(point, b);
    }
    return spl_scale(spl_left(edge), spl_cross(edge, offset) / squared);
}

/* The fraction of `edge` at which it is nearest to the point that is `arm` from its start. */
static inline double spl_edge_fraction(spl_vec edge, spl_vec arm) {
    const double squared = spl_dot(edge, edge);
    return squared > 0 ? spl_clamp(spl_dot(arm, edge) / squared, 0, 1) : 0;
}

/* Whether the ray from a point toward +x crosses the edge. A vertex counts for one of its edges. */
static inline bool spl_edge_crosses_ray(spl_vec a, spl_vec b, spl_vec point) {
    return (a.y > point.y) != (b.y > point.y) &&
           a.x + (b.x - a.x) * ((point.y - a.y) / (b.y - a.y)) > point.x;
}

/* For a point within rounding of an edge, the answer may be either. */
static inline bool spl_polygon_holds(spl_polygon polygon, spl_vec point) {
    bool inside = false;
    for (size_t i = 0, before = polygon.count - 1; polygon.count > 2 && i < polygon.count;
         before = i++) {
        inside ^= spl_edge_crosses_ray(spl_polygon_at(polygon, before), spl_polygon_at(polygon, i),
                                       point);
    }
    return inside;
}

/* How far a point is inside the polygon; negative if it is outside. */
static inline double spl_polygon_depth(spl_polygon polygon, spl_vec point) {
    double least = INFINITY;
    for (size_t i = 0, before = polygon.count - 1; i < polygon.count; before = i++) {
        const spl_vec edge = spl_sub(spl_polygon_at(polygon, i), spl_polygon_at(polygon, before));
        const spl_vec arm = spl_sub(point, spl_polygon_at(polygon, before));
        least =
            spl_min(least, spl_norm(spl_sub(arm, spl_scale(edge, spl_edge_fraction(edge, arm)))));
    }
    return least == 0 || spl_polygon_holds(polygon, point) ? least : -least;
}

/* Positive for a polygon that runs counter-clockwise. */
static inline double spl_polygon_area(spl_polygon polygon) {
    double twice = 0;
    for (size_t i = 2; i < polygon.count; i++) {
        twice += spl_cross(spl_sub(spl_polygon_at(polygon, i - 1), spl_polygon_at(polygon, 0)),
                           spl_sub(spl_polygon_at(polygon, i), spl_polygon_at(polygon, 0)));
    }
    return twice / 2;
}

static inline spl_box spl_polygon_bounds(spl_polygon polygon) {
    spl_box box = {{INFINITY, INFINITY, 0}, {-INFINITY, -INFINITY, 0}};
    for (size_t i = 0; i < polygon.count; i++) {
        spl_box_include(&box, polygon.vertices[i], 2);
    }
    return box;
}

#endif
