/* A car's curves. Every word leaves on one of the start's two turning circles and arrives on one of
 * the goal's. Its middle depends only on how far apart those are, and its two end arcs follow.
 *
 * Lengths are in turning radii, and the start is at the origin, facing +x. Words are stated as
 * beginning to the left; those that begin to the right are found in the mirror image.
 */
#ifndef SPARSEPLAN_KIT_CURVE_H
#define SPARSEPLAN_KIT_CURVE_H

#include <sparseplan/kit/angle.h>
#include <sparseplan/kit/motions.h>
#include <sparseplan/kit/track.h>

/* A motion's data holds up to this many lengths, negative in reverse, with 0 for the rest. */
#define SPL_KIT_SEGMENTS 5

/* Its whole length follows them, in the config's unit. */
static inline double spl_kit_curve_length(const spl_motion *motion) {
    return motion->data[SPL_KIT_SEGMENTS];
}

enum { SPL_KIT_RIGHT = -1, SPL_KIT_STRAIGHT = 0, SPL_KIT_LEFT = 1 };

/* A motion's word has two bits for the steering of each segment. */
static inline int spl_kit_curve_steering(const spl_motion *motion, size_t segment) {
    return (int)(motion->word >> (2 * segment) & 3) - 1;
}

/* For pieces(): adds a curve's segments to a track, each with its length as its share. */
static inline void spl_kit_drive_curve(spl_kit_track *track, double radius,
                                       const spl_motion *motion) {
    for (size_t i = 0; i < SPL_KIT_SEGMENTS && motion->data[i] != 0; i++) {
        const double length = radius * motion->data[i];
        spl_kit_drive(track, length, spl_kit_curve_steering(motion, i) * motion->data[i],
                      fabs(length));
    }
}

/* All that follows serves the search for words, and a model need not call it. */

/* The pairs of a circle of the start's and one of the goal's: LL, LR, RR and RL. Each number has an
 * array, so that the compiler can work on several pairs at once. */
#define SPL_KIT_CIRCLES 4

/* -1 if the pair's words truly begin to the right; and the steering on the goal's circle. */
static const double spl_kit_circles_mirror[SPL_KIT_CIRCLES] = {1, 1, -1, -1};
static const double spl_kit_circles_last[SPL_KIT_CIRCLES] = {SPL_KIT_LEFT, SPL_KIT_RIGHT,
                                                             SPL_KIT_LEFT, SPL_KIT_RIGHT};

typedef struct spl_kit_circles {
    double x[SPL_KIT_CIRCLES]; /* from centre to centre */
    double y[SPL_KIT_CIRCLES];
    double distance[SPL_KIT_CIRCLES];
    double heading[SPL_KIT_CIRCLES];         /* of the goal */
    double angle_tolerance[SPL_KIT_CIRCLES]; /* `tolerance`, as a turn of the middle */
} spl_kit_circles;

/* The search for the cheapest few curves between two poses. */
typedef struct spl_kit_curves {
    spl_kit_circles circles;
    double radius;
    /* Optional. What these lengths cost, in turning radii, if it is more than their sum. */
    double (*price)(const void *prices, const double *lengths, size_t count);
    const void *prices;
    double tolerance; /* by how much a curve may miss the goal */
    spl_motion *motions;
    size_t count;
    size_t capacity;
    double limit; /* a curve that costs this many turning radii is not wanted */
} spl_kit_curves;

/* What lies between a word's end arcs. */
typedef struct spl_kit_middle {
    size_t count;
    int steering[SPL_KIT_SEGMENTS - 2];
    double lengths[SPL_KIT_SEGMENTS - 2];
} spl_kit_middle;

/* A curve may miss its goal by 1e-10, in units of length or in turning radii where those are
 * shorter. Rounding adds a share of the coordinates' size, and of the few turning radii that the
 * circles' centres add to them. */
static inline double spl_kit_curves_tolerance(double scale, const double *from, const double *to) {
    const double size = fabs(from[0]) + fabs(from[1]) + fabs(to[0]) + fabs(to[1]);
    return 1e-10 * spl_kit_min(scale, 1) + 4 * DBL_EPSILON * (size * scale + 8);
}

static inline void spl_kit_curves_begin(spl_kit_curves *curves, double radius, const double *from,
                                        const double *to, spl_motion *motions, size_t capacity) {
    const double scale = 1 / radius;
    const double tolerance = spl_kit_curves_tolerance(scale, from, to);
    curves->radius = radius;
    curves->price = NULL;
    curves->tolerance = tolerance;
    curves->motions = motions;
    curves->count = 0;
    curves->capacity = capacity;
    curves->limit = capacity > 0 ? INFINITY : -INFINITY;

    const double angles[2] = {spl_kit_wrap(from[2]), spl_kit_wrap(to[2] - from[2])};
    double cosines[2];
    double sines[2];
    for (size_t i = 0; i < 2; i++) {
        spl_kit_direction(angles[i], &cosines[i], &sines[i]);
    }
    const double way[2] = {(to[0] - from[0]) * scale, (to[1] - from[1]) * scale};
    const double goal[2] = {cosines[0] * way[0] + sines[0] * way[1],
                            cosines[0] * way[1] - sines[0] * way[0]};
    spl_kit_circles *circles = &curves->circles;
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        const double mirror = spl_kit_circles_mirror[i];
        const double last = spl_kit_circles_last[i];
        const double x = goal[0] - last * mirror * sines[1];
        const double y = mirror * goal[1] + last * cosines[1] - 1;
        circles->x[i] = x;
        circles->y[i] = y;
        circles->distance[i] = sqrt(x * x + y * y);
        circles->heading[i] = mirror * angles[1];
        circles->angle_tolerance[i] = tolerance / (circles->distance[i] + tolerance / SPL_KIT_PI);
    }
}

/* The end arcs, each within half a turn either way, of a word whose middle begins at the heading
 * `first` and leaves `both` to be turned by the two. */
static inline void spl_kit_curves_end_arcs(size_t pair, double first, double both, double arcs[2]) {
    arcs[0] = spl_kit_wrap(first);
    arcs[1] = spl_kit_wrap(both - first) * spl_kit_circles_last[pair];
}

/* Makes 0 of an end arc that is only rounding, and gives its turn to the other. */
static inline void spl_kit_curves_drop_tiny_arc(const spl_kit_curves *curves, size_t pair,
                                                double arcs[2]) {
    const double angle_tolerance = curves->circles.angle_tolerance[pair];
    const double last = spl_kit_circles_last[pair];
    const bool no_first = fabs(arcs[0]) <= angle_tolerance;
    if (no_first || fabs(arcs[1]) <= angle_tolerance) {
        const double both = spl_kit_wrap(arcs[0] + arcs[1] * last);
        const double turn = fabs(both) <= curves->tolerance ? 0 : both;
        arcs[0] = no_first ? 0 : turn;
        arcs[1] = no_first ? turn * last : 0;
    }
}

/* Appends a segment, or lengthens the last if it is the same. Gives the new number of them. */
static inline size_t spl_kit_curve_append(spl_motion *motion, size_t count, int steering,
                                          double length) {
    if (length == 0) {
        return count;
    }
    if (count > 0 && spl_kit_curve_steering(motion, count - 1) == steering &&
        (motion->data[count - 1] > 0) == (length > 0) &&
        fabs(motion->data[count - 1] + length) < SPL_KIT_TAU) {
        motion->data[count - 1] += length;
        return count;
    }
    motion->word |= (uint32_t)(steering + 1) << (2 * count);
    motion->data[count] = length;
    return count + 1;
}

/* Curves whose segments all agree to 1e-7 radii are one. */
static inline bool spl_kit_curves_agree(const spl_motion *a, const spl_motion *b) {
    bool same = a->word == b->word;
    for (size_t i = 0; same && i < SPL_KIT_SEGMENTS; i++) {
        same = fabs(a->data[i] - b->data[i]) <= 1e-7;
    }
    return same;
}

static inline void spl_kit_curves_insert(spl_kit_curves *curves, const spl_motion *motion) {
    spl_motion *motions = curves->motions;
    for (size_t i = 0; i < curves->count; i++) {
        if (spl_kit_curves_agree(&motions[i], motion)) {
            return;
        }
    }
    curves->count = spl_kit_keep(motion, motions, curves->count, curves->capacity);
    if (curves->count == curves->capacity) {
        curves->limit = motions[curves->count - 1].cost / curves->radius;
    }
}

/* Keeps a curve, if it is among the cheapest and is new. `gear` is -1 to drive it all the other
 * way. */
static inline void spl_kit_curves_keep(spl_kit_curves *curves, size_t pair,
                                       const spl_kit_middle *middle, const double arcs[2],
                                       double gear) {
    double length = fabs(arcs[0]) + fabs(arcs[1]);
    for (size_t i = 0; i < middle->count; i++) {
        length += fabs(middle->lengths[i]);
    }
    if (!(length < curves->limit)) {
        return;
    }
    const int mirror = (int)spl_kit_circles_mirror[pair];
    spl_motion motion = {length * curves->radius, 0, {0}};
    motion.data[SPL_KIT_SEGMENTS] = motion.cost;
    size_t count = spl_kit_curve_append(&motion, 0, mirror, gear * arcs[0]);
    for (size_t i = 0; i < middle->count; i++) {
        if (fabs(middle->lengths[i]) > curves->tolerance) {
            count = spl_kit_curve_append(&motion, count, mirror * middle->steering[i],
                                         gear * middle->lengths[i]);
        }
    }
    count = spl_kit_curve_append(&motion, count, mirror * (int)spl_kit_circles_last[pair],
                                 gear * arcs[1]);
    if (curves->price) {
        const double cost = curves->price(curves->prices, motion.data, count);
        if (!(cost < curves->limit)) {
            return;
        }
        motion.cost = cost * curves->radius;
    }
    spl_kit_curves_insert(curves, &motion);
}

/* The length of the tangent that crosses between the circles; negative if they overlap. */
static inline double spl_kit_curves_crossing(const spl_kit_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    const double gap = distance - 2;
    if (gap <= curves->tolerance) {
        return gap < -curves->tolerance ? -1 : 0;
    }
    return sqrt(gap * (distance + 2));
}

/* The pair whose circles are nearest, and whose words are the likeliest. */
static inline size_t spl_kit_curves_nearest_pair(const spl_kit_curves *curves) {
    const double *distances = curves->circles.distance;
    size_t nearest = 0;
    for (size_t pair = 1; pair < SPL_KIT_CIRCLES; pair++) {
        nearest = distances[pair] < distances[nearest] ? pair : nearest;
    }
    return nearest;
}

/* The cosine of each of two equal arcs that lead from one circle to the other, which turns the
 * other way; -1 or less if there are none. A cusp parts them if the circles overlap. */
static inline double spl_kit_curves_twin_cosine(const spl_kit_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    if (fabs(distance - 2) <= curves->tolerance) {
        return -1;
    }
    return distance <= 2 ? (2 + distance) / 4 : (20 - distance * distance) / 16;
}

#endif
