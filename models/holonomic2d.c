/* A robot that moves freely in the plane. Its paths are polylines that bend round obstacles. */
#include "core/base/array.h"
#include "core/geometry/inflate.h"
#include "core/geometry/piece.h"

#include <sparseplan/model.h>

/* A round outline is drawn as the tangents in this many directions. Such a polygon is longer than
 * its circle by 0.036%, and stands off it by at most 0.054% of the radius. */
#define DIRECTIONS 96

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    (void)params;
    *self = spl_allocate(host, 1, sizeof(spl_compass));
    if (*self) {
        spl_compass_init(*self, DIRECTIONS);
    }
    return *self;
}

static void destroy(spl_host *host, void *self) { spl_free(host, self); }

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    info->dimensions = info->state_size = 2;
    info->flags = SPL_MODEL_STRAIGHT;
    info->state_names = "x,y";
    info->cost_per_length = 1;
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    (void)self;
    if (capacity > 0) {
        found[0] = (spl_motion){.cost = spl_distance(from, to, 2)};
    }
    return capacity > 0;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    (void)motion;
    if (capacity > 0) {
        found[0] = spl_piece_line(from, to, 2);
    }
    return 1;
}

static void state_at(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state) {
    (void)self;
    (void)motion;
    for (size_t axis = 0; axis < 2; axis++) {
        state[axis] = from[axis] + fraction * (to[axis] - from[axis]);
    }
}

static size_t boundary(const void *self, const spl_boundary *request, double *states,
                       spl_contact *contacts, size_t capacity) {
    return spl_inflate(self, request, states, contacts, capacity);
}

static const spl_model model = {
    .plugin = {.size = sizeof model,
               .abi = SPL_MODEL_ABI,
               .kind = SPL_PLUGIN_MODEL,
               .name = "holonomic2d",
               .summary = "moves in any direction in the plane",
               .create = create,
               .destroy = destroy},
    .describe = describe,
    .motions = motions,
    .pieces = pieces,
    .state_at = state_at,
    .boundary = boundary,
};

const spl_plugin *spl_plugin_entry(void) { return &model.plugin; }
