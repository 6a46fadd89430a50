/* The grid sensor: occupancy grids from files, or from a program's memory. */
#include "plugins/sensors/grid/grid.h"
#include "plugins/sensors/image/image.h"

/* The least values that block by default: an even chance of being occupied, and Nav2's
 * INSCRIBED_INFLATED_OBSTACLE. */
enum { OCCUPANCY_THRESHOLD = 50, COSTMAP_THRESHOLD = 253 };

enum {
    MAP,
    UNKNOWN,
    CELLS,
    WIDTH,
    HEIGHT,
    RESOLUTION,
    ORIGIN,
    VALUES,
    THRESHOLD,
    OUTSIDE,
    COST_WEIGHT,
    PARAM_COUNT
};

static const spl_param declared[PARAM_COUNT] = {
    [MAP] = {.name = "map",
             .type = SPL_PARAM_PATH,
             .help = "a ROS or Nav2 map's YAML, or a Moving AI .map or .3dmap"},
    [UNKNOWN] = {.name = "unknown",
                 .type = SPL_PARAM_CHOICE,
                 .fallback = "blocked",
                 .choices = "blocked|free",
                 .help = "what a cell is that is neither free nor occupied"},
    [CELLS] = {.name = "cells",
               .type = SPL_PARAM_MEMORY,
               .help = "in place of map, a program's own grid: a byte a cell, row by row from y 0"},
    [WIDTH] = {.name = "width",
               .type = SPL_PARAM_INTEGER,
               .min = 1,
               .max = SPL_IMAGE_SIDE_LIMIT,
               .unit = "cells",
               .help = "with cells: the length of a row"},
    [HEIGHT] = {.name = "height",
                .type = SPL_PARAM_INTEGER,
                .min = 1,
                .max = SPL_IMAGE_SIDE_LIMIT,
                .unit = "cells",
                .help = "with cells: the number of rows"},
    [RESOLUTION] = {.name = "resolution",
                    .type = SPL_PARAM_NUMBER,
                    .min = SPL_RESOLUTION_MIN,
                    .max = SPL_RESOLUTION_MAX,
                    .unit = "length",
                    .help = "with cells: the side of a cell"},
    [ORIGIN] = {.name = "origin",
                .type = SPL_PARAM_NUMBERS,
                .min = 3,
                .max = 3,
                .help = "with cells: [x, y, yaw] of the first cell's low corner; 0s if left out"},
    [VALUES] = {.name = "values",
                .type = SPL_PARAM_CHOICE,
                .fallback = "occupancy_grid",
                .choices = "occupancy_grid|costmap",
                .help = "with cells: those of a nav_msgs/OccupancyGrid, or of a Nav2 costmap"},
    [THRESHOLD] = {.name = "threshold",
                   .type = SPL_PARAM_INTEGER,
                   .min = 1,
                   .max = 254,
                   .help =
                       "the least value that blocks, in a scale or raw map, or in cells, where it "
                       "is 50, or 253 in a costmap"},
    [OUTSIDE] = {.name = "outside",
                 .type = SPL_PARAM_CHOICE,
                 .fallback = "blocked",
                 .choices = "blocked|free",
                 .help = "what lies beyond the map's edges"},
    [COST_WEIGHT] = {.name = "cost_weight",
                     .type = SPL_PARAM_NUMBER,
                     .fallback = "0",
                     .max = 1e6,
                     .help =
                         "what a unit of length adds to the cost in a cell of the greatest value"}};

static bool load_file(grid_map *map, spl_host *host, const spl_value *file,
                      const spl_value *threshold, bool unknown_blocks) {
    spl_text text;
    if (!spl_text_open(&text, host, file, file->text)) {
        return false;
    }
    /* A YAML key may begin as an image does. */
    const bool is_image = spl_image_begins(&text) && text.at[strcspn(text.at, ":#\r\n")] != ':';
    const bool is_tree = strncmp(text.at, "# Octomap OcTree", strlen("# Octomap OcTree")) == 0;
    spl_text_decode(&text);
    const bool is_empty = !spl_text_next(&text);
    spl_text ahead = text;
    bool loaded = false;
    if (is_image) {
        spl_text_refuse(&text, "this is an image; name the map's YAML file, which gives its scale");
    } else if (is_tree) {
        spl_text_refuse(&text, "this is an OctoMap, which the octomap sensor reads");
    } else if (is_empty) {
        spl_text_refuse(&text, "the file is empty");
    } else if (spl_text_word(&text, "voxel")) {
        loaded = threshold ? grid_refuse_threshold(host, threshold) : grid_load_voxels(map, &text);
    } else if ((spl_text_word(&ahead, "type") || spl_text_word(&ahead, "height") ||
                spl_text_word(&ahead, "width")) &&
               !spl_text_word(&ahead, ":")) {
        loaded = threshold ? grid_refuse_threshold(host, threshold) : grid_load_octile(map, &text);
    } else {
        loaded = grid_load_ros(map, host, file, threshold, unknown_blocks);
        map->cells.unknown_blocks = unknown_blocks;
    }
    spl_free(host, text.bytes);
    return loaded;
}

static bool borrow_cells(grid_map *map, spl_host *host, const spl_value *const *params,
                         bool unknown_blocks) {
    const spl_value *cells = params[CELLS];
    if (!params[WIDTH] || !params[HEIGHT] || !params[RESOLUTION]) {
        return host->fail(host, SPL_BAD_INPUT, cells, "needs width, height and resolution");
    }
    const size_t width = (size_t)params[WIDTH]->number;
    const size_t height = (size_t)params[HEIGHT]->number;
    if ((uint64_t)width * height != cells->count) {
        return host->fail(host, SPL_BAD_INPUT, cells, "has %u bytes, not one for each of %zu x %zu",
                          cells->count, width, height);
    }
    const bool is_costmap = params[VALUES]->number == 1;
    const int usual = is_costmap ? COSTMAP_THRESHOLD : OCCUPANCY_THRESHOLD;
    const int threshold = params[THRESHOLD] ? (int)params[THRESHOLD]->number : usual;
    if (!is_costmap && threshold > GRID_MAX_OCCUPANCY) {
        return host->fail(host, SPL_BAD_INPUT, params[THRESHOLD],
                          "is above 100, so that no cell of an occupancy grid would block");
    }
    grid_raster raster = {.first = (const uint8_t *)cells->text, .stride = (ptrdiff_t)width};
    grid_free_below(&raster, threshold, unknown_blocks);
    grid_use_raster(map, raster, width, height);
    grid_grade_evenly(map, is_costmap ? COSTMAP_THRESHOLD - 1 : GRID_MAX_OCCUPANCY, UINT8_MAX - 1);
    map->cells.unknown_blocks = unknown_blocks;
    return grid_place(map, host, params[RESOLUTION], params[ORIGIN]);
}

static bool load(grid_map *map, spl_host *host, const spl_value *const *params) {
    const bool unknown_blocks = params[UNKNOWN]->number == 0;
    if (!params[MAP]) {
        return params[CELLS] ? borrow_cells(map, host, params, unknown_blocks)
                             : host->fail(host, SPL_BAD_INPUT, NULL,
                                          "the grid sensor needs a map, as sensor.map");
    }
    for (size_t i = CELLS; i <= ORIGIN; i++) {
        if (params[i]) {
            return host->fail(host, SPL_BAD_INPUT, params[i],
                              "is for a grid in memory, and does not go with a map file");
        }
    }
    if (params[VALUES]->number == 1) {
        host->warn(host, params[VALUES],
                   "is for a grid in memory, and has no effect on a map file");
    }
    return load_file(map, host, params[MAP], params[THRESHOLD], unknown_blocks);
}

static void set_cost_weight(grid_map *map, spl_host *host, const spl_value *weight) {
    bool has_grades = false;
    for (uint8_t i = 0; i < map->raster.free_count; i++) {
        has_grades |= map->grades[(uint8_t)(map->raster.first_free + i)] > 0;
    }
    map->cost_weight = weight->number;
    if (weight->number > 0 && has_grades) {
        map->cells.flags |= SPL_SENSOR_GRADED;
    } else if (weight->number > 0) {
        host->warn(host, weight,
                   "has no effect, as no free cell can have a value above 0; it is for a grid in "
                   "memory, or a ROS map in scale or raw mode with a threshold");
    }
}

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    grid_map *map = spl_allocate(host, 1, sizeof *map);
    *self = map;
    if (!map) {
        return false;
    }
    map->cells.resolution = 1;
    map->cells.flags = params[OUTSIDE]->number == 0 ? SPL_SENSOR_WALLED : 0;
    if (!load(map, host, params)) {
        return false;
    }
    map->cells.data_total = spl_range_volume(&map->cells.extent);
    set_cost_weight(map, host, params[COST_WEIGHT]);
    return true;
}

static void destroy(spl_host *host, void *self) {
    grid_map *map = self;
    spl_free(host, map->block);
    SPL_RELEASE(host, &map->bricks);
    spl_table_release(&map->brick_ids, host);
    spl_free(host, map);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {
        .plugin = {.size = sizeof table,
                   .abi = SPL_SENSOR_ABI,
                   .kind = SPL_PLUGIN_SENSOR,
                   .name = "grid",
                   .summary = "occupancy grids: ROS and Nav2 maps, Moving AI maps, and costmaps",
                   .params = declared,
                   .param_count = PARAM_COUNT,
                   .create = create,
                   .destroy = destroy},
        .describe = spl_cells_describe,
        .open = spl_cells_open,
        .close = spl_cells_close,
        .sense = spl_cells_sense,
        .survey = spl_cells_survey,
        .sense_region = spl_cells_sense_region,
        .cost_rate = grid_cost_rate,
        .data_read = spl_cells_data_read,
        .forget = spl_cells_forget,
        .sample_params = "{map: sample}",
        .sample_file = "type octile\nheight 6\nwidth 16\nmap\n"
                       "................\n..@@......@.....\n..@@.......@..@.\n"
                       "......@.......@.\n......@@@.....@.\n................\n"};
    return &table.plugin;
}
