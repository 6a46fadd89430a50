/* Helpers for models. They are inline, and so no part of the ABI.
 *
 * A pose is three doubles: x, y and heading. Link with -lm.
 */
#ifndef SPARSEPLAN_MODEL_KIT_H
#define SPARSEPLAN_MODEL_KIT_H

#include <sparseplan/kit/boundary.h>
#include <sparseplan/kit/box_edges.h>
#include <sparseplan/kit/chords.h>
#include <sparseplan/kit/dubins.h>
#include <sparseplan/kit/motions.h>
#include <sparseplan/kit/reeds_shepp.h>
#include <sparseplan/kit/track.h>
#include <sparseplan/model.h>

#include <math.h>
#include <string.h>

/* For create(): an instance that is a copy of `size` bytes. */
static inline bool spl_kit_create(spl_host *host, const void *value, size_t size, void **self) {
    *self = host->resize(host, NULL, 1, size);
    if (*self) {
        memcpy(*self, value, size);
    }
    return *self != NULL;
}

/* The destroy() that goes with it. */
static inline void spl_kit_destroy(spl_host *host, void *self) { host->resize(host, self, 0, 0); }

/* For create(): an instance that is an array of the first `count` parameters, which are numbers. */
static inline bool spl_kit_create_numbers(spl_host *host, const spl_value *const *params,
                                          size_t count, void **self) {
    double *numbers = (double *)host->resize(host, NULL, count, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++) {
        numbers[i] = params[i]->number;
    }
    *self = numbers;
    return numbers != NULL;
}

/* In C, the `plugin` of a table whose create() uses one of those. `parameters` is an array. */
#define SPL_KIT_PLUGIN(name, summary, parameters, create)                                          \
    {                                                                                              \
        sizeof(spl_model), SPL_MODEL_ABI, SPL_PLUGIN_MODEL, (name), (summary), (parameters),       \
            sizeof(parameters) / sizeof *(parameters), (create), spl_kit_destroy                   \
    }

/* For describe(): a model whose state is a pose. */
static inline void spl_kit_describe(spl_model_info *info, double cost_per_length,
                                    double turning_room) {
    info->dimensions = 2;
    info->state_size = 3;
    info->flags = SPL_MODEL_HEADING;
    info->state_names = "x,y,heading";
    info->cost_per_length = cost_per_length;
    info->turning_room = turning_room;
}

/* For states_at(): poses at a position, with evenly spread headings. */
static inline size_t spl_kit_poses_at(const double *position, size_t headings, double *poses,
                                      size_t capacity) {
    for (size_t i = 0; i < headings && i < capacity; i++) {
        poses[3 * i] = position[0];
        poses[3 * i + 1] = position[1];
        poses[3 * i + 2] = spl_kit_wrap(2 * SPL_KIT_PI * (double)i / (double)headings);
    }
    return headings;
}

#endif
