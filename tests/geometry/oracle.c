/* Distances between bodies and obstacles, by brute force. */
#include "tests/geometry/oracle.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>

enum { STRETCHES = 24, NARROWINGS = 72, OUTLINE_LIMIT = 16 };

typedef double complex point;

static point point_of(const double *xy) { return xy[0] + xy[1] * I; }
static double squared(point p) { return creal(p) * creal(p) + cimag(p) * cimag(p); }
static double dot(point a, point b) { return creal(a) * creal(b) + cimag(a) * cimag(b); }
static double cross(point a, point b) { return creal(a) * cimag(b) - cimag(a) * creal(b); }

oracle_solid oracle_solid_of(const spl_shape *shape) {
    return (oracle_solid){shape->vertices, shape->vertex_count, shape->radius, shape->bounds};
}

void oracle_carry(const spl_piece *piece, const double start[3], double fraction, double place[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        place[axis] = start[axis] + fraction * (piece->to[axis] - piece->from[axis]);
    }
    if (piece->turn != 0) {
        const point centre = point_of(piece->centre);
        const point turned = centre + (point_of(start) - centre) * cexp(fraction * piece->turn * I);
        place[0] = creal(turned);
        place[1] = cimag(turned);
    }
}

static point from_segment(point a, point b, point p) {
    const double share = a == b ? 0 : dot(p - a, b - a) / squared(b - a);
    return p - (a + (share < 0 ? 0 : share > 1 ? 1 : share) * (b - a));
}

static point shorter(point a, point b) { return squared(a) <= squared(b) ? a : b; }

/* The shortest vector from the segment cd to the segment ab. */
static point between_segments(point a, point b, point c, point d) {
    const point ends = shorter(shorter(from_segment(c, d, a), from_segment(c, d, b)),
                               -shorter(from_segment(a, b, c), from_segment(a, b, d)));
    const double first = cross(b - a, c - a);
    const double last = cross(b - a, d - a);
    if ((first < 0) == (last < 0)) {
        return ends;
    }
    return shorter(ends, -from_segment(a, b, c + first / (first - last) * (d - c)));
}

static bool encloses(const double (*vertices)[2], size_t count, point p) {
    int winding = 0;
    for (size_t i = 0; count > 2 && i < count; i++) {
        const point a = point_of(vertices[i]) - p;
        const point b = point_of(vertices[(i + 1) % count]) - p;
        winding += cimag(a) <= 0 && cimag(b) > 0 && cross(a, b) > 0;
        winding -= cimag(b) <= 0 && cimag(a) > 0 && cross(a, b) < 0;
    }
    return winding != 0;
}

static point between_polygons(const double (*body)[2], size_t count, const oracle_solid *solid) {
    if (encloses(solid->vertices, solid->count, point_of(body[0])) ||
        encloses(body, count, point_of(solid->vertices[0]))) {
        return 0;
    }
    point least = INFINITY;
    for (size_t j = 0; j < solid->count; j++) {
        const point c = point_of(solid->vertices[j]);
        const point d = point_of(solid->vertices[(j + 1) % solid->count]);
        for (size_t i = 0; i < count; i++) {
            const point a = point_of(body[i]);
            const point b = point_of(body[(i + 1) % count]);
            least = shorter(least, a == b ? from_segment(c, d, a) : between_segments(a, b, c, d));
        }
    }
    return least;
}

double oracle_polygon_gap(const double (*vertices)[2], size_t count, const oracle_solid *solid) {
    return sqrt(squared(between_polygons(vertices, count, solid))) - solid->radius;
}

oracle_gap oracle_gap_at(const spl_body *body, const spl_piece *piece, double fraction,
                         const oracle_solid *solid) {
    oracle_gap gap = {.fraction = fraction};
    double place[3];
    oracle_carry(piece, piece->from, fraction, place);
    if (solid->count == 0) {
        for (size_t axis = 0; axis < 3; axis++) {
            gap.toward[axis] = fmax(place[axis] - solid->cuboid.max[axis], 0) +
                               fmin(place[axis] - solid->cuboid.min[axis], 0);
        }
    } else {
        double corners[OUTLINE_LIMIT][2] = {{place[0], place[1]}};
        const point facing =
            body->outline ? cexp((piece->heading + fraction * piece->turn) * I) : 1;
        for (size_t i = 0; body->outline && i < body->outline_count; i++) {
            const point corner = point_of(place) + facing * point_of(body->outline[i]);
            corners[i][0] = creal(corner);
            corners[i][1] = cimag(corner);
        }
        const point apart = between_polygons((const double(*)[2])corners,
                                             body->outline ? body->outline_count : 1, solid);
        gap.toward[0] = creal(apart);
        gap.toward[1] = cimag(apart);
    }
    const double distance = sqrt(squared(point_of(gap.toward)) + gap.toward[2] * gap.toward[2]);
    for (size_t axis = 0; distance > 0 && axis < 3; axis++) {
        gap.toward[axis] /= distance;
    }
    gap.size = distance - solid->radius - body->radius - piece->deviation;
    return gap;
}

static oracle_gap lesser(oracle_gap a, oracle_gap b) { return b.size < a.size ? b : a; }

/* A golden-section search. */
static oracle_gap narrow(const spl_body *body, const spl_piece *piece, double first, double last,
                         const oracle_solid *solid) {
    const double golden = (sqrt(5) - 1) / 2;
    oracle_gap low = oracle_gap_at(body, piece, last - golden * (last - first), solid);
    oracle_gap high = oracle_gap_at(body, piece, first + golden * (last - first), solid);
    for (int i = 0; i < NARROWINGS; i++) {
        if (low.size <= high.size) {
            last = high.fraction;
            high = low;
            low = oracle_gap_at(body, piece, last - golden * (last - first), solid);
        } else {
            first = low.fraction;
            low = high;
            high = oracle_gap_at(body, piece, first + golden * (last - first), solid);
        }
    }
    return lesser(low, high);
}

/* No point of the body travels farther than this. */
static double farthest_travel(const spl_body *body, const spl_piece *piece) {
    const double climb = fabs(piece->to[2] - piece->from[2]);
    if (piece->turn == 0) {
        return climb + cabs(point_of(piece->to) - point_of(piece->from));
    }
    const double arm = cabs(point_of(piece->from) - point_of(piece->centre));
    return climb + fabs(piece->turn) * (arm + (body->outline ? body->reach : 0));
}

oracle_gap oracle_least_gap(const spl_body *body, const spl_piece *piece, double first, double last,
                            const oracle_solid *solid, double enough) {
    const double travel = farthest_travel(body, piece) * (last - first);
    oracle_gap least = oracle_gap_at(body, piece, first, solid);
    if (least.size - travel > enough) {
        return least;
    }
    oracle_gap samples[STRETCHES + 1] = {least};
    for (int i = 1; i <= STRETCHES; i++) {
        samples[i] = oracle_gap_at(body, piece, first + (last - first) * i / STRETCHES, solid);
        least = lesser(least, samples[i]);
    }
    /* The gap changes no faster than the body moves, which rules most stretches out. */
    for (int i = 0; i < STRETCHES && least.size > 0; i++) {
        const double floor = (samples[i].size + samples[i + 1].size - travel / STRETCHES) / 2;
        if (floor < fmin(least.size, enough)) {
            least = lesser(
                least, narrow(body, piece, samples[i].fraction, samples[i + 1].fraction, solid));
        }
    }
    return least;
}
