/* Each reader gets a file, and what it accepts is then put to use. */
#include "tests/fuzz/readers.h"

#include "core/cli/bench/suite.h"
#include "core/cli/io/tables/path_file.h"
#include "core/cli/io/tables/queries.h"
#include "core/config/value.h"

#include <sparseplan/sparseplan.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PLANE "model: {plugin: holonomic2d}\n"
#define SPACE "model: {plugin: holonomic3d}\n"
#define CAR "model: {plugin: reeds_shepp}\nsensor: {plugin: line_intersection}\n"

static void require(bool holds, const char *rule, const char *detail) {
    if (!holds) {
        fprintf(stderr, "broken: %s (%s)\n", rule, detail);
        abort();
    }
}

static void write_bytes(const char *name, const void *bytes, size_t size) {
    FILE *file = fopen(name, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0,
            "the scratch directory can be written", name);
}

static bool has_no_directory(const spl_value *value) {
    for (size_t i = 0; i < spl_value_width(value); i++) {
        if (!has_no_directory(&value->items[i])) {
            return false;
        }
    }
    return !value->text || !strchr(value->text, '/');
}

/* Keeps a made-up document from naming any file outside the scratch directory. */
static bool stays_here(spl_error *error) {
    spl_config *config = NULL;
    const bool stays = spl_config_load(FUZZ_INPUT, &config, NULL) != SPL_OK ||
                       has_no_directory(spl_config_root(config));
    spl_config_destroy(config);
    return stays || cli_fail(error, SPL_BAD_INPUT, "names a directory");
}

/* Where the config has no query, this one crosses the map. */
static void ask_across(spl_planner *planner, const spl_world_info *info) {
    double start[CLI_STATE_LIMIT] = {0};
    double goal[CLI_STATE_LIMIT] = {0};
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        const double side = info->extent.max[axis] - info->extent.min[axis];
        start[axis] = info->extent.min[axis] + side / 16;
        goal[axis] = info->extent.max[axis] - side / 16;
    }
    spl_planner_set_start(planner, start, info->state_size, NULL);
    spl_planner_set_goal(planner, goal, info->state_size, NULL);
}

static void plan_in(const spl_world *world) {
    const spl_world_info *info = spl_world_describe(world);
    spl_planner *planner = NULL;
    spl_error error;
    if (spl_planner_create(world, &planner, &error) != SPL_OK) {
        require(error.status != SPL_PLUGIN_ERROR, "plugins keep their contracts", error.message);
        return;
    }
    if (!info->start || !info->goal) {
        ask_across(planner, info);
    }
    const spl_result *result = spl_planner_plan(planner);
    require(result->status != SPL_PLUGIN_ERROR, "plugins keep their contracts", result->message);
    spl_path_report report;
    if (result->state_count > 0 &&
        spl_planner_check(planner, result->states, result->state_count, &report, NULL) == SPL_OK) {
        require(report.fault == SPL_FAULT_NONE, "a path passes the check", info->model);
    }
    spl_planner_destroy(planner);
}

/* Takes the config over. */
static bool try_config(spl_config *config, spl_error *error) {
    spl_world *world = NULL;
    const bool created = config &&
                         spl_config_set(config, "planner.time_limit", "0.005", error) == SPL_OK &&
                         spl_config_set(config, "planner.memory_limit", "64", error) == SPL_OK &&
                         spl_world_create(config, &world, error) == SPL_OK;
    spl_config_destroy(config);
    if (created) {
        plan_in(world);
    }
    spl_world_destroy(world);
    return created;
}

static spl_config *config_of(const char *text) {
    spl_config *config = NULL;
    require(spl_config_parse(text, strlen(text), "config", &config, NULL) == SPL_OK,
            "a fixed config is YAML", text);
    return config;
}

static spl_world *world_of(const char *text) {
    spl_config *config = config_of(text);
    spl_world *world = NULL;
    spl_error error;
    require(spl_world_create(config, &world, &error) == SPL_OK, "a fixed config loads", text);
    spl_config_destroy(config);
    return world;
}

static bool read_config(spl_error *error) {
    spl_config *config = NULL;
    return stays_here(error) && spl_config_load(FUZZ_INPUT, &config, error) == SPL_OK &&
           try_config(config, error);
}

static bool read_plane_map(spl_error *error) {
    return stays_here(error) &&
           try_config(config_of(PLANE "sensor: {plugin: grid, map: input}"), error);
}

static bool read_image(spl_error *error) {
    return try_config(config_of(PLANE "sensor: {plugin: grid, map: ros.yaml}"), error);
}

static bool read_voxels(spl_error *error) {
    return stays_here(error) &&
           try_config(config_of(SPACE "sensor: {plugin: grid, map: input}"), error);
}

static bool read_octomap(spl_error *error) {
    return try_config(config_of(SPACE "sensor: {plugin: octomap, map: input}"), error);
}

static bool read_cloud(spl_error *error) {
    return try_config(config_of(SPACE "sensor: {plugin: cloud, map: input, resolution: 0.5}"),
                      error);
}

#define DEPTH SPACE "sensor: {plugin: depth, resolution: 0.25, intrinsics: [6, 6, 0, 0], "

static bool read_depth_image(spl_error *error) {
    return try_config(config_of(DEPTH "frames: [{image: input, pose: [0, 0, 0, 0, 0, 0, 1]}]}"),
                      error);
}

/* The input is both of a folder's lists, with a form feed between them. */
static bool read_tum(spl_error *error) {
    char bytes[8192];
    FILE *file = fopen(FUZZ_INPUT, "rb");
    require(file != NULL, "the scratch directory can be read", FUZZ_INPUT);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    const char *feed = memchr(bytes, '\f', size);
    const size_t first = feed ? (size_t)(feed - bytes) : size;
    if (memchr(bytes, '/', first)) {
        return cli_fail(error, SPL_BAD_INPUT, "names a directory");
    }
    write_bytes("depth.txt", bytes, first);
    write_bytes("groundtruth.txt", bytes + first, size - first);
    return try_config(config_of(DEPTH "tum: .}"), error);
}

static bool read_queries(spl_error *error) {
    static const char *const worlds[] = {PLANE "sensor: {plugin: line_intersection}",
                                         SPACE "sensor: {plugin: line_intersection}", CAR};
    cli_queries queries;
    bool read = false;
    const bool loaded = cli_queries_load(&queries, FUZZ_INPUT, error);
    for (size_t i = 0; loaded && i < sizeof worlds / sizeof *worlds; i++) {
        spl_world *world = world_of(worlds[i]);
        const bool bound = cli_queries_bind(&queries, spl_world_describe(world), error);
        for (size_t row = 0; bound && row < queries.table.count; row++) {
            cli_query query;
            read |= cli_queries_get(&queries, row, &query, error);
        }
        spl_world_destroy(world);
    }
    cli_queries_release(&queries);
    return read;
}

static bool read_path(spl_error *error) {
    spl_world *world = world_of(CAR);
    spl_planner *planner = NULL;
    cli_path path;
    spl_path_report report;
    const bool checked =
        cli_path_load(&path, FUZZ_INPUT, spl_world_describe(world), error) &&
        spl_planner_create(world, &planner, error) == SPL_OK &&
        spl_planner_check(planner, path.states, path.count, &report, error) == SPL_OK;
    cli_path_release(&path);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
    return checked;
}

static bool read_suite(spl_error *error) {
    const char *operands[] = {FUZZ_INPUT};
    cli_given none[1];
    const cli_args args = {.operands = operands, .operand_count = 1, .given = none};
    if (!stays_here(error)) {
        return false;
    }
    bench_suite suite;
    const bool loaded = bench_suite_load(&suite, &args, error);
    bench_suite_release(&suite);
    return loaded;
}

/* Some differ only in their seeds, as formats are told by their content. */
const fuzz_reader fuzz_readers[] = {{"config", read_config},    {"depth", read_config},
                                    {"stereo", read_config},    {"pfm", read_depth_image},
                                    {"tum", read_tum},          {"pcd", read_cloud},
                                    {"ply", read_cloud},        {"ros_map", read_plane_map},
                                    {"octile", read_plane_map}, {"voxels", read_voxels},
                                    {"netpbm", read_image},     {"octomap", read_octomap},
                                    {"queries", read_queries},  {"path", read_path},
                                    {"suite", read_suite},      {NULL, NULL}};

void fuzz_prepare(void) {
    static const char *const files[][2] = {
        {"room.pgm", "P2 4 3 255\n255 255 0 255\n255 205 0 255\n255 255 255 255\n"},
        {"frame.pgm", "P2 4 3 65535\n900 900 2500 0\n900 1100 2500 2600\n3000 0 1800 1800\n"},
        {"left.pgm", "P2 12 2 9\n3 1 4 1 5 9 2 6 5 3 5 8\n9 7 9 3 2 3 8 4 6 2 6 4\n"},
        {"right.pgm", "P2 12 2 9\n4 1 5 9 2 6 5 3 5 8 0 7\n9 3 2 3 8 4 6 2 6 4 1 1\n"},
        {"ros.yaml", "{image: input, resolution: 0.5, origin: [1, 2, 0], negate: 0,"
                     " occupied_thresh: 0.65, free_thresh: 0.196}"},
        {"world.yaml", PLANE "sensor: {plugin: line_intersection, circles: [[2, 2, 1]]}"},
        {"queries.txt", "0 0 4 4\n4 0 0 4\n"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        write_bytes(files[i][0], files[i][1], strlen(files[i][1]));
    }
}

bool fuzz_feed(const fuzz_reader *reader, const void *bytes, size_t size, spl_error *error) {
    write_bytes(FUZZ_INPUT, bytes, size);
    *error = (spl_error){SPL_OK, ""};
    const bool accepted = reader->read(error);
    require(accepted || (error->status == SPL_BAD_INPUT && error->message[0]),
            "a refusal is bad input, with a cause", error->message);
    return accepted;
}
