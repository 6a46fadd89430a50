/* A robot that moves freely in the plane. Its paths are polylines that bend round obstacles. */
#include "core/base/array.h"
#include "core/geometry/straight.h"

/* A round outline is drawn as the tangents in this many directions. Such a polygon is longer than
 * its circle by 0.036%, and stands off it by at most 0.054% of the radius. */
#define DIRECTIONS 96

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    (void)params;
    *self = spl_allocate(host, 1, sizeof(spl_straight2d));
    if (*self) {
        spl_straight2d_init(*self, DIRECTIONS);
    }
    return *self;
}

static void destroy(spl_host *host, void *self) { spl_free(host, self); }

static const spl_model model = {
    .plugin = {.size = sizeof model,
               .abi = SPL_MODEL_ABI,
               .kind = SPL_PLUGIN_MODEL,
               .name = "holonomic2d",
               .summary = "moves in any direction in the plane",
               .create = create,
               .destroy = destroy},
    .describe = spl_straight_describe,
    .motions = spl_straight_motions,
    .pieces = spl_straight_pieces,
    .state_at = spl_straight_state_at,
    .boundary = spl_straight2d_boundary,
};

const spl_plugin *spl_plugin_entry(void) { return &model.plugin; }
