/* Two polygons that are apart are nearest at a vertex of one of them. */
#include "core/geometry/separation.h"

#include "core/geometry/shape.h"

static spl_vec corner_of(const spl_box *box, size_t i) {
    return (spl_vec){i & 1U ? box->max[0] : box->min[0], i & 2U ? box->max[1] : box->min[1]};
}

static double squared_to_box(const spl_box *box, spl_vec point) {
    const spl_vec offset = {spl_box_offset(box, 0, point.x), spl_box_offset(box, 1, point.y)};
    return spl_dot(offset, offset);
}

spl_footprint spl_footprint_of(const spl_body *body) {
    spl_footprint footprint = {.outline = {body->outline, body->outline_count},
                               .is_rectangle = body->outline_count == 4};
    footprint.frame = spl_polygon_bounds(footprint.outline);
    for (size_t i = 0; i < 4 && footprint.is_rectangle; i++) {
        const double *next = body->outline[(i + 1) % 4];
        footprint.is_rectangle = body->outline[i][0] == next[0] || body->outline[i][1] == next[1];
    }
    return footprint;
}

spl_placed_footprint spl_footprint_place(const spl_footprint *footprint, spl_vec at,
                                         spl_vec facing) {
    spl_placed_footprint placed = {.footprint = footprint,
                                   .at = at,
                                   .facing = facing,
                                   .bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}};
    for (size_t i = 0; i < 4; i++) {
        const spl_vec corner = spl_add(at, spl_rotate(corner_of(&footprint->frame, i), facing));
        placed.corners[i] = corner;
        spl_box_include(&placed.bounds, (const double[2]){corner.x, corner.y}, 2);
    }
    return placed;
}

/* The square of a point's distance from the footprint. */
static double squared_to_body(const spl_placed_footprint *placed, spl_vec point) {
    const spl_polygon outline = placed->footprint->outline;
    const spl_vec local = spl_unrotate(spl_sub(point, placed->at), placed->facing);
    if (placed->footprint->is_rectangle) {
        return squared_to_box(&placed->footprint->frame, local);
    }
    double least = INFINITY;
    for (size_t i = 0, before = outline.count - 1; i < outline.count; before = i++) {
        const spl_vec offset =
            spl_edge_offset(spl_polygon_at(outline, before), spl_polygon_at(outline, i), local);
        least = spl_min(least, spl_dot(offset, offset));
    }
    return least;
}

static spl_vec vertex_of(const spl_placed_footprint *placed, size_t i) {
    const spl_footprint *footprint = placed->footprint;
    return footprint->is_rectangle
               ? placed->corners[i]
               : spl_add(placed->at,
                         spl_rotate(spl_polygon_at(footprint->outline, i), placed->facing));
}

static double gap_to_box(const spl_placed_footprint *placed, const spl_box *box) {
    double least = INFINITY;
    for (size_t i = 0; i < 4; i++) {
        least = spl_min(least, squared_to_body(placed, corner_of(box, i)));
    }
    for (size_t i = 0; i < placed->footprint->outline.count; i++) {
        least = spl_min(least, squared_to_box(box, vertex_of(placed, i)));
    }
    return sqrt(least);
}

static double gap_to_shape(const spl_placed_footprint *placed, const spl_shape *shape) {
    double least = INFINITY;
    for (size_t i = 0; i < shape->vertex_count; i++) {
        least = spl_min(least, squared_to_body(placed, spl_vec_of(shape->vertices[i])));
    }
    least = sqrt(least) - shape->radius;
    for (size_t i = 0; i < placed->footprint->outline.count; i++) {
        const spl_vec vertex = vertex_of(placed, i);
        least =
            spl_min(least, spl_shape_distance(shape, (const double[3]){vertex.x, vertex.y}, NULL));
    }
    return spl_max(least, 0);
}

double spl_footprint_gap(const spl_placed_footprint *placed, const spl_box *bounds,
                         const spl_shape *shape, double most) {
    double apart[2];
    for (size_t axis = 0; axis < 2; axis++) {
        apart[axis] = spl_max(spl_max(bounds->min[axis] - placed->bounds.max[axis],
                                      placed->bounds.min[axis] - bounds->max[axis]),
                              0);
    }
    if (spl_dot(spl_vec_of(apart), spl_vec_of(apart)) >= most * most) {
        return most;
    }
    return spl_min(shape ? gap_to_shape(placed, shape) : gap_to_box(placed, bounds), most);
}
