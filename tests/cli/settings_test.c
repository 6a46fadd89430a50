/* Settings as people type and paste them: degrees, Nav2's keys, padding, and a start that drifted.
 */
#include "tests/cli/shell.h"

#include <math.h>

TestSuite(settings, .init = write_box_world);

#define PLAN "sparseplan plan box.yaml --format json "
#define CAR "--set 'model={plugin: reeds_shepp, turning_radius: 1}' --set 'start=[0, 0, 0]' "
#define SQUARE "[[0.5, 0.5], [-0.5, 0.5], [-0.5, -0.5], [0.5, -0.5]]"

static double cost_of(outcome got) {
    expect_output(got, 0, "\"cost\"");
    return number_of(answer_of(got, 0), "cost");
}

Test(settings, a_heading_may_be_in_degrees) {
    static const char *const goals[] = {
        "--goal 1,1,90deg",           "--goal '[1, 1, 90 \xC2\xB0]'",
        "--goal 1,1,450DEG",          "--goal 1,1,1.5707963267948966rad",
        "--set 'goal=[1, 1, 90deg]'", "--set 'goal=[1, 1, \"-270 degrees\"]'"};
    for (size_t i = 0; i < sizeof goals / sizeof *goals; i++) {
        const outcome got = shell(PLAN CAR "%s", goals[i]);
        cr_expect_float_eq(cost_of(got), acos(0), 1e-6, "%s", goals[i]);
        cr_expect_str_empty(got.err);
    }
    expect_message(shell(PLAN "--goal 1,90deg"), 2, "not finite numbers");
    expect_message(shell(PLAN CAR "--set 'goal=[1, 90deg, 0]'"), 2,
                   "goal[1]: must be a finite number");
    expect_message(shell(PLAN CAR "--set 'goal=[1, 1, north]'"), 2, "such as 1.57 or 90deg");
}

Test(settings, a_bare_heading_beyond_a_full_turn_gets_a_warning) {
    expect_message(shell(PLAN CAR "--goal 1,1,90"), 0,
                   "warning: --goal: the heading 90 is read as radians");
    expect_message(shell(PLAN CAR "--set 'goal=[1, 1, -45]'"), 0,
                   "warning: goal[2]: -45 is read as radians");
    cr_expect_str_empty(shell(PLAN CAR "--goal 1,1,6.2832").err);
    expect_message(shell("printf '0 0 90\\n0 1 90\\n' | sparseplan check box.yaml - " CAR), 1,
                   "beyond a full turn");
}

Test(settings, nav2_s_keys_mean_what_they_do_there) {
    const double disc = cost_of(shell(PLAN "--set robot.radius=0.5"));
    cr_expect_gt(disc, 12.5);
    cr_expect_eq(cost_of(shell(PLAN "--set robot.padding=0.5")), disc);
    cr_expect_eq(
        cost_of(shell(
            PLAN "--set 'robot={robot_radius: 0.25, footprint_padding: 0.25, footprint: \"[]\"}'")),
        disc);
    const double square = cost_of(shell(PLAN CAR "--set 'robot.footprint=" SQUARE "'"));
    const outcome both =
        shell(PLAN CAR "--set 'robot={robot_radius: 3, footprint: \"" SQUARE "\"}'");
    cr_expect_eq(cost_of(both), square);
    expect_message(both, 0, "robot_radius: is not used");
}

Test(settings, a_tilde_is_the_home_folder) {
    shell("mkdir -p home/maps && cp \"$CONFIGS\"/office* home/maps");
    test_write(
        "c.yaml",
        "model: {plugin: holonomic2d}\nsensor: {plugin: grid, map: ~/maps/office-map.yaml}\n");
    test_write("suite.yaml",
               "config: c.yaml\nqueries: ~/maps/office.queries\nplanners: [{name: a}]\n");
    cr_expect_eq(cost_of(shell("HOME=$PWD/home sparseplan plan c.yaml --start 1.25,1.25 --goal "
                               "1.25,1.5 --format json")),
                 0.25);
    expect_output(shell("HOME=$PWD/home sparseplan bench suite.yaml --count 1"), 0, "a");
}

static outcome check_pose(const char *robot, double x, double y) {
    return shell("echo %.9f %.9f 0 | sparseplan check box.yaml - " CAR "--set 'robot={%s}'", x, y,
                 robot);
}

/* The box has a corner at (4, 4). */
Test(settings, check_holds_a_body_to_exactly_its_padding) {
    static const char *const robots[] = {"padding: 0.2, footprint: " SQUARE,
                                         "padding: 0.2, radius: 0.5"};
    for (size_t i = 0; i < 2; i++) {
        expect_output(check_pose(robots[i], 3.299, 0), 0, "valid");
        expect_output(check_pose(robots[i], 3.301, 0), 1, "collision");
        const double away = i == 0 ? 0.5 + 0.2 / sqrt(2) : 0.7 / sqrt(2);
        expect_output(check_pose(robots[i], 4 - away - 1e-4, 4 + away), 0, "valid");
        expect_output(check_pose(robots[i], 4 - away + 1e-4, 4 + away), 1, "collision");
    }
}

Test(settings, every_model_sensor_and_graph_keeps_the_padding) {
    static const char *const worlds[] = {
        "",
        "--set planner.graph=lattice",
        "--set planner.graph=subproblems",
        "--set model.plugin=double_integrator --set 'start=[0, 0, 0, 0]'",
        "--set model.plugin=holonomic3d --set 'sensor.boxes=[[4, -3, -1, 6, 4, 1]]' --set "
        "'start=[0, 0, 0]' --set 'goal=[10, 0, 0]'",
        CAR "--set 'robot.footprint=" SQUARE "'",
        CAR "--set 'robot.footprint=" SQUARE "' --set 'sensor={plugin: grid, map: wall.map}' --set "
            "'start=[2, 2, 0]' --set 'goal=[8, 2]'",
        CAR "--set 'robot.footprint=[[1, 0.4], [-0.5, 0.4], [-0.5, -0.4], [1, -0.4], [1, -0.2], "
            "[0, -0.2], [0, 0.2], [1, 0.2]]'",
    };
    test_write("wall.map", "type octile\nheight 7\nwidth "
                           "10\nmap\n.....@....\n.....@....\n.....@....\n.....@....\n..........\n.."
                           "........\n..........\n");
    for (size_t i = 0; i < sizeof worlds / sizeof *worlds; i++) {
        test_write("path", "%s", shell(PLAN "%s --set robot.padding=0.3" PATIENTLY, worlds[i]).out);
        expect_output(shell("sparseplan check box.yaml path %s --set robot.padding=0.3", worlds[i]),
                      0, "valid");
        expect_output(shell("sparseplan check box.yaml path %s --set robot.padding=0.6", worlds[i]),
                      1, "collision");
    }
}

Test(settings, a_picture_shows_the_padding) {
    cr_expect_eq(count_of(shell(PLAN "--set robot.padding=0.3 --svg a.svg && cat a.svg").out,
                          "class=\"padding\""),
                 2);
    cr_expect_eq(count_of(shell(PLAN "--set robot.radius=0.3 --svg a.svg && cat a.svg").out,
                          "class=\"padding\""),
                 0);
}

#define DRIFTED                                                                                    \
    "--set robot.radius=0.3 --set 'start=[3.71, 0]' --set 'goal=[0, 0]' --set "                    \
    "planner.start_tolerance=0.1"

Test(settings, every_command_and_format_says_that_the_start_moved) {
    static const char *const commands[] = {"plan", "batch", "drive --range 1 --advance 0.5"};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        const char *command = test_format("sparseplan %s box.yaml " DRIFTED, commands[i]);
        const outcome got = shell("%s --format json", command);
        expect_output(got, 0, "\"start_moved\": true");
        cr_expect_float_eq(cost_of(got), 3.7, 1e-5);
        cr_expect_float_eq(coordinate_of(list_of(answer_of(got, 0), "path"), 0, 0), 3.7, 1e-5);
        expect_output(shell("%s", command), 0, ", start moved");
        expect_output(shell("%s --format csv 2>&1", command), 0,
                      i == 1 ? ",,true,3.69" : "was moved");
    }
    cr_expect_null(member_of(answer_of(shell(PLAN DRIFTED " --start 3,0"), 0), "start_moved"));
}

Test(settings, a_mass_that_is_aimed_at_a_wall_that_it_touches_has_no_path) {
    static const char *const queries[] = {"--start 4,0,0.1,0.3 --goal 0,3,0,0",
                                          "--start 0,3,0,0 --goal 4,0,-0.1,0.3"};
    const char *command =
        PLAN "--set model.plugin=double_integrator --set start=null" PATIENTLY
             " --set 'sensor={plugin: line_intersection, polygons: [[[4, -2], [6, 0], [4, 2]]]}'";
    for (size_t i = 0; i < 2; i++) {
        expect_output(shell("%s %s", command, queries[i]), 1, "no_path");
    }
    cr_expect_lt(cost_of(shell("%s --start 4,0,-0.1,0.3 --goal 0,3,0,0", command)), 10);
}

Test(settings, a_refusal_names_only_formats_that_would_serve) {
    expect_message(shell("sparseplan plan - <\"$CONFIGS/office.png\""), 2,
                   "save it as YAML or JSON");
    expect_message(shell("sparseplan check box.yaml \"$CONFIGS/office.png\""), 2,
                   "CSV, plain text or JSON");
    expect_message(shell("sparseplan generate dubins --format xml"), 2, "text or json, not xml");
    expect_message(shell("sparseplan batch box.yaml --format csv | sparseplan check box.yaml -"), 2,
                   "--format json,");
}
