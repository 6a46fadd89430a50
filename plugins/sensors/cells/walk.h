/* Finding the first blocked cell of the extent that a body touches along a piece. */
#ifndef SPL_CELLS_WALK_H
#define SPL_CELLS_WALK_H

#include "plugins/sensors/cells/cells.h"

typedef struct spl_cell_contact {
    double fraction;
    int32_t cell[3];
} spl_cell_contact;

/* The piece is in the map's frame. True, with `contact` replaced, if the body touches a cell
 * before `contact->fraction`. After a failure `cells->failed` is set, and the answer is void. */
bool spl_walk(spl_cells *cells, const spl_body *body, const spl_piece *piece,
              spl_cell_contact *contact);

#endif
