/* Sampling the poses at which a body passes a shape in the plane. */
#ifndef SPARSEPLAN_KIT_BOUNDARY_H
#define SPARSEPLAN_KIT_BOUNDARY_H

#include <sparseplan/kit/angle.h>
#include <sparseplan/model.h>

#include <string.h>

/* The side of a shape that leads from a vertex to the next. A circle's has no length. */
typedef struct spl_kit_side {
    const double *from;
    double length;
    double normal; /* the angle of the way out */
} spl_kit_side;

static inline spl_kit_side spl_kit_side_of(const spl_shape *shape, uint32_t index) {
    const double *from = shape->vertices[index % shape->vertex_count];
    const double *to = shape->vertices[(index + 1) % shape->vertex_count];
    const double x = to[0] - from[0];
    const double y = to[1] - from[1];
    const spl_kit_side side = {from, sqrt(x * x + y * y), atan2(-x, y)};
    return side;
}

/* The angles of the ways out at a vertex: from `first`, counter-clockwise through `width`. */
typedef struct spl_kit_cone {
    double first;
    double width;
} spl_kit_cone;

static inline spl_kit_cone spl_kit_cone_of(const spl_shape *shape, uint32_t vertex) {
    const uint32_t count = shape->vertex_count;
    spl_kit_cone cone = {spl_kit_side_of(shape, vertex + count - 1).normal, SPL_KIT_PI};
    if (count > 2) {
        cone.width = fabs(spl_kit_wrap(spl_kit_side_of(shape, vertex).normal - cone.first));
    } else if (count == 1) {
        cone.width = 2 * SPL_KIT_PI;
    }
    return cone;
}

/* How far the body extends from its reference point toward an angle of its own frame. */
static inline double spl_kit_extent(const spl_body *body, double angle) {
    if (!body->outline) {
        return body->radius;
    }
    const double x = cos(angle);
    const double y = sin(angle);
    double extent = -HUGE_VAL;
    for (size_t i = 0; i < body->outline_count; i++) {
        const double along = x * body->outline[i][0] + y * body->outline[i][1];
        extent = along > extent ? along : extent;
    }
    return extent;
}

/* The pose `out` from a point toward the angle `normal`, and `along` to the left of that. Its
 * heading is `slant` from the tangent that runs counter-clockwise. */
static inline void spl_kit_offset(const double *point, double normal, double out, double along,
                                  double slant, double *pose) {
    const double x = cos(normal);
    const double y = sin(normal);
    pose[0] = point[0] + out * x - along * y;
    pose[1] = point[1] + out * y + along * x;
    pose[2] = spl_kit_wrap(normal + SPL_KIT_PI / 2 + slant);
}

/* How far out from a vertex or a side the reference point stands, at a slant. */
static inline double spl_kit_standoff(const spl_boundary *boundary, double slant) {
    return boundary->shape->radius + boundary->hair +
           spl_kit_extent(boundary->body, SPL_KIT_PI / 2 - slant);
}

/* A contact's feature is the index of a vertex or side, plus one of these. */
enum {
    SPL_KIT_INDEX = SPL_SHAPE_VERTICES - 1, /* the mask of the index */
    /* Passing a corner: at[0] is the angle into its cone, and at[1] the room to spare. */
    SPL_KIT_COUNTER_CLOCKWISE = 0,
    SPL_KIT_CLOCKWISE = SPL_SHAPE_VERTICES,
    /* Against a side: at[0] is the distance along it, and at[1] the slant. */
    SPL_KIT_WALL = 2 * SPL_SHAPE_VERTICES,
    /* Features from here up are the model's own. */
    SPL_KIT_FEATURES = 3 * SPL_SHAPE_VERTICES
};

/* A place() for the kit's contacts. */
static inline bool spl_kit_place(const void *self, const spl_boundary *boundary,
                                 const spl_contact *contact, double *pose) {
    const spl_shape *shape = boundary->shape;
    const uint32_t index = contact->feature & SPL_KIT_INDEX;
    const double *at = contact->at;
    (void)self;
    if (contact->feature >= SPL_KIT_WALL) {
        const spl_kit_side side = spl_kit_side_of(shape, index);
        spl_kit_offset(side.from, side.normal, spl_kit_standoff(boundary, at[1]), at[0], at[1],
                       pose);
        return true;
    }
    const spl_kit_cone cone = spl_kit_cone_of(shape, index);
    const double slant = contact->feature >= SPL_KIT_CLOCKWISE ? SPL_KIT_PI : 0;
    spl_kit_offset(shape->vertices[index], cone.first + at[0],
                   spl_kit_standoff(boundary, slant) + at[1], 0, slant, pose);
    return at[1] >= 0 && (shape->vertex_count == 1 || (at[0] >= 0 && at[0] <= cone.width));
}

/* For boundary(): the samples so far. */
typedef struct spl_kit_samples spl_kit_samples;
struct spl_kit_samples {
    const spl_boundary *boundary;
    double *states;
    spl_contact *contacts;
    size_t capacity;
    size_t count;
    /* Takes each pose that the kit finds. It is spl_kit_add_pose() unless a state is more. */
    void (*add)(spl_kit_samples *samples, const spl_contact *contact, const double *pose);
};

/* Adds a state of `size` doubles, unless it lies outside the region. */
static inline void spl_kit_add(spl_kit_samples *samples, const spl_contact *contact,
                               const double *state, size_t size) {
    const spl_box *region = &samples->boundary->region;
    if (state[0] >= region->min[0] && state[0] <= region->max[0] && state[1] >= region->min[1] &&
        state[1] <= region->max[1] && samples->count++ < samples->capacity) {
        memcpy(samples->states + size * (samples->count - 1), state, size * sizeof *state);
        samples->contacts[samples->count - 1] = *contact;
    }
}

static inline void spl_kit_add_pose(spl_kit_samples *samples, const spl_contact *contact,
                                    const double *pose) {
    spl_kit_add(samples, contact, pose, 3);
}

/* Adds the pose of one of the kit's contacts, if it has one. */
static inline void spl_kit_add_contact(spl_kit_samples *samples, const spl_contact *contact) {
    double pose[3];
    if (spl_kit_place(NULL, samples->boundary, contact, pose)) {
        samples->add(samples, contact, pose);
    }
}

static inline spl_kit_samples spl_kit_no_samples(const spl_boundary *boundary, double *states,
                                                 spl_contact *contacts, size_t capacity) {
    const spl_kit_samples samples = {boundary, states, contacts, capacity, 0, spl_kit_add_pose};
    return samples;
}

/* Into how many equal parts to cut a span, so that none is over `step`. */
static inline size_t spl_kit_parts(double span, double step) {
    return span > step ? (size_t)ceil(span / step - 1e-6) : 1;
}

/* Adds the poses that pass one corner one way round, at most `step` radians apart.
 *
 * Where the corner is rounder than the tightest turn, the way from one pose to the next is a
 * chord. The poses then stand out by what a chord cuts off, but for those in line with a side. */
static inline void spl_kit_pass_corner(spl_kit_samples *samples, uint32_t feature, double step,
                                       double turning_radius) {
    const spl_shape *shape = samples->boundary->shape;
    const uint32_t vertex = feature & SPL_KIT_INDEX;
    const spl_kit_cone cone = spl_kit_cone_of(shape, vertex);
    const double slant = feature >= SPL_KIT_CLOCKWISE ? SPL_KIT_PI : 0;
    const double out = spl_kit_standoff(samples->boundary, slant);
    const size_t parts = spl_kit_parts(cone.width, step);
    const double gap = cone.width / (double)parts;
    const bool chords = out > turning_radius;
    const double spare = chords ? (out - turning_radius) * (1 / cos(gap / 2) - 1) : 0;
    const size_t last = chords ? parts + 1 : parts;
    for (size_t i = shape->vertex_count == 1 ? 1 : 0; i <= last; i++) {
        spl_contact contact = {feature, {gap * ((double)i - (chords ? 0.5 : 0)), spare}, {gap, 0}};
        if (i == 0 || i == last) {
            contact.at[0] = i == 0 ? 0 : cone.width;
            contact.at[1] = 0;
        }
        double pose[3];
        spl_kit_offset(shape->vertices[vertex], cone.first + contact.at[0], out + contact.at[1], 0,
                       slant, pose);
        samples->add(samples, &contact, pose);
    }
}

/* The same for every corner, both ways round. `headings` is for a full turn at level 0. */
static inline void spl_kit_pass_corners(spl_kit_samples *samples, double headings,
                                        double turning_radius) {
    const double step = ldexp(2 * SPL_KIT_PI / headings, -(int)samples->boundary->level);
    for (uint32_t vertex = 0; vertex < samples->boundary->shape->vertex_count; vertex++) {
        spl_kit_pass_corner(samples, SPL_KIT_COUNTER_CLOCKWISE + vertex, step, turning_radius);
        spl_kit_pass_corner(samples, SPL_KIT_CLOCKWISE + vertex, step, turning_radius);
    }
}

/* Adds poses at which a footprint has room to turn on the spot: in a ring round each corner, and in
 * line with each side but beyond its ends, from where it can drive straight into a gap. */
static inline void spl_kit_turning_places(spl_kit_samples *samples, double headings) {
    const spl_boundary *boundary = samples->boundary;
    const double step = ldexp(2 * SPL_KIT_PI / headings, -(int)boundary->level);
    const double reach = boundary->body->reach;
    for (uint32_t i = 0; boundary->body->outline && i < 2 * boundary->shape->vertex_count; i++) {
        const uint32_t index = i / 2;
        const double slant = i % 2 * SPL_KIT_PI;
        const double width = spl_kit_cone_of(boundary->shape, index).width;
        const size_t parts = spl_kit_parts(width, step);
        const double gap = width / (double)parts;
        const double spare = (boundary->shape->radius + boundary->hair + reach) / cos(gap / 2) -
                             spl_kit_standoff(boundary, slant);
        for (size_t k = 0; k < parts; k++) {
            const spl_contact ring = {
                index + i % 2 * SPL_KIT_CLOCKWISE, {gap * ((double)k + 0.5), spare}, {gap, reach}};
            spl_kit_add_contact(samples, &ring);
        }
        const double length = spl_kit_side_of(boundary->shape, index).length;
        const double beyond = reach + boundary->shape->radius + boundary->hair;
        const spl_contact before = {SPL_KIT_WALL + index, {-beyond, slant}, {reach, step}};
        const spl_contact after = {SPL_KIT_WALL + index, {length + beyond, slant}, {reach, step}};
        spl_kit_add_contact(samples, &before);
        spl_kit_add_contact(samples, &after);
    }
}

/* The distance from a position to the nearer end of the query. */
static inline double spl_kit_to_ends(const spl_boundary *boundary, const double *position) {
    const double a[2] = {position[0] - boundary->start[0], position[1] - boundary->start[1]};
    const double b[2] = {position[0] - boundary->goal[0], position[1] - boundary->goal[1]};
    const double squares[2] = {a[0] * a[0] + a[1] * a[1], b[0] * b[0] + b[1] * b[1]};
    return sqrt(squares[0] < squares[1] ? squares[0] : squares[1]);
}

/* Poses against a side, all at one slant. */
typedef struct spl_kit_row {
    double slant;
    double slant_step; /* 0 if the slant is not free */
    double spacing;
    double range; /* how far from the query's ends the row goes */
    double shift; /* of the whole row along the side */
} spl_kit_row;

/* Adds the row's poses between the ends of a side. */
static inline void spl_kit_line_wall(spl_kit_samples *samples, uint32_t index,
                                     const spl_kit_row *row) {
    const spl_kit_side side = spl_kit_side_of(samples->boundary->shape, index);
    const size_t parts = spl_kit_parts(side.length, row->spacing);
    const double gap = side.length / (double)parts;
    const double along[2] = {-sin(side.normal), cos(side.normal)};
    double first[3];
    spl_kit_offset(side.from, side.normal, spl_kit_standoff(samples->boundary, row->slant), 0,
                   row->slant, first);
    for (size_t i = 1; i < parts; i++) {
        const double at = row->shift + gap * (double)i;
        const spl_contact contact = {
            SPL_KIT_WALL + index, {at, row->slant}, {gap, row->slant_step}};
        const double pose[3] = {first[0] + at * along[0], first[1] + at * along[1], first[2]};
        const double beyond = spl_kit_to_ends(samples->boundary, pose) - row->range;
        if (beyond > 0) {
            i += beyond < side.length ? (size_t)(beyond / gap) : parts;
        } else {
            samples->add(samples, &contact, pose);
        }
    }
}

#endif
