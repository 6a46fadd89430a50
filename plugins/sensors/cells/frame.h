/* Between the sensor's coordinates, the map's frame, which may be turned, and cells. */
#ifndef SPL_CELLS_FRAME_H
#define SPL_CELLS_FRAME_H

#include "plugins/sensors/cells/cells.h"

/* The space that a range takes up, in the map's frame. */
SPL_INLINE spl_box spl_frame_box(const spl_cell_map *map, const spl_range *range) {
    spl_box box = {{0}, {0}};
    for (size_t axis = 0; axis < spl_dimensions(map); axis++) {
        box.min[axis] = range->min[axis] * map->resolution;
        box.max[axis] = (range->max[axis] + 1) * map->resolution;
    }
    return box;
}

/* A box in the map's frame, as a shape in the sensor's coordinates. */
void spl_frame_shape(const spl_cell_map *map, const spl_box *box, spl_shape *shape);

/* A piece in the sensor's coordinates, in the map's frame. */
spl_piece spl_frame_piece(const spl_cells *cells, const spl_piece *piece);

/* A box in the map's frame around a region, perhaps infinite, in the sensor's coordinates. */
spl_box spl_frame_region(const spl_cells *cells, const spl_box *region);

/* The cells of the extent that touch a box in the map's frame; false if there are none. */
bool spl_frame_range(const spl_cells *cells, const spl_box *box, spl_range *range);

/* How thick, in cells, the walls around a walled map are, unless a body is farther out. */
#define SPL_WALL_CELLS 4

/* In the map's frame, one of the overlapping boxes that enclose the extent. */
spl_box spl_frame_wall(const spl_cell_map *map, size_t axis, bool is_max, double thickness);

#endif
