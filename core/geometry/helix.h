/* Helices: arcs that climb. No closed form says where one meets a box, so it is followed by chords,
 * which grow shorter wherever something is near. */
#ifndef SPL_GEOMETRY_HELIX_H
#define SPL_GEOMETRY_HELIX_H

#include "core/geometry/piece.h"

static inline bool spl_is_helix(const spl_piece *piece) {
    return piece->turn != 0 && piece->from[2] != piece->to[2];
}

/* The fraction of a chord at which the body first touches something, or INFINITY. */
typedef double (*spl_chord_probe)(void *context, const spl_piece *chord);

/* The same for a helix, to within a small part of the body's margin. If it is finite, the last
 * chord that was probed is the one that touched. */
double spl_helix_first(const spl_piece *helix, double margin, spl_chord_probe probe, void *context);

#endif
