/* Making and measuring convex shapes. */
#include "core/geometry/shape.h"

#include "core/geometry/polygon.h"

#include <float.h>
#include <string.h>

void spl_shape_from_box(spl_shape *shape, const spl_box *box, size_t dimensions) {
    /* Member by member, as compilers zero a whole shape with a slow string instruction. */
    static const double none[SPL_SHAPE_VERTICES][2] = {{0}};
    const spl_box bounds = *box;
    shape->kind = dimensions == 3 ? SPL_SHAPE_CUBOID : SPL_SHAPE_RECTANGLE;
    shape->vertex_count = dimensions == 3 ? 0 : 4;
    shape->bounds = bounds;
    shape->radius = 0;
    memcpy(shape->vertices, none, sizeof none / 2);
    memcpy(shape->vertices[4], none, sizeof none / 2);
    if (dimensions == 2) {
        shape->bounds.min[2] = shape->bounds.max[2] = 0;
        shape->vertices[0][0] = shape->vertices[3][0] = bounds.min[0];
        shape->vertices[1][0] = shape->vertices[2][0] = bounds.max[0];
        shape->vertices[0][1] = shape->vertices[1][1] = bounds.min[1];
        shape->vertices[2][1] = shape->vertices[3][1] = bounds.max[1];
    }
}

static bool complete_box(spl_shape *shape, size_t dimensions) {
    const spl_box box = shape->bounds;
    for (size_t axis = 0; axis < dimensions; axis++) {
        if (!isfinite(box.min[axis]) || !isfinite(box.max[axis]) || box.min[axis] > box.max[axis]) {
            return false;
        }
    }
    spl_shape_from_box(shape, &box, dimensions);
    return true;
}

/* Drops each vertex that is within `rounding` of the edge between its neighbours. */
static void drop_needless_vertices(spl_shape *shape, double rounding) {
    size_t i = 0;
    while (shape->vertex_count > 1 && i < shape->vertex_count) {
        const spl_polygon polygon = spl_shape_polygon(shape);
        const spl_vec offset = spl_edge_offset(
            spl_polygon_at(polygon, (i + polygon.count - 1) % polygon.count),
            spl_polygon_at(polygon, (i + 1) % polygon.count), spl_polygon_at(polygon, i));
        if (spl_norm(offset) > rounding) {
            i++;
            continue;
        }
        shape->vertex_count--;
        memmove(shape->vertices + i, shape->vertices + i + 1,
                (shape->vertex_count - i) * sizeof *shape->vertices);
        i = 0;
    }
}

static void reverse_vertices(spl_shape *shape) {
    const spl_shape original = *shape;
    for (size_t i = 0; i < shape->vertex_count; i++) {
        memcpy(shape->vertices[i], original.vertices[shape->vertex_count - 1 - i],
               sizeof *shape->vertices);
    }
}

/* Whether every edge has all the other vertices on its left. */
static bool is_convex(spl_polygon polygon) {
    for (size_t i = 0, before = polygon.count - 1; i < polygon.count; before = i++) {
        const spl_vec a = spl_polygon_at(polygon, before);
        const spl_vec edge = spl_sub(spl_polygon_at(polygon, i), a);
        for (size_t j = 0; j < polygon.count; j++) {
            if (j != i && j != before &&
                spl_cross(edge, spl_sub(spl_polygon_at(polygon, j), a)) <= 0) {
                return false;
            }
        }
    }
    return true;
}

static bool complete_polygon(spl_shape *shape) {
    if (shape->vertex_count < 1 || shape->vertex_count > SPL_SHAPE_VERTICES ||
        !isfinite(shape->radius) || shape->radius < 0) {
        return false;
    }
    double magnitude = 0;
    for (size_t i = 0; i < shape->vertex_count; i++) {
        const double size = fabs(shape->vertices[i][0]) + fabs(shape->vertices[i][1]);
        if (!isfinite(size)) {
            return false;
        }
        magnitude = spl_max(magnitude, size);
    }
    drop_needless_vertices(shape, 2 * DBL_EPSILON * magnitude);
    if (spl_polygon_area(spl_shape_polygon(shape)) < 0) {
        reverse_vertices(shape);
    }
    if (shape->vertex_count == 1) {
        shape->kind = SPL_SHAPE_POLYGON;
    }
    shape->bounds = spl_box_grown(spl_polygon_bounds(spl_shape_polygon(shape)), shape->radius, 2);
    return is_convex(spl_shape_polygon(shape));
}

bool spl_shape_complete(spl_shape *shape) {
    switch (shape->kind) {
    case SPL_SHAPE_POLYGON:
        return complete_polygon(shape);
    case SPL_SHAPE_SEGMENT:
        shape->radius = 0;
        return shape->vertex_count == 2 && complete_polygon(shape);
    case SPL_SHAPE_RECTANGLE:
        return complete_box(shape, 2);
    case SPL_SHAPE_CUBOID:
        return complete_box(shape, 3);
    default:
        return false;
    }
}

void spl_shape_translate(spl_shape *shape, const double by[3]) {
    for (size_t axis = 0; axis < (shape->kind == SPL_SHAPE_CUBOID ? 3U : 2U); axis++) {
        shape->bounds.min[axis] += by[axis];
        shape->bounds.max[axis] += by[axis];
    }
    for (size_t i = 0; i < shape->vertex_count; i++) {
        shape->vertices[i][0] += by[0];
        shape->vertices[i][1] += by[1];
    }
}

static double box_distance(const spl_box *box, size_t dimensions, const double *point,
                           double normal[3]) {
    double squared = 0;
    for (size_t axis = 0; axis < dimensions; axis++) {
        normal[axis] = point[axis] - spl_clamp(point[axis], box->min[axis], box->max[axis]);
        squared += normal[axis] * normal[axis];
    }
    if (squared > 0) {
        const double distance = sqrt(squared);
        for (size_t axis = 0; axis < dimensions; axis++) {
            normal[axis] /= distance;
        }
        return distance;
    }
    double depth = INFINITY;
    size_t nearest = 0;
    for (size_t face = 0; face < 2 * dimensions; face++) {
        const size_t axis = face / 2;
        const double gap = face % 2 ? box->max[axis] - point[axis] : point[axis] - box->min[axis];
        if (gap < depth) {
            depth = gap;
            nearest = face;
        }
    }
    normal[nearest / 2] = nearest % 2 ? 1 : -1;
    return -depth;
}

static double polygon_distance(spl_polygon polygon, spl_vec point, double normal[3]) {
    double squared = INFINITY;
    spl_vec away = {1, 0};
    spl_vec nearest_edge = {0, 1};
    for (size_t i = 0, before = polygon.count - 1; i < polygon.count; before = i++) {
        const spl_vec a = spl_polygon_at(polygon, before);
        const spl_vec b = spl_polygon_at(polygon, i);
        const spl_vec offset = spl_edge_offset(a, b, point);
        if (spl_dot(offset, offset) < squared) {
            squared = spl_dot(offset, offset);
            away = offset;
            nearest_edge = polygon.count > 1 ? spl_sub(b, a) : nearest_edge;
        }
    }
    const bool inside = squared == 0 || spl_polygon_holds(polygon, point);
    away = inside ? spl_right(nearest_edge) : away;
    const double length = spl_norm(away);
    normal[0] = away.x / length;
    normal[1] = away.y / length;
    return inside ? -sqrt(squared) : length;
}

double spl_shape_distance(const spl_shape *shape, const double point[3], double normal[3]) {
    double direction[3] = {0, 0, 0};
    double distance = 0;
    if (shape->kind == SPL_SHAPE_RECTANGLE || shape->kind == SPL_SHAPE_CUBOID) {
        const size_t dimensions = shape->kind == SPL_SHAPE_CUBOID ? 3 : 2;
        distance = box_distance(&shape->bounds, dimensions, point, direction);
    } else {
        distance = polygon_distance(spl_shape_polygon(shape), spl_vec_of(point), direction) -
                   shape->radius;
    }
    if (normal) {
        memcpy(normal, direction, sizeof direction);
    }
    return distance;
}

static double corner_distance(const spl_shape *from, const spl_shape *to) {
    double least = INFINITY;
    for (uint32_t i = 0; i < from->vertex_count; i++) {
        const double corner[3] = {from->vertices[i][0], from->vertices[i][1]};
        least = spl_min(least, spl_shape_distance(to, corner, NULL) - from->radius);
    }
    return least;
}

double spl_shape_gap(const spl_shape *a, const spl_shape *b) {
    if (a->kind != SPL_SHAPE_RECTANGLE || b->kind != SPL_SHAPE_RECTANGLE) {
        return spl_min(corner_distance(a, b), corner_distance(b, a));
    }
    double gaps[2];
    for (size_t axis = 0; axis < 2; axis++) {
        gaps[axis] = spl_max(spl_max(a->bounds.min[axis] - b->bounds.max[axis], 0),
                             b->bounds.min[axis] - a->bounds.max[axis]);
    }
    return spl_norm(spl_vec_of(gaps));
}
