/* The Reeds-Shepp car, which also reverses: its 48 words.
 *
 * Twelve are stated here, with + for forward, - for reverse and q for a quarter turn. The rest are
 * their mirror images, and those driven the other way. If the gears have a price, see car/geared.h.
 */
#include "models/car/geared.h"

#define QUARTER (SPL_PI / 2)

/* The directions in which the end arcs are driven. A middle arc between two that are both in
 * reverse has no cusp, and is no shortest way. */
typedef enum ends { BOTH_FORWARD, FORWARD_THEN_BACK, BACK_THEN_FORWARD, NOT_BOTH_BACK } ends;

/* By how much the end arcs are in their directions; negative if they are not. */
static inline double agreement(ends wanted, const double arcs[2]) {
    if (wanted == NOT_BOTH_BACK) {
        return spl_max(arcs[0], arcs[1]);
    }
    return spl_min(wanted == BACK_THEN_FORWARD ? -arcs[0] : arcs[0],
                   wanted == FORWARD_THEN_BACK ? -arcs[1] : arcs[1]);
}

/* A pair of circles, with what its words share. */
typedef struct circle_pair {
    spl_curves *curves;
    size_t index;
    double distance;
    double bearing;  /* from centre to centre */
    double crossing; /* the length of the tangent that crosses between them, */
    double slope;    /* and its angle to the bearing */
} circle_pair;

/* What a word's middle does. */
typedef struct effect {
    double length;
    double turn;
    double way; /* the angle, from the heading at which it begins, to the far circle's centre */
} effect;

/* Tries a word in both gears. Few get past the first test, which is all that has to be quick. */
__attribute__((always_inline)) static inline void try_word(const circle_pair *p, ends wanted,
                                                           effect e, spl_middle middle) {
    const double heading = p->curves->circles.heading[p->index];
    const double angle_tolerance = p->curves->circles.angle_tolerance[p->index];
    for (int gear = 1; gear >= -1; gear -= 2) {
        const double bearing = gear > 0 ? p->bearing : SPL_PI - p->bearing;
        double arcs[2];
        spl_curves_end_arcs(p->index, bearing - e.way, gear * heading - e.turn, arcs);
        const double saving = p->curves->limit - (e.length + fabs(arcs[0]) + fabs(arcs[1]));
        if (spl_min(agreement(wanted, arcs), saving) >
            -2 * angle_tolerance - p->curves->tolerance) {
            spl_curves_drop_tiny_arc(p->curves, p->index, arcs);
            if (agreement(wanted, arcs) >= 0) {
                spl_curves_keep(p->curves, p->index, &middle, arcs, gear);
            }
        }
    }
}

/* L+ S+ L+, and L+ S+ R+. */
static void try_tangent(const circle_pair *p) {
    const bool same_side = spl_circles_last[p->index] == SPL_LEFT;
    const double length = same_side ? p->distance : p->crossing;
    if (length >= 0) {
        try_word(p, BOTH_FORWARD, (effect){length, 0, same_side ? 0 : -p->slope},
                 (spl_middle){1, {SPL_STRAIGHT}, {length}});
    }
}

static bool fits(const circle_pair *p, double straight, double arcs) {
    return spl_min(straight + p->curves->tolerance, p->curves->limit - straight - arcs) >= 0;
}

/* The words with a cusp that end as they begin, to the left. */
static void try_same_side(const circle_pair *p) {
    if (p->distance <= 4) { /* L+ R- L+, L+ R- L- and L- R- L+ */
        const double sine = p->distance / 4;
        const double arc = 2 * spl_bearing(sine, sqrt((1 - sine) * (1 + sine)));
        try_word(p, NOT_BOTH_BACK, (effect){arc, arc, SPL_PI + arc / 2},
                 (spl_middle){1, {SPL_RIGHT}, {-arc}});
    }
    const double straight = p->crossing - 2;
    if (fits(p, straight, QUARTER)) { /* L+ Rq- S- L- and L- S- Rq- L+ */
        try_word(p, FORWARD_THEN_BACK, (effect){straight + QUARTER, QUARTER, -QUARTER - p->slope},
                 (spl_middle){2, {SPL_RIGHT, SPL_STRAIGHT}, {-QUARTER, -straight}});
        try_word(p, BACK_THEN_FORWARD, (effect){straight + QUARTER, QUARTER, SPL_PI + p->slope},
                 (spl_middle){2, {SPL_STRAIGHT, SPL_RIGHT}, {-straight, -QUARTER}});
    }
}

/* The words with a cusp and a straight that end to the right. */
static void try_crossing(const circle_pair *p) {
    const double gap = p->distance - 2;
    if (fits(p, gap, QUARTER)) { /* L+ Rq- S- R- and L- S- Lq- R+ */
        try_word(p, FORWARD_THEN_BACK, (effect){gap + QUARTER, QUARTER, -QUARTER},
                 (spl_middle){2, {SPL_RIGHT, SPL_STRAIGHT}, {-QUARTER, -gap}});
        try_word(p, BACK_THEN_FORWARD, (effect){gap + QUARTER, -QUARTER, SPL_PI},
                 (spl_middle){2, {SPL_STRAIGHT, SPL_LEFT}, {-gap, -QUARTER}});
    }
    const double straight = p->crossing - 4;
    if (fits(p, straight, SPL_PI)) { /* L+ Rq- S- Lq- R+ */
        try_word(
            p, BOTH_FORWARD, (effect){straight + SPL_PI, 0, -QUARTER - p->slope},
            (spl_middle){3, {SPL_RIGHT, SPL_STRAIGHT, SPL_LEFT}, {-QUARTER, -straight, -QUARTER}});
    }
}

/* The words that end to the right, with two equal arcs in the middle. */
static void try_four_arcs(const circle_pair *p) {
    const double cosine = spl_curves_twin_cosine(p->curves, p->index);
    if (cosine < 0) {
        return;
    }
    const double sine = sqrt((1 - cosine) * (1 + cosine));
    const double arc = spl_bearing(sine, cosine);
    if (p->distance <= 2) { /* L+ R+ L- R- */
        try_word(p, FORWARD_THEN_BACK, (effect){2 * arc, -2 * arc, -QUARTER - arc},
                 (spl_middle){2, {SPL_RIGHT, SPL_LEFT}, {arc, -arc}});
    } else { /* L+ R- L- R+ */
        try_word(p, BOTH_FORWARD, (effect){2 * arc, 0, spl_bearing(cosine - 2, -sine)},
                 (spl_middle){2, {SPL_RIGHT, SPL_LEFT}, {-arc, -arc}});
    }
}

static void search_shortest(spl_curves *curves) {
    const spl_circles *circles = &curves->circles;
    double crossings[SPL_CIRCLES];
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        crossings[i] = spl_curves_crossing(curves, i);
    }
    double bearings[SPL_CIRCLES];
    double slopes[SPL_CIRCLES];
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        bearings[i] = spl_bearing(circles->y[i], circles->x[i]);
        slopes[i] = QUARTER - spl_bearing(crossings[i], 2);
    }
    circle_pair pairs[SPL_CIRCLES];
    const size_t nearest = spl_curves_nearest_pair(curves);
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        pairs[i] =
            (circle_pair){curves, i, circles->distance[i], bearings[i], crossings[i], slopes[i]};
    }
    /* The likeliest words go first, so that they rule out the most. */
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        try_tangent(&pairs[i ^ nearest]);
    }
    for (size_t i = 0; i < SPL_CIRCLES; i += 2) {
        try_same_side(&pairs[i]);
        try_crossing(&pairs[i + 1]);
        try_four_arcs(&pairs[i + 1]);
    }
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    spl_curves curves;
    spl_curves_begin(&curves, self, from, to, found, capacity);
    if (spl_gears_are_priced(&curves.car->gears)) {
        spl_geared_search(self, &curves);
    } else {
        search_shortest(&curves);
    }
    return curves.count;
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    spl_geared_car geared;
    if (!spl_car_read(&geared.car, host, params, true)) {
        return false;
    }
    spl_geared_prepare(&geared);
    return spl_kit_create(host, &geared, sizeof geared, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = SPL_CAR_MODEL(
        "reeds_shepp", "a car that drives forward and in reverse", SPL_CAR_PARAMS, create, motions);
    return &model.plugin;
}
