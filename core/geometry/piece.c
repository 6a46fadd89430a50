/* Pieces of a motion, taken alone. */
#include "core/geometry/piece.h"

#include "core/geometry/vector.h"

/* From the centre to a point. */
static spl_vec spoke(const spl_piece *piece, const double *point) {
    return spl_sub(spl_vec_of(point), spl_vec_of(piece->centre));
}

double spl_piece_length(const spl_piece *piece) {
    if (piece->turn == 0) {
        return spl_distance(piece->from, piece->to, 3);
    }
    return spl_norm((spl_vec){spl_norm(spoke(piece, piece->from)) * piece->turn,
                              piece->to[2] - piece->from[2]});
}

void spl_piece_point(const spl_piece *piece, double fraction, double point[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        const double from = piece->from[axis];
        point[axis] = fraction == 1 ? piece->to[axis] : from + fraction * (piece->to[axis] - from);
    }
    if (piece->turn == 0 || fraction == 0 || fraction == 1) {
        return;
    }
    /* Going by the chord from the start keeps the precision of a short arc with a far centre. */
    const double half = fraction * piece->turn / 2;
    const double sine = sin(half);
    const spl_vec chord = spl_rotate(spoke(piece, piece->from), (spl_vec){-sine, cos(half)});
    point[0] = piece->from[0] + 2 * sine * chord.x;
    point[1] = piece->from[1] + 2 * sine * chord.y;
}

spl_piece spl_piece_part(const spl_piece *piece, double first, double last) {
    spl_piece part = *piece;
    spl_piece_point(piece, first, part.from);
    spl_piece_point(piece, last, part.to);
    part.heading = piece->heading + first * piece->turn;
    part.turn = (last - first) * piece->turn;
    return part;
}

/* Whether an arc passes the +x axis, given its spokes in the order that runs counter-clockwise. */
static bool passes_axis(spl_vec first, spl_vec last, double angle) {
    if (angle > SPL_PI) {
        /* The ends of a nearly full turn can round to one point on the far side. */
        return first.y < 0 || last.y > 0 || (first.x < 0 && last.x < 0);
    }
    /* Rounding can swap the ends of a tiny arc on the far side. */
    return first.y < 0 && last.y > 0 && (angle > 1 || first.x > 0);
}

spl_box spl_piece_bounds(const spl_piece *piece) {
    spl_box box;
    for (size_t axis = 0; axis < 3; axis++) {
        box.min[axis] = spl_min(piece->from[axis], piece->to[axis]);
        box.max[axis] = spl_max(piece->from[axis], piece->to[axis]);
    }
    if (piece->turn == 0) {
        return box;
    }
    const spl_vec first = spoke(piece, piece->turn > 0 ? piece->from : piece->to);
    const spl_vec last = spoke(piece, piece->turn > 0 ? piece->to : piece->from);
    const double radius = spl_norm(first);
    const double angle = fabs(piece->turn);
    if (passes_axis(first, last, angle)) {
        box.max[0] = spl_max(box.max[0], piece->centre[0] + radius);
    }
    if (passes_axis(spl_right(first), spl_right(last), angle)) {
        box.max[1] = spl_max(box.max[1], piece->centre[1] + radius);
    }
    if (passes_axis(spl_scale(first, -1), spl_scale(last, -1), angle)) {
        box.min[0] = spl_min(box.min[0], piece->centre[0] - radius);
    }
    if (passes_axis(spl_left(first), spl_left(last), angle)) {
        box.min[1] = spl_min(box.min[1], piece->centre[1] - radius);
    }
    return box;
}
