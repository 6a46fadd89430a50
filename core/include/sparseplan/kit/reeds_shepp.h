/* The curves of the Reeds-Shepp car, which also reverses: its 48 words.
 *
 * Twelve are stated here, with + for forward, - for reverse and q for a quarter turn. The rest are
 * their mirror images, and those driven the other way. */
#ifndef SPARSEPLAN_KIT_REEDS_SHEPP_H
#define SPARSEPLAN_KIT_REEDS_SHEPP_H

#include <sparseplan/kit/curve.h>

#define SPL_KIT_QUARTER (SPL_KIT_PI / 2)

/* The directions in which the end arcs are driven. A middle arc between two that are both in
 * reverse has no cusp, and is no shortest way. */
typedef enum spl_kit_rs_ends {
    SPL_KIT_BOTH_FORWARD,
    SPL_KIT_FORWARD_THEN_BACK,
    SPL_KIT_BACK_THEN_FORWARD,
    SPL_KIT_NOT_BOTH_BACK
} spl_kit_rs_ends;

/* By how much the end arcs are in their directions; negative if they are not. */
static inline double spl_kit_rs_agreement(spl_kit_rs_ends wanted, const double arcs[2]) {
    if (wanted == SPL_KIT_NOT_BOTH_BACK) {
        return spl_kit_max(arcs[0], arcs[1]);
    }
    return spl_kit_min(wanted == SPL_KIT_BACK_THEN_FORWARD ? -arcs[0] : arcs[0],
                       wanted == SPL_KIT_FORWARD_THEN_BACK ? -arcs[1] : arcs[1]);
}

/* A pair of circles, with what its words share. */
typedef struct spl_kit_rs_pair {
    spl_kit_curves *curves;
    size_t index;
    double distance;
    double bearing;  /* from centre to centre */
    double crossing; /* the length of the tangent that crosses between them, */
    double slope;    /* and its angle to the bearing */
} spl_kit_rs_pair;

/* A word, and what its middle does. */
typedef struct spl_kit_rs_word {
    spl_kit_rs_ends wanted;
    double length;
    double turn;
    double way; /* the angle, from the heading at which it begins, to the far circle's centre */
    spl_kit_middle middle;
} spl_kit_rs_word;

/* Tries a word in both gears. Few get past the first test, which is all that has to be quick. */
SPL_KIT_HOT void spl_kit_rs_try(const spl_kit_rs_pair *p, spl_kit_rs_word word) {
    const double heading = p->curves->circles.heading[p->index];
    const double angle_tolerance = p->curves->circles.angle_tolerance[p->index];
    for (int gear = 1; gear >= -1; gear -= 2) {
        const double bearing = gear > 0 ? p->bearing : SPL_KIT_PI - p->bearing;
        double arcs[2];
        spl_kit_curves_end_arcs(p->index, bearing - word.way, gear * heading - word.turn, arcs);
        const double saving = p->curves->limit - (word.length + fabs(arcs[0]) + fabs(arcs[1]));
        if (spl_kit_min(spl_kit_rs_agreement(word.wanted, arcs), saving) >
            -2 * angle_tolerance - p->curves->tolerance) {
            spl_kit_curves_drop_tiny_arc(p->curves, p->index, arcs);
            if (spl_kit_rs_agreement(word.wanted, arcs) >= 0) {
                spl_kit_curves_keep(p->curves, p->index, &word.middle, arcs, gear);
            }
        }
    }
}

/* L+ S+ L+, and L+ S+ R+. */
static inline void spl_kit_rs_tangent(const spl_kit_rs_pair *p) {
    const bool same_side = spl_kit_circles_last[p->index] == SPL_KIT_LEFT;
    const double length = same_side ? p->distance : p->crossing;
    if (length >= 0) {
        const spl_kit_rs_word word = {SPL_KIT_BOTH_FORWARD,
                                      length,
                                      0,
                                      same_side ? 0 : -p->slope,
                                      {1, {SPL_KIT_STRAIGHT}, {length}}};
        spl_kit_rs_try(p, word);
    }
}

static inline bool spl_kit_rs_fits(const spl_kit_rs_pair *p, double straight, double arcs) {
    return spl_kit_min(straight + p->curves->tolerance, p->curves->limit - straight - arcs) >= 0;
}

/* The words with a cusp that end as they begin, to the left. */
static inline void spl_kit_rs_same_side(const spl_kit_rs_pair *p) {
    if (p->distance <= 4) { /* L+ R- L+, L+ R- L- and L- R- L+ */
        const double sine = p->distance / 4;
        const double arc = 2 * spl_kit_bearing(sine, sqrt((1 - sine) * (1 + sine)));
        const spl_kit_rs_word word = {
            SPL_KIT_NOT_BOTH_BACK, arc, arc, SPL_KIT_PI + arc / 2, {1, {SPL_KIT_RIGHT}, {-arc}}};
        spl_kit_rs_try(p, word);
    }
    const double straight = p->crossing - 2;
    if (spl_kit_rs_fits(p, straight, SPL_KIT_QUARTER)) { /* L+ Rq- S- L- and L- S- Rq- L+ */
        const spl_kit_rs_word cusp_first = {
            SPL_KIT_FORWARD_THEN_BACK,
            straight + SPL_KIT_QUARTER,
            SPL_KIT_QUARTER,
            -SPL_KIT_QUARTER - p->slope,
            {2, {SPL_KIT_RIGHT, SPL_KIT_STRAIGHT}, {-SPL_KIT_QUARTER, -straight}}};
        spl_kit_rs_try(p, cusp_first);
        const spl_kit_rs_word cusp_last = {
            SPL_KIT_BACK_THEN_FORWARD,
            straight + SPL_KIT_QUARTER,
            SPL_KIT_QUARTER,
            SPL_KIT_PI + p->slope,
            {2, {SPL_KIT_STRAIGHT, SPL_KIT_RIGHT}, {-straight, -SPL_KIT_QUARTER}}};
        spl_kit_rs_try(p, cusp_last);
    }
}

/* The words with a cusp and a straight that end to the right. */
static inline void spl_kit_rs_crossing(const spl_kit_rs_pair *p) {
    const double gap = p->distance - 2;
    if (spl_kit_rs_fits(p, gap, SPL_KIT_QUARTER)) { /* L+ Rq- S- R- and L- S- Lq- R+ */
        const spl_kit_rs_word cusp_first = {
            SPL_KIT_FORWARD_THEN_BACK,
            gap + SPL_KIT_QUARTER,
            SPL_KIT_QUARTER,
            -SPL_KIT_QUARTER,
            {2, {SPL_KIT_RIGHT, SPL_KIT_STRAIGHT}, {-SPL_KIT_QUARTER, -gap}}};
        spl_kit_rs_try(p, cusp_first);
        const spl_kit_rs_word cusp_last = {
            SPL_KIT_BACK_THEN_FORWARD,
            gap + SPL_KIT_QUARTER,
            -SPL_KIT_QUARTER,
            SPL_KIT_PI,
            {2, {SPL_KIT_STRAIGHT, SPL_KIT_LEFT}, {-gap, -SPL_KIT_QUARTER}}};
        spl_kit_rs_try(p, cusp_last);
    }
    const double straight = p->crossing - 4;
    if (spl_kit_rs_fits(p, straight, SPL_KIT_PI)) { /* L+ Rq- S- Lq- R+ */
        const spl_kit_rs_word word = {SPL_KIT_BOTH_FORWARD,
                                      straight + SPL_KIT_PI,
                                      0,
                                      -SPL_KIT_QUARTER - p->slope,
                                      {3,
                                       {SPL_KIT_RIGHT, SPL_KIT_STRAIGHT, SPL_KIT_LEFT},
                                       {-SPL_KIT_QUARTER, -straight, -SPL_KIT_QUARTER}}};
        spl_kit_rs_try(p, word);
    }
}

/* The words that end to the right, with two equal arcs in the middle. */
static inline void spl_kit_rs_four_arcs(const spl_kit_rs_pair *p) {
    const double cosine = spl_kit_curves_twin_cosine(p->curves, p->index);
    if (cosine < 0) {
        return;
    }
    const double sine = sqrt((1 - cosine) * (1 + cosine));
    const double arc = spl_kit_bearing(sine, cosine);
    if (p->distance <= 2) { /* L+ R+ L- R- */
        const spl_kit_rs_word word = {SPL_KIT_FORWARD_THEN_BACK,
                                      2 * arc,
                                      -2 * arc,
                                      -SPL_KIT_QUARTER - arc,
                                      {2, {SPL_KIT_RIGHT, SPL_KIT_LEFT}, {arc, -arc}}};
        spl_kit_rs_try(p, word);
    } else { /* L+ R- L- R+ */
        const spl_kit_rs_word word = {SPL_KIT_BOTH_FORWARD,
                                      2 * arc,
                                      0,
                                      spl_kit_bearing(cosine - 2, -sine),
                                      {2, {SPL_KIT_RIGHT, SPL_KIT_LEFT}, {-arc, -arc}}};
        spl_kit_rs_try(p, word);
    }
}

static inline void spl_kit_rs_search(spl_kit_curves *curves) {
    const spl_kit_circles *circles = &curves->circles;
    double crossings[SPL_KIT_CIRCLES];
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        crossings[i] = spl_kit_curves_crossing(curves, i);
    }
    double bearings[SPL_KIT_CIRCLES];
    double slopes[SPL_KIT_CIRCLES];
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        bearings[i] = spl_kit_bearing(circles->y[i], circles->x[i]);
        slopes[i] = SPL_KIT_QUARTER - spl_kit_bearing(crossings[i], 2);
    }
    spl_kit_rs_pair pairs[SPL_KIT_CIRCLES];
    const size_t nearest = spl_kit_curves_nearest_pair(curves);
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        const spl_kit_rs_pair pair = {curves,       i,        circles->distance[i], bearings[i],
                                      crossings[i], slopes[i]};
        pairs[i] = pair;
    }
    /* The likeliest words go first, so that they rule out the most. */
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        spl_kit_rs_tangent(&pairs[i ^ nearest]);
    }
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i += 2) {
        spl_kit_rs_same_side(&pairs[i]);
        spl_kit_rs_crossing(&pairs[i + 1]);
        spl_kit_rs_four_arcs(&pairs[i + 1]);
    }
}

/* For motions(): the curves between two poses, shortest first. Each costs its length. */
static inline size_t spl_kit_reeds_shepp(double radius, const double *from, const double *to,
                                         spl_motion *motions, size_t capacity) {
    spl_kit_curves curves;
    spl_kit_curves_begin(&curves, radius, from, to, motions, capacity);
    spl_kit_rs_search(&curves);
    return curves.count;
}

#endif
