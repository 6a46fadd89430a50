/* Finding the first blocked cell of the extent that a body touches along a piece. */
#ifndef SPL_CELLS_WALK_H
#define SPL_CELLS_WALK_H

#include "plugins/sensors/cells/cells.h"

typedef struct spl_cell_contact {
    double fraction; /* INFINITY if there is none */
    int32_t cell[3];
} spl_cell_contact;

SPL_INLINE bool spl_is_ray(const spl_body *body, const spl_piece *piece) {
    return body->radius == 0 && !body->outline && piece->turn == 0 && piece->deviation == 0;
}

/* The piece is in the map's frame. After a failure `cells->failed` is set, and the contact is void.
 */
void spl_walk(spl_cells *cells, const spl_body *body, const spl_piece *piece,
              spl_cell_contact *contact);

/* The same, sooner, for a ray in the plane. */
void spl_cast_ray(spl_cells *cells, const spl_body *body, const spl_piece *piece,
                  spl_cell_contact *contact);

#endif
