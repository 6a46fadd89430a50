/* The depth sensor: planning straight from posed depth images, with no map built. */
#include "plugins/sensors/camera/frames.h"
#include "plugins/sensors/camera/params.h"
#include "plugins/sensors/camera/session.h"
#include "plugins/sensors/depth/tum.h"
#include "plugins/sensors/depth/voxels.h"

/* REP 118 has 16-bit images in millimetres, and float ones in metres. */
#define MILLIMETRE 0.001

enum { DEPTH_SCALE = SPL_RIG_PARAM_COUNT, TUM, TUM_EVERY, PARAM_COUNT };

static const spl_param declared[PARAM_COUNT] = {
    SPL_RIG_PARAMS("image: FILE"),
    [DEPTH_SCALE] = {.name = "depth_scale",
                     .type = SPL_PARAM_NUMBER,
                     .min = 1e-9,
                     .max = 1e6,
                     .unit = "length",
                     .help = "the depth for a unit of a pixel's value; if left out, 0.001 for "
                             "16 bits, 0.0002 with tum, and 1 for floats; in 16 bits, 0 and "
                             "65535 are none"},
    [TUM] = {.name = "tum",
             .type = SPL_PARAM_PATH,
             .help = "in place of frames, a TUM RGB-D folder with depth.txt and groundtruth.txt"},
    [TUM_EVERY] = {.name = "tum_every",
                   .type = SPL_PARAM_INTEGER,
                   .fallback = "1",
                   .min = 1,
                   .max = 1e9,
                   .help = "with tum: takes one image in this many"}};

static bool load_frames(spl_rig *rig, spl_host *host, const spl_value *const *params) {
    if (!params[TUM]) {
        return spl_frames_read(rig, host, params[SPL_RIG_FRAMES]);
    }
    return params[SPL_RIG_FRAMES]
               ? host->fail(host, SPL_BAD_INPUT, params[TUM], "does not go with frames")
               : depth_load_tum(rig, host, params[TUM], (size_t)params[TUM_EVERY]->number);
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    depth_map *map = spl_allocate(host, 1, sizeof *map);
    *self = map;
    if (!map) {
        return false;
    }
    spl_rig *rig = &map->rig;
    const spl_value *scale = params[DEPTH_SCALE];
    map->word_scale = scale ? scale->number : params[TUM] ? DEPTH_TUM_SCALE : MILLIMETRE;
    map->float_scale = scale ? scale->number : 1;
    if (!spl_rig_begin(rig, host, &depth_kind, params) || !load_frames(rig, host, params)) {
        return false;
    }
    rig->camera.voxels.cells.source = &depth_source;
    rig->tiles_size = depth_tiles_size(&rig->camera);
    return spl_rig_finish(rig, host, params);
}

static void destroy(spl_host *host, void *self) {
    spl_rig_release(self, host);
    spl_free(host, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {
        .plugin = {.size = sizeof table,
                   .abi = SPL_SENSOR_ABI,
                   .kind = SPL_PLUGIN_SENSOR,
                   .name = "depth",
                   .summary = "posed depth images, read only where the path needs them",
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
        .sample_params = "{resolution: 0.25, intrinsics: [6, 6, 1.5, 1],"
                         " frames: [{image: sample, pose: [0, 0, 0, 0, 0, 0, 1]}]}",
        .sample_file = "P2 4 3 65535\n1000 1000 2500 0\n1000 1100 2500 2600\n3000 0 1800 1800\n",
        .add_frame = spl_session_add_frame};
    return &table.plugin;
}
