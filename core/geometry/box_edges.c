/* Sampling the edges of a box.
 *
 * To a sphere, an edge is a quarter of a cylinder and a corner an eighth of a ball. Its states are
 * the vertices of a polyhedron around those, whose faces lie flush with the box's own. Where
 * narrow bounds cut through a corner's ball, they are also those of a polygon around the cut.
 */
#include "core/geometry/box_edges.h"

#include <sparseplan/kit/boundary.h>

/* By default, samples are this part of the shortest way through them apart, so that the sampling
 * costs every path about the same part of its length. */
#define SPACING_PER_DETOUR (1.0 / 64)

/* Far off the straight line they thin out, to this part of the geometric mean of that way and of
 * its excess over the straight line. */
#define SPACING_PER_EXCESS 0.12

/* A sphere's path gains little from closer samples, as its polyhedron costs it more. */
#define SPHERE_COARSENESS 2

/* The most gaps along one edge, and the most halvings of the angle between rows around it. */
#define MAX_GAPS 4096
#define MAX_ROW_LEVEL 3

/* A row ends this many steps from the end of its edge, so that its last gap is not a sliver. */
#define LAST_GAP_STEPS 1.25

/* A contact's feature. The way out from the box is 1 along the major axis; at[1] gives its part
 * along the minor. At an edge, at[0] is the coordinate along the third axis. At a sphere's corner,
 * it is the way out's part along that axis. */
typedef struct feature {
    uint32_t third; /* an axis */
    uint32_t major;
    uint32_t sides; /* a bit for each axis, set for the box's greater side */
    bool is_corner;
    bool is_cut; /* as at an edge, but at[0] is a bound's, beyond the edge's end */
} feature;

static uint32_t encode(feature f) {
    return f.third | f.major << 2 | f.sides << 4 | (uint32_t)f.is_corner << 7 |
           (uint32_t)f.is_cut << 8;
}

static feature decode(uint32_t code) {
    return (feature){code & 3, code >> 2 & 3, code >> 4 & 7, code >> 7 & 1, code >> 8};
}

/* The radius of the circle in which a plane across an axis cuts the ball at the nearest corner. It
 * is 0 if the plane misses the ball, or cuts the box itself. */
static double cut_radius(const spl_boundary *boundary, size_t axis, double at) {
    const spl_box *box = &boundary->shape->bounds;
    const double beyond = spl_max(box->min[axis] - at, at - box->max[axis]);
    const double radius = boundary->body->radius + boundary->hair;
    return beyond >= boundary->hair / 2 && beyond < radius
               ? sqrt((radius - beyond) * (radius + beyond))
               : 0;
}

static void locate(const spl_boundary *boundary, const spl_contact *contact, double *state) {
    const spl_box *box = &boundary->shape->bounds;
    const feature f = decode(contact->feature);
    double out[3];
    out[f.major] = 1;
    out[f.third] = f.is_corner ? contact->at[0] : 0;
    out[3 - f.major - f.third] = contact->at[1];
    /* Far enough that the line to the next sample stays clear. */
    const double half_gap = contact->step[1] / 2;
    const double radius =
        f.is_cut ? cut_radius(boundary, f.third, contact->at[0]) : boundary->body->radius;
    const double standoff = radius * sqrt((1 + (f.is_corner ? 2 : 1) * half_gap * half_gap) /
                                          (out[0] * out[0] + out[1] * out[1] + out[2] * out[2]));
    for (size_t axis = 0; axis < 3; axis++) {
        const double offset = standoff * out[axis] + boundary->hair;
        state[axis] = f.sides >> axis & 1 ? box->max[axis] + offset : box->min[axis] - offset;
    }
    if (!f.is_corner) {
        state[f.third] = contact->at[0];
    }
}

bool spl_straight3d_place(const void *self, const spl_boundary *boundary,
                          const spl_contact *contact, double *state) {
    (void)self;
    const spl_box *box = &boundary->shape->bounds;
    const feature f = decode(contact->feature);
    locate(boundary, contact, state);
    const bool is_on_edge = contact->at[0] >= box->min[f.third] - boundary->hair &&
                            contact->at[0] <= box->max[f.third] + boundary->hair;
    return contact->at[1] >= 0 && (f.is_corner ? contact->at[0] >= 0 : f.is_cut || is_on_edge);
}

typedef struct box_sampler {
    spl_kit_samples samples;
    const spl_boundary *boundary;
    double spacing;
    double fineness;
    double distance; /* from the start to the goal */
    size_t rows;     /* on each half of a sphere's way around an edge */
    double slopes[1 << MAX_ROW_LEVEL];
} box_sampler;

static void add(box_sampler *s, const spl_contact *contact, const double *state) {
    const spl_box *region = &s->boundary->region;
    if (state[2] >= region->min[2] && state[2] <= region->max[2]) {
        spl_kit_add(&s->samples, contact, state, 3);
    }
}

/* A line of samples beside an edge. */
typedef struct row {
    spl_contact contact;
    double state[3];
    size_t axis;
    double ends[2];
    double along[2]; /* the coordinates of the query's ends, */
    double aside[2]; /* and the squares of their distances from the line */
} row;

static void add_on_row(box_sampler *s, row *r, double at, double gap) {
    r->contact.at[0] = r->state[r->axis] = at;
    r->contact.step[0] = gap;
    add(s, &r->contact, r->state);
}

static double gap_at(const box_sampler *s, const row *r, double at) {
    double gap = s->spacing;
    if (gap == 0) {
        const double detour = sqrt(r->aside[0] + (at - r->along[0]) * (at - r->along[0])) +
                              sqrt(r->aside[1] + (at - r->along[1]) * (at - r->along[1]));
        const double excess = spl_max(detour - s->distance, 0);
        gap = spl_max(SPACING_PER_DETOUR * detour, SPACING_PER_EXCESS * sqrt(excess * detour));
        gap *= s->rows > 0 ? SPHERE_COARSENESS : 1;
        gap = spl_max(gap, spl_max(s->boundary->body->radius, s->boundary->resolution / 2));
    }
    return spl_max(gap / s->fineness, (r->ends[1] - r->ends[0]) / MAX_GAPS);
}

static void sample_evenly(box_sampler *s, row *r) {
    const double length = r->ends[1] - r->ends[0];
    const size_t parts = spl_kit_parts(length, gap_at(s, r, 0));
    const double gap = length / (double)parts;
    for (size_t i = 1; i < parts; i++) {
        add_on_row(s, r, r->ends[0] + gap * (double)i, gap);
    }
}

/* Among cells, a sphere that barely fits a gap must pass at its middle, which is the middle or the
 * side of a cell. Its samples keep to a lattice of those places. This gives the lattice's pitch for
 * samples `gap` apart, or 0 if there is none. */
static double pitch_for(const box_sampler *s, double gap) {
    const double cell = s->boundary->resolution;
    if (cell == 0 || s->rows == 0) {
        return 0;
    }
    return gap < cell ? ldexp(cell, ilogb(gap / cell)) : cell;
}

static double snap(const box_sampler *s, const row *r, double at, double pitch) {
    if (pitch == 0) {
        return at;
    }
    const spl_boundary *boundary = s->boundary;
    const double narrowest = floor(2 * boundary->body->radius / boundary->resolution) + 1;
    const double middle =
        boundary->shape->bounds.min[r->axis] + narrowest * boundary->resolution / 2;
    return middle + pitch * rint((at - middle) / pitch);
}

static void sample_toward(box_sampler *s, row *r, double at, double end) {
    double gap = gap_at(s, r, at);
    while (true) {
        const double pitch = pitch_for(s, gap);
        const double step = pitch > 0 && pitch < s->boundary->resolution ? pitch : gap;
        if (fabs(end - at) <= LAST_GAP_STEPS * step) {
            return;
        }
        const double next = at + copysign(step, end - at);
        at = spl_clamp(snap(s, r, next, pitch), r->ends[0], r->ends[1]);
        gap = gap_at(s, r, at);
        add_on_row(s, r, at, gap);
    }
}

/* Begins where the shortest way from the start to the goal would cross the line. */
static void sample_outward(box_sampler *s, row *r) {
    const double first = sqrt(r->aside[0]);
    const double both = first + sqrt(r->aside[1]);
    const double crossing =
        r->along[0] + (both > 0 ? (r->along[1] - r->along[0]) * first / both : 0);
    const double gap = gap_at(s, r, spl_clamp(crossing, r->ends[0], r->ends[1]));
    const double wanted = snap(s, r, crossing, pitch_for(s, gap));
    const double origin = spl_clamp(wanted, r->ends[0], r->ends[1]);
    if (origin == wanted && r->ends[1] - r->ends[0] > gap / 2) {
        add_on_row(s, r, origin, gap);
    }
    sample_toward(s, r, origin, r->ends[0]);
    sample_toward(s, r, origin, r->ends[1]);
}

static void sample_row(box_sampler *s, feature f, double slope, double slope_step) {
    const spl_boundary *boundary = s->boundary;
    const size_t axis = f.third;
    const double edge[2] = {boundary->shape->bounds.min[axis] - boundary->hair,
                            boundary->shape->bounds.max[axis] + boundary->hair};
    row r = {.contact = {encode(f), {0, slope}, {0, slope_step}},
             .axis = axis,
             .ends = {spl_max(edge[0], boundary->region.min[axis]),
                      spl_min(edge[1], boundary->region.max[axis])}};
    locate(boundary, &r.contact, r.state);
    r.state[axis] = r.ends[0];
    if (r.ends[0] > r.ends[1] || !spl_box_holds(&boundary->region, r.state, 3)) {
        return;
    }
    for (size_t end = 0; end < 2; end++) {
        const double *point = end ? boundary->goal : boundary->start;
        const double u = point[(axis + 1) % 3] - r.state[(axis + 1) % 3];
        const double v = point[(axis + 2) % 3] - r.state[(axis + 2) % 3];
        r.along[end] = point[axis];
        r.aside[end] = u * u + v * v;
    }
    for (size_t end = 0; end < 2; end++) {
        /* A point's corners are given once, with the edges along x. */
        if (r.ends[end] != edge[end] || (axis == 0 && s->rows == 0)) {
            add_on_row(s, &r, r.ends[end], gap_at(s, &r, r.ends[end]));
        }
    }
    (s->spacing > 0 ? sample_evenly : sample_outward)(s, &r);
}

/* Bounds that leave little room, as those of a drone at one height do, may hold none of a corner's
 * own samples. Wider ones get no cuts, which would only draw the path against them. */
static void sample_cuts(box_sampler *s, feature f, double slope, double slope_step) {
    const spl_box *region = &s->boundary->region;
    const double planes[2] = {region->min[f.third], region->max[f.third]};
    if (planes[1] - planes[0] > 2 * (s->boundary->body->radius + s->boundary->hair)) {
        return;
    }
    f.is_cut = true;
    for (size_t i = 0; i < (planes[0] < planes[1] ? 2U : 1U); i++) {
        if (cut_radius(s->boundary, f.third, planes[i]) > 0) {
            const spl_contact contact = {encode(f), {planes[i], slope}, {0, slope_step}};
            double state[3];
            locate(s->boundary, &contact, state);
            add(s, &contact, state);
        }
    }
}

static void sample_edge(box_sampler *s, uint32_t axis, uint32_t sides) {
    if (s->rows == 0) {
        sample_row(s, (feature){axis, (axis + 1) % 3, sides, false, false}, 1, 0);
    }
    for (uint32_t i = 0; i < 2 * s->rows; i++) {
        const feature f = {axis, (axis + 1 + i % 2) % 3, sides, false, false};
        sample_row(s, f, s->slopes[i / 2], 2 * s->slopes[0]);
        sample_cuts(s, f, s->slopes[i / 2], 2 * s->slopes[0]);
    }
}

static void sample_corner(box_sampler *s, uint32_t major, uint32_t sides) {
    const uint32_t code = encode((feature){(major + 1) % 3, major, sides, true, false});
    const double gap = 2 * s->slopes[0];
    for (size_t i = 0; i < s->rows; i++) {
        for (size_t k = 0; k < s->rows; k++) {
            const spl_contact contact = {code, {s->slopes[i], s->slopes[k]}, {gap, gap}};
            double state[3];
            locate(s->boundary, &contact, state);
            add(s, &contact, state);
        }
    }
}

size_t spl_straight3d_boundary(const void *self, const spl_boundary *boundary, double *states,
                               spl_contact *contacts, size_t capacity) {
    box_sampler s = {.samples = spl_kit_no_samples(boundary, states, contacts, capacity),
                     .boundary = boundary,
                     .spacing = ((const spl_straight3d *)self)->spacing,
                     .distance = spl_distance(boundary->start, boundary->goal, 3),
                     .fineness = ldexp(1, (int)boundary->level)};
    if (boundary->body->radius > 0) {
        s.rows = (size_t)spl_min(s.fineness, 1 << MAX_ROW_LEVEL);
    }
    for (size_t i = 0; i < s.rows; i++) {
        s.slopes[i] = tan(SPL_PI / 4 * ((double)i + 0.5) / (double)s.rows);
    }
    for (uint32_t axis = 0; axis < 3; axis++) {
        for (uint32_t sides = 0; sides < 8; sides++) {
            sample_corner(&s, axis, sides);
            if (!(sides >> axis & 1)) {
                sample_edge(&s, axis, sides);
            }
        }
    }
    return s.samples.count;
}
