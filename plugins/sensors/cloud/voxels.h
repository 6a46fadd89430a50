/* An indexed cloud as a source of cells. */
#ifndef SPL_CLOUD_VOXELS_H
#define SPL_CLOUD_VOXELS_H

#include "plugins/sensors/cloud/index.h"

typedef struct cloud_map {
    cloud_index index;
    uint32_t min_points;
} cloud_map;

extern const spl_cell_source cloud_source;

#endif
