/* Placing a map's cells among the world's voxels. */
#include "plugins/sensors/posed/voxels.h"

#include "plugins/sensors/cells/frame.h"

#include <math.h>

/* Bounds rounding, as a share of a number's size. A reading's offset from its sensor is rounded
 * several times over, as it is scaled and rotated. */
#define ROUNDING 1e-15
#define OFFSET_ROUNDINGS 8

bool spl_voxels_place(spl_voxel_map *map, const spl_voxel_box *box) {
    map->cells.dimensions = 3;
    for (size_t axis = 0; axis < 3; axis++) {
        const int64_t last = box->max[axis] - box->min[axis];
        if (last >= SPL_CELL_LIMIT) {
            return false;
        }
        const double first = (double)box->min[axis];
        map->first[axis] = box->min[axis];
        map->rounding += ROUNDING * (fabs(first) + OFFSET_ROUNDINGS * (double)last);
        map->cells.origin[axis] = first * map->cells.resolution;
        map->cells.extent.max[axis] = (int32_t)last;
    }
    map->data = map->cells.extent;
    return true;
}

bool spl_voxels_range(const spl_voxel_map *map, const spl_voxel_box *box, spl_range *range) {
    for (size_t axis = 0; axis < 3; axis++) {
        const int64_t min = box->min[axis] - map->first[axis];
        const int64_t max = box->max[axis] - map->first[axis];
        if (min < 0 || max > map->cells.extent.max[axis]) {
            return false;
        }
        range->min[axis] = (int32_t)min;
        range->max[axis] = (int32_t)max;
    }
    return true;
}

void spl_voxels_fence(spl_voxel_map *map, const spl_voxel_box *box) {
    map->is_fenced = true;
    for (size_t axis = 0; axis < 3; axis++) {
        map->fence.min[axis] = (double)(box->min[axis] - map->first[axis]) * map->cells.resolution;
        map->fence.max[axis] =
            (double)(box->max[axis] + 1 - map->first[axis]) * map->cells.resolution;
    }
}

void spl_voxels_describe(const void *self, spl_sensor_info *info) {
    const spl_voxel_map *map = self;
    spl_cells_describe(self, info);
    if (map->is_fenced) {
        info->range = map->fence;
    }
    info->extent = spl_frame_box(&map->cells, &map->data);
}
