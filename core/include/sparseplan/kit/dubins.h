/* The curves of the Dubins car, which drives only forward: its six words. */
#ifndef SPARSEPLAN_KIT_DUBINS_H
#define SPARSEPLAN_KIT_DUBINS_H

#include <sparseplan/kit/curve.h>

/* A word for each pair of circles, with one segment in its middle. */
typedef struct spl_kit_dubins_words {
    double middle[SPL_KIT_CIRCLES]; /* negative if the word does not fit */
    double way[2][SPL_KIT_CIRCLES]; /* along which the middle carries the circle's centre */
    double arcs[2][SPL_KIT_CIRCLES];
} spl_kit_dubins_words;

SPL_KIT_HOT void spl_kit_dubins_arcs(const spl_kit_circles *circles, spl_kit_dubins_words *w,
                                     size_t pair, double turn) {
    const double along = w->way[0][pair] * circles->x[pair] + w->way[1][pair] * circles->y[pair];
    const double aside = w->way[0][pair] * circles->y[pair] - w->way[1][pair] * circles->x[pair];
    double arcs[2];
    spl_kit_curves_end_arcs(pair, spl_kit_bearing(aside, along), circles->heading[pair] - turn,
                            arcs);
    w->arcs[0][pair] = arcs[0];
    w->arcs[1][pair] = arcs[1];
}

/* Has the end arcs driven forward, and gives the word's length. */
static inline double spl_kit_dubins_forward(const spl_kit_curves *curves,
                                            const spl_kit_dubins_words *w, size_t pair,
                                            double arcs[2]) {
    arcs[0] = w->arcs[0][pair];
    arcs[1] = w->arcs[1][pair];
    if (spl_kit_min(fabs(arcs[0]), fabs(arcs[1])) <= curves->circles.angle_tolerance[pair]) {
        spl_kit_curves_drop_tiny_arc(curves, pair, arcs);
    }
    arcs[0] += SPL_KIT_TAU * (arcs[0] < 0);
    arcs[1] += SPL_KIT_TAU * (arcs[1] < 0);
    return w->middle[pair] < 0 ? INFINITY : arcs[0] + w->middle[pair] + arcs[1];
}

/* LSL and LSR. The shortest go first, and rule out the rest. */
static inline void spl_kit_dubins_tangents(spl_kit_curves *curves) {
    spl_kit_dubins_words w;
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i += 2) {
        w.middle[i] = curves->circles.distance[i];
        w.way[0][i] = 1;
        w.way[1][i] = 0;
        w.way[0][i + 1] = w.middle[i + 1] = spl_kit_curves_crossing(curves, i + 1);
        w.way[1][i + 1] = -2;
    }
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        spl_kit_dubins_arcs(&curves->circles, &w, i, 0);
    }
    double arcs[SPL_KIT_CIRCLES][2];
    double lengths[SPL_KIT_CIRCLES];
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        lengths[i] = spl_kit_dubins_forward(curves, &w, i, arcs[i]);
    }
    for (;;) {
        const size_t left = lengths[1] < lengths[0];
        const size_t right = 2U + (lengths[3] < lengths[2]);
        const size_t best = lengths[right] < lengths[left] ? right : left;
        if (!(lengths[best] < curves->limit)) {
            return;
        }
        const spl_kit_middle middle = {1, {SPL_KIT_STRAIGHT}, {w.middle[best]}};
        spl_kit_curves_keep(curves, best, &middle, arcs[best], 1);
        lengths[best] = INFINITY;
    }
}

/* LRL, which is locally shortest only if its middle arc is over half a turn. */
static inline void spl_kit_dubins_three_arcs(spl_kit_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    if (distance > 4 || distance <= curves->tolerance || curves->limit <= SPL_KIT_PI) {
        return;
    }
    const double sine = distance / 4;
    const double cosine = sqrt((1 - sine) * (1 + sine));
    spl_kit_dubins_words w;
    w.middle[pair] = SPL_KIT_TAU - 2 * spl_kit_bearing(sine, cosine);
    w.way[0][pair] = -cosine;
    w.way[1][pair] = -sine;
    spl_kit_dubins_arcs(&curves->circles, &w, pair, -w.middle[pair]);
    double arcs[2];
    if (spl_kit_dubins_forward(curves, &w, pair, arcs) < curves->limit) {
        const spl_kit_middle middle = {1, {SPL_KIT_RIGHT}, {w.middle[pair]}};
        spl_kit_curves_keep(curves, pair, &middle, arcs, 1);
    }
}

/* For motions(): the curves between two poses, shortest first. Each costs its length. */
static inline size_t spl_kit_dubins(double radius, const double *from, const double *to,
                                    spl_motion *motions, size_t capacity) {
    spl_kit_curves curves;
    spl_kit_curves_begin(&curves, radius, from, to, motions, capacity);
    spl_kit_dubins_tangents(&curves);
    spl_kit_dubins_three_arcs(&curves, 0);
    spl_kit_dubins_three_arcs(&curves, 2);
    return curves.count;
}

#endif
