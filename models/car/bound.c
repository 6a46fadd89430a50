/* Lower bounds on the length of a car's path.
 *
 * A car gains on the chord to its goal at the cosine of its angle to it. To turn from an angle a
 * into line therefore takes an excess of a - sin a turning radii, and likewise out of line at the
 * far end.
 *
 * The work is done in single precision on blocks of a fixed size, without branches, so that the
 * compiler makes vector code of it.
 */
#include "models/car/car.h"
#include "models/car/wide.h"

#define PI ((float)SPL_PI)

/* The floats in an AVX2 register. */
#define BLOCK 8

/* Covers the error of the polynomials and of single precision, in turning radii. */
#define SLACK 2e-4F

/* The slope of a ramp that stands in for a branch: it rises by 1 in a millionth of a turning
 * radius. */
#define STEP_SLOPE 1e6F

/* Added to divisors that may be 0. The first changes no chord that has a direction, and the second
 * only lowers the bound. */
#define TINY_CHORD 1e-30F
#define TINY_SINE 1e-3F

/* Pairs of poses, in turning radii. */
typedef struct pair_block {
    float x[BLOCK]; /* the chord */
    float y[BLOCK];
    float length[BLOCK];
    float leaving[BLOCK]; /* the headings, and then their angles to the chord */
    float arriving[BLOCK];
    float turn[BLOCK];
    float excess[BLOCK];
} pair_block;

static inline float least(float a, float b) { return a < b ? a : b; }
static inline float most(float a, float b) { return a > b ? a : b; }

/* The angle between two directions that differ by at most a turn and a half. */
static inline float between(float a, float b) { return fabsf(PI - fabsf(PI - fabsf(a - b))); }

/* atan2(), to 2e-5. */
static inline float bearing(float y, float x) {
    const float t = (fabsf(y) - fabsf(x)) / (fabsf(y) + fabsf(x) + TINY_CHORD);
    const float s = t * t;
    const float angle =
        PI / 4 + t * (0.9998660F +
                      s * (-0.3302995F + s * (0.1801410F + s * (-0.0851330F + s * 0.0208351F))));
    return copysignf(PI / 2 - copysignf(PI / 2 - angle, x), y);
}

/* sin(), to 4e-6, from 0 to pi. */
static inline float sine(float angle) {
    const float a = least(angle, PI - angle);
    const float s = a * a;
    return a * (0.9999966F + s * (-0.16664824F + s * (0.00830629F + s * -0.00018363F)));
}

static void measure_angles(pair_block *b) {
    for (size_t i = 0; i < BLOCK; i++) {
        const float chord = bearing(b->y[i], b->x[i]);
        b->turn[i] = between(b->leaving[i], b->arriving[i]);
        b->leaving[i] = between(b->leaving[i], chord);
        b->arriving[i] = between(b->arriving[i], chord);
    }
}

/* A car that cannot reverse must come into line. If one end lies within a turning circle of the
 * other, it must also loop, at least by the long way around a circle through both. */
static void excess_forward(pair_block *b) {
    for (size_t i = 0; i < BLOCK; i++) {
        const float sines[2] = {sine(b->leaving[i]), sine(b->arriving[i])};
        const float lining_up = b->leaving[i] - sines[0] + b->arriving[i] - sines[1];
        const float depth = 2 * most(sines[0], sines[1]) - b->length[i];
        const float loop = least(2 * PI - PI / 2 * b->length[i], (depth - SLACK) * STEP_SLOPE);
        const float excess = most(lining_up, loop - b->length[i]);
        /* A chord as short as rounding has no direction. */
        b->excess[i] = least(excess, b->length[i] * STEP_SLOPE - 1);
    }
}

/* A car that reverses is in line either way around. Between its two angles it has a fixed excess,
 * more if it must pass broadside. It turns nearer into line only as far as the chord's length
 * allows, and the excess of that is concave in the length available. */
static void excess_reversing(pair_block *b) {
    for (size_t i = 0; i < BLOCK; i++) {
        const float offsets[2] = {b->leaving[i] - PI / 2, b->arriving[i] - PI / 2};
        const float near = PI / 2 - most(fabsf(offsets[0]), fabsf(offsets[1]));
        const float far = PI / 2 - least(fabsf(offsets[0]), fabsf(offsets[1]));
        const float broadside = 1 - copysignf(1, offsets[0] * offsets[1]); /* 2 or 0 */
        const float sines[2] = {sine(near), sine(far)};
        const float gain = sines[1] - sines[0] + broadside * (1 - sines[1]);
        const float angle = far - near + broadside * (PI / 2 - far);
        const float available = least(most(b->length[i] - gain, 0), 2 * sines[0]);
        b->excess[i] = angle - gain + available * (near - sines[0]) / (sines[0] + TINY_SINE);
    }
}

/* A path is all forward, or all in reverse, or has a cusp. */
static void excess_geared(pair_block *b, const spl_gear_costs *costs) {
    float forward[BLOCK];
    excess_forward(b);
    memcpy(forward, b->excess, sizeof forward);
    excess_reversing(b);
    const float surcharge = (float)((costs->reverse - 1) * (1 - SLACK));
    const float cusp = (float)(costs->cusp * (1 - SLACK));
    for (size_t i = 0; i < BLOCK; i++) {
        const float geared = b->excess[i] + least(surcharge * b->length[i], cusp);
        b->excess[i] = least(most(forward[i], b->excess[i]), geared);
    }
}

/* The same pairs as they are given. */
typedef struct pose_block {
    double x[BLOCK];
    double y[BLOCK];
    double leaving[BLOCK];
    double arriving[BLOCK];
} pose_block;

static void bound_block(const spl_car *car, const pose_block *given,
                        double bounds[restrict BLOCK]) {
    const double radius = car->radius;
    const double scale = 1 / radius;
    pair_block b;
    for (size_t i = 0; i < BLOCK; i++) {
        bounds[i] = spl_norm((spl_vec){given->x[i], given->y[i]});
        b.x[i] = (float)(given->x[i] * scale);
        b.y[i] = (float)(given->y[i] * scale);
        b.length[i] = (float)(bounds[i] * scale);
        b.leaving[i] = (float)spl_kit_wrap(given->leaving[i]);
        b.arriving[i] = (float)spl_kit_wrap(given->arriving[i]);
    }
    measure_angles(&b);
    if (!car->reverses) {
        excess_forward(&b);
    } else if (spl_gears_are_priced(&car->gears)) {
        excess_geared(&b, &car->gears);
    } else {
        excess_reversing(&b);
    }
    for (size_t i = 0; i < BLOCK; i++) {
        b.excess[i] = most(most(b.excess[i], b.turn[i] - b.length[i]), SLACK);
    }
    for (size_t i = 0; i < BLOCK; i++) {
        bounds[i] += radius * (b.excess[i] - SLACK);
    }
}

SPL_WIDE static void bound_block_wide(const spl_car *car, const pose_block *given,
                                      double bounds[restrict BLOCK]) {
    bound_block(car, given, bounds);
}

void spl_car_lower_bounds(const void *self, const double *from, size_t from_stride,
                          const double *to, size_t to_stride, size_t count, double *bounds) {
    pose_block given = {0};
    double last[BLOCK];
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t size = count - first < BLOCK ? count - first : BLOCK;
        for (size_t i = 0; i < size; i++) {
            const double *start = from + (first + i) * from_stride;
            const double *end = to + (first + i) * to_stride;
            given.x[i] = end[0] - start[0];
            given.y[i] = end[1] - start[1];
            given.leaving[i] = start[2];
            given.arriving[i] = end[2];
        }
        (spl_has_wide() ? bound_block_wide : bound_block)(self, &given,
                                                          size == BLOCK ? &bounds[first] : last);
        if (size < BLOCK) {
            memcpy(&bounds[first], last, size * sizeof *last);
        }
    }
}
