/* Discs that fit within a body in the plane. */
#ifndef SPL_GEOMETRY_INSCRIBED_H
#define SPL_GEOMETRY_INSCRIBED_H

#include "core/geometry/vector.h"

typedef struct spl_disc {
    spl_vec offset; /* of its centre, in the body's frame */
    double radius;  /* negative if there is no such disc */
} spl_disc;

static inline bool spl_disc_is_centred(const spl_disc *disc) {
    return disc->offset.x == 0 && disc->offset.y == 0;
}

/* The widest about a point. */
spl_disc spl_disc_about(const spl_body *body, spl_vec offset);

/* About the widest of all. Of those that are nearly as wide, it is the nearest to the reference
 * point. Its radius is never negative. */
spl_disc spl_widest_disc(const spl_body *body);

#endif
