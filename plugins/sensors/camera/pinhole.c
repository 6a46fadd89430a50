/* Projecting through a pinhole, both ways. */
#include "plugins/sensors/camera/pinhole.h"

#include "core/geometry/vector.h"

/* Each of two sums for where a pixel lands may be off by the map's `rounding`. This is twice that
 * gap, in the same unit. */
#define SUM_ROUNDINGS 4

/* Where a pixel lands. False if that is beyond SPL_FARTHEST_VOXEL. */
static bool voxel_of(const spl_pinhole *camera, const spl_viewpoint *view, int32_t u, int32_t v,
                     double depth, int64_t voxel[3]) {
    double point[3] = {(u - camera->centre[0]) * depth / camera->focal[0],
                       (v - camera->centre[1]) * depth / camera->focal[1], depth};
    spl_pose_apply(&view->pose, point);
    const double resolution = camera->voxels.cells.resolution;
    return spl_voxel_of(point[0], resolution, &voxel[0]) &&
           spl_voxel_of(point[1], resolution, &voxel[1]) &&
           spl_voxel_of(point[2], resolution, &voxel[2]);
}

bool spl_pinhole_field(const spl_pinhole *camera, const spl_viewpoint *view, spl_voxel_box *field) {
    *field = SPL_NO_VOXELS;
    for (int32_t corner = 0; corner < 5; corner++) {
        int64_t voxel[3];
        if (!voxel_of(camera, view, corner % 2 * (camera->size[0] - 1),
                      corner / 2 * (camera->size[1] - 1), corner < 4 ? view->farthest : 0, voxel)) {
            return false;
        }
        spl_voxels_include(field, voxel);
    }
    return true;
}

void spl_pinhole_aim(const spl_pinhole *camera, spl_viewpoint *view) {
    const double resolution = camera->voxels.cells.resolution;
    for (size_t axis = 0; axis < 3; axis++) {
        view->eye[axis] =
            view->pose.position[axis] / resolution - (double)camera->voxels.first[axis];
        double *gradient = view->gradients[axis];
        gradient[0] = view->pose.axes[0][axis] / resolution / camera->focal[0];
        gradient[1] = view->pose.axes[1][axis] / resolution / camera->focal[1];
        gradient[2] = view->pose.axes[2][axis] / resolution - gradient[0] * camera->centre[0] -
                      gradient[1] * camera->centre[1];
    }
}

/* A quicker sum for the same cell. False if the pixel lands so near a face that the two sums might
 * round to different sides. */
static inline bool fast_cell(const spl_pinhole *camera, const spl_viewpoint *view, int32_t u,
                             int32_t v, double depth, int32_t cell[3]) {
    const double tolerance = SUM_ROUNDINGS * camera->voxels.rounding;
    double off_middle = 0;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        const double *gradient = view->gradients[axis];
        const double at =
            view->eye[axis] + depth * (gradient[0] * u + gradient[1] * v + gradient[2]);
        cell[axis] = (int32_t)at;
        off_middle = spl_max(off_middle, fabs(at - cell[axis] - 0.5));
    }
    return off_middle < 0.5 - tolerance;
}

void spl_pinhole_cell(const spl_pinhole *camera, const spl_viewpoint *view, int32_t u, int32_t v,
                      double depth, int32_t cell[3]) {
    int64_t voxel[3];
    if (!fast_cell(camera, view, u, v, depth, cell) && voxel_of(camera, view, u, v, depth, voxel)) {
        for (size_t axis = 0; axis < 3; axis++) {
            cell[axis] = (int32_t)(voxel[axis] - camera->voxels.first[axis]);
        }
    }
}

/* A box in a camera's frame, in cells: its middle, and half of each of its edges. */
typedef struct camera_box {
    double middle[3];
    double halves[3][3]; /* by the camera's axis, then the world's */
    double reach[3];     /* from the middle, along each of the camera's axes */
} camera_box;

static camera_box to_camera(const spl_pinhole *camera, const spl_viewpoint *view,
                            const spl_range *range) {
    camera_box box = {.middle = {0}};
#pragma GCC unroll 3
    for (size_t world = 0; world < 3; world++) {
        const double half = 0.5 * spl_range_side(range, world);
        const double offset = range->min[world] + half - view->eye[world];
#pragma GCC unroll 3
        for (size_t axis = 0; axis < 3; axis++) {
            box.middle[axis] += view->pose.axes[axis][world] * offset;
            box.halves[axis][world] =
                view->pose.axes[axis][world] * (half + camera->voxels.rounding);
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

bool spl_pinhole_window(const spl_pinhole *camera, const spl_viewpoint *view,
                        const spl_range *range, spl_window *window) {
    const camera_box box = to_camera(camera, view, range);
    const double resolution = camera->voxels.cells.resolution;
    window->nearest = spl_max((box.middle[2] - box.reach[2]) * resolution, view->nearest);
    window->farthest = spl_min((box.middle[2] + box.reach[2]) * resolution, view->farthest);
    if (!(window->nearest <= window->farthest)) {
        return false;
    }
    double low[2];
    double high[2];
    slopes_of(&box, window->nearest / resolution, low, high);
    for (size_t axis = 0; axis < 2; axis++) {
        if (!whole_numbers(low[axis] * camera->focal[axis] + camera->centre[axis],
                           high[axis] * camera->focal[axis] + camera->centre[axis], 0,
                           camera->size[axis] - 1, &window->min[axis], &window->max[axis])) {
            return false;
        }
    }
    return true;
}
