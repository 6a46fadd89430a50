/* Depth images as a source of cells. */
#ifndef SPL_DEPTH_VOXELS_H
#define SPL_DEPTH_VOXELS_H

#include "plugins/sensors/depth/frames.h"

/* Pixels are read in square tiles, of which a session remembers only the range of readings. */
enum { DEPTH_TILE_SIDE = 8 };

typedef struct depth_tile {
    uint16_t nearest; /* 0 until the tile is read; above `farthest` if it has no reading */
    uint16_t farthest;
} depth_tile;

typedef struct depth_session {
    spl_cells cells;
    depth_tile tiles[]; /* by frame, then row, then column */
} depth_session;

static inline size_t depth_tiles_along(const depth_map *map, size_t axis) {
    return (size_t)(map->size[axis] + DEPTH_TILE_SIDE - 1) / DEPTH_TILE_SIDE;
}

extern const spl_cell_source depth_source;

#endif
