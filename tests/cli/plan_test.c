/* sparseplan plan: what it prints, and how it exits. */
#include "tests/cli/shell.h"

#include <math.h>

TestSuite(plan, .init = write_box_world);

Test(plan, json_has_the_path_and_the_statistics) {
    const outcome got = shell("sparseplan plan box.yaml --format json");
    cr_expect(got.exit == 0 && count_of(got.out, "\n") == 1 && !*got.err);
    const spl_value *answer = answer_of(got, 0);
    cr_expect_str_eq(text_of(answer, "status"), "solved");
    cr_expect_float_eq(number_of(answer, "cost"), 12, 1e-5);
    cr_expect(!member_of(answer, "final") && !member_of(answer, "goal_moved"));

    const double corners[4][2] = {{0, 0}, {4, -3}, {6, -3}, {10, 0}};
    const spl_value *path = list_of(answer, "path");
    cr_assert_eq(path->count, 4);
    cr_expect_eq(list_of(answer, "directions")->count, 3);
    for (size_t i = 0; i < 8; i++) {
        cr_expect_float_eq(coordinate_of(path, i / 2, i % 2), corners[i / 2][i % 2], 1e-5);
    }
    const spl_value *stats = member_of(answer, "stats");
    cr_expect(number_of(stats, "load_ms") >= 0 && number_of(stats, "plan_ms") >= 0);
    cr_expect(number_of(stats, "nodes") >= 2 && number_of(stats, "edges") >= 1);
    cr_expect(number_of(stats, "obstacles") >= 1 && number_of(stats, "sensor_queries") >= 4);
    cr_expect(number_of(stats, "data_read") == 1 && number_of(stats, "data_total") == 1);
}

Test(plan, text_is_a_summary_unless_the_states_are_asked_for) {
    static const char *const commands[] = {"plan box.yaml",
                                           "drive box.yaml --range 99 --advance 99"};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        const outcome got = shell("sparseplan %s", commands[i]);
        cr_expect_eq(strstr(got.out, "solved, cost 12\nbound:"), got.out, "%s", got.out);
        cr_expect(strstr(got.out, "--states") && !strstr(got.out, "-3.000000"), "%s", got.out);
        expect_output(shell("sparseplan %s --states", commands[i]), 0,
                      "     10.000000      0.000000\n\nsolved, cost 12\n");
    }
}

Test(plan, csv_has_the_path_too) {
    const outcome got = shell("sparseplan plan --format=csv - --goal 3,4 <box.yaml");
    cr_expect_str_eq(got.out, "x,y\n0,0\n3,4\n");
}

Test(plan, numbers_read_back_to_the_same_double) {
    const double start[2] = {-0.1 - 0.2, 1e-7 / 3};
    const outcome got =
        shell("sparseplan plan box.yaml --format json --start %.17g,%.17g", start[0], start[1]);
    const spl_value *path = list_of(answer_of(got, 0), "path");
    cr_expect(coordinate_of(path, 0, 0) == start[0] && coordinate_of(path, 0, 1) == start[1]);
}

Test(plan, step_leaves_no_longer_gap) {
    const outcome got = shell("sparseplan plan box.yaml --format json --step 0.3");
    const spl_value *path = list_of(answer_of(got, 0), "path");
    cr_assert_geq(path->count, 41);
    for (size_t i = 1; i < path->count; i++) {
        cr_expect_leq(hypot(coordinate_of(path, i, 0) - coordinate_of(path, i - 1, 0),
                            coordinate_of(path, i, 1) - coordinate_of(path, i - 1, 1)),
                      0.3);
    }
}

Test(plan, each_outcome_has_its_status_and_exit) {
    static const struct {
        const char *options;
        const char *status;
        int exit;
    } cases[] = {
        {"--start 5,0", "start_blocked", 1},
        {"--goal 5,0", "goal_blocked", 1},
        {"--set 'bounds={min: [1, -9], max: [11, 9]}'", "start_outside", 1},
        {"--set 'bounds={min: [0, -9], max: [9, 9]}'", "goal_outside", 1},
        {"--set 'bounds={min: [0, -3], max: [10, 4]}'", "no_path", 1},
        {"--set planner.time_limit=1e-9", "time_limit", 3},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const outcome got = shell("sparseplan plan box.yaml --format json %s", cases[i].options);
        expect_message(got, cases[i].exit, cases[i].status);
        cr_expect_str_eq(text_of(answer_of(got, 0), "status"), cases[i].status);
        cr_expect_eq(answer_of(got, 0)->count, 2, "only status and stats: %s", got.out);
    }
}

Test(plan, every_format_says_that_the_goal_moved) {
    const char *command = "sparseplan plan box.yaml --goal 4.25,0 --set planner.goal_tolerance=1";
    const outcome got = shell("%s --format json", command);
    expect_output(got, 0, "\"goal_moved\": true");
    cr_expect_float_eq(number_of(answer_of(got, 0), "cost"), 4, 1e-4);
    expect_output(shell("%s", command), 0, ", goal moved");
    expect_message(shell("%s --format csv", command), 0, "was moved");
}

#define OFFICE "sparseplan plan \"$CONFIGS/office.yaml\"" PATIENTLY

Test(plan, an_end_that_is_outside_is_told_the_extent) {
    expect_message(shell(OFFICE " --goal 30,1"), 1,
                   "goal is outside the map: x from 0 to 26, y from 0 to 14\n");
    expect_message(shell(OFFICE " --set 'bounds={min: [2, -1], max: [99, 13.5]}'"), 1,
                   "start is outside the bounds: x from 2 to 99, y from -1 to 13.5\n");
}

Test(plan, a_blocked_end_hears_of_unknown_space_only_where_that_blocks) {
    expect_message(shell(OFFICE " --start 0.1,0.1"), 1, "'unknown: free'");
    expect_message(shell(OFFICE " --goal 0.1,0.1"), 1, "'unknown: free'");
    expect_message(shell(OFFICE " --goal 0.1,0.1 --set sensor.unknown=free"), 1,
                   "in an obstacle at (0, 0.1)\n");
    expect_message(shell("sparseplan plan box.yaml --goal 5,0"), 1, "in an obstacle at (5, 0)\n");
}

#define WEDGE                                                                                      \
    "--set model.plugin=dubins --set 'robot.footprint=[[2, 0], [-1, 1], [-1, -1]]' "               \
    "--set 'start=[0, 0, 0]' "

Test(plan, a_blocked_end_is_told_where_the_body_touches) {
    static const char *const cases[][2] = {
        {"--set robot.radius=1 --start 3.5,1.25",
         "start, the robot is in an obstacle at (4, 1.25)"},
        {"--set robot.radius=1 --goal 6.5,4.5", "goal, the robot is in an obstacle at (6, 4)"},
        {"--set robot.radius=1 --goal 6.1,0 --set planner.goal_tolerance=0.5", " at (6, 0)"},
        {"--set 'sensor.boxes=[[1e9, 1e9, 2e9, 2e9]]' --set robot.radius=1 --goal "
         "999999999.5,1.5e9",
         " at (1000000000, 1500000000)"},
        {WEDGE "--goal 5,5.5,-90deg", " at (5, 3.5)"},
        {WEDGE "--goal 9,0,0 --set 'sensor.circles=[[9.5, 0, 0.1]]'", " at (9.4, 0)"},
        {WEDGE "--goal 5,1", "at every heading tried; at heading "},
        {"--set model.plugin=holonomic3d --set 'sensor.boxes=[[1, 1, 1, 2, 2, 2]]' "
         "--set robot.radius=1 --set 'start=[1.5, 1.25, 0.5]' --set 'goal=[9, 9, 9]'",
         " at (1.5, 1.25, 1)"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_message(shell("sparseplan plan box.yaml %s", cases[i][0]), 1, cases[i][1]);
    }
}

Test(plan, a_map_in_the_place_of_a_config_gets_advice) {
    expect_message(shell("sparseplan plan \"$CONFIGS/office-map.yaml\""), 2, "sensor.map");
}

Test(plan, a_picture_named_as_another_format_gets_a_warning) {
    expect_message(shell("sparseplan plan box.yaml --svg box.png"), 0, "warning: box.png");
    cr_expect_str_empty(shell("sparseplan plan box.yaml --svg box.SVG").err);
    cr_expect_str_empty(shell("sparseplan plan box.yaml --svg ./box").err);
}

Test(plan, a_limit_reports_the_graph_that_it_stopped) {
    static const char *const examples[] = {"office", "parking", "voxels"};
    static const double megabytes[] = {0.2, 0.4, 0.4};
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        const outcome got = shell("sparseplan plan \"$CONFIGS/%s.yaml\" --format json --set "
                                  "planner.memory_limit=%g" PATIENTLY,
                                  examples[i], megabytes[i]);
        expect_output(got, 3, "memory_limit");
        const spl_value *stats = member_of(answer_of(got, 0), "stats");
        cr_expect(number_of(stats, "nodes") > 2 && number_of(stats, "edges") > 0, "%s", got.out);
    }
}

Test(plan, gives_times_only_for_a_model_that_has_time) {
    expect_output(
        shell("sparseplan plan \"$CONFIGS/double-integrator.yaml\" --format json" PATIENTLY), 0,
        "\"times\": [0, ");
    cr_expect_null(strstr(
        shell("sparseplan plan \"$CONFIGS/dubins.yaml\" --format json" PATIENTLY).out, "times"));
}

Test(plan, says_how_to_replace_the_keys_of_another_model) {
    const outcome got =
        shell("sparseplan plan \"$CONFIGS/dubins.yaml\" --set model.plugin=differential");
    cr_expect(got.exit == 2 && strstr(got.err, "--set 'model={plugin: differential}'"), "%s",
              got.err);
}

Test(plan, suggests_the_path_of_a_plugin_that_is_at_hand) {
    test_write("omni.so", "%s", "");
    test_write("omni.yaml", "model: {plugin: omni}\nsensor: {plugin: line_intersection}\n");
    const outcome got = shell("sparseplan plan omni.yaml");
    cr_expect(got.exit == 2 && strstr(got.err, "did you mean ./omni.so?"), "%s", got.err);
}
