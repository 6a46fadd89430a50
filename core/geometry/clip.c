/* Cutting a shape down to a box. */
#include "core/geometry/clip.h"

#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

#include <string.h>

/* Each side of the box adds one vertex at most, but rounding may add more. */
typedef struct vertex_list {
    double vertices[4 * SPL_SHAPE_VERTICES][2];
    size_t count;
} vertex_list;

static void append(vertex_list *polygon, const double vertex[2]) {
    if (polygon->count < sizeof polygon->vertices / sizeof *polygon->vertices) {
        memcpy(polygon->vertices[polygon->count++], vertex, sizeof *polygon->vertices);
    }
}

/* Keeps what is below `limit` on an axis or, with a `sign` of -1, above it. Two vertices are a
 * line, with one edge. */
static vertex_list cut(const vertex_list *polygon, size_t axis, double limit, double sign) {
    vertex_list kept = {.count = 0};
    for (size_t i = 0; i < polygon->count; i++) {
        const double *from = polygon->vertices[i];
        const double *to = polygon->vertices[(i + 1) % polygon->count];
        const double beyond[2] = {sign * (from[axis] - limit), sign * (to[axis] - limit)};
        if (beyond[0] <= 0) {
            append(&kept, from);
        }
        const bool crosses = (beyond[0] < 0 && beyond[1] > 0) || (beyond[0] > 0 && beyond[1] < 0);
        if (crosses && (polygon->count > 2 || i == 0)) {
            const double part = beyond[0] / (beyond[0] - beyond[1]);
            double crossing[2];
            crossing[axis] = limit;
            crossing[1 - axis] = from[1 - axis] + part * (to[1 - axis] - from[1 - axis]);
            append(&kept, crossing);
        }
    }
    return kept;
}

/* Gives the polygon as shapes that share its first vertex, with at most `most` vertices each. */
static bool give_parts(const vertex_list *polygon, uint32_t kind, size_t most, spl_shape_sink sink,
                       void *context) {
    size_t next = 1;
    do {
        const size_t taken = polygon->count - next < most - 1 ? polygon->count - next : most - 1;
        spl_shape part = {.kind = kind, .vertex_count = (uint32_t)taken + 1};
        memcpy(part.vertices[0], polygon->vertices[0], sizeof *part.vertices);
        memcpy(part.vertices[1], polygon->vertices[next], taken * sizeof *part.vertices);
        if (!spl_shape_complete(&part) || !sink(context, &part)) {
            return false;
        }
        next += most - 2;
    } while (next + 1 < polygon->count);
    return true;
}

static bool accept(void *context, const spl_shape *shape) {
    (void)context;
    (void)shape;
    return true;
}

static bool clip_polygon(const spl_shape *shape, const spl_box *box, spl_shape_sink sink,
                         void *context) {
    vertex_list polygon = {.count = shape->vertex_count};
    memcpy(polygon.vertices, shape->vertices, sizeof shape->vertices);
    for (size_t axis = 0; axis < 2; axis++) {
        polygon = cut(&polygon, axis, box->min[axis], -1);
        polygon = cut(&polygon, axis, box->max[axis], 1);
    }
    /* A single point that is left of a larger shape belongs to the next box as well. */
    if (polygon.count == 0 || (polygon.count == 1 && shape->vertex_count > 1)) {
        return true;
    }
    /* Rounding can dent a polygon, but not a triangle. */
    const bool is_convex = give_parts(&polygon, shape->kind, SPL_SHAPE_VERTICES, accept, NULL);
    return give_parts(&polygon, shape->kind, is_convex ? SPL_SHAPE_VERTICES : 3, sink, context);
}

bool spl_clip(const spl_shape *shape, const spl_box *box, spl_shape_sink sink, void *context) {
    if (shape->kind == SPL_SHAPE_POLYGON || shape->kind == SPL_SHAPE_SEGMENT) {
        return clip_polygon(shape, box, sink, context);
    }
    const size_t dimensions = shape->kind == SPL_SHAPE_CUBOID ? 3 : 2;
    const spl_box within = spl_box_clipped(shape->bounds, box, dimensions);
    if (spl_box_is_empty(&within)) {
        return true;
    }
    spl_shape part;
    spl_shape_from_box(&part, &within, dimensions);
    return sink(context, &part);
}
