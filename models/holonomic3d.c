/* A point or a sphere that flies straight. Its shortest paths bend only at the edges of boxes. */
#include "core/geometry/box_edges.h"

#include <sparseplan/model_kit.h>

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    const spl_straight3d made = {{3}, params[0] ? params[0]->number : 0};
    return spl_kit_create(host, &made, sizeof made, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_param params[] = {
        {.name = "spacing",
         .type = SPL_PARAM_NUMBER,
         .flags = SPL_PARAM_ABOVE_MIN,
         .max = 1e12,
         .unit = "length",
         .help = "between nodes along an edge; by default it follows the query and the cells"},
    };
    static const spl_model model = {
        .plugin = {.size = sizeof model,
                   .abi = SPL_MODEL_ABI,
                   .kind = SPL_PLUGIN_MODEL,
                   .name = "holonomic3d",
                   .summary = "a point or a sphere that flies straight in any direction",
                   .params = params,
                   .param_count = sizeof params / sizeof *params,
                   .create = create,
                   .destroy = spl_kit_destroy},
        .describe = spl_straight_describe,
        .motions = spl_straight_motions,
        .pieces = spl_straight_pieces,
        .state_at = spl_straight_state_at,
        .boundary = spl_straight3d_boundary,
        .place = spl_straight3d_place,
    };
    return &model.plugin;
}
