/* The grid sensor's instance, and the loaders that fill it in. */
#ifndef SPL_GRID_GRID_H
#define SPL_GRID_GRID_H

#include "plugins/sensors/cells/cells.h"
#include "plugins/sensors/input/text.h"

/* A ROS occupancy is a percentage, so this is the greatest. */
enum { GRID_MAX_OCCUPANCY = 100 };

/* A plane of cells, one byte each. The bytes that are free make one run, which may wrap from 255
 * to 0, so that eight cells can be told apart at once. */
typedef struct grid_raster {
    const uint8_t *first; /* cell (0, 0) */
    ptrdiff_t stride;     /* from a cell to the one at the next y */
    uint8_t first_free;
    uint8_t free_count;
} grid_raster;

/* Unknown is -1 in an OccupancyGrid and 255 in a costmap: the same byte, and the one before 0. */
static inline void grid_free_below(grid_raster *raster, int threshold, bool unknown_blocks) {
    raster->first_free = unknown_blocks ? 0 : UINT8_MAX;
    raster->free_count = (uint8_t)(unknown_blocks ? threshold : threshold + 1);
}

typedef struct grid_brick {
    int32_t corner[3];
    uint64_t blocked;
} grid_brick;

typedef struct grid_map {
    spl_cell_map cells;

    grid_raster raster;
    void *block; /* holds the raster, unless a program has lent it */

    double grades[UINT8_MAX + 1]; /* by a cell's byte; all 0 if the map has no graded values */
    double cost_weight;           /* what a unit of length costs at a grade of 1 */

    SPL_ARRAY(grid_brick) bricks; /* in space, those that have a blocked voxel */
    spl_table brick_ids;
} grid_map;

/* Makes the map that of a raster of the given size. */
void grid_use_raster(grid_map *map, grid_raster raster, size_t width, size_t height);

/* Sets the resolution, and the origin from [x, y, yaw]. A yaw of nan is 0, with a warning. */
bool grid_place(grid_map *map, spl_host *host, const spl_value *resolution,
                const spl_value *origin);

/* `threshold` is the parameter of that name, or NULL. */
bool grid_load_ros(grid_map *map, spl_host *host, const spl_value *file, const spl_value *threshold,
                   bool unknown_blocks);

/* Gives each byte up to `greatest` its value over `full` as its grade. */
void grid_grade_evenly(grid_map *map, size_t full, size_t greatest);

/* As a sensor's cost_rate(). */
bool grid_cost_rate(const void *self, void *session, const spl_piece *piece, double *rate);

/* Fails, because the map has no graded values for a threshold to divide. */
bool grid_refuse_threshold(spl_host *host, const spl_value *threshold);

/* Moving AI's .map, whose bytes the map takes over, and its .3dmap, after the word "voxel". */
bool grid_load_octile(grid_map *map, spl_text *text);
bool grid_load_voxels(grid_map *map, spl_text *text);

#endif
