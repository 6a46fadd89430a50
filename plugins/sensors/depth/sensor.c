/* The depth sensor: planning straight from posed depth images, with no map built. */
#include "plugins/sensors/depth/voxels.h"

enum { RESOLUTION, DEPTH_SCALE, INTRINSICS, FRAMES, PARAM_COUNT };

static const spl_param declared[PARAM_COUNT] = {
    [RESOLUTION] = {.name = "resolution",
                    .type = SPL_PARAM_NUMBER,
                    .fallback = "0.05",
                    .min = SPL_RESOLUTION_MIN,
                    .max = SPL_RESOLUTION_MAX,
                    .unit = "length",
                    .help = "the side of a voxel"},
    [DEPTH_SCALE] = {.name = "depth_scale",
                     .type = SPL_PARAM_NUMBER,
                     .fallback = "0.001",
                     .min = 1e-9,
                     .max = 1e6,
                     .unit = "length",
                     .help = "the depth for each unit of a pixel's value; 0 and 65535 are none"},
    [INTRINSICS] = {.name = "intrinsics",
                    .type = SPL_PARAM_NUMBERS,
                    .flags = SPL_PARAM_REQUIRED,
                    .min = 4,
                    .max = 4,
                    .unit = "pixels",
                    .help = "the camera's [fx, fy, cx, cy]"},
    [FRAMES] = {.name = "frames",
                .type = SPL_PARAM_LIST,
                .flags = SPL_PARAM_REQUIRED,
                .max = 10000,
                .help = "each {image: FILE, pose: [tx, ty, tz, qx, qy, qz, qw]}, camera to world"}};

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    depth_map *map = spl_allocate(host, 1, sizeof *map);
    *self = map;
    if (!map) {
        return false;
    }
    map->cells.source = &depth_source;
    map->cells.dimensions = 3;
    map->cells.resolution = params[RESOLUTION]->number;
    map->depth_scale = params[DEPTH_SCALE]->number;
    return depth_load(map, host, params[INTRINSICS], params[FRAMES]);
}

static void destroy(spl_host *host, void *self) {
    depth_map *map = self;
    for (size_t i = 0; i < map->frames.count; i++) {
        spl_free(host, map->frames.items[i].image.block);
    }
    SPL_RELEASE(host, &map->frames);
    spl_free(host, map);
}

static size_t size_of_tiles(const depth_map *map) {
    return map->frames.count * depth_tiles_along(map, 0) * depth_tiles_along(map, 1) *
           sizeof(depth_tile);
}

static bool open_session(const void *self, spl_host *host, void **session) {
    return spl_cells_start(self, host, sizeof(depth_session) + size_of_tiles(self), session);
}

/* The images never change, so the tiles outlast the forgetting of a region. */
static void forget(const void *self, void *session, const spl_box *region) {
    depth_session *state = session;
    if (!region && state->cells.data_read > 0) {
        memset(state->tiles, 0, size_of_tiles(self));
    }
    spl_cells_forget(self, session, region);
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
        .describe = spl_cells_describe,
        .open = open_session,
        .close = spl_cells_close,
        .sense = spl_cells_sense,
        .survey = spl_cells_survey,
        .data_read = spl_cells_data_read,
        .forget = forget,
        .sample_params = "{resolution: 0.25, intrinsics: [6, 6, 1.5, 1],"
                         " frames: [{image: sample, pose: [0, 0, 0, 0, 0, 0, 1]}]}",
        .sample_file = "P2 4 3 65535\n1000 1000 2500 0\n1000 1100 2500 2600\n3000 0 1800 1800\n"};
    return &table.plugin;
}
