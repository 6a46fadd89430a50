/* The public maps. Their counts of blocked cells come from readers built on Pillow and NumPy. */
#include "tests/sensors/judge.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct public_map {
    const char *name;
    size_t blocked;
    double yaw;
    int size[3]; /* if the map is turned */
} public_map;

static dense_map free_like(const probe *sensor, const public_map *known) {
    const spl_sensor_info *info = &sensor->world->sensor_info;
    int size[3];
    for (size_t axis = 0; axis < 3; axis++) {
        const double side = info->extent.max[axis] - info->extent.min[axis];
        size[axis] = known->yaw == 0 ? (int)round(side / info->resolution) : known->size[axis];
    }
    dense_map map = dense_new(size[0], size[1], size[2]);
    map.resolution = info->resolution;
    map.yaw = known->yaw;
    map.walled = info->flags & SPL_SENSOR_WALLED;
    for (size_t axis = 0; axis < 3; axis++) {
        map.origin[axis] = info->origin[axis] + (known->yaw == 0 ? info->extent.min[axis] : 0);
    }
    return map;
}

/* Counts what a survey covers, and then holds sweeps to that. */
static void expect_blocked(probe *sensor, dense_map *map, const public_map *known) {
    judge_copy(sensor, map);
    size_t blocked = 0;
    for (size_t i = 0, count = dense_count(map); i < count; i++) {
        blocked += map->cells[i];
    }
    cr_expect_eq(blocked, known->blocked, "%s has %zu blocked cells", known->name, blocked);
    judge_sweeps(sensor, map, CASE_POINT, 200);
}

static void expect_maps(const char *plugin, size_t dimensions, const public_map *maps) {
    for (const public_map *known = maps; known->name; known++) {
        probe *sensor =
            probe_load(dimensions, "{plugin: %s, map: '%s'}", plugin, test_data(known->name));
        dense_map map = free_like(sensor, known);
        expect_blocked(sensor, &map, known);
        probe_close(sensor);
        dense_release(&map);
    }
}

Test(public, ros_maps) {
    static const public_map maps[] = {
        {"ros/f1tenth_columbia_p2/columbia.yaml", .blocked = 109226},
        {"ros/f1tenth_stata_yaw/stata_basement.yaml", 1938722, 3.14, {1730, 1300}},
        {"ros/locus_palette_scale/map.yaml", .blocked = 8197},
        {"ros/mir_maze_rgba/maze.yaml", .blocked = 9032},
        {"ros/nav2_depot/depot.yaml", .blocked = 5947},
        {"ros/nav2_negate_100by100/100by100_20.yaml", .blocked = 824415},
        {"ros/nav2_tb3_sandbox/tb3_sandbox.yaml", .blocked = 139553},
        {"ros/nav2_testmap/testmap.yaml", 29, 1, {10, 10}},
        {"ros/nav2_warehouse/warehouse.yaml", .blocked = 261752},
        {"ros/neonav_4bit/demo_map.yaml", .blocked = 110629},
        {"ros/ros1_testmap2/testmap2.yaml", 56, -1, {12, 12}},
        {"ros/willow/willow-2010-02-18-0.10.yaml", .blocked = 234921},
        {0}};
    expect_maps("grid", 2, maps);
}

Test(public, nav2_s_test_map_is_the_same_in_each_format) {
    static const char *const endings[] = {"png", "bmp", "pgm"};
    dense_map map = dense_new(10, 10, 0);
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++) {
        const char *image = test_data(test_format("ros/nav2_testmap/testmap.%s", endings[i]));
        const char *yaml = test_write("map.yaml",
                                      "{image: '%s', resolution: 1, origin: [0, 0, 0], negate: 0,"
                                      " occupied_thresh: 0.65, free_thresh: 0.196}",
                                      image);
        probe *sensor = probe_load(2, "{plugin: grid, map: '%s'}", yaml);
        if (i == 0) {
            judge_copy(sensor, &map);
        }
        judge_cells(sensor, &map);
        probe_close(sensor);
    }
    dense_release(&map);
}

Test(public, moving_ai_maps) {
    static const public_map planes[] = {{"movingai/arena.map", .blocked = 347},
                                        {"movingai/den312d.map", .blocked = 2820},
                                        {"movingai/Berlin_0_256.map", .blocked = 17389},
                                        {"movingai/AcrosstheCape.map", .blocked = 197537},
                                        {0}};
    static const public_map spaces[] = {{"movingai/Simple.3dmap", .blocked = 512},
                                        {"movingai/Complex.3dmap", .blocked = 46298},
                                        {0}};
    expect_maps("grid", 2, planes);
    expect_maps("grid", 3, spaces);
}

#ifdef HAVE_OCTOMAP
Test(public, octomaps) {
    static const public_map maps[] = {{"octomap/forest1.bt", .blocked = 5487},
                                      {"octomap/geb079.bt", .blocked = 185673},
                                      {"octomap/power_plant.bt", .blocked = 142645},
                                      {"octomap/tutor_sample.ot", .blocked = 3812},
                                      {0}};
    expect_maps("octomap", 3, maps);
}
#endif

/* Of seeded queries that have a path, more than half read less than this share of the data. */
static void expect_median_read(const spl_world *world, const spl_box *box, double share) {
    enum { QUERIES = 21 };
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const size_t size = world->info.state_size;
    test_random random = {1};
    int frugal = 0;
    for (int solved = 0, tries = 0; solved < QUERIES; tries++) {
        cr_assert_lt(tries, 10 * QUERIES);
        double ends[2][3];
        for (size_t i = 0; i < 6; i++) {
            ends[i / 3][i % 3] = test_uniform(&random, box->min[i % 3], box->max[i % 3]);
        }
        spl_planner_forget(planner, SPL_FORGET_SENSED);
        spl_planner_set_start(planner, ends[0], size, NULL);
        spl_planner_set_goal(planner, ends[1], size, NULL);
        const spl_result *result = spl_planner_plan(planner);
        if (result->status == SPL_OK) {
            solved++;
            frugal += (double)result->stats.data_read < share * (double)result->stats.data_total;
        }
    }
    cr_expect_gt(frugal, QUERIES / 2);
    spl_planner_destroy(planner);
}

Test(public, most_queries_in_the_warehouse_read_under_a_tenth_of_it) {
    probe *sensor =
        probe_load(2, "{plugin: grid, map: '%s'}", test_data("ros/nav2_warehouse/warehouse.yaml"));
    expect_median_read(sensor->world, &sensor->world->info.extent, 0.1);
    probe_close(sensor);
}

static probe *load_room(void) {
    const char *frames = "";
    char *poses = test_read(test_data("depth/pose.txt"), NULL);
    for (int frame = 1; frame <= 5; frame++) {
        frames = test_format("%s{image: '%s', pose: [", frames,
                             test_data(test_format("depth/%d.pgm", frame)));
        for (int i = 0; i < 7; i++) {
            frames = test_format("%s%.17g%s", frames, strtod(poses, &poses), i < 6 ? ", " : "]}, ");
        }
    }
    return probe_load(3,
                      "{plugin: depth, intrinsics: [518, 519, 325.5, 253.5], frames: [%s]}\n"
                      "bounds: {min: [-7.9, -3.25, 0.75], max: [0.95, 1.25, 9.1]}\n"
                      "robot: {radius: 0.1}\nplanner: {time_limit: 1000}",
                      frames);
}

Test(public, depth_images_of_a_room) {
    probe *sensor = load_room();
    dense_map map = dense_new(177, 90, 167);
    map.resolution = 0.05;
    map.walled = false;
    memcpy(map.origin, sensor->world->info.bounds.min, sizeof map.origin);
    expect_blocked(sensor, &map, &(public_map){"the room", .blocked = 68087});
    expect_median_read(sensor->world, &sensor->world->info.bounds, 0.2);
    probe_close(sensor);
    dense_release(&map);
}
