/* The Dubins car, which drives only forward. */
#include "models/car/car.h"
#include "models/car/wide.h"

SPL_WIDE static size_t motions_wide(const spl_car *car, const double *from, const double *to,
                                    spl_motion *found, size_t capacity) {
    return spl_kit_dubins(car->radius, from, to, found, capacity);
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const spl_car *car = self;
    return spl_has_wide() ? motions_wide(car, from, to, found, capacity)
                          : spl_kit_dubins(car->radius, from, to, found, capacity);
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    spl_car car;
    return spl_car_read(&car, host, params, false) && spl_kit_create(host, &car, sizeof car, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = SPL_CAR_MODEL("dubins", "a car that drives only forward",
                                                 SPL_FORWARD_CAR_PARAMS, create, motions);
    return &model.plugin;
}
