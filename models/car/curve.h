/* A car's curves. Every word leaves on one of the start's two turning circles and arrives on one of
 * the goal's. Its middle depends only on how far apart those are, and its two end arcs follow.
 *
 * Lengths are in turning radii, and the start is at the origin, facing +x. Words are stated as
 * beginning to the left; those that begin to the right are found in the mirror image.
 */
#ifndef SPL_MODELS_CURVE_H
#define SPL_MODELS_CURVE_H

#include "models/car/angle.h"
#include "models/car/car.h"

/* A motion's data holds up to this many lengths, negative in reverse, with 0 for the rest. */
#define SPL_CURVE_SEGMENTS 5

/* Its whole length follows them, in the config's unit. */
static inline double spl_curve_length(const spl_motion *motion) {
    return motion->data[SPL_CURVE_SEGMENTS];
}

enum { SPL_RIGHT = -1, SPL_STRAIGHT = 0, SPL_LEFT = 1 };

/* A motion's word has two bits for the steering of each segment. */
static inline int spl_curve_steering(const spl_motion *motion, size_t segment) {
    return (int)(motion->word >> (2 * segment) & 3) - 1;
}

/* The pairs of a circle of the start's and one of the goal's: LL, LR, RR and RL. Each number has an
 * array, so that the compiler can work on several pairs at once. */
#define SPL_CIRCLES 4

/* -1 if the pair's words truly begin to the right; and the steering on the goal's circle. */
static const double spl_circles_mirror[SPL_CIRCLES] = {1, 1, -1, -1};
static const double spl_circles_last[SPL_CIRCLES] = {SPL_LEFT, SPL_RIGHT, SPL_LEFT, SPL_RIGHT};

typedef struct spl_circles {
    double x[SPL_CIRCLES]; /* from centre to centre */
    double y[SPL_CIRCLES];
    double distance[SPL_CIRCLES];
    double heading[SPL_CIRCLES];         /* of the goal */
    double angle_tolerance[SPL_CIRCLES]; /* `tolerance`, as a turn of the middle */
} spl_circles;

/* The search for the cheapest few curves between two poses. */
typedef struct spl_curves {
    spl_circles circles;
    const spl_car *car;
    double tolerance; /* by how much a curve may miss the goal */
    spl_motion *motions;
    size_t count;
    size_t capacity;
    double limit; /* a curve that costs this many turning radii is not wanted */
} spl_curves;

/* What lies between a word's end arcs. */
typedef struct spl_middle {
    size_t count;
    int steering[SPL_CURVE_SEGMENTS - 2];
    double lengths[SPL_CURVE_SEGMENTS - 2];
} spl_middle;

void spl_curves_begin(spl_curves *curves, const spl_car *car, const double *from, const double *to,
                      spl_motion *motions, size_t capacity);

/* The end arcs, each within half a turn either way, of a word whose middle begins at the heading
 * `first` and leaves `both` to be turned by the two. */
static inline void spl_curves_end_arcs(size_t pair, double first, double both, double arcs[2]) {
    arcs[0] = spl_wrap(first);
    arcs[1] = spl_wrap(both - first) * spl_circles_last[pair];
}

/* Makes 0 of an end arc that is only rounding, and gives its turn to the other. */
void spl_curves_drop_tiny_arc(const spl_curves *curves, size_t pair, double arcs[2]);

/* Keeps a curve, if it is among the cheapest and is new. `gear` is -1 to drive it all the other
 * way. */
void spl_curves_keep(spl_curves *curves, size_t pair, const spl_middle *middle,
                     const double arcs[2], double gear);

/* The length of the tangent that crosses between the circles; negative if they overlap. */
static inline double spl_curves_crossing(const spl_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    const double gap = distance - 2;
    if (gap <= curves->tolerance) {
        return gap < -curves->tolerance ? -1 : 0;
    }
    return sqrt(gap * (distance + 2));
}

/* The pair whose circles are nearest, and whose words are the likeliest. */
static inline size_t spl_curves_nearest_pair(const spl_curves *curves) {
    const double *distances = curves->circles.distance;
    size_t nearest = 0;
    for (size_t pair = 1; pair < SPL_CIRCLES; pair++) {
        nearest = distances[pair] < distances[nearest] ? pair : nearest;
    }
    return nearest;
}

/* The cosine of each of two equal arcs that lead from one circle to the other, which turns the
 * other way; -1 or less if there are none. A cusp parts them if the circles overlap. */
static inline double spl_curves_twin_cosine(const spl_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    if (fabs(distance - 2) <= curves->tolerance) {
        return -1;
    }
    return distance <= 2 ? (2 + distance) / 4 : (20 - distance * distance) / 16;
}

#endif
