/* The Dubins car, which drives only forward: its six words. */
#include "models/car/curve.h"
#include "models/car/wide.h"

/* A word for each pair of circles, with one segment in its middle. */
typedef struct words {
    double middle[SPL_CIRCLES]; /* negative if the word does not fit */
    double way[2][SPL_CIRCLES]; /* along which the middle carries the circle's centre */
    double arcs[2][SPL_CIRCLES];
} words;

__attribute__((always_inline)) static inline void find_arcs(const spl_circles *circles, words *w,
                                                            size_t pair, double turn) {
    const spl_vec way = {w->way[0][pair], w->way[1][pair]};
    const spl_vec apart = {circles->x[pair], circles->y[pair]};
    double arcs[2];
    spl_curves_end_arcs(pair, spl_bearing(spl_cross(way, apart), spl_dot(way, apart)),
                        circles->heading[pair] - turn, arcs);
    w->arcs[0][pair] = arcs[0];
    w->arcs[1][pair] = arcs[1];
}

/* Has the end arcs driven forward, and gives the word's length. */
static inline double drive_forward(const spl_curves *curves, const words *w, size_t pair,
                                   double arcs[2]) {
    arcs[0] = w->arcs[0][pair];
    arcs[1] = w->arcs[1][pair];
    if (spl_min(fabs(arcs[0]), fabs(arcs[1])) <= curves->circles.angle_tolerance[pair]) {
        spl_curves_drop_tiny_arc(curves, pair, arcs);
    }
    arcs[0] += SPL_TAU * (arcs[0] < 0);
    arcs[1] += SPL_TAU * (arcs[1] < 0);
    return w->middle[pair] < 0 ? INFINITY : arcs[0] + w->middle[pair] + arcs[1];
}

/* LSL and LSR. The shortest go first, and rule out the rest. */
static void try_tangents(spl_curves *curves) {
    words w;
    for (size_t i = 0; i < SPL_CIRCLES; i += 2) {
        w.middle[i] = curves->circles.distance[i];
        w.way[0][i] = 1;
        w.way[1][i] = 0;
        w.way[0][i + 1] = w.middle[i + 1] = spl_curves_crossing(curves, i + 1);
        w.way[1][i + 1] = -2;
    }
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        find_arcs(&curves->circles, &w, i, 0);
    }
    double arcs[SPL_CIRCLES][2];
    double lengths[SPL_CIRCLES];
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        lengths[i] = drive_forward(curves, &w, i, arcs[i]);
    }
    for (;;) {
        const size_t left = lengths[1] < lengths[0];
        const size_t right = 2U + (lengths[3] < lengths[2]);
        const size_t best = lengths[right] < lengths[left] ? right : left;
        if (!(lengths[best] < curves->limit)) {
            return;
        }
        spl_curves_keep(curves, best, &(spl_middle){1, {SPL_STRAIGHT}, {w.middle[best]}},
                        arcs[best], 1);
        lengths[best] = INFINITY;
    }
}

SPL_WIDE static void try_tangents_wide(spl_curves *curves) { try_tangents(curves); }

/* LRL, which is locally shortest only if its middle arc is over half a turn. */
static void try_three_arcs(spl_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    if (distance > 4 || distance <= curves->tolerance || curves->limit <= SPL_PI) {
        return;
    }
    const double sine = distance / 4;
    const double cosine = sqrt((1 - sine) * (1 + sine));
    words w;
    w.middle[pair] = SPL_TAU - 2 * spl_bearing(sine, cosine);
    w.way[0][pair] = -cosine;
    w.way[1][pair] = -sine;
    find_arcs(&curves->circles, &w, pair, -w.middle[pair]);
    double arcs[2];
    if (drive_forward(curves, &w, pair, arcs) < curves->limit) {
        spl_curves_keep(curves, pair, &(spl_middle){1, {SPL_RIGHT}, {w.middle[pair]}}, arcs, 1);
    }
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    spl_curves curves;
    spl_curves_begin(&curves, self, from, to, found, capacity);
    (spl_has_wide() ? try_tangents_wide : try_tangents)(&curves);
    try_three_arcs(&curves, 0);
    try_three_arcs(&curves, 2);
    return curves.count;
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    spl_car car;
    return spl_car_read(&car, host, params, false) && spl_kit_create(host, &car, sizeof car, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = SPL_CAR_MODEL("dubins", "a car that drives only forward",
                                                 SPL_FORWARD_CAR_PARAMS, create, motions);
    return &model.plugin;
}
