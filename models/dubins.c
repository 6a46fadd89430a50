/* The Dubins car, which drives only forward: its six words. */
#include "models/car/curve.h"

static double forward(double arc) { return arc < 0 ? arc + SPL_TAU : arc; }

/* Offers the word whose one middle stretch carries the circle's centre along `way`. */
static void offer(spl_curves *curves, const spl_circles *circles, int steering, double length,
                  spl_vec way) {
    if (length >= curves->limit) {
        return;
    }
    const double first = atan2(spl_cross(way, circles->apart), spl_dot(way, circles->apart));
    double arcs[2];
    spl_curves_end_arcs(curves, circles, first, circles->heading - steering * length, arcs);
    arcs[0] = forward(arcs[0]);
    arcs[1] = forward(arcs[1]);
    if (length + arcs[0] + arcs[1] < curves->limit) {
        spl_curves_keep(curves, circles, &(spl_middle){1, {steering}, {length}}, arcs, 1);
    }
}

/* LSL and LSR. */
static void offer_tangent(spl_curves *curves, const spl_circles *circles) {
    if (circles->last == SPL_LEFT) {
        offer(curves, circles, SPL_STRAIGHT, circles->distance, (spl_vec){1, 0});
        return;
    }
    const double length = spl_curves_crossing(curves, circles);
    if (length >= 0) {
        offer(curves, circles, SPL_STRAIGHT, length, (spl_vec){length, -2});
    }
}

/* LRL, which is locally shortest only if its middle arc is over half a turn. */
static void offer_three_arcs(spl_curves *curves, const spl_circles *circles) {
    if (circles->last == SPL_LEFT && circles->distance > curves->tolerance &&
        circles->distance <= 4 && curves->limit > SPL_PI) {
        const double sine = circles->distance / 4;
        const double cosine = sqrt((1 - sine) * (1 + sine));
        offer(curves, circles, SPL_RIGHT, SPL_TAU - 2 * atan2(sine, cosine),
              (spl_vec){-cosine, -sine});
    }
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    spl_curves curves;
    spl_curves_begin(&curves, self, from, to, found, capacity);
    for (size_t i = 0; i < 4; i++) {
        offer_tangent(&curves, &curves.circles[i]);
    }
    for (size_t i = 0; i < 4; i++) {
        offer_three_arcs(&curves, &curves.circles[i]);
    }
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
