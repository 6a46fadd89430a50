/* A point mass in the plane, whose cost is time plus weighted squared acceleration. */
#include "core/geometry/vector.h"
#include "models/integrator/cubic.h"

#include <sparseplan/model_kit.h>

#define STATE_SIZE 4

/* A cubic cannot follow a rounded corner exactly, so it stands out by this share of the radius. */
#define CORNER_CLEARANCE 0.002

/* Where a sampled speed lies within its step, as a share of it: none is at rest or at the top. */
#define SPEED_OFFSET 0.75

/* Walls are sampled within this many braking distances of an end, as momentum may carry the mass
 * that far. At finer levels the range is at least a share of the distance between the ends. */
#define BRAKING_RANGE 2
#define DISTANCE_RANGE 0.25

/* The states along a wall within the length of that range, at level 0. */
#define WALL_DENSITY 6

/* An end on a wall stands a hair off it. With a state within this many hairs of it, a mass that is
 * aimed at the wall could brake within that hair, at a cost that only the hair keeps finite. */
#define END_CLEARANCE_HAIRS 1000

/* In units of length, the trip whose speeds states_at() gives, as it is not told the query. */
#define NOMINAL_TRIP 10

typedef struct integrator {
    double weight;
    double headings;
    double speeds;
} integrator;

enum { WEIGHT, HEADINGS, SPEEDS, PARAM_COUNT };

static const spl_param params[PARAM_COUNT] = {
    [WEIGHT] = {.name = "acceleration_weight",
                .type = SPL_PARAM_NUMBER,
                .fallback = "1",
                .min = 1e-12,
                .max = 1e12,
                .unit = "time^4/length^2",
                .help = "the cost of a unit of squared acceleration, against that of time"},
    [HEADINGS] = {.name = "headings",
                  .type = SPL_PARAM_INTEGER,
                  .fallback = "16",
                  .min = 4,
                  .max = 360,
                  .help = "directions of boundary velocities in a full turn"},
    [SPEEDS] = {.name = "speeds",
                .type = SPL_PARAM_INTEGER,
                .fallback = "3",
                .min = 1,
                .max = 32,
                .help = "boundary speeds in each direction"},
};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    const integrator model = {values[WEIGHT]->number, values[HEADINGS]->number,
                              values[SPEEDS]->number};
    return spl_kit_create(host, &model, sizeof model, self);
}

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    info->dimensions = 2;
    info->state_size = STATE_SIZE;
    info->state_names = "x,y,vx,vy";
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const integrator *model = self;
    spl_motion both[2];
    const size_t count = spl_cubic_motions(model->weight, from, to, both);
    size_t written = 0;
    for (; written < count && written < capacity; written++) {
        found[written] = both[written];
    }
    return written;
}

/* The cheapest cubic is the cheapest of all motions, so it is its own bound. */
static void lower_bounds(const void *self, const double *from, size_t from_stride, const double *to,
                         size_t to_stride, size_t count, double *bounds) {
    const integrator *model = self;
    for (size_t i = 0; i < count; i++) {
        spl_motion both[2];
        spl_cubic_motions(model->weight, from + i * from_stride, to + i * to_stride, both);
        bounds[i] = both[0].cost;
    }
}

/* A contact is the kit's, but at[1] is the speed, which is negative for the other way around. */
static bool place(const void *self, const spl_boundary *boundary, const spl_contact *contact,
                  double *state) {
    const spl_shape *shape = boundary->shape;
    spl_contact passing = {contact->feature, {contact->at[0], 0}, {0, 0}};
    if (contact->feature < SPL_KIT_WALL) {
        /* There is no extra clearance in line with a side, so that a door stays open. */
        const double width = spl_kit_cone_of(shape, contact->feature & SPL_KIT_INDEX).width;
        const double bulge = shape->vertex_count > 1 ? sin(SPL_PI * contact->at[0] / width) : 1;
        passing.at[1] = CORNER_CLEARANCE * (shape->radius + boundary->body->radius) * fabs(bulge);
    }
    double pose[3];
    const bool placed = spl_kit_place(self, boundary, &passing, pose);
    const double speed = contact->at[1];
    memcpy(state, (double[]){pose[0], pose[1], speed * cos(pose[2]), speed * sin(pose[2])},
           STATE_SIZE * sizeof *state);
    return placed;
}

/* The greatest speed of the best motion from rest to rest. Over a distance d in a time t it
 * costs t + 12 w d^2 / t^3, which is least at t^2 = 6 d sqrt(w), and it peaks at 1.5 d / t. */
static double cruising_speed(const integrator *model, double distance) {
    return 1.5 * sqrt(distance / (6 * sqrt(model->weight)));
}

/* The index-th of `count` speeds below `top`. They crowd toward rest, for tight places. */
static double speed_of(double top, size_t index, size_t count) {
    const double share = ((double)index + SPEED_OFFSET) / (double)count;
    return top * share * sqrt(share);
}

static double end_speed(const spl_boundary *boundary) {
    return spl_max(spl_norm(spl_vec_of(boundary->start + 2)),
                   spl_norm(spl_vec_of(boundary->goal + 2)));
}

typedef struct velocity_sampler {
    spl_kit_samples samples;
    const integrator *model;
} velocity_sampler;

static void add_speeds(spl_kit_samples *samples, const spl_contact *contact, const double *pose) {
    const integrator *model = ((const velocity_sampler *)samples)->model;
    const spl_boundary *boundary = samples->boundary;
    const double legs[2] = {spl_distance(boundary->start, pose, 2),
                            spl_distance(pose, boundary->goal, 2)};
    if (spl_min(legs[0], legs[1]) < END_CLEARANCE_HAIRS * boundary->hair) {
        return;
    }
    const double top = spl_max(cruising_speed(model, legs[0] + legs[1]), end_speed(boundary));
    const size_t count = (size_t)model->speeds << boundary->level;
    const bool reversed = contact->feature >= SPL_KIT_WALL && contact->at[1] != 0;
    for (size_t i = 0; i < count; i++) {
        const double speed = speed_of(reversed ? -top : top, i, count);
        const spl_contact moving = {
            contact->feature, {contact->at[0], speed}, {contact->step[0], top / (double)count}};
        double state[STATE_SIZE];
        if (place(model, boundary, &moving, state)) {
            spl_kit_add(samples, &moving, state, STATE_SIZE);
        }
    }
}

static size_t sample_boundary(const void *self, const spl_boundary *boundary, double *states,
                              spl_contact *contacts, size_t capacity) {
    velocity_sampler s = {spl_kit_no_samples(boundary, states, contacts, capacity), self};
    s.samples.add = add_speeds;
    spl_kit_pass_corners(&s.samples, s.model->headings, INFINITY);

    /* Momentum carries the mass against walls within about its braking distance of an end. */
    const double speed = end_speed(boundary);
    const double braking = speed * speed * sqrt(s.model->weight);
    const double apart = spl_distance(boundary->start, boundary->goal, 2);
    const double range =
        spl_max(BRAKING_RANGE * braking, boundary->level > 0 ? DISTANCE_RANGE * apart : 0);
    const double fineness = ldexp(1, (int)boundary->level);
    for (uint32_t i = 0; range > boundary->hair && i < 2 * boundary->shape->vertex_count; i++) {
        const spl_kit_row row = {.slant = i % 2 * SPL_PI,
                                 .spacing = range / WALL_DENSITY / fineness,
                                 .range = range * fineness};
        spl_kit_line_wall(&s.samples, i / 2, &row);
    }
    return s.samples.count;
}

/* Rest, and speeds up to that of the nominal trip. */
static size_t states_at(const void *self, const double *position, uint32_t level, double *states,
                        size_t capacity) {
    const integrator *model = self;
    const size_t headings = (size_t)model->headings << level;
    const size_t speeds = (size_t)model->speeds << level;
    const size_t count = headings * speeds + 1;
    for (size_t i = 0; i < count && i < capacity; i++) {
        const double speed =
            i ? speed_of(cruising_speed(model, NOMINAL_TRIP), (i - 1) / headings, speeds) : 0;
        const double heading = SPL_TAU * (double)(i % headings) / (double)headings;
        memcpy(states + STATE_SIZE * i,
               (double[]){position[0], position[1], speed * cos(heading), speed * sin(heading)},
               STATE_SIZE * sizeof *states);
    }
    return count;
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = {.size = sizeof model,
                   .abi = SPL_MODEL_ABI,
                   .kind = SPL_PLUGIN_MODEL,
                   .name = "double_integrator",
                   .summary = "a point mass in the plane, which pays for time and acceleration",
                   .params = params,
                   .param_count = PARAM_COUNT,
                   .create = create,
                   .destroy = spl_kit_destroy},
        .describe = describe,
        .motions = motions,
        .pieces = spl_cubic_pieces,
        .state_at = spl_cubic_state_at,
        .boundary = sample_boundary,
        .lower_bounds = lower_bounds,
        .place = place,
        .states_at = states_at,
        .time_at = spl_cubic_time_at};
    return &model.plugin;
}
