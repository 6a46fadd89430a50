/* Boxes of blocked cells: growing them, and finding again those that a session has grown. */
#ifndef SPL_CELLS_BOXES_H
#define SPL_CELLS_BOXES_H

#include "plugins/sensors/cells/cells.h"

/* Moves one face of a box of blocked cells outward, over blocked cells, no farther than `limit`. */
void spl_box_extend(spl_cells *cells, spl_range *box, size_t axis, bool upward,
                    const spl_range *limit);

/* A box that holds a blocked cell, grown now if there is none; NULL after a failure. It is valid
 * until the boxes next change. */
const spl_grown_box *spl_boxes_around(spl_cells *cells, const int32_t cell[3]);

/* Drops the boxes that meet a range. */
void spl_boxes_forget(spl_cells *cells, const spl_range *range);

/* Drops all boxes. The cache, which links to them, must be cleared too. */
void spl_boxes_clear(spl_cells *cells);

void spl_boxes_release(spl_cells *cells);

#endif
