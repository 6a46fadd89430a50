/* A program's own grid, lent from memory and changed between plans. */
#include "tests/sensors/judge.h"
#include "tests/sensors/lend.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

static spl_config *config_of_row(const char *keys, const uint8_t *bytes, size_t size) {
    spl_config *config =
        test_config("model: {plugin: holonomic2d}\nsensor: {plugin: grid, %s}", keys);
    cr_assert_eq(spl_config_attach(config, "sensor.cells", bytes, size, NULL), SPL_OK);
    return config;
}

static void expect_values(const char *keys, int first_blocked, bool unknown_blocks) {
    uint8_t bytes[256];
    for (int value = 0; value < 256; value++) {
        bytes[value] = (uint8_t)value;
    }
    probe *sensor = probe_open(config_of_row(
        test_format("width: 256, height: 1, resolution: 1, %s", keys), bytes, sizeof bytes));
    for (int value = 0; value < 256; value++) {
        cr_expect_eq(probe_is_blocked(sensor, value + 0.5, 0.5, 0),
                     value == 255 ? unknown_blocks : value >= first_blocked, "%d with %s", value,
                     keys);
    }
    probe_close(sensor);
}

Test(costmap, reads_the_values_of_both_messages) {
    expect_values("", 50, true);
    expect_values("unknown: free, threshold: 100", 100, false);
    expect_values("values: costmap", 253, true);
    expect_values("values: costmap, threshold: 254, unknown: free", 254, false);
}

static void expect_refusal(const char *keys, const char *words) {
    const uint8_t bytes[6] = {0};
    spl_config *config = config_of_row(keys, bytes, sizeof bytes);
    spl_world *world = NULL;
    spl_error error = {0};
    spl_world_create(config, &world, &error);
    test_expect_error(error, SPL_BAD_INPUT, words);
    spl_config_destroy(config);
}

Test(costmap, refuses_keys_that_do_not_fit_the_cells) {
    expect_refusal("width: 3, height: 2", "needs width, height and resolution");
    expect_refusal("width: 3, height: 3, resolution: 1", "has 6 bytes, not one for each of 3 x 3");
    expect_refusal("width: 3, height: 2, resolution: 1, threshold: 101", "is above 100");
    expect_refusal("map: a.map", "does not go with a map file");
    probe_expect_refusal("{plugin: grid}", "needs a map");
    probe_expect_refusal("{plugin: grid, cells: [0, 1]}", "cells");
}

typedef struct costmap_robot {
    const char *yaml;
    size_t state_size;
    double clearance; /* of the path's polyline */
    double tolerance; /* on the cost, relative */
    int boxes;
} costmap_robot;

/* A changing grid, and the planner that is kept through the changes. */
typedef struct costmap_run {
    test_random random;
    const costmap_robot *robot;
    dense_map map;
    double ends[2][3];
    spl_planner *planner;
    const spl_result *result;
} costmap_run;

static void place_end(costmap_run *run, int end, const int cell[3]) {
    dense_centre(&run->map, cell, run->ends[end]);
    dense_to_world(&run->map, (double[3]){0}, run->ends[end]);
    run->ends[end][2] = test_uniform(&run->random, -3, 3);
}

static void move_end(costmap_run *run, int end) {
    int cell[3] = {0};
    do {
        cell[0] = test_integer(&run->random, 3, run->map.size[0] - 4);
        cell[1] = test_integer(&run->random, 3, run->map.size[1] - 4);
    } while (dense_is_blocked(&run->map, cell));
    place_end(run, end, cell);
}

/* The region is the least that a program could give: the box around the changed cells' centres. */
static void repaint(costmap_run *run, uint8_t value, int side) {
    int low[3];
    int high[3];
    dense_paint(&run->map, &run->random, side, value, low, high);
    spl_box region = {{INFINITY, INFINITY, 0}, {-INFINITY, -INFINITY, 0}};
    for (int i = 0; i < 4; i++) {
        double corner[3];
        dense_centre(&run->map,
                     (int[3]){i % 2 ? high[0] - 1 : low[0], i / 2 ? high[1] - 1 : low[1]}, corner);
        dense_to_world(&run->map, (double[3]){0}, corner);
        for (size_t axis = 0; axis < 2; axis++) {
            region.min[axis] = fmin(region.min[axis], corner[axis]);
            region.max[axis] = fmax(region.max[axis], corner[axis]);
        }
    }
    cr_assert_eq(spl_planner_region_changed(run->planner, &region, NULL), SPL_OK);
}

/* Moves the start to the middle of the cell in which the path first bends. */
static void advance(costmap_run *run) {
    const double *bend = &run->result->states[run->robot->state_size];
    double place[3] = {bend[0], bend[1], 0};
    dense_from_world(&run->map, (double[3]){0}, place);
    const double side = run->map.resolution;
    place_end(run, 0, (int[3]){(int)(place[0] / side), (int)(place[1] / side)});
}

static void change_something(costmap_run *run) {
    const int choice = test_integer(&run->random, 0, 9);
    if (choice < 7) {
        repaint(run, 100, 14);
        repaint(run, 0, 18);
    } else if (choice < 9 && run->result->state_count > 2) {
        advance(run);
    } else {
        move_end(run, choice % 2);
    }
}

static const spl_result *plan(const costmap_run *run, spl_planner *planner) {
    const size_t size = run->robot->state_size;
    cr_assert_eq(spl_planner_set_start(planner, run->ends[0], size, NULL), SPL_OK);
    cr_assert_eq(spl_planner_set_goal(planner, run->ends[1], size, NULL), SPL_OK);
    return spl_planner_plan(planner);
}

static void expect_as_fresh(costmap_run *run, const spl_world *world, const char *label) {
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const spl_result *fresh = plan(run, planner);
    const spl_result *kept = run->result = plan(run, run->planner);
    cr_assert_eq(kept->status, fresh->status, "%s: %s, not %s", label,
                 spl_status_name(kept->status), spl_status_name(fresh->status));
    if (kept->status == SPL_OK) {
        const costmap_robot *subject = run->robot;
        cr_assert_float_eq(kept->cost, fresh->cost, subject->tolerance * fresh->cost + 1e-5,
                           "%s: %.9g, not %.9g", label, kept->cost, fresh->cost);
        cr_assert_gt(judge_clearance(&run->map, kept, subject->state_size, subject->clearance),
                     subject->clearance, "%s", label);
    }
    spl_planner_destroy(planner);
}

static void replan_through_changes(const costmap_robot *subject, uint64_t seeds) {
    static const char *const searchers[] = {"astar", "lpastar", "dstar_lite"};
    uint64_t solved = 0;
    for (uint64_t seed = 0; seed < seeds; seed++) {
        costmap_run run = {.random = {seed}, .robot = subject, .map = dense_new(75, 50, 0)};
        run.map.resolution = 0.1;
        run.map.origin[0] = -3.3;
        run.map.yaw = seed % 4 == 3 ? 0.7 : 0;
        dense_clutter(&run.map, &run.random, subject->boxes, 14, subject->boxes);
        probe *sensor = probe_open(config_lending(
            &run.map,
            test_format("%s\nsearcher: {plugin: %s}\nplanner: {sensing: %s, time_limit: 1000}",
                        subject->yaml, searchers[seed % 3], seed % 5 == 4 ? "path" : "edge")));
        cr_assert_eq(spl_planner_create(sensor->world, &run.planner, NULL), SPL_OK);
        move_end(&run, 0);
        move_end(&run, 1);
        for (int step = 0; step < 20; step++) {
            expect_as_fresh(&run, sensor->world, test_format("seed %d, step %d", (int)seed, step));
            solved += run.result->status == SPL_OK;
            change_something(&run);
        }
        spl_planner_destroy(run.planner);
        probe_close(sensor);
        dense_release(&run.map);
    }
    cr_expect_gt(solved, 5 * seeds);
}

Test(costmap, a_point_pays_what_a_fresh_plan_would) {
    replan_through_changes(&(costmap_robot){"model: {plugin: holonomic2d}", 2, 1e-9, 0, 20}, 100);
}

Test(costmap, a_disc_pays_what_a_fresh_plan_would) {
    replan_through_changes(
        &(costmap_robot){"model: {plugin: holonomic2d}\nrobot: {radius: 0.12}", 2, 0.12, 5e-4, 12},
        40);
}

/* Its arcs are given as chords, which pass a little nearer. */
Test(costmap, a_car_pays_about_what_a_fresh_plan_would) {
    replan_through_changes(
        &(costmap_robot){"model: {plugin: reeds_shepp, turning_radius: 0.3}\nrobot: {radius: 0.12}",
                         3, 0.1199, 0.02, 5},
        4);
}

Test(costmap, a_grid_that_keeps_changing_takes_bounded_memory) {
    const costmap_robot disc = {"model: {plugin: holonomic2d}\nrobot: {radius: 1.2}", 2, 1.2, 5e-4,
                                0};
    costmap_run run = {.random = {1}, .robot = &disc, .map = dense_new(75, 50, 0)};
    probe *sensor = probe_open(config_lending(&run.map, disc.yaml));
    cr_assert_eq(spl_planner_create(sensor->world, &run.planner, NULL), SPL_OK);
    uint64_t early = 0;
    for (int step = 0; step < 1500; step++) {
        repaint(&run, 0, 30);
        repaint(&run, 100, 8);
        if (step % 10 == 0) {
            move_end(&run, 0);
            move_end(&run, 1);
        }
        expect_as_fresh(&run, sensor->world, test_format("step %d", step));
        early = step == 300 ? run.result->stats.memory : early;
    }
    cr_expect_lt(run.result->stats.memory, 3 * early);
    spl_planner_destroy(run.planner);
    probe_close(sensor);
    dense_release(&run.map);
}

Test(costmap, a_door_that_shuts_and_opens_is_noticed) {
    dense_map map = dense_new(9, 9, 0);
    memset(&map.cells[4 * 9], 100, 9);
    probe *sensor = probe_open(
        config_lending(&map, "model: {plugin: holonomic2d}\nstart: [4.5, 1]\ngoal: [4.5, 8]"));
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(sensor->world, &planner, NULL), SPL_OK);
    const spl_box everywhere = {{-INFINITY, -INFINITY, 0}, {INFINITY, INFINITY, 0}};
    for (int round = 0; round < 3; round++) {
        cr_expect_eq(spl_planner_plan(planner)->status, SPL_NO_PATH);
        map.cells[4 * 9 + 4] = 0;
        spl_planner_region_changed(planner, &(spl_box){{4, 4}, {5, 5}}, NULL);
        const double cost = spl_planner_plan(planner)->cost;
        cr_expect_float_eq(cost, 7, 1e-9);
        map.cells[4 * 9 + 4] = 100;
        spl_planner_region_changed(planner, &everywhere, NULL);
    }
    spl_planner_destroy(planner);
    probe_close(sensor);
    dense_release(&map);
}

Test(costmap, a_change_with_no_region_is_everywhere) {
    uint8_t cells[3][5] = {0};
    spl_config *config =
        config_of_row("width: 5, height: 3, resolution: 1", cells[0], sizeof cells);
    probe *sensor = probe_open(config);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(sensor->world, &planner, NULL), SPL_OK);
    cr_assert_eq(spl_planner_set_start(planner, (double[]){0.5, 1.5}, 2, NULL), SPL_OK);
    cr_assert_eq(spl_planner_set_goal(planner, (double[]){4.5, 1.5}, 2, NULL), SPL_OK);
    for (int step = 0; step < 4; step++) {
        cells[1][2] = step % 2 ? 100 : 0;
        cr_assert_eq(spl_planner_region_changed(planner, NULL, NULL), SPL_OK);
        cr_expect_float_eq(spl_planner_plan(planner)->cost, step % 2 ? 1 + 2 * hypot(1.5, 0.5) : 4,
                           1e-5);
    }
    spl_planner_destroy(planner);
    probe_close(sensor);
}
