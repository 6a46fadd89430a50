/* Trying discs on a grid over the body. */
#include "core/geometry/inscribed.h"

#include "core/base/tuning.h"
#include "core/geometry/polygon.h"

spl_disc spl_disc_about(const spl_body *body, spl_vec offset) {
    const spl_polygon outline = {body->outline, body->outline_count};
    const double depth = body->outline ? spl_polygon_depth(outline, offset) : 0;
    return (spl_disc){offset, depth + body->radius};
}

spl_disc spl_widest_disc(const spl_body *body) {
    spl_disc widest = spl_disc_about(body, (spl_vec){0, 0});
    if (!body->outline) {
        return widest;
    }
    double best = widest.radius;
    const int places = SPL_DISC_PLACES;
    for (int x = -places; x <= places; x++) {
        for (int y = -places; y <= places; y += SPL_DISC_SIDE_STEP) {
            const spl_disc disc =
                spl_disc_about(body, spl_scale((spl_vec){x, y}, body->reach / places));
            const double merit = disc.radius - spl_norm(disc.offset) / SPL_DISC_PRECISION;
            if (merit > best) {
                best = merit;
                widest = disc;
            }
        }
    }
    return widest.radius >= 0 ? widest : (spl_disc){spl_vec_of(body->outline[0]), 0};
}
