/* Where a car touches an obstacle.
 *
 * Anywhere, a shortest path may pass a corner on the inside of a turn. Near the query's ends, where
 * it manoeuvres, it may also graze a wall on the outside of a turn or, if the car reverses, stop
 * against anything.
 */
#include "core/geometry/sweep.h"
#include "core/geometry/vector.h"
#include "models/car/car.h"

/* Features beyond the kit's. Each is added to the index of the obstacle's vertex. */
enum {
    /* Stopped against a rounded corner: at[0] is the angle into its cone, and at[1] the slant. */
    CORNER_ARC = SPL_KIT_FEATURES,
    /* A corner against the footprint's first side, with the other sides' features following: at[0]
     * is the angle into the cone, and at[1] the distance along that side. */
    FOOTPRINT_SIDE = CORNER_ARC + SPL_SHAPE_VERTICES
};

/* The most that a path around a wide curve stands out from it, as a share of its radius. */
#define CHORD_SAG 0.002

/* States along a wall, by default, in a turning radius or the body's reach, whichever is longer. A
 * footprint fits tight places at fewer poses than a disc does, so it gets more. */
#define DISC_DENSITY 2
#define FOOTPRINT_DENSITY 5

/* How far from the query's ends, in turning radii, a path may graze a wall. That is the span of
 * one of the end's turning circles and another that touches it. */
#define GRAZING_RADII 4

/* The same for stopping against an obstacle, which takes many more states and so is kept nearer. */
#define STOPPING_RADII 1.5

/* Beyond the grazing range a corner gets a share of the headings: the first out to this multiple of
 * that range, and the second from there on. */
#define MIDDLE_RANGE 1.5
#define MIDDLE_HEADINGS 0.75
#define FAR_HEADINGS 0.5

/* Slants that differ by less than this many radians are the same but for rounding. */
#define SLANT_EPSILON 1e-9

typedef struct car_sampler {
    spl_kit_samples samples;
    const spl_car *car;
    const spl_shape *shape;
    const spl_body *body;
    double headings; /* at level 0 */
    double step;     /* between headings */
    double spacing;
    double grazing_range; /* from the query's ends */
    double stopping_range;
    spl_vec centres[2][2]; /* of the right and left turning circles of the start and the goal */
    double swerve;         /* the distance between two circles that just fail to touch */
} car_sampler;

/* How far along the tangent the reference point lies from where the body touches it. */
static double lead(const spl_body *body, double slant) {
    const spl_vec along = {cos(slant), -sin(slant)};
    double extent = -INFINITY;
    double offset = 0;
    for (size_t i = 0; body->outline && i < body->outline_count; i++) {
        const spl_vec vertex = spl_vec_of(body->outline[i]);
        if (spl_cross(along, vertex) > extent) {
            extent = spl_cross(along, vertex);
            offset = -spl_dot(along, vertex);
        }
    }
    return offset;
}

static spl_vec footprint_side(const spl_body *body, size_t side) {
    return spl_sub(spl_vec_of(body->outline[(side + 1) % body->outline_count]),
                   spl_vec_of(body->outline[side]));
}

/* The rest of a footprint that is not convex may meet the obstacle, so that is checked. */
static bool place_on_side(const spl_boundary *boundary, const spl_contact *contact, double normal,
                          double *state) {
    const spl_shape *shape = boundary->shape;
    const size_t side = (contact->feature - FOOTPRINT_SIDE) / SPL_SHAPE_VERTICES;
    const spl_vec first = spl_vec_of(boundary->body->outline[side]);
    const spl_vec edge = footprint_side(boundary->body, side);
    const spl_vec along = spl_scale(edge, 1 / spl_norm(edge));
    const double slant = atan2(along.y, -along.x);
    const double out = spl_cross(first, along);
    spl_kit_offset(shape->vertices[contact->feature & SPL_KIT_INDEX], normal,
                   shape->radius + boundary->hair + out, spl_dot(first, along) + contact->at[1],
                   slant, state);
    if (spl_kit_extent(boundary->body, SPL_PI / 2 - slant) <= out + boundary->body->margin) {
        return true;
    }
    const spl_piece still = {.from = {state[0], state[1]},
                             .to = {state[0], state[1]},
                             .heading = state[2],
                             .until = 1,
                             .direction = 1};
    return !spl_sweep_touches(boundary->body, &still, shape);
}

bool spl_car_place(const void *self, const spl_boundary *boundary, const spl_contact *contact,
                   double *state) {
    if (contact->feature < SPL_KIT_FEATURES) {
        return spl_kit_place(self, boundary, contact, state);
    }
    const spl_shape *shape = boundary->shape;
    const uint32_t vertex = contact->feature & SPL_KIT_INDEX;
    const spl_kit_cone cone = spl_kit_cone_of(shape, vertex);
    const double *at = contact->at;
    if (shape->vertex_count > 1 && !(at[0] >= 0 && at[0] <= cone.width)) {
        return false;
    }
    if (contact->feature >= FOOTPRINT_SIDE) {
        return place_on_side(boundary, contact, cone.first + at[0], state);
    }
    spl_kit_offset(shape->vertices[vertex], cone.first + at[0], spl_kit_standoff(boundary, at[1]),
                   lead(boundary->body, at[1]), at[1], state);
    return true;
}

static void add_if_near(car_sampler *s, const spl_contact *contact) {
    const spl_boundary *boundary = s->samples.boundary;
    double pose[3];
    if (spl_car_place(s->car, boundary, contact, pose) &&
        spl_kit_to_ends(boundary, pose) <= s->stopping_range) {
        spl_kit_add_pose(&s->samples, contact, pose);
    }
}

/* A footprint sweeps a wider circle than its reference point does. It grazes a wall at the slant at
 * which its outermost vertex moves along it. `steering` is 1 for a left turn, and -1 for a right.
 */
static double grazing_slant(const car_sampler *s, double steering) {
    spl_vec outermost = {0, -steering * s->car->radius};
    double farthest = 0;
    for (size_t i = 0; s->body->outline && i < s->body->outline_count; i++) {
        const spl_vec radial = {s->body->outline[i][0],
                                s->body->outline[i][1] - steering * s->car->radius};
        if (spl_norm(radial) > farthest) {
            farthest = spl_norm(radial);
            outermost = radial;
        }
    }
    return atan2(outermost.x, outermost.y);
}

static void sample_row(car_sampler *s, uint32_t side, double slant, double slant_step,
                       double range) {
    const spl_kit_row row = {slant, slant_step, s->spacing, range, lead(s->body, slant)};
    spl_kit_line_wall(&s->samples, side, &row);
}

/* The centre of a pose's turning circle. `steering` is 1 for the left, and -1 for the right. */
static spl_vec centre_of(const car_sampler *s, const double *pose, double steering) {
    const spl_vec left = {-sin(pose[2]), cos(pose[2])};
    return spl_add(spl_vec_of(pose), spl_scale(left, steering * s->car->radius));
}

/* The poses that an end can reach without a loop lie in a window, which may be narrower than the
 * sampling. At its edges the car swerves: it goes from a turning circle of the end's straight into
 * one that turns the other way. This gives the centre of the first, for the second's steering. */
static spl_vec swerve_from(const car_sampler *s, size_t end, double steering) {
    return s->centres[end][steering < 0];
}

static void swerve_to_wall(car_sampler *s, uint32_t index, double slant, double steering) {
    const spl_kit_side side = spl_kit_side_of(s->shape, index);
    const spl_vec along = {-sin(side.normal), cos(side.normal)};
    double pose[3];
    spl_kit_offset(side.from, side.normal, spl_kit_standoff(s->samples.boundary, slant), 0, slant,
                   pose);
    const spl_vec centre = centre_of(s, pose, steering);
    for (size_t i = 0; i < 4; i++) {
        const spl_vec way = spl_sub(swerve_from(s, i / 2, steering), centre);
        const double aside = spl_cross(along, way);
        const double square = s->swerve * s->swerve - aside * aside;
        const double at = spl_dot(along, way) + (i % 2 ? 1 : -1) * sqrt(spl_max(square, 0));
        const double touch = at - lead(s->body, slant);
        if (square > 0 && touch > 0 && touch < side.length) {
            spl_kit_add_contact(&s->samples,
                                &(spl_contact){SPL_KIT_WALL + index, {at, slant}, {s->spacing, 0}});
        }
    }
}

static void swerve_to_corner(car_sampler *s, uint32_t feature, double steering) {
    const uint32_t vertex = feature & SPL_KIT_INDEX;
    const bool clockwise = feature >= SPL_KIT_CLOCKWISE;
    /* From the vertex out to the centre of the car's circle. */
    const double arm = spl_kit_standoff(s->samples.boundary, clockwise ? SPL_PI : 0) +
                       (clockwise ? steering : -steering) * s->car->radius;
    for (size_t i = 0; i < 4; i++) {
        const spl_vec way =
            spl_sub(swerve_from(s, i / 2, steering), spl_vec_of(s->shape->vertices[vertex]));
        const double cosine =
            (spl_dot(way, way) + arm * arm - s->swerve * s->swerve) / (2 * arm * spl_norm(way));
        if (fabs(cosine) < 1) {
            const double normal = atan2(way.y, way.x) + (i % 2 ? 1 : -1) * acos(cosine);
            const double angle =
                SPL_PI + spl_kit_wrap(normal - spl_kit_cone_of(s->shape, vertex).first - SPL_PI);
            spl_kit_add_contact(&s->samples, &(spl_contact){feature, {angle, 0}, {s->step, 0}});
        }
    }
}

static void sample_wall(car_sampler *s, uint32_t side) {
    for (int steering = -1; steering <= 1; steering += 2) {
        const double parallel = steering < 0 ? 0 : SPL_PI;
        const double slant = grazing_slant(s, steering);
        sample_row(s, side, slant, 0, s->grazing_range);
        swerve_to_wall(s, side, slant, steering);
        if (fabs(spl_kit_wrap(slant - parallel)) > SLANT_EPSILON) {
            sample_row(s, side, parallel, s->step, s->grazing_range);
        }
    }
    const size_t parts = spl_kit_parts(SPL_PI, s->step);
    for (size_t i = 1; s->car->reverses && i < 2 * parts; i++) {
        if (i != parts) {
            sample_row(s, side, SPL_PI * (double)i / (double)parts, s->step, s->stopping_range);
        }
    }
}

static void sample_corner_arc(car_sampler *s, uint32_t vertex, double width) {
    const double radius = s->shape->radius + s->body->radius;
    const double arc = radius * width;
    if (arc < s->spacing / 2) {
        return;
    }
    const spl_kit_cone cone = spl_kit_cone_of(s->shape, vertex);
    const size_t parts = spl_kit_parts(arc, s->spacing);
    const size_t slants = 2 * spl_kit_parts(SPL_PI, s->step);
    const double gap = width / (double)parts;
    for (size_t i = 0; i < parts; i++) {
        const double angle = gap * ((double)i + 0.5);
        double rim[3];
        spl_kit_offset(s->shape->vertices[vertex], cone.first + angle, radius, 0, 0, rim);
        const double beyond =
            spl_kit_to_ends(s->samples.boundary, rim) - s->stopping_range - s->body->reach;
        if (beyond > 0) {
            i += (size_t)(spl_min(beyond, arc) / s->spacing);
            continue;
        }
        for (size_t k = 0; k < slants; k++) {
            const double slant = SPL_TAU * ((double)k + 0.5) / (double)slants;
            add_if_near(s, &(spl_contact){CORNER_ARC + vertex, {angle, slant}, {gap, s->step}});
        }
    }
}

static void sample_footprint_sides(car_sampler *s, uint32_t vertex, double width) {
    if (spl_kit_to_ends(s->samples.boundary, s->shape->vertices[vertex]) >
        s->stopping_range + s->body->reach + s->shape->radius) {
        return;
    }
    const size_t angles = spl_kit_parts(width, s->step);
    for (size_t side = 0; side < s->body->outline_count; side++) {
        const uint32_t feature = FOOTPRINT_SIDE + (uint32_t)side * SPL_SHAPE_VERTICES + vertex;
        const double length = spl_norm(footprint_side(s->body, side));
        const size_t parts = spl_kit_parts(length, s->spacing);
        const double gap = length / (double)parts;
        for (size_t i = s->shape->vertex_count == 1 ? 1 : 0; i <= angles; i++) {
            const double angle = width * ((double)i / (double)angles);
            for (size_t k = 0; k < parts; k++) {
                add_if_near(s, &(spl_contact){feature, {angle, gap * (double)k}, {s->step, gap}});
            }
        }
    }
}

/* Around a curve that is wider than its own turn the car drives chords, and needs more of them. Far
 * from the ends a round body bends gently, and refinement makes up for a coarser sampling. */
static double corner_headings(const car_sampler *s, uint32_t vertex) {
    const double radius = s->shape->radius + s->body->radius;
    if (s->car->headings > 0) {
        return s->headings;
    }
    if (radius > s->car->radius) {
        return spl_max(s->headings,
                       SPL_TAU * sqrt((1 - s->car->radius / radius) / (8 * CHORD_SAG)));
    }
    const double away = spl_kit_to_ends(s->samples.boundary, s->shape->vertices[vertex]);
    if (s->body->outline || away <= s->grazing_range) {
        return s->headings;
    }
    return s->headings * (away <= MIDDLE_RANGE * s->grazing_range ? MIDDLE_HEADINGS : FAR_HEADINGS);
}

static void sample_corner(car_sampler *s, uint32_t vertex) {
    const double step = s->step * s->headings / corner_headings(s, vertex);
    for (uint32_t way = 0; way <= SPL_KIT_CLOCKWISE; way += SPL_KIT_CLOCKWISE) {
        spl_kit_pass_corner(&s->samples, way + vertex, step, s->car->radius);
        swerve_to_corner(s, way + vertex, 1);
        swerve_to_corner(s, way + vertex, -1);
    }
}

static void choose_density(car_sampler *s, uint32_t level) {
    const spl_car *car = s->car;
    const double fineness = ldexp(1, (int)level);
    const double size = spl_max(car->radius, s->body->reach);
    const double spacing = s->body->outline ? size / FOOTPRINT_DENSITY : size / DISC_DENSITY;
    const double headings = s->body->outline ? 2 * SPL_CAR_HEADINGS : SPL_CAR_HEADINGS;
    s->headings = car->headings > 0 ? car->headings : headings;
    s->step = SPL_TAU / s->headings / fineness;
    s->spacing =
        spl_max(car->spacing > 0 ? car->spacing : spacing, size / SPL_CAR_MAX_DENSITY) / fineness;
    s->grazing_range = (GRAZING_RADII * car->radius + s->body->reach) * fineness;
    s->stopping_range = (STOPPING_RADII * car->radius + s->body->reach) * sqrt(fineness);
}

size_t spl_car_boundary(const void *self, const spl_boundary *boundary, double *states,
                        spl_contact *contacts, size_t capacity) {
    car_sampler s = {.samples = spl_kit_no_samples(boundary, states, contacts, capacity),
                     .car = self,
                     .shape = boundary->shape,
                     .body = boundary->body};
    choose_density(&s, boundary->level);
    s.swerve = 2 * s.car->radius + boundary->hair;
    for (size_t i = 0; i < 4; i++) {
        s.centres[i / 2][i % 2] =
            centre_of(&s, i < 2 ? boundary->start : boundary->goal, i % 2 ? 1 : -1);
    }
    for (uint32_t i = 0; i < s.shape->vertex_count; i++) {
        const double width = spl_kit_cone_of(s.shape, i).width;
        sample_corner(&s, i);
        sample_wall(&s, i);
        if (s.car->reverses) {
            sample_corner_arc(&s, i, width);
        }
        if (s.body->outline) {
            sample_footprint_sides(&s, i, width);
        }
    }
    return s.samples.count;
}
