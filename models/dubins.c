/* The Dubins car, which drives only forward: its six words. */
#include "models/car/curve.h"

/* A word, with its one middle stretch. */
typedef struct word {
    const spl_circles *circles;
    int steering;
    double middle;
    double arcs[2];
    double length; /* infinite if the word does not fit */
} word;

static double forward(double arc) { return arc + SPL_TAU * (arc < 0); }

/* The word whose middle carries the circle's centre along `way`. */
static inline word word_of(const spl_curves *curves, const spl_circles *circles, int steering,
                           double middle, spl_vec way) {
    word w = {.circles = circles, .steering = steering, .middle = middle};
    const double first = spl_bearing(spl_cross(way, circles->apart), spl_dot(way, circles->apart));
    spl_curves_end_arcs(circles, first, circles->heading - steering * middle, w.arcs);
    if (spl_min(fabs(w.arcs[0]), fabs(w.arcs[1])) <= circles->play) {
        spl_curves_tidy(curves, circles, w.arcs);
    }
    w.arcs[0] = forward(w.arcs[0]);
    w.arcs[1] = forward(w.arcs[1]);
    w.length = middle < 0 ? INFINITY : w.arcs[0] + middle + w.arcs[1];
    return w;
}

static void offer(spl_curves *curves, const word *w) {
    if (w->length < curves->limit) {
        spl_curves_keep(curves, w->circles, &(spl_middle){1, {w->steering}, {w->middle}}, w->arcs,
                        1);
    }
}

/* LSL and LSR. The shortest goes first, which mostly rules out the rest. */
static void offer_tangents(spl_curves *curves) {
    word words[4];
    for (size_t i = 0; i < 4; i += 2) {
        const spl_circles *alike = &curves->circles[i];
        const double crossing = spl_curves_crossing(curves, alike + 1);
        words[i] = word_of(curves, alike, SPL_STRAIGHT, alike->distance, (spl_vec){1, 0});
        words[i + 1] = word_of(curves, alike + 1, SPL_STRAIGHT, crossing, (spl_vec){crossing, -2});
    }
    size_t shortest = 0;
    for (size_t i = 1; i < 4; i++) {
        shortest = words[i].length < words[shortest].length ? i : shortest;
    }
    for (size_t i = 0; i < 4; i++) {
        offer(curves, &words[i ^ shortest]);
    }
}

/* LRL, which is locally shortest only if its middle arc is over half a turn. */
static void offer_three_arcs(spl_curves *curves, const spl_circles *circles) {
    if (circles->distance <= 4 && circles->distance > curves->tolerance && curves->limit > SPL_PI) {
        const double sine = circles->distance / 4;
        const double cosine = sqrt((1 - sine) * (1 + sine));
        const word w = word_of(curves, circles, SPL_RIGHT, SPL_TAU - 2 * spl_bearing(sine, cosine),
                               (spl_vec){-cosine, -sine});
        offer(curves, &w);
    }
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    spl_curves curves;
    spl_curves_begin(&curves, self, from, to, found, capacity);
    offer_tangents(&curves);
    offer_three_arcs(&curves, &curves.circles[0]);
    offer_three_arcs(&curves, &curves.circles[2]);
    return curves.count;
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    return spl_car_create(host, params, false, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model =
        SPL_CAR_MODEL("dubins", "a car that drives only forward", create, motions);
    return &model.plugin;
}
