/* A car's parameters, and its motions as pieces and poses. */
#include "models/car/car.h"

enum { TURNING_RADIUS, HEADINGS, SPACING, REVERSE_COST, CUSP_COST };

const spl_param spl_car_params[SPL_CAR_PARAMS] = {
    [TURNING_RADIUS] = {.name = "turning_radius",
                        .type = SPL_PARAM_NUMBER,
                        .fallback = "1",
                        .min = 1e-6,
                        .max = 1e6,
                        .unit = "length",
                        .help = "radius of the reference point's tightest turn"},
    [HEADINGS] = {.name = "headings",
                  .type = SPL_PARAM_INTEGER,
                  .min = 4,
                  .max = 360,
                  .help = "boundary headings in a full turn; by default they suit the robot"},
    [SPACING] = {.name = "spacing",
                 .type = SPL_PARAM_NUMBER,
                 .flags = SPL_PARAM_ABOVE_MIN,
                 .min = 0,
                 .max = 1e9,
                 .unit = "length",
                 .help = "gap between boundary states along a wall; by default it suits the robot"},
    [REVERSE_COST] = SPL_REVERSE_COST_PARAM,
    [CUSP_COST] = SPL_CUSP_COST_PARAM,
};

bool spl_car_read(spl_car *car, spl_host *host, const spl_value *const *params, bool reverses) {
    *car = (spl_car){.radius = params[TURNING_RADIUS]->number,
                     .headings = params[HEADINGS] ? params[HEADINGS]->number : 0,
                     .spacing = params[SPACING] ? params[SPACING]->number : 0,
                     .reverses = reverses,
                     .gears = {.reverse = 1}};
    if (reverses) {
        car->gears =
            (spl_gear_costs){params[REVERSE_COST]->number, params[CUSP_COST]->number / car->radius};
    }
    return !params[SPACING] || car->spacing >= car->radius / SPL_CAR_MAX_DENSITY ||
           host->fail(host, SPL_BAD_INPUT, params[SPACING],
                      "must be at least a thousandth of the turning radius");
}

void spl_car_describe(const void *self, spl_model_info *info) {
    const spl_car *car = self;
    spl_kit_describe(info, 1, car->radius);
    spl_gears_describe(&car->gears, info);
    info->cusp_cost *= car->radius;
    /* With a price on the gears, it is not proved that the words hold the cheapest of all ways. */
    info->flags |= spl_gears_are_priced(&car->gears) ? 0 : SPL_MODEL_OPTIMAL;
}

size_t spl_car_pieces(const void *self, const double *from, const double *to,
                      const spl_motion *motion, spl_piece *pieces, size_t capacity) {
    const spl_car *car = self;
    size_t count = 1;
    while (count < SPL_KIT_SEGMENTS && motion->data[count] != 0) {
        count++;
    }
    spl_vec at = spl_vec_of(from);
    double heading = from[2];
    spl_vec ahead = spl_direction(spl_kit_wrap(heading));
    double driven = 0;
    for (size_t i = 0; i < count && i < capacity; i++) {
        const double length = motion->data[i] * car->radius;
        const double steering = length == 0 ? 0 : spl_kit_curve_steering(motion, i);
        const double turn = steering * motion->data[i];
        const spl_vec centre = spl_add(at, spl_scale(spl_left(ahead), steering * car->radius));
        const spl_vec start = at;
        driven += fabs(length);
        if (i + 1 == count) {
            at = spl_vec_of(to);
        } else if (steering == 0) {
            at = spl_add(at, spl_scale(ahead, length));
        } else {
            ahead = spl_direction(spl_kit_wrap(heading + turn));
            at = spl_add(centre, spl_scale(spl_right(ahead), steering * car->radius));
        }
        pieces[i] = (spl_piece){
            .from = {start.x, start.y},
            .to = {at.x, at.y},
            .centre = {centre.x, centre.y},
            .heading = heading,
            .turn = turn,
            .until = i + 1 == count ? 1 : spl_min(driven / spl_kit_curve_length(motion), 1),
            .direction = length < 0 ? -1 : 1};
        heading += turn;
    }
    return count;
}

/* Moves a pose along the chord of a segment, whose length is in turning radii. */
static void drive(double *pose, double radius, int steering, double length) {
    const double turn = steering * length;
    const double chord = radius * (steering == 0 ? length : 2 * spl_direction(length / 2).y);
    const spl_vec along = spl_direction(spl_kit_wrap(pose[2] + turn / 2));
    pose[0] += chord * along.x;
    pose[1] += chord * along.y;
    pose[2] += turn;
}

void spl_car_state_at(const void *self, const double *from, const double *to,
                      const spl_motion *motion, double fraction, double *state) {
    const spl_car *car = self;
    double pose[3];
    memcpy(pose, fraction < 1 ? from : to, sizeof pose);
    double left = fraction < 1 ? fraction * spl_kit_curve_length(motion) / car->radius : 0;
    for (size_t i = 0; i < SPL_KIT_SEGMENTS && left > 0 && motion->data[i] != 0; i++) {
        const double length = copysign(spl_min(fabs(motion->data[i]), left), motion->data[i]);
        drive(pose, car->radius, spl_kit_curve_steering(motion, i), length);
        left -= fabs(length);
    }
    memcpy(state, pose, sizeof pose);
}

size_t spl_car_states_at(const void *self, const double *position, uint32_t level, double *states,
                         size_t capacity) {
    const spl_car *car = self;
    const size_t headings = car->headings > 0 ? (size_t)car->headings : SPL_CAR_HEADINGS;
    return spl_kit_poses_at(position, headings << level, states, capacity);
}

size_t spl_car_manoeuvres(const void *self, const double *state, bool arriving, double *states,
                          size_t capacity) {
    const spl_car *car = self;
    const size_t count = car->reverses ? 6 : 3;
    for (size_t i = 0; i < count && i < capacity; i++) {
        const double length = (i < 3) == arriving ? -SPL_PI / 2 : SPL_PI / 2;
        memcpy(&states[3 * i], state, 3 * sizeof *state);
        drive(&states[3 * i], car->radius, (int)(i % 3) - 1, length);
    }
    return count;
}
