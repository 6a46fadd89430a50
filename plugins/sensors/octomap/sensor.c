/* The octomap sensor: an OctoMap from a file, or built from boxes. */
#include "plugins/sensors/octomap/voxels.h"

enum { MAP, UNKNOWN, BOXES, RESOLUTION, PARAM_COUNT };

static const spl_param declared[PARAM_COUNT] = {
    [MAP] = {.name = "map", .type = SPL_PARAM_PATH, .help = "a .bt or .ot file"},
    [UNKNOWN] = {.name = "unknown",
                 .type = SPL_PARAM_CHOICE,
                 .fallback = "free",
                 .choices = "free|blocked",
                 .help = "what the space is that the map has not seen"},
    [BOXES] = {.name = "boxes",
               .type = SPL_PARAM_LIST,
               .max = 1e6,
               .help = "in place of map, solid boxes, each [xmin, ymin, zmin, xmax, ymax, zmax]"},
    [RESOLUTION] = {.name = "resolution",
                    .type = SPL_PARAM_NUMBER,
                    .min = SPL_RESOLUTION_MIN,
                    .max = SPL_RESOLUTION_MAX,
                    .unit = "length",
                    .help = "with boxes: the side of a voxel"}};

static bool open_stream(tree_stream *stream, spl_host *host, const spl_value *const *params) {
    if (params[MAP]) {
        const spl_value *extra = params[BOXES] ? params[BOXES] : params[RESOLUTION];
        return extra ? host->fail(host, SPL_BAD_INPUT, extra,
                                  "is for building a tree, and does not go with a map file")
                     : tree_stream_from_file(stream, host, params[MAP]);
    }
    if (!params[BOXES] || !params[RESOLUTION]) {
        return host->fail(host, SPL_BAD_INPUT, params[BOXES],
                          "the octomap sensor needs a map, or boxes and a resolution");
    }
    if (params[UNKNOWN]->number == 1) {
        return host->fail(host, SPL_BAD_INPUT, params[UNKNOWN],
                          "would block everything, as a tree built from boxes has no free voxels");
    }
    return tree_stream_from_boxes(stream, host, params[BOXES], params[RESOLUTION]->number);
}

static bool read_tree(tree_map *map, spl_host *host, const tree_stream *stream) {
    map->tree = octree_read(stream->encoding, stream->resolution, stream->bytes, stream->size);
    if (!map->tree) {
        return host->fail(host, SPL_SYSTEM_ERROR, NULL, "out of memory for the OctoMap's nodes");
    }
    tree_map_place(map, stream);
    return true;
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    tree_map *map = spl_allocate(host, 1, sizeof *map);
    *self = map;
    if (!map) {
        return false;
    }
    map->unknown_blocks = params[UNKNOWN]->number == 1;
    tree_stream stream = {0};
    const bool created = open_stream(&stream, host, params) && read_tree(map, host, &stream);
    spl_free(host, stream.block);
    return created;
}

static void destroy(spl_host *host, void *self) {
    octree_destroy(((tree_map *)self)->tree);
    spl_free(host, self);
}

static void describe(const void *self, spl_sensor_info *info) {
    spl_cells_describe(self, info);
    for (size_t axis = 0; axis < 3; axis++) {
        info->range.min[axis] = -TREE_MIDDLE * info->resolution - info->origin[axis];
        info->range.max[axis] = TREE_MIDDLE * info->resolution - info->origin[axis];
    }
}

static bool open_session(const void *self, spl_host *host, void **session) {
    return spl_cells_start(self, host, sizeof(tree_session), session);
}

static void close_session(const void *self, spl_host *host, void *session) {
    spl_table_release(&((tree_session *)session)->counted, host);
    spl_cells_close(self, host, session);
}

static void forget(const void *self, void *session, const spl_box *region) {
    if (!region) {
        spl_table_clear(&((tree_session *)session)->counted);
    }
    spl_cells_forget(self, session, region);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {
        .plugin = {.size = sizeof table,
                   .abi = SPL_SENSOR_ABI,
                   .kind = SPL_PLUGIN_SENSOR,
                   .name = "octomap",
                   .summary = "an OctoMap, from a .bt or .ot file or built from boxes",
                   .params = declared,
                   .param_count = PARAM_COUNT,
                   .create = create,
                   .destroy = destroy},
        .describe = describe,
        .open = open_session,
        .close = close_session,
        .sense = spl_cells_sense,
        .survey = spl_cells_survey,
        .sense_region = spl_cells_sense_region,
        .data_read = spl_cells_data_read,
        .forget = forget,
        .sample_params = "{resolution: 0.25, boxes: [[0, 0, 0, 2, 2, 2], [2, 2, 2, 3, 2.25, 4],"
                         " [3, 0, 1, 3.25, 0.25, 1.25], [0, 3, 0, 4, 4, 0.5]]}"};
    return &table.plugin;
}
