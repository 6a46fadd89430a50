/* Pieces of a motion, taken alone. */
#ifndef SPL_GEOMETRY_PIECE_H
#define SPL_GEOMETRY_PIECE_H

#include "core/geometry/vector.h"

/* A straight piece, forward, at heading 0. */
static inline spl_piece spl_piece_line(const double *from, const double *to, size_t dimensions) {
    return (spl_piece){.from = {from[0], from[1], dimensions == 3 ? from[2] : 0},
                       .to = {to[0], to[1], dimensions == 3 ? to[2] : 0},
                       .until = 1,
                       .direction = 1};
}

static inline spl_piece spl_piece_between(spl_vec from, spl_vec to) {
    const double ends[2][2] = {{from.x, from.y}, {to.x, to.y}};
    return spl_piece_line(ends[0], ends[1], 2);
}

static inline spl_piece spl_piece_moved(spl_piece piece, const double by[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        piece.from[axis] += by[axis];
        piece.to[axis] += by[axis];
    }
    piece.centre[0] += by[0];
    piece.centre[1] += by[1];
    return piece;
}

/* How far the reference point travels. */
double spl_piece_length(const spl_piece *piece);

/* The reference point after a fraction of the piece. */
void spl_piece_point(const spl_piece *piece, double fraction, double point[3]);

/* The piece between two fractions of it. */
spl_piece spl_piece_part(const spl_piece *piece, double first, double last);

/* The tight box around the reference point's way, without the deviation. */
spl_box spl_piece_bounds(const spl_piece *piece);

#endif
