/* Depth images as a source of cells. */
#ifndef SPL_DEPTH_VOXELS_H
#define SPL_DEPTH_VOXELS_H

#include "plugins/sensors/depth/readings.h"

/* The bytes that a session needs to remember one frame's tiles. */
size_t depth_tiles_size(const spl_pinhole *camera);

extern const spl_cell_source depth_source;

#endif
