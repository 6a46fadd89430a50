/* Making and measuring convex shapes. */
#ifndef SPL_GEOMETRY_SHAPE_H
#define SPL_GEOMETRY_SHAPE_H

#include <sparseplan/geometry.h>

#include <math.h>
#include <stdbool.h>

/* A rectangle in two dimensions, and a cuboid in three. */
void spl_shape_from_box(spl_shape *shape, const spl_box *box, size_t dimensions);

/* Completes a shape from its kind and either its bounds or its vertices and radius: winds it
 * counter-clockwise and drops needless vertices. False if it is not finite or not convex. */
bool spl_shape_complete(spl_shape *shape);

static inline bool spl_shape_is_finite(const spl_shape *shape) {
    double size = shape->radius;
    for (size_t axis = 0; axis < 3; axis++) {
        size += shape->bounds.max[axis] - shape->bounds.min[axis];
    }
    return isfinite(size);
}

void spl_shape_translate(spl_shape *shape, const double by[3]);

/* The distance from a point to the shape's surface, negative inside. `normal`, if not NULL, gets
 * the unit direction in which it grows fastest. */
double spl_shape_distance(const spl_shape *shape, const double point[3], double normal[3]);

/* The distance between two shapes in the plane, if they do not overlap. */
double spl_shape_gap(const spl_shape *a, const spl_shape *b);

#endif
