/* The pinhole camera: from a pixel to its cell, and from cells to the pixels that cover them. A
 * depth is a length along the camera's z. */
#ifndef SPL_CAMERA_PINHOLE_H
#define SPL_CAMERA_PINHOLE_H

#include "plugins/sensors/posed/pose.h"
#include "plugins/sensors/posed/voxels.h"

typedef struct spl_pinhole {
    spl_voxel_map voxels; /* in which its pixels land */
    double focal[2];
    double centre[2];
    int32_t size[2]; /* of every image */
} spl_pinhole;

/* Where the camera was for one frame, and the depths that the frame can hold. */
typedef struct spl_viewpoint {
    spl_pose pose;
    double nearest; /* above 0 */
    double farthest;
    double eye[3]; /* the position, in cells */
    /* Along each of the world's axes, a pixel lands depth * (gradient . (u, v, 1)) cells from the
     * eye. */
    double gradients[3][3];
} spl_viewpoint;

/* The pixels that can land in a range of cells: a rectangle, and the depths that they can have. */
typedef struct spl_window {
    int32_t min[2];
    int32_t max[2];
    double nearest;
    double farthest;
} spl_window;

/* The voxels around all that the camera can see. False if some are beyond SPL_FARTHEST_VOXEL. */
bool spl_pinhole_field(const spl_pinhole *camera, const spl_viewpoint *view, spl_voxel_box *field);

/* Puts a viewpoint in terms of cells, once those have been placed. The next two need that. */
void spl_pinhole_aim(const spl_pinhole *camera, spl_viewpoint *view);

/* The cell in which a pixel lands, from a depth that is no more than the farthest. */
void spl_pinhole_cell(const spl_pinhole *camera, const spl_viewpoint *view, int32_t u, int32_t v,
                      double depth, int32_t cell[3]);

/* False if no pixel can land in the range. */
bool spl_pinhole_window(const spl_pinhole *camera, const spl_viewpoint *view,
                        const spl_range *range, spl_window *window);

/* The centre of a cell in the camera's frame, in cells. */
static inline void spl_viewpoint_see(const spl_viewpoint *view, const int32_t cell[3],
                                     double seen[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        const double *along = view->pose.axes[axis];
        seen[axis] = along[0] * (cell[0] + 0.5 - view->eye[0]) +
                     along[1] * (cell[1] + 0.5 - view->eye[1]) +
                     along[2] * (cell[2] + 0.5 - view->eye[2]);
    }
}

#endif
