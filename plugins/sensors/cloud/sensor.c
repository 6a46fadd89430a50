/* The cloud sensor: planning straight from a point cloud, in a file or in a program's memory. */
#include "plugins/sensors/cloud/formats.h"
#include "plugins/sensors/cloud/voxels.h"

enum {
    MAP,
    RESOLUTION,
    MIN_POINTS,
    POSE,
    POINTS,
    POINT_TYPE,
    POINT_STEP,
    POINT_OFFSETS,
    PARAM_COUNT
};

static const spl_param declared[PARAM_COUNT] = {
    [MAP] = {.name = "map", .type = SPL_PARAM_PATH, .help = "a PCD or PLY file"},
    [RESOLUTION] = SPL_RESOLUTION_PARAM("0.1"),
    [MIN_POINTS] = {.name = "min_points",
                    .type = SPL_PARAM_INTEGER,
                    .fallback = "1",
                    .min = 1,
                    .max = CLOUD_POINT_LIMIT,
                    .help = "the fewest that make a voxel an obstacle"},
    [POSE] = {.name = "pose",
              .type = SPL_PARAM_NUMBERS,
              .min = 7,
              .max = 7,
              .help = SPL_POSE_FORM ", from the cloud's frame to the world's"},
    [POINTS] = {.name = "points",
                .type = SPL_PARAM_MEMORY,
                .help = "in place of map, a program's own points, which are read once"},
    [POINT_TYPE] = {.name = "point_type",
                    .type = SPL_PARAM_CHOICE,
                    .fallback = "float32",
                    .choices = "float32|float64",
                    .help = "with points: that of a coordinate"},
    [POINT_STEP] = {.name = "point_step",
                    .type = SPL_PARAM_INTEGER,
                    .min = 12,
                    .max = CLOUD_RECORD_LIMIT,
                    .unit = "bytes",
                    .help = "with points: from one to the next; three coordinates if left out"},
    [POINT_OFFSETS] = {.name = "point_offsets",
                       .type = SPL_PARAM_NUMBERS,
                       .min = 3,
                       .max = 3,
                       .unit = "bytes",
                       .help = "with points: where x, y and z are in one; first if left out"}};

static bool read_stream(cloud_stream *stream, cloud_index *index) {
    spl_text *text = &stream->text;
    if (strncmp(text->at, "LASF", strlen("LASF")) == 0) {
        return spl_text_refuse(text, "this is a LAS or LAZ file; convert it to PCD or PLY");
    }
    if (strncmp(text->at, "# Octomap OcTree", strlen("# Octomap OcTree")) == 0) {
        return spl_text_refuse(text, "this is an OctoMap, which the octomap sensor reads");
    }
    if (cloud_stream_line(stream)) {
        if (spl_text_word(text, "ply")) {
            return cloud_read_ply(stream, index);
        }
        if (cloud_is_pcd(stream)) {
            return cloud_read_pcd(stream, index);
        }
    }
    return spl_text_refuse(text, cloud_stream_left(stream) == 0
                                     ? "the file is empty, or cut off before its header"
                                     : "not a PCD or PLY file");
}

static bool load_file(cloud_index *index, spl_host *host, const spl_value *const *params) {
    for (size_t i = POINTS; i < PARAM_COUNT; i++) {
        if (params[i] && !declared[i].fallback) {
            return host->fail(host, SPL_BAD_INPUT, params[i],
                              "is for points in memory, and does not go with a map file");
        }
    }
    cloud_stream stream;
    const bool loaded =
        cloud_stream_open(&stream, host, params[MAP]) && read_stream(&stream, index);
    cloud_stream_close(&stream);
    return loaded;
}

static bool load_memory(cloud_index *index, spl_host *host, const spl_value *const *params) {
    const spl_value *points = params[POINTS];
    index->is_single = params[POINT_TYPE]->number == 0;
    const cloud_type type = {'F', index->is_single ? sizeof(float) : sizeof(double)};
    const size_t step = params[POINT_STEP] ? (size_t)params[POINT_STEP]->number : 3U * type.size;
    if (points->count % step != 0) {
        return host->fail(host, SPL_BAD_INPUT, points,
                          "has %u bytes, which is not a whole number of points of %zu",
                          points->count, step);
    }
    cloud_column columns[3];
    for (size_t axis = 0; axis < 3; axis++) {
        const spl_value *given = params[POINT_OFFSETS] ? &params[POINT_OFFSETS]->items[axis] : NULL;
        const double offset = given ? given->number : (double)(axis * type.size);
        if (!(offset >= 0 && offset + type.size <= (double)step) ||
            offset != (double)(size_t)offset) {
            return host->fail(host, SPL_BAD_INPUT, given ? given : params[POINT_STEP],
                              "%c must lie at a whole offset within a point of %zu bytes",
                              "xyz"[axis], step);
        }
        columns[axis] = (cloud_column){points->text + (size_t)offset, step, type};
    }
    return cloud_index_begin(index, host, points->count / step) &&
           cloud_columns_read(columns, points->count / step, __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__,
                              host, points, index);
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    const spl_value *source = params[MAP] ? params[MAP] : params[POINTS];
    if (!source) {
        return host->fail(host, SPL_BAD_INPUT, NULL,
                          "the cloud sensor needs a file, as sensor.map");
    }
    cloud_map *map = spl_allocate(host, 1, sizeof *map);
    *self = map;
    spl_pose pose;
    if (!map || (params[POSE] && !spl_pose_read(&pose, host, params[POSE]))) {
        return false;
    }
    cloud_index *index = &map->index;
    map->min_points = (uint32_t)params[MIN_POINTS]->number;
    index->voxels.cells.source = &cloud_source;
    index->voxels.cells.resolution = params[RESOLUTION]->number;
    index->pose = params[POSE] ? &pose : NULL;
    const bool loaded = (params[MAP] ? load_file : load_memory)(index, host, params) &&
                        cloud_index_finish(index, host, source);
    index->pose = NULL;
    return loaded;
}

static void destroy(spl_host *host, void *self) {
    cloud_index_release(self, host);
    spl_free(host, self);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {
        .plugin = {.size = sizeof table,
                   .abi = SPL_SENSOR_ABI,
                   .kind = SPL_PLUGIN_SENSOR,
                   .name = "cloud",
                   .summary = "point clouds: PCD and PLY files, or points in memory",
                   .params = declared,
                   .param_count = PARAM_COUNT,
                   .create = create,
                   .destroy = destroy},
        .describe = spl_voxels_describe,
        .open = spl_cells_open,
        .close = spl_cells_close,
        .sense = spl_cells_sense,
        .survey = spl_cells_survey,
        .sense_region = spl_cells_sense_region,
        .data_read = spl_cells_data_read,
        .forget = spl_cells_forget,
        .sample_params = "{map: sample, resolution: 0.5}",
        .sample_file = "FIELDS x y z\nPOINTS 8\nDATA ascii\n0.2 0.2 0.2\n0.7 0.2 0.2\n1.2 0.2 0.2\n"
                       "0.2 0.7 0.2\n0.7 0.7 0.2\n-1.3 1.2 0.7\n1.7 -0.8 1.2\n1.7 -0.8 1.7\n"};
    return &table.plugin;
}
