/* The Reeds-Shepp car, which also reverses: its 48 words.
 *
 * Twelve are stated here, with + for forward, - for reverse and q for a quarter turn. The rest are
 * their mirror images, and those driven the other way.
 */
#include "models/car/curve.h"

#define QUARTER (SPL_PI / 2)

/* A pair of circles, with what its words share. */
typedef struct pair {
    spl_curves *curves;
    const spl_circles *circles;
    double bearing; /* from centre to centre */
} pair;

/* The ways in which the two end arcs may be driven. */
enum { BOTH_FORWARD = 1, FORWARD_THEN_BACK = 2, BACK_THEN_FORWARD = 4 };

static bool allowed(unsigned ways, const double arcs[2]) {
    return ((ways & BOTH_FORWARD) && arcs[0] >= 0 && arcs[1] >= 0) ||
           ((ways & FORWARD_THEN_BACK) && arcs[0] >= 0 && arcs[1] <= 0) ||
           ((ways & BACK_THEN_FORWARD) && arcs[0] <= 0 && arcs[1] >= 0);
}

/* Offers a word in both gears. Its middle turns the car by `turn`, and carries the circle's centre
 * toward the angle `way` from the heading at which it begins. */
static inline void offer(const pair *p, const spl_middle *middle, double turn, double way,
                         unsigned ways) {
    for (int gear = 1; gear >= -1; gear -= 2) {
        const double bearing = gear > 0 ? p->bearing : SPL_PI - p->bearing;
        double arcs[2];
        spl_curves_end_arcs(p->curves, p->circles, bearing - way, gear * p->circles->heading - turn,
                            arcs);
        if (allowed(ways, arcs)) {
            spl_curves_keep(p->curves, p->circles, middle, arcs, gear);
        }
    }
}

/* Whether a word with so long a middle could be wanted. */
static bool wanted(const pair *p, double length) { return length < p->curves->limit; }

static bool fits(const pair *p, double straight, double arcs) {
    return straight >= -p->curves->tolerance && wanted(p, straight + arcs);
}

/* The words that end as they begin, to the left. */
static void offer_alike(const pair *p) {
    const double distance = p->circles->distance;
    if (wanted(p, distance)) { /* L+ S+ L+ */
        offer(p, &(spl_middle){1, {SPL_STRAIGHT}, {distance}}, 0, 0, BOTH_FORWARD);
    }
    if (distance <= 4 && wanted(p, distance / 2)) { /* L+ R- L+, L+ R- L- and L- R- L+ */
        const double arc = 2 * asin(distance / 4);
        offer(p, &(spl_middle){1, {SPL_RIGHT}, {-arc}}, arc, SPL_PI + arc / 2,
              BOTH_FORWARD | FORWARD_THEN_BACK | BACK_THEN_FORWARD);
    }
    const double crossing = spl_curves_crossing(p->curves, p->circles);
    const double straight = crossing - 2;
    if (fits(p, straight, QUARTER)) { /* L+ Rq- S- L- and L- S- Rq- L+ */
        const double slope = atan2(2, crossing);
        offer(p, &(spl_middle){2, {SPL_RIGHT, SPL_STRAIGHT}, {-QUARTER, -straight}}, QUARTER,
              -QUARTER - slope, FORWARD_THEN_BACK);
        offer(p, &(spl_middle){2, {SPL_STRAIGHT, SPL_RIGHT}, {-straight, -QUARTER}}, QUARTER,
              SPL_PI + slope, BACK_THEN_FORWARD);
    }
}

/* The words that end to the right, with a straight. */
static void offer_crossing(const pair *p) {
    const double crossing = spl_curves_crossing(p->curves, p->circles);
    if (crossing < 0) {
        return;
    }
    const double slope = atan2(2, crossing);
    if (wanted(p, crossing)) { /* L+ S+ R+ */
        offer(p, &(spl_middle){1, {SPL_STRAIGHT}, {crossing}}, 0, -slope, BOTH_FORWARD);
    }
    const double gap = p->circles->distance - 2;
    if (fits(p, gap, QUARTER)) { /* L+ Rq- S- R- and L- S- Lq- R+ */
        offer(p, &(spl_middle){2, {SPL_RIGHT, SPL_STRAIGHT}, {-QUARTER, -gap}}, QUARTER, -QUARTER,
              FORWARD_THEN_BACK);
        offer(p, &(spl_middle){2, {SPL_STRAIGHT, SPL_LEFT}, {-gap, -QUARTER}}, -QUARTER, SPL_PI,
              BACK_THEN_FORWARD);
    }
    if (fits(p, crossing - 4, SPL_PI)) { /* L+ Rq- S- Lq- R+ */
        const spl_middle middle = {
            3, {SPL_RIGHT, SPL_STRAIGHT, SPL_LEFT}, {-QUARTER, 4 - crossing, -QUARTER}};
        offer(p, &middle, 0, -QUARTER - slope, BOTH_FORWARD);
    }
}

/* The words that end to the right, with two equal arcs in the middle. */
static void offer_four_arcs(const pair *p) {
    const double distance = p->circles->distance;
    const bool overlap = distance <= 2;
    const double cosine = overlap ? (2 + distance) / 4 : (20 - distance * distance) / 16;
    if (cosine < 0 || fabs(distance - 2) <= p->curves->tolerance) {
        return;
    }
    const double sine = sqrt((1 - cosine) * (1 + cosine));
    if (!wanted(p, 2 * sine)) {
        return;
    }
    const double arc = atan2(sine, cosine);
    if (overlap) { /* L+ R+ L- R- */
        offer(p, &(spl_middle){2, {SPL_RIGHT, SPL_LEFT}, {arc, -arc}}, -2 * arc, -QUARTER - arc,
              FORWARD_THEN_BACK);
    } else { /* L+ R- L- R+ */
        offer(p, &(spl_middle){2, {SPL_RIGHT, SPL_LEFT}, {-arc, -arc}}, 0, atan2(cosine - 2, -sine),
              BOTH_FORWARD);
    }
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    spl_curves curves;
    spl_curves_begin(&curves, self, from, to, found, capacity);
    for (size_t i = 0; i < 4; i++) {
        const spl_circles *circles = &curves.circles[i];
        const pair p = {&curves, circles, atan2(circles->apart.y, circles->apart.x)};
        if (circles->last == SPL_LEFT) {
            offer_alike(&p);
        } else {
            offer_crossing(&p);
            offer_four_arcs(&p);
        }
    }
    return curves.count;
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    return spl_car_create(host, params, true, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model =
        SPL_CAR_MODEL("reeds_shepp", "a car that drives forward and in reverse", create, motions);
    return &model.plugin;
}
