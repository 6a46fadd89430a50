/* The pinhole camera: from a pixel to its cell, and from cells to the pixels that cover them. */
#include "core/geometry/vector.h"
#include "plugins/sensors/depth/frames.h"

/* Each of two sums for where a pixel lands may be off by the map's `rounding`. This is twice that
 * gap, in the same unit. */
#define SUM_ROUNDINGS 4

static void cross(const double *a, const double *b, double product[3]) {
    product[0] = a[1] * b[2] - a[2] * b[1];
    product[1] = a[2] * b[0] - a[0] * b[2];
    product[2] = a[0] * b[1] - a[1] * b[0];
}

void depth_rotate(const depth_frame *frame, double vector[3]) {
    double inner[3];
    double outer[3];
    cross(frame->rotation, vector, inner);
    for (size_t axis = 0; axis < 3; axis++) {
        inner[axis] += frame->rotation[3] * vector[axis];
    }
    cross(frame->rotation, inner, outer);
    for (size_t axis = 0; axis < 3; axis++) {
        vector[axis] += 2 * outer[axis];
    }
}

void depth_point(const depth_map *map, const depth_frame *frame, int32_t u, int32_t v,
                 uint32_t value, double point[3]) {
    const double depth = value * map->depth_scale;
    point[0] = (u - map->centre[0]) * depth / map->focal[0];
    point[1] = (v - map->centre[1]) * depth / map->focal[1];
    point[2] = depth;
    depth_rotate(frame, point);
    for (size_t axis = 0; axis < 3; axis++) {
        point[axis] += frame->position[axis];
    }
}

/* A quicker sum for the same cell. False if the pixel lands so near a face that the two sums might
 * round to different sides. */
static inline bool fast_cell(const depth_map *map, const depth_frame *frame, int32_t u, int32_t v,
                             uint32_t value, int32_t cell[3]) {
    const double tolerance = SUM_ROUNDINGS * map->rounding;
    double off_middle = 0;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        const double *gradient = frame->gradients[axis];
        const double at =
            frame->eye[axis] + value * (gradient[0] * u + gradient[1] * v + gradient[2]);
        cell[axis] = (int32_t)at;
        off_middle = spl_max(off_middle, fabs(at - cell[axis] - 0.5));
    }
    return off_middle < 0.5 - tolerance;
}

void depth_cell(const depth_map *map, const depth_frame *frame, int32_t u, int32_t v,
                uint32_t value, int32_t cell[3]) {
    if (fast_cell(map, frame, u, v, value, cell)) {
        return;
    }
    double point[3];
    depth_point(map, frame, u, v, value, point);
    for (size_t axis = 0; axis < 3; axis++) {
        cell[axis] = (int32_t)(floor(point[axis] / map->cells.resolution) - map->first_voxel[axis]);
    }
}

/* A box in a camera's frame, in cells: its middle, and half of each of its edges. */
typedef struct camera_box {
    double middle[3];
    double halves[3][3]; /* by the camera's axis, then the world's */
    double reach[3];     /* from the middle, along each of the camera's axes */
} camera_box;

static camera_box to_camera(const depth_map *map, const depth_frame *frame,
                            const spl_range *range) {
    camera_box box = {.middle = {0}};
#pragma GCC unroll 3
    for (size_t world = 0; world < 3; world++) {
        const double half = 0.5 * spl_range_side(range, world);
        const double offset = range->min[world] + half - frame->eye[world];
#pragma GCC unroll 3
        for (size_t axis = 0; axis < 3; axis++) {
            box.middle[axis] += frame->axes[axis][world] * offset;
            box.halves[axis][world] = frame->axes[axis][world] * (half + map->rounding);
            box.reach[axis] += fabs(box.halves[axis][world]);
        }
    }
    return box;
}

/* Bounds on x / z and y / z in the part of a box that is at `nearest` or beyond. */
static void slopes_of(const camera_box *box, double nearest, double low[2], double high[2]) {
    if (box->middle[2] - box->reach[2] < spl_max(nearest, box->reach[2])) {
        const double farthest = box->middle[2] + box->reach[2];
        for (size_t axis = 0; axis < 2; axis++) {
            const double least = box->middle[axis] - box->reach[axis];
            const double most = box->middle[axis] + box->reach[axis];
            low[axis] = least / (least < 0 ? nearest : farthest);
            high[axis] = most / (most > 0 ? nearest : farthest);
        }
        return;
    }
    /* A point's slope differs from the middle's by its offset across that slope, over its depth. */
    const double per_depth = 1 / box->middle[2];
    const double per_least_depth = 1 / (box->middle[2] - box->reach[2]);
    for (size_t axis = 0; axis < 2; axis++) {
        const double slope = box->middle[axis] * per_depth;
        double offset = 0;
#pragma GCC unroll 3
        for (size_t world = 0; world < 3; world++) {
            offset += fabs(box->halves[axis][world] - slope * box->halves[2][world]);
        }
        low[axis] = slope - offset * per_least_depth;
        high[axis] = slope + offset * per_least_depth;
    }
}

/* The whole numbers from `low` to `high` that are also from `least` to `most`, and perhaps one more
 * at the low end. */
static bool whole_numbers(double low, double high, int32_t least, int32_t most, int32_t *first,
                          int32_t *last) {
    if (!(low <= most && high >= least)) {
        return false;
    }
    *first = (int32_t)spl_max(low, least);
    *last = (int32_t)spl_min(high, most);
    return true;
}

bool depth_window_of(const depth_map *map, const depth_frame *frame, const spl_range *range,
                     depth_window *window) {
    const camera_box box = to_camera(map, frame, range);
    const double values_per_cell = map->cells.resolution / map->depth_scale;
    int32_t nearest = 0;
    int32_t farthest = 0;
    if (!whole_numbers((box.middle[2] - box.reach[2]) * values_per_cell,
                       (box.middle[2] + box.reach[2]) * values_per_cell, 1, DEPTH_FARTHEST,
                       &nearest, &farthest)) {
        return false;
    }
    window->nearest = (uint16_t)nearest;
    window->farthest = (uint16_t)farthest;
    double low[2];
    double high[2];
    slopes_of(&box, nearest / values_per_cell, low, high);
    for (size_t axis = 0; axis < 2; axis++) {
        if (!whole_numbers(low[axis] * map->focal[axis] + map->centre[axis],
                           high[axis] * map->focal[axis] + map->centre[axis], 0,
                           map->size[axis] - 1, &window->min[axis], &window->max[axis])) {
            return false;
        }
    }
    return true;
}
