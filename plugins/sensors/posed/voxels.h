/* Voxels that are aligned to the world's origin, as a map of cells. Voxel i spans from i to i + 1
 * resolutions, and may be negative; the cells are the voxels of a box, counted from its corner. */
#ifndef SPL_POSED_VOXELS_H
#define SPL_POSED_VOXELS_H

#include "plugins/sensors/cells/cells.h"

/* In voxels from the origin. Beyond it, rounding nears a voxel's size. */
#define SPL_FARTHEST_VOXEL 1e13

#define SPL_RESOLUTION_PARAM(usual)                                                                \
    {                                                                                              \
        .name = "resolution", .type = SPL_PARAM_NUMBER, .fallback = (usual),                       \
        .min = SPL_RESOLUTION_MIN, .max = SPL_RESOLUTION_MAX, .unit = "length",                    \
        .help = "the side of a voxel"                                                              \
    }

/* Both ends are in it. */
typedef struct spl_voxel_box {
    int64_t min[3];
    int64_t max[3];
} spl_voxel_box;

#define SPL_NO_VOXELS                                                                              \
    ((spl_voxel_box){{INT64_MAX, INT64_MAX, INT64_MAX}, {INT64_MIN, INT64_MIN, INT64_MIN}})

typedef struct spl_voxel_map {
    spl_cell_map cells;
    int64_t first[3]; /* the voxel that is cell 0 */
    double rounding;  /* in cells, the most by which it can move where a reading lands */
    spl_range data;   /* the cells in which there may be readings, when the map is loaded */
    bool is_fenced;   /* no path may leave `fence`, as the map has no word on what is beyond */
    spl_box fence;
} spl_voxel_map;

/* The voxel that holds a coordinate. False if it is beyond SPL_FARTHEST_VOXEL, or NaN. */
static inline bool spl_voxel_of(double coordinate, double resolution, int64_t *voxel) {
    const double at = coordinate / resolution;
    if (!(__builtin_fabs(at) < SPL_FARTHEST_VOXEL)) {
        return false;
    }
    *voxel = (int64_t)at;
    *voxel -= (double)*voxel > at;
    return true;
}

static inline void spl_voxels_include(spl_voxel_box *box, const int64_t voxel[3]) {
#pragma GCC unroll 3
    for (size_t axis = 0; axis < 3; axis++) {
        box->min[axis] = voxel[axis] < box->min[axis] ? voxel[axis] : box->min[axis];
        box->max[axis] = voxel[axis] > box->max[axis] ? voxel[axis] : box->max[axis];
    }
}

/* Makes the cells, and the data, those of a box. False if it is over SPL_CELL_LIMIT across. */
bool spl_voxels_place(spl_voxel_map *map, const spl_voxel_box *box);

/* The cells that a box of voxels is. False unless all of them are in the map. */
bool spl_voxels_range(const spl_voxel_map *map, const spl_voxel_box *box, spl_range *range);

/* Keeps paths within a box of voxels, once the cells have been placed. */
void spl_voxels_fence(spl_voxel_map *map, const spl_voxel_box *box);

/* A sensor's describe(), for an instance that starts with an spl_voxel_map. */
void spl_voxels_describe(const void *self, spl_sensor_info *info);

#endif
