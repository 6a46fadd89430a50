/* The Reeds-Shepp car, which also reverses. If its gears have a price, see car/geared.h. */
#include "models/car/geared.h"

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const spl_car *car = self;
    return spl_gears_are_priced(&car->gears)
               ? spl_geared_motions(self, from, to, found, capacity)
               : spl_kit_reeds_shepp(car->radius, from, to, found, capacity);
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    spl_geared_car geared;
    if (!spl_car_read(&geared.car, host, params, true)) {
        return false;
    }
    spl_geared_prepare(&geared);
    return spl_kit_create(host, &geared, sizeof geared, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = SPL_CAR_MODEL(
        "reeds_shepp", "a car that drives forward and in reverse", SPL_CAR_PARAMS, create, motions);
    return &model.plugin;
}
