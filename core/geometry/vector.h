/* Small arithmetic on numbers, plane vectors and boxes. */
#ifndef SPL_GEOMETRY_VECTOR_H
#define SPL_GEOMETRY_VECTOR_H

#include <sparseplan/geometry.h>

#include <math.h>
#include <stdbool.h>

#define SPL_PI 3.14159265358979323846
#define SPL_TAU (2 * SPL_PI)

/* Unlike fmin() and fmax(), these compile to one instruction. */
static inline double spl_min(double a, double b) { return a < b ? a : b; }
static inline double spl_max(double a, double b) { return a > b ? a : b; }

static inline double spl_clamp(double value, double low, double high) {
    return spl_min(spl_max(value, low), high);
}

typedef struct spl_vec {
    double x;
    double y;
} spl_vec;

static inline spl_vec spl_vec_of(const double *point) { return (spl_vec){point[0], point[1]}; }
static inline spl_vec spl_add(spl_vec a, spl_vec b) { return (spl_vec){a.x + b.x, a.y + b.y}; }
static inline spl_vec spl_sub(spl_vec a, spl_vec b) { return (spl_vec){a.x - b.x, a.y - b.y}; }
static inline spl_vec spl_scale(spl_vec a, double k) { return (spl_vec){a.x * k, a.y * k}; }
static inline double spl_dot(spl_vec a, spl_vec b) { return a.x * b.x + a.y * b.y; }
static inline double spl_cross(spl_vec a, spl_vec b) { return a.x * b.y - a.y * b.x; }
static inline double spl_norm(spl_vec a) { return sqrt(spl_dot(a, a)); }

/* A quarter turn either way. */
static inline spl_vec spl_left(spl_vec a) { return (spl_vec){-a.y, a.x}; }
static inline spl_vec spl_right(spl_vec a) { return (spl_vec){a.y, -a.x}; }

/* Turns a vector by the angle of the unit vector `by`, and back. */
static inline spl_vec spl_rotate(spl_vec a, spl_vec by) {
    return (spl_vec){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

static inline spl_vec spl_unrotate(spl_vec a, spl_vec by) {
    return (spl_vec){spl_dot(by, a), spl_cross(by, a)};
}

/* Between two points of two or three coordinates. */
static inline double spl_distance(const double *a, const double *b, size_t dimensions) {
    const double x = a[0] - b[0];
    const double y = a[1] - b[1];
    const double z = dimensions == 3 ? a[2] - b[2] : 0;
    return sqrt(x * x + y * y + z * z);
}

static inline bool spl_boxes_meet(const spl_box *a, const spl_box *b) {
    return a->min[0] <= b->max[0] && b->min[0] <= a->max[0] && a->min[1] <= b->max[1] &&
           b->min[1] <= a->max[1] && a->min[2] <= b->max[2] && b->min[2] <= a->max[2];
}

static inline bool spl_box_holds(const spl_box *box, const double *point, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        if (!(point[axis] >= box->min[axis] && point[axis] <= box->max[axis])) {
            return false;
        }
    }
    return true;
}

static inline void spl_box_include(spl_box *box, const double *point, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        box->min[axis] = spl_min(box->min[axis], point[axis]);
        box->max[axis] = spl_max(box->max[axis], point[axis]);
    }
}

static inline spl_box spl_box_grown(spl_box box, double by, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        box.min[axis] -= by;
        box.max[axis] += by;
    }
    return box;
}

static inline spl_box spl_box_moved(spl_box box, const double by[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        box.min[axis] += by[axis];
        box.max[axis] += by[axis];
    }
    return box;
}

/* The part of a box that is within another. Its min is above its max where there is none. */
static inline spl_box spl_box_clipped(spl_box box, const spl_box *limit, size_t dimensions) {
    for (size_t axis = 0; axis < dimensions; axis++) {
        box.min[axis] = spl_max(box.min[axis], limit->min[axis]);
        box.max[axis] = spl_min(box.max[axis], limit->max[axis]);
    }
    return box;
}

static inline bool spl_box_is_empty(const spl_box *box) {
    return box->min[0] > box->max[0] || box->min[1] > box->max[1] || box->min[2] > box->max[2];
}

#endif
