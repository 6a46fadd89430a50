/* A cubic's best durations, and its chords. */
#include "models/integrator/cubic.h"

#include "core/geometry/vector.h"

#include <sparseplan/kit/chords.h>

#include <string.h>

/* A cubic is cut into this many equal times, and then more finely toward its ends. */
#define EVEN_CHORDS 16

/* Newton's method ends at a step of this share of the duration. The limit is for a double root, to
 * which it converges only linearly. */
#define NEWTON_TOLERANCE 1e-12
#define NEWTON_STEPS 100

/* The share by which rounding may carry an iterate past the inflection. */
#define INFLECTION_TOLERANCE 1e-9

/* As b^2 is at most 16ac/3 in the quartic below, no root is this multiple of c^(1/2) + a^(1/4). */
#define ROOT_BOUND 1.2

/* Bisection of a parameter between 0 and 1 ends a few roundings wide. */
#define BISECTION_TOLERANCE 1e-15

/* The cost's slope, as a function of the duration t, has the sign of t^4 - c t^2 + b t - a. */
typedef struct quartic {
    double a;
    double b;
    double c;
} quartic;

/* The quartic is concave below its one inflection and convex above, so it rises through 0 at most
 * once on each side, and Newton's method gets there from outside without overshooting. This gives
 * that root, or 0 if there is none on the side of `t`. */
static double rising_root(const quartic *q, double t) {
    const double inflection = sqrt(q->c / 6);
    const bool above = t > inflection;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const double slope = (4 * t * t - 2 * q->c) * t + q->b;
        const double step = (((t * t - q->c) * t + q->b) * t - q->a) / slope;
        t -= step;
        if (!(slope > 0) ||
            (above ? t < inflection * (1 - INFLECTION_TOLERANCE) : t > inflection)) {
            return 0;
        }
        if (fabs(step) <= NEWTON_TOLERANCE * t) {
            break;
        }
    }
    return t;
}

size_t spl_cubic_motions(double weight, const double *from, const double *to, spl_motion found[2]) {
    const spl_vec way = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const spl_vec mean = spl_scale(spl_add(spl_vec_of(to + 2), spl_vec_of(from + 2)), 0.5);
    const spl_vec change = spl_sub(spl_vec_of(to + 2), spl_vec_of(from + 2));
    /* The cost is t + weight * (12 |way / t - mean|^2 + |change|^2) / t. */
    const quartic q = {36 * weight * spl_dot(way, way), 48 * weight * spl_dot(way, mean),
                       weight * (12 * spl_dot(mean, mean) + spl_dot(change, change))};
    found[0] = (spl_motion){0};
    if (q.a == 0 && spl_dot(change, change) == 0) {
        return 1;
    }
    const double ceiling = ROOT_BOUND * (sqrt(q.c) + sqrt(sqrt(q.a)));
    const double durations[2] = {rising_root(&q, 0), rising_root(&q, ceiling)};
    size_t count = 0;
    for (size_t i = 0; i < 2; i++) {
        const double t = durations[i];
        if (t > 0) {
            const spl_vec lag = spl_sub(spl_scale(way, 1 / t), mean);
            const double effort = (12 * spl_dot(lag, lag) + spl_dot(change, change)) / t;
            found[count++] = (spl_motion){.cost = t + weight * effort, .data = {t}};
        }
    }
    if (count == 2 && found[1].cost < found[0].cost) {
        const spl_motion costlier = found[0];
        found[0] = found[1];
        found[1] = costlier;
    }
    return count;
}

/* Its parameter is the share of the duration that has passed. */
typedef struct cubic {
    const double *from;
    const double *to;
    double duration;
    spl_vec terms[3]; /* of the first, second and third powers */
    spl_kit_cuts cuts;
} cubic;

static cubic cubic_of(const double *from, const double *to, const spl_motion *motion) {
    const double duration = motion->data[0];
    const spl_vec way = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const spl_vec first = spl_scale(spl_vec_of(from + 2), duration);
    const spl_vec last = spl_scale(spl_vec_of(to + 2), duration);
    const spl_vec third = spl_sub(spl_add(first, last), spl_scale(way, 2));
    const spl_vec second = spl_sub(spl_sub(way, first), third);
    const double deviation = (spl_norm(second) + 3 * spl_norm(third)) / 4;
    return (cubic){from,
                   to,
                   duration,
                   {first, second, third},
                   spl_kit_cuts_of(spl_norm(way), deviation, EVEN_CHORDS)};
}

static spl_vec position(const cubic *c, double u) {
    if (u == 1) {
        return spl_vec_of(c->to);
    }
    const spl_vec inner = spl_add(c->terms[1], spl_scale(c->terms[2], u));
    return spl_add(spl_vec_of(c->from), spl_scale(spl_add(c->terms[0], spl_scale(inner, u)), u));
}

static spl_vec tangent(const cubic *c, double u) {
    const spl_vec inner = spl_add(spl_scale(c->terms[1], 2), spl_scale(c->terms[2], 3 * u));
    return spl_add(c->terms[0], spl_scale(inner, u));
}

/* How far the curve can stray from a chord, given its Bezier handles there. The two inner control
 * points never weigh more than three quarters together. */
static double deviation_of(spl_vec chord, const spl_vec handles[2]) {
    const double square = spl_dot(chord, chord);
    double farthest = 0;
    for (size_t i = 0; i < 2; i++) {
        const double along = square > 0 ? spl_clamp(spl_dot(handles[i], chord) / square, 0, 1) : 0;
        const spl_vec off = spl_sub(handles[i], spl_scale(chord, along));
        farthest = spl_max(farthest, spl_dot(off, off));
    }
    return 0.75 * sqrt(farthest);
}

size_t spl_cubic_pieces(const void *self, const double *from, const double *to,
                        const spl_motion *motion, spl_piece *pieces, size_t capacity) {
    (void)self;
    const cubic c = cubic_of(from, to, motion);
    double since = 0;
    spl_vec start = spl_vec_of(from);
    for (size_t i = 0; i < spl_kit_chord_count(c.cuts) && i < capacity; i++) {
        const double until = spl_kit_chord_end(c.cuts, i + 1);
        const spl_vec end = position(&c, until);
        const spl_vec handles[2] = {spl_scale(tangent(&c, since), (until - since) / 3),
                                    spl_scale(tangent(&c, until), (until - since) / 3)};
        pieces[i] = (spl_piece){.from = {start.x, start.y},
                                .to = {end.x, end.y},
                                .deviation = deviation_of(spl_sub(end, start), handles),
                                .until = until,
                                .direction = 1};
        since = until;
        start = end;
    }
    return spl_kit_chord_count(c.cuts);
}

/* The parameter at which the curve is level with a point that runs steadily along its chords. */
static double parameter_at(const cubic *c, double fraction) {
    size_t passed = 0;
    while (spl_kit_chord_end(c->cuts, passed + 1) <= fraction) {
        passed++;
    }
    double low = spl_kit_chord_end(c->cuts, passed);
    double high = spl_kit_chord_end(c->cuts, passed + 1);
    const spl_vec start = position(c, low);
    const spl_vec chord = spl_sub(position(c, high), start);
    const double wanted = spl_dot(chord, chord) * (fraction - low) / (high - low);
    while (wanted > 0 && high - low > BISECTION_TOLERANCE) {
        const double middle = (low + high) / 2;
        *(spl_dot(spl_sub(position(c, middle), start), chord) < wanted ? &low : &high) = middle;
    }
    return low;
}

double spl_cubic_time_at(const void *self, const double *from, const double *to,
                         const spl_motion *motion, double fraction) {
    (void)self;
    const cubic c = cubic_of(from, to, motion);
    return c.duration * (fraction > 0 && fraction < 1 ? parameter_at(&c, fraction) : fraction);
}

void spl_cubic_state_at(const void *self, const double *from, const double *to,
                        const spl_motion *motion, double fraction, double *state) {
    (void)self;
    const cubic c = cubic_of(from, to, motion);
    if (!(fraction > 0 && fraction < 1 && c.duration > 0)) {
        memcpy(state, fraction > 0 ? to : from, 4 * sizeof *state);
        return;
    }
    const double u = parameter_at(&c, fraction);
    const spl_vec point = position(&c, u);
    const spl_vec velocity = spl_scale(tangent(&c, u), 1 / c.duration);
    memcpy(state, (double[]){point.x, point.y, velocity.x, velocity.y}, 4 * sizeof *state);
}
