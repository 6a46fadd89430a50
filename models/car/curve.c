/* Setting up the search for a car's curves, and keeping the cheapest. */
#include "models/car/curve.h"

/* How far a curve may miss its goal, beyond what rounding forces: in units of length, or in
 * turning radii where those are shorter. */
#define GOAL_TOLERANCE 1e-10

/* Rounding forces this share of the size of the coordinates, and of the few turning radii that the
 * circles' centres add to them. */
#define ROUNDING (4 * DBL_EPSILON)
#define CIRCLES_SIZE 8

/* Curves whose segments all agree to this many radii are one. */
#define DUPLICATE_TOLERANCE 1e-7

void spl_curves_begin(spl_curves *curves, const spl_car *car, const double *from, const double *to,
                      spl_motion *motions, size_t capacity) {
    const double scale = 1 / car->radius;
    const double size = fabs(from[0]) + fabs(from[1]) + fabs(to[0]) + fabs(to[1]);
    const double tolerance =
        GOAL_TOLERANCE * spl_min(scale, 1) + ROUNDING * (size * scale + CIRCLES_SIZE);
    curves->car = car;
    curves->tolerance = tolerance;
    curves->motions = motions;
    curves->count = 0;
    curves->capacity = capacity;
    curves->limit = capacity > 0 ? INFINITY : -INFINITY;

    const double angles[2] = {spl_wrap(from[2]), spl_wrap(to[2] - from[2])};
    double cosines[2];
    double sines[2];
    for (size_t i = 0; i < 2; i++) {
        const spl_vec direction = spl_direction(angles[i]);
        cosines[i] = direction.x;
        sines[i] = direction.y;
    }
    const spl_vec way = spl_scale(spl_sub(spl_vec_of(to), spl_vec_of(from)), scale);
    const spl_vec goal = spl_unrotate(way, (spl_vec){cosines[0], sines[0]});
    spl_circles *circles = &curves->circles;
    for (size_t i = 0; i < SPL_CIRCLES; i++) {
        const double mirror = spl_circles_mirror[i];
        const double last = spl_circles_last[i];
        const spl_vec apart = {goal.x - last * mirror * sines[1],
                               mirror * goal.y + last * cosines[1] - 1};
        circles->x[i] = apart.x;
        circles->y[i] = apart.y;
        circles->distance[i] = spl_norm(apart);
        circles->heading[i] = mirror * angles[1];
        circles->angle_tolerance[i] = tolerance / (circles->distance[i] + tolerance / SPL_PI);
    }
}

void spl_curves_drop_tiny_arc(const spl_curves *curves, size_t pair, double arcs[2]) {
    const double angle_tolerance = curves->circles.angle_tolerance[pair];
    const double last = spl_circles_last[pair];
    const bool no_first = fabs(arcs[0]) <= angle_tolerance;
    if (no_first || fabs(arcs[1]) <= angle_tolerance) {
        const double both = spl_wrap(arcs[0] + arcs[1] * last);
        const double turn = fabs(both) <= curves->tolerance ? 0 : both;
        arcs[0] = no_first ? 0 : turn;
        arcs[1] = no_first ? turn * last : 0;
    }
}

/* Appends a segment, or lengthens the last if it is the same. Gives the new number of them. */
static inline size_t append(spl_motion *motion, size_t count, int steering, double length) {
    if (length == 0) {
        return count;
    }
    if (count > 0 && spl_curve_steering(motion, count - 1) == steering &&
        (motion->data[count - 1] > 0) == (length > 0) &&
        fabs(motion->data[count - 1] + length) < SPL_TAU) {
        motion->data[count - 1] += length;
        return count;
    }
    motion->word |= (uint32_t)(steering + 1) << (2 * count);
    motion->data[count] = length;
    return count + 1;
}

static bool is_duplicate(const spl_motion *a, const spl_motion *b) {
    bool same = a->word == b->word;
    for (size_t i = 0; same && i < SPL_CURVE_SEGMENTS; i++) {
        same = fabs(a->data[i] - b->data[i]) <= DUPLICATE_TOLERANCE;
    }
    return same;
}

static void insert(spl_curves *curves, const spl_motion *motion) {
    spl_motion *motions = curves->motions;
    for (size_t i = 0; i < curves->count; i++) {
        if (is_duplicate(&motions[i], motion)) {
            return;
        }
    }
    size_t place = curves->count < curves->capacity ? curves->count++ : curves->count - 1;
    for (; place > 0 && motions[place - 1].cost > motion->cost; place--) {
        motions[place] = motions[place - 1];
    }
    motions[place] = *motion;
    if (curves->count == curves->capacity) {
        curves->limit = motions[curves->count - 1].cost / curves->car->radius;
    }
}

void spl_curves_keep(spl_curves *curves, size_t pair, const spl_middle *middle,
                     const double arcs[2], double gear) {
    double length = fabs(arcs[0]) + fabs(arcs[1]);
    for (size_t i = 0; i < middle->count; i++) {
        length += fabs(middle->lengths[i]);
    }
    if (!(length < curves->limit)) {
        return;
    }
    const int mirror = (int)spl_circles_mirror[pair];
    const spl_car *car = curves->car;
    spl_motion motion = {.cost = length * car->radius};
    motion.data[SPL_CURVE_SEGMENTS] = motion.cost;
    size_t count = append(&motion, 0, mirror, gear * arcs[0]);
    for (size_t i = 0; i < middle->count; i++) {
        if (fabs(middle->lengths[i]) > curves->tolerance) {
            count = append(&motion, count, mirror * middle->steering[i], gear * middle->lengths[i]);
        }
    }
    count = append(&motion, count, mirror * (int)spl_circles_last[pair], gear * arcs[1]);
    if (spl_gears_are_priced(&car->gears)) {
        const double cost = spl_gears_price(&car->gears, motion.data, count);
        if (!(cost < curves->limit)) {
            return;
        }
        motion.cost = cost * car->radius;
    }
    insert(curves, &motion);
}
