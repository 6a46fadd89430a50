/* A curve is clear if its chord is farther from a solid than the curve can stray from that chord.
 * Otherwise it is halved, until that holds or is seen never to. */
#include "tests/differential/clearance.h"

#include <complex.h>
#include <math.h>

/* Anything nearer is in contact, but for this file's own rounding. */
#define CONTACT 1e-13

typedef double complex point;

/* An arc that turns by `turn`, or else a cubic. */
typedef struct curve {
    point from;
    point to;
    double turn;
    point second; /* the cubic's departure from its chord is t (1 - t) (second + t third) */
    point third;
} curve;

static point point_of(const double *xy) { return xy[0] + xy[1] * I; }

static point curve_at(const curve *c, double t) {
    const point chord = c->to - c->from;
    if (c->turn != 0) {
        return c->from +
               chord * sin(t * c->turn / 2) / sin(c->turn / 2) * cexp((t - 1) * c->turn / 2 * I);
    }
    return c->from + t * chord + t * (1 - t) * (c->second + t * c->third);
}

/* At least the size of its second derivative. An arc is at most pi / 2 times its chord. */
static double curve_bend(const curve *c) {
    return 1.6 * cabs(c->to - c->from) * fabs(c->turn) + 2 * cabs(c->second) + 4 * cabs(c->third);
}

static bool part_is_clear(const curve *c, double first, double last, const oracle_solid *solid) {
    const point a = curve_at(c, first);
    const point b = curve_at(c, last);
    const double chord[2][2] = {{creal(a), cimag(a)}, {creal(b), cimag(b)}};
    const double gap = oracle_polygon_gap(chord, 2, solid);
    const double stray = curve_bend(c) * (last - first) * (last - first) / 8;
    if (gap - stray > CONTACT) {
        return true;
    }
    const double middle = (first + last) / 2;
    return stray > CONTACT && part_is_clear(c, first, middle, solid) &&
           part_is_clear(c, middle, last, solid);
}

double step_turn(const problem *p, const step *s) {
    return problem_has_heading(p) ? remainder(s->to[2] - s->from[2], 4 * acos(0)) : 0;
}

/* Of the point that is at `offset` in the body's frame. */
static curve track(const problem *p, const step *s, point offset) {
    curve c = {.from = point_of(s->from), .to = point_of(s->to), .turn = step_turn(p, s)};
    if (offset != 0) {
        c.from += offset * cexp(s->from[2] * I);
        c.to += offset * cexp(s->to[2] * I);
    }
    if (s->duration > 0) {
        c.second = s->duration * point_of(s->from + 2) - (c.to - c.from);
        c.third = c.to - c.from - s->duration * point_of(s->to + 2) - c.second;
    }
    return c;
}

static spl_piece piece_of(const problem *p, const double *from, const double *to) {
    spl_piece piece = {.heading = problem_has_heading(p) ? from[2] : 0};
    for (size_t axis = 0; axis < p->dimensions; axis++) {
        piece.from[axis] = from[axis];
        piece.to[axis] = to[axis];
    }
    return piece;
}

double state_gap(const problem *p, const double *state, const problem_obstacle *o) {
    const spl_body body = {.radius = p->radius,
                           .outline = p->outline_count ? p->outline : NULL,
                           .outline_count = p->outline_count};
    const spl_piece still = piece_of(p, state, state);
    const oracle_solid solid = obstacle_solid(o);
    return oracle_gap_at(&body, &still, 0, &solid).size;
}

/* Two polygons that are apart first touch where a corner of one meets the other. */
static bool footprint_is_clear(const problem *p, const step *s, const problem_obstacle *o) {
    const oracle_solid solid = obstacle_solid(o);
    const oracle_solid body = {
        .vertices = p->outline, .count = p->outline_count, .radius = o->radius};
    bool clear = state_gap(p, s->from, o) > CONTACT;
    for (size_t i = 0; clear && i < p->outline_count; i++) {
        const curve c = track(p, s, point_of(p->outline[i]));
        clear = part_is_clear(&c, 0, 1, &solid);
    }
    for (size_t i = 0; clear && i < o->count; i++) {
        const point corner = point_of(o->corners[i]);
        const curve seen = {.from = (corner - point_of(s->from)) * cexp(-s->from[2] * I),
                            .to = (corner - point_of(s->to)) * cexp(-s->to[2] * I),
                            .turn = -step_turn(p, s)};
        clear = part_is_clear(&seen, 0, 1, &body);
    }
    return clear;
}

static bool clears(const problem *p, const step *s, const curve *c, const problem_obstacle *o) {
    oracle_solid solid = obstacle_solid(o);
    solid.radius += p->radius;
    if (p->dimensions == 3) {
        /* The distance to a box is convex along a line, so this search finds its least. */
        const spl_piece line = piece_of(p, s->from, s->to);
        return oracle_least_gap(&(spl_body){0}, &line, 0, 1, &solid, CONTACT).size > CONTACT;
    }
    return p->outline_count ? footprint_is_clear(p, s, o) : part_is_clear(c, 0, 1, &solid);
}

static bool is_beyond(const problem *p, const step *s, const spl_box *box, double distance) {
    for (size_t axis = 0; axis < (p->dimensions == 3 ? 3 : 2); axis++) {
        if (fmin(s->from[axis], s->to[axis]) > box->max[axis] + distance ||
            fmax(s->from[axis], s->to[axis]) < box->min[axis] - distance) {
            return true;
        }
    }
    return false;
}

bool step_is_clear(const problem *p, const step *s) {
    const curve c = track(p, s, 0);
    double reach = p->radius;
    for (size_t i = 0; i < p->outline_count; i++) {
        reach = fmax(reach, cabs(point_of(p->outline[i])));
    }
    reach += curve_bend(&c) / 8 + 1e-3;
    for (size_t i = 0; i < p->obstacle_count; i++) {
        const problem_obstacle *o = &p->obstacles[i];
        if (!is_beyond(p, s, &o->box, reach + o->radius) && !clears(p, s, &c, o)) {
            return false;
        }
    }
    return true;
}

bool step_is_inside(const problem *p, const step *s, double slack) {
    const curve c = track(p, s, 0);
    for (size_t face = 0; p->is_bounded && face < 2 * p->dimensions; face++) {
        const size_t axis = face / 2;
        spl_box outside = {{-100, -100, -100}, {100, 100, 100}};
        if (face % 2) {
            outside.min[axis] = p->bounds.max[axis] + slack;
        } else {
            outside.max[axis] = p->bounds.min[axis] - slack;
        }
        if (!is_beyond(p, s, &outside, curve_bend(&c) / 8)) {
            const problem_obstacle o = obstacle_box(outside, 2);
            const oracle_solid solid = obstacle_solid(&o);
            if (p->dimensions == 3 || !part_is_clear(&c, 0, 1, &solid)) {
                return false;
            }
        }
    }
    return true;
}
