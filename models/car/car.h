/* What the Dubins and Reeds-Shepp models share: all but their words. */
#ifndef SPL_MODELS_CAR_H
#define SPL_MODELS_CAR_H

#include "core/geometry/vector.h"
#include "models/gears.h"

#include <sparseplan/model_kit.h>

typedef struct spl_car {
    double radius;   /* of the tightest turn */
    double headings; /* 0 if the body is to decide */
    double spacing;  /* likewise */
    bool reverses;
    spl_gear_costs gears; /* with lengths in turning radii */
} spl_car;

/* A car that cannot reverse takes only the first few. */
enum { SPL_FORWARD_CAR_PARAMS = 3, SPL_CAR_PARAMS = 5 };
extern const spl_param spl_car_params[SPL_CAR_PARAMS];

/* Headings in a full turn, for a body with no footprint. */
#define SPL_CAR_HEADINGS 16

/* The most boundary states in a turning radius of wall, which bounds their number. */
#define SPL_CAR_MAX_DENSITY 1000

/* The unit vector of an angle between -pi and pi. */
static inline spl_vec spl_direction(double angle) {
    spl_vec direction;
    spl_kit_direction(angle, &direction.x, &direction.y);
    return direction;
}

bool spl_car_read(spl_car *car, spl_host *host, const spl_value *const *params, bool reverses);

/* The rest are the callbacks of spl_model. */

void spl_car_describe(const void *self, spl_model_info *info);

size_t spl_car_pieces(const void *self, const double *from, const double *to,
                      const spl_motion *motion, spl_piece *pieces, size_t capacity);

void spl_car_state_at(const void *self, const double *from, const double *to,
                      const spl_motion *motion, double fraction, double *state);

size_t spl_car_boundary(const void *self, const spl_boundary *boundary, double *states,
                        spl_contact *contacts, size_t capacity);

void spl_car_lower_bounds(const void *self, const double *from, size_t from_stride,
                          const double *to, size_t to_stride, size_t count, double *bounds);

bool spl_car_place(const void *self, const spl_boundary *boundary, const spl_contact *contact,
                   double *state);

size_t spl_car_states_at(const void *self, const double *position, uint32_t level, double *states,
                         size_t capacity);

size_t spl_car_manoeuvres(const void *self, const double *state, bool arriving, double *states,
                          size_t capacity);

/* A car's table. */
#define SPL_CAR_MODEL(model_name, model_summary, params_taken, create_car, car_motions)            \
    {                                                                                              \
        .plugin = {.size = sizeof(spl_model),                                                      \
                   .abi = SPL_MODEL_ABI,                                                           \
                   .kind = SPL_PLUGIN_MODEL,                                                       \
                   .name = (model_name),                                                           \
                   .summary = (model_summary),                                                     \
                   .params = spl_car_params,                                                       \
                   .param_count = (params_taken),                                                  \
                   .create = (create_car),                                                         \
                   .destroy = spl_kit_destroy},                                                    \
        .describe = spl_car_describe, .motions = (car_motions), .pieces = spl_car_pieces,          \
        .state_at = spl_car_state_at, .boundary = spl_car_boundary,                                \
        .lower_bounds = spl_car_lower_bounds, .place = spl_car_place,                              \
        .states_at = spl_car_states_at, .manoeuvres = spl_car_manoeuvres                           \
    }

#endif
