/* The stereo sensor: planning straight from rectified pairs, matched only where a path needs it. */
#include "plugins/sensors/camera/frames.h"
#include "plugins/sensors/camera/params.h"
#include "plugins/sensors/stereo/tiles.h"
#include "plugins/sensors/stereo/voxels.h"

#include <math.h>

/* In pixels: the disparity at which the search ends, if there is no min_range. */
#define USUAL_DISPARITY 128.0

/* In cells. Unknown space has no end, so a box that is grown in it needs one. */
enum { UNKNOWN_BOX_REACH = 16 };

/* The first pair is tried on this many tiles each way. Less than this share of their pixels match
 * if the images are swapped or not rectified, and several times as many in a sound pair. */
enum { TRIAL_TILES = 3 };
#define TRIAL_SHARE 0.2

enum {
    BASELINE = SPL_RIG_PARAM_COUNT,
    DISPARITY_OFFSET,
    MIN_RANGE,
    MARGIN,
    UNKNOWN,
    SIMD,
    PARAM_COUNT
};

static const spl_param declared[PARAM_COUNT] = {
    SPL_RIG_PARAMS("left: FILE, right: FILE"),
    [BASELINE] = {.name = "baseline",
                  .type = SPL_PARAM_NUMBER,
                  .flags = SPL_PARAM_REQUIRED | SPL_PARAM_ABOVE_MIN,
                  .max = 1e6,
                  .unit = "length",
                  .help = "from the left camera to the right one"},
    [DISPARITY_OFFSET] = {.name = "disparity_offset",
                          .type = SPL_PARAM_NUMBER,
                          .fallback = "0",
                          .min = -SPL_IMAGE_SIDE_LIMIT,
                          .max = SPL_IMAGE_SIDE_LIMIT,
                          .unit = "pixels",
                          .help = "the right camera's cx less the left's"},
    [MIN_RANGE] = {.name = "min_range",
                   .type = SPL_PARAM_NUMBER,
                   .flags = SPL_PARAM_ABOVE_MIN,
                   .max = SPL_POSITION_LIMIT,
                   .unit = "length",
                   .help = "the least depth that is seen; that of 128 pixels if left out"},
    [MARGIN] = {.name = "margin",
                .type = SPL_PARAM_INTEGER,
                .fallback = "1",
                .max = STEREO_MARGIN_LIMIT,
                .unit = "voxels",
                .help = "blocked all round an occupied voxel"},
    [UNKNOWN] = {.name = "unknown",
                 .type = SPL_PARAM_CHOICE,
                 .fallback = "free",
                 .choices = "free|blocked",
                 .help = "what is hidden, out of view, or could not be matched"},
    [SIMD] = {.name = "simd",
              .type = SPL_PARAM_BOOLEAN,
              .fallback = "true",
              .help =
                  "whether to match with AVX2, if the processor has it; the results are the same"}};

static bool read_disparities(stereo_map *map, spl_host *host, const spl_value *const *params) {
    map->focal_baseline = map->rig.camera.focal[0] * params[BASELINE]->number;
    map->offset = params[DISPARITY_OFFSET]->number;
    map->min_range =
        params[MIN_RANGE] ? params[MIN_RANGE]->number : map->focal_baseline / USUAL_DISPARITY;
    /* One more at the near end lets a match at min_range be refined. */
    const double most = map->focal_baseline / map->min_range;
    const double first = floor(-map->offset);
    const double count = ceil(most - map->offset) + 2 - first;
    if (!(count <= STEREO_DISPARITY_LIMIT && most >= 1)) {
        return host->fail(
            host, SPL_BAD_INPUT, params[MIN_RANGE] ? params[MIN_RANGE] : params[BASELINE],
            "fx baseline / min_range is a disparity of %.4g pixels, outside the limits "
            "of 1 to 1020; are the baseline and min_range in one unit?",
            most);
    }
    map->first_disparity = (int32_t)first;
    map->disparity_count = (int32_t)count;
    return map->rig.max_range > map->min_range ||
           host->fail(host, SPL_BAD_INPUT, params[SPL_RIG_MAX_RANGE],
                      "must be above min_range, which is %.4g", map->min_range);
}

/* A pair that does not match shows no obstacle, which would pass for an open way. */
static bool try_first_pair(const stereo_map *map, spl_host *host, const spl_value *frames) {
    const int32_t *size = map->rig.camera.size;
    const spl_shot *shot = map->rig.shots.items;
    void *session = NULL;
    bool is_tried = spl_session_open(map, host, &session);
    size_t pixels = 0;
    size_t matched = 0;
    for (int32_t i = 0; is_tried && i < TRIAL_TILES * TRIAL_TILES; i++) {
        const int32_t u = size[0] * (1 + i % TRIAL_TILES) / (TRIAL_TILES + 1) & -STEREO_TILE;
        const int32_t v = size[1] * (1 + i / TRIAL_TILES) / (TRIAL_TILES + 1) & -STEREO_TILE;
        const stereo_tile *tile =
            stereo_checked_tile(session, ((spl_rig_session *)session)->slots.items, u, v);
        is_tried = tile != NULL;
        for (int32_t j = 0; tile && j < STEREO_TILE * STEREO_TILE; j++) {
            pixels += u + j / STEREO_TILE < size[0] && v + j % STEREO_TILE < size[1];
            matched += tile->matches[j / STEREO_TILE][j % STEREO_TILE] != 0;
        }
    }
    if (session) {
        spl_session_close(map, host, session);
    }
    if (memcmp(shot->planes[0], shot->planes[1], (size_t)size[0] * stereo_column_size(&map->rig)) ==
        0) {
        host->warn(host, frames->items, "the left and right images are the same");
    } else if (is_tried && (double)matched < TRIAL_SHARE * (double)pixels) {
        host->warn(host, frames->items,
                   "only %zu%% of a sample of its pixels match; are left and right swapped, not "
                   "rectified, without texture, or nearer than min_range?",
                   100 * matched / pixels);
    }
    return is_tried;
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    static const spl_rig_kind kind = {
        .keys = {"left", "right"}, .take = stereo_take_pair, .release_tiles = stereo_release_tiles};
    stereo_map *map = spl_allocate(host, 1, sizeof *map);
    *self = map;
    if (!map) {
        return false;
    }
    spl_rig *rig = &map->rig;
    if (!spl_rig_begin(rig, host, &kind, params) || !read_disparities(map, host, params) ||
        !spl_frames_read(rig, host, params[SPL_RIG_FRAMES])) {
        return false;
    }
    stereo_matcher *wide = params[SIMD]->number != 0 ? stereo_wide_matcher() : NULL;
    map->match = wide ? wide : stereo_match_portable;
    spl_cell_map *cells = &rig->camera.voxels.cells;
    cells->flags = SPL_SENSOR_COSTLY;
    cells->unknown_blocks = params[UNKNOWN]->number == 1;
    cells->source = cells->unknown_blocks ? &stereo_closed_source : &stereo_open_source;
    cells->box_reach = cells->unknown_blocks ? UNKNOWN_BOX_REACH : 0;
    rig->margin = (int32_t)params[MARGIN]->number;
    rig->near_zone = cells->unknown_blocks ? map->min_range : 0;
    rig->tiles_size = stereo_tiles_size(rig);
    if (!spl_rig_finish(rig, host, params)) {
        return false;
    }
    if (fabs(map->offset) >= rig->camera.size[0]) {
        return host->fail(host, SPL_BAD_INPUT, params[DISPARITY_OFFSET],
                          "is beyond the width of the images, which is %d", rig->camera.size[0]);
    }
    return rig->shots.count == 0 || try_first_pair(map, host, params[SPL_RIG_FRAMES]);
}

static void destroy(spl_host *host, void *self) {
    spl_rig_release(self, host);
    spl_free(host, self);
}

typedef struct stereo_view {
    spl_view view;
    const stereo_map *map;
    const spl_slot *slot;
} stereo_view;

static spl_view_pixel pixel_of(const spl_view *view, uint32_t u, uint32_t v) {
    const stereo_view *self = (const stereo_view *)view;
    const spl_rig *rig = &self->map->rig;
    const stereo_tile *tile = stereo_known_tile(rig, self->slot, (int32_t)u, (int32_t)v);
    const bool is_read = tile && tile->is_sensed;
    const uint16_t match = is_read ? tile->matches[u % STEREO_TILE][v % STEREO_TILE] : 0;
    return (spl_view_pixel){match ? stereo_depth(self->map, match) : 0,
                            stereo_grey(rig, &self->slot->shot, u, v), is_read};
}

static void show_views(const void *self, const void *session, spl_view_sink sink, void *context) {
    const spl_pinhole *camera = self;
    const spl_rig_session *state = session;
    for (size_t i = 0; i < state->slots.count; i++) {
        const spl_slot *slot = &state->slots.items[i];
        stereo_view shown = {{.number = i,
                              .data_read = slot->data_read,
                              .intrinsics = {camera->focal[0], camera->focal[1], camera->centre[0],
                                             camera->centre[1]},
                              .width = (uint32_t)camera->size[0],
                              .height = (uint32_t)camera->size[1],
                              .tile_side = STEREO_TILE,
                              .pixel = pixel_of},
                             self,
                             slot};
        memcpy(shown.view.position, slot->shot.view.pose.position, sizeof shown.view.position);
        memcpy(shown.view.axes, slot->shot.view.pose.axes, sizeof shown.view.axes);
        sink(context, &shown.view);
    }
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {
        .plugin = {.size = sizeof table,
                   .abi = SPL_SENSOR_ABI,
                   .kind = SPL_PLUGIN_SENSOR,
                   .name = "stereo",
                   .summary = "posed stereo pairs, matched only where the path needs them",
                   .params = declared,
                   .param_count = PARAM_COUNT,
                   .create = create,
                   .destroy = destroy},
        .describe = spl_voxels_describe,
        .open = spl_session_open,
        .close = spl_session_close,
        .sense = spl_cells_sense,
        .survey = spl_cells_survey,
        .sense_region = spl_cells_sense_region,
        .data_read = spl_session_data_read,
        .forget = spl_session_forget,
        /* With an offset, one image as both is a wall. */
        .sample_params = "{resolution: 0.25, intrinsics: [16, 16, 5.5, 1.5], baseline: 0.5,"
                         " disparity_offset: 4, min_range: 1, max_range: 3,"
                         " frames: [{left: sample, right: sample, pose: [0, 0, 0, 0, 0, 0, 1]}]}",
        .sample_file = "P2 12 4 9\n3 1 4 1 5 9 2 6 5 3 5 8\n9 7 9 3 2 3 8 4 6 2 6 4\n"
                       "3 3 8 3 2 7 9 5 0 2 8 8\n4 1 9 7 1 6 9 3 9 9 3 7\n",
        .add_frame = spl_session_add_frame,
        .views = show_views,
        .sense_any = spl_cells_sense_any};
    return &table.plugin;
}
