/* A car's parameters, and its motions as pieces and poses. */
#include "models/car/car.h"

#include "models/car/curve.h"

enum { TURNING_RADIUS, HEADINGS, SPACING };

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
};

bool spl_car_create(spl_host *host, const spl_value *const *params, bool reverses, void **self) {
    const spl_car car = {.radius = params[TURNING_RADIUS]->number,
                         .headings = params[HEADINGS] ? params[HEADINGS]->number : 0,
                         .spacing = params[SPACING] ? params[SPACING]->number : 0,
                         .reverses = reverses};
    if (params[SPACING] && car.spacing < car.radius / 1000) {
        return host->fail(host, SPL_BAD_INPUT, params[SPACING],
                          "must be at least a thousandth of the turning radius");
    }
    return spl_kit_create(host, &car, sizeof car, self);
}

void spl_car_describe(const void *self, spl_model_info *info) {
    const spl_car *car = self;
    spl_kit_describe(info, 1, car->radius);
}

size_t spl_car_pieces(const void *self, const double *from, const double *to,
                      const spl_motion *motion, spl_piece *pieces, size_t capacity) {
    const spl_car *car = self;
    spl_kit_track track = spl_kit_begin(from, pieces, capacity);
    for (size_t i = 0; i < SPL_CURVE_STRETCHES && motion->data[i] != 0; i++) {
        const double length = motion->data[i];
        spl_kit_drive(&track, length * car->radius, length * spl_curve_steering(motion, i),
                      fabs(length));
    }
    return spl_kit_end(&track, to);
}

void spl_car_state_at(const void *self, const double *from, const double *to,
                      const spl_motion *motion, double fraction, double *state) {
    spl_piece pieces[SPL_CURVE_STRETCHES];
    spl_car_pieces(self, from, to, motion, pieces, SPL_CURVE_STRETCHES);
    spl_kit_pose_at(pieces, to, fraction, state);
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
    const spl_kit_track still = spl_kit_begin(state, NULL, 0);
    for (size_t i = 0; i < count && i < capacity; i++) {
        const double length = (i < 3) == arriving ? -SPL_PI / 2 : SPL_PI / 2;
        spl_kit_track track = still;
        spl_kit_drive(&track, length * car->radius, length * ((double)(i % 3) - 1), 1);
        memcpy(&states[3 * i], track.pose, sizeof track.pose);
    }
    return count;
}
