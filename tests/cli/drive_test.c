/* sparseplan drive. */
#include "tests/cli/shell.h"

#include <math.h>

TestSuite(drive, .init = write_box_world);

#define DRIVE "sparseplan drive --format json --range 2 --advance 0.5" PATIENTLY

static double distance(const spl_value *a, const spl_value *b) {
    return hypot(a->items[0].number - b->items[0].number, a->items[1].number - b->items[1].number);
}

/* How near the path comes to the box. */
static double clearance_of(const spl_value *path) {
    double least = INFINITY;
    for (size_t i = 1; i < path->count; i++) {
        for (int part = 0; part <= 100; part++) {
            double at[2];
            for (size_t axis = 0; axis < 2; axis++) {
                const double from = coordinate_of(path, i - 1, axis);
                at[axis] = from + (coordinate_of(path, i, axis) - from) * part / 100;
            }
            least =
                fmin(least, hypot(fmax(fabs(at[0] - 5) - 1, 0), fmax(fabs(at[1] - 0.5) - 3.5, 0)));
        }
    }
    return least;
}

/* The farthest that the robot went between two plans. */
static double longest_stride(const spl_value *replans) {
    double longest = 0;
    for (size_t i = 1; i < replans->count; i++) {
        longest = fmax(longest, distance(list_of(&replans->items[i - 1], "start"),
                                         list_of(&replans->items[i], "start")));
    }
    return longest;
}

Test(drive, every_model_arrives_clear_of_the_box) {
    static const char *const models[][3] = {
        {"holonomic2d", "0, 0", "10, 0"},
        {"dubins, turning_radius: 0.4", "0, 0, 0", "10, 0, 0"},
        {"reeds_shepp, turning_radius: 1", "0, 0, 0", "10, 0, 0"},
        {"diff_drive", "0, 0, 0", "10, 0, 0"},
        {"differential", "0, 0, 0", "10, 0, 0"},
        {"omnidirectional", "0, 0, 1", "10, 0, 2"},
        {"mecanum", "0, 0, 1", "10, 0, 1"},
        {"double_integrator", "0, 0, 0, 0", "10, 0, 0, 0"},
    };
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        const outcome got = shell(DRIVE " box.yaml --set robot.radius=0.25 --set 'model={plugin: "
                                        "%s}' --set 'start=[%s]' --set 'goal=[%s]'",
                                  models[i][0], models[i][1], models[i][2]);
        expect_output(got, 0, "{\"status\": \"solved\"");
        expect_output(got, 0, test_format("\"path\": [[%s], ", models[i][1]));
        expect_output(got, 0, test_format(", [%s]], \"directions\"", models[i][2]));
        const spl_value *answer = answer_of(got, 0);
        cr_expect_gt(clearance_of(list_of(answer, "path")), 0.249, "%s", models[i][0]);
        cr_expect_leq(longest_stride(list_of(answer, "replans")), 0.5 + 1e-9, "%s", models[i][0]);
    }
}

Test(drive, every_sensor_serves) {
    static const char *const examples[] = {
        "office",  "polygons", "boxes3d", "voxels", "depth", "stereo", "cloud",
#ifdef HAVE_OCTOMAP
        "octomap",
#endif
    };
    for (size_t i = 0; i < sizeof examples / sizeof *examples; i++) {
        const char *config = test_format("\"$CONFIGS/%s.yaml\"", examples[i]);
        expect_output(shell(DRIVE " --range 4 --advance 2 %s >path.json && "
                                  "sparseplan check %s path.json",
                            config, config),
                      0, "valid");
    }
}

Test(drive, it_knows_nothing_beyond_its_range) {
    const spl_value *replans = list_of(answer_of(shell(DRIVE " box.yaml"), 0), "replans");
    cr_assert_gt(replans->count, 6);
    for (size_t i = 0; i <= 5; i++) {
        const double x = 0.5 * (double)i;
        const spl_value *replan = &replans->items[i];
        cr_expect_float_eq(list_of(replan, "start")->items[0].number, x, 1e-6);
        const bool is_straight = number_of(replan, "cost") < 10 - x + 1e-6;
        cr_expect(4 - x > 2 ? is_straight : 4 - x > 1.8 || !is_straight, "at x = %g", x);
    }
}

Test(drive, with_all_in_range_it_takes_the_shortest_path) {
    const spl_value *answer = answer_of(shell(DRIVE " box.yaml --range 20"), 0);
    cr_expect_float_eq(number_of(answer, "cost"), 12, 1e-5);
}

Test(drive, between_ends_on_a_wall_it_stands_off_the_wall) {
    const outcome got = shell(DRIVE " box.yaml --start 4,-2 --goal 4,3.001");
    expect_output(got, 0, "solved");
    const spl_value *path = list_of(answer_of(got, 0), "path");
    for (size_t i = 1; i + 1 < path->count; i++) {
        cr_expect_lt(coordinate_of(path, i, 0), 4);
    }
    cr_expect_float_eq(number_of(answer_of(got, 0), "cost"), 5.001, 1e-5);
}

Test(drive, it_never_leaves_what_it_has_perceived) {
    const spl_value *answer =
        answer_of(shell(DRIVE " box.yaml --advance 100 --set robot.radius=0.5"), 0);
    cr_expect_str_eq(text_of(answer, "status"), "solved");
    cr_expect_leq(longest_stride(list_of(answer, "replans")), 1.8 - 0.5);
    cr_expect_gt(clearance_of(list_of(answer, "path")), 0.4999);
}

static double sum_of(const spl_value *replans, const char *key) {
    double sum = 0;
    for (size_t i = 0; i < replans->count; i++) {
        sum += number_of(&replans->items[i], key);
    }
    return sum;
}

static void compare_with_from_scratch(const char *arguments) {
    const spl_value *kept = answer_of(shell(DRIVE " %s", arguments), 0);
    const spl_value *fresh = answer_of(shell(DRIVE " %s --from-scratch", arguments), 0);
    cr_assert_str_eq(text_of(kept, "status"), "solved");
    const spl_value *replans[2] = {list_of(kept, "replans"), list_of(fresh, "replans")};
    cr_assert_eq(replans[0]->count, replans[1]->count);
    for (size_t i = 0; i < replans[0]->count; i++) {
        cr_assert_float_eq(number_of(&replans[0]->items[i], "cost"),
                           number_of(&replans[1]->items[i], "cost"), 1e-3, "plan %zu", i);
    }
    cr_expect_lt(2 * sum_of(replans[0], "expansions"), sum_of(replans[1], "expansions"));
    cr_expect_float_eq(number_of(member_of(kept, "stats"), "plan_ms"),
                       sum_of(replans[0], "plan_ms"), 1e-3);
}

Test(drive, from_scratch_makes_the_same_plans_with_more_work) {
    compare_with_from_scratch("\"$CONFIGS/office.yaml\"");
}

Test(drive, so_it_does_in_a_cluttered_building) {
    compare_with_from_scratch(
        test_format("box.yaml --set 'sensor={plugin: grid, map: \"%s\"}' --set robot.radius=0.22 "
                    "--range 3 --start 7.75,28.35 --goal 29.85,10.15",
                    test_data("ros/willow/willow-2010-02-18-0.10.yaml")));
}

Test(drive, a_car_in_a_dead_end_says_that_it_is_trapped) {
    test_write("alley.yaml",
               "model: {plugin: dubins, turning_radius: 1}\n"
               "sensor:\n"
               "  plugin: line_intersection\n"
               "  boxes: [[3, 0.4, 9, 0.6], [3, -0.6, 9, -0.4], [8.8, -0.6, 9, 0.6]]\n"
               "start: [0, 0, 0]\n"
               "goal: [12, 0, 0]\n");
    const outcome got = shell(DRIVE " alley.yaml");
    expect_message(got, 1, "trap");
    expect_output(got, 1, "{\"status\": \"no_path\"");
    expect_output(got, 1, "\"trapped\": true");
    const spl_value *path = list_of(answer_of(got, 0), "path");
    cr_expect_float_eq(coordinate_of(path, path->count - 1, 0), 7.2, 0.5);
}

Test(drive, a_goal_that_cannot_be_reached_is_no_trap) {
    const outcome walled = shell(DRIVE " box.yaml --set 'bounds={min: [0, -3], max: [10, 4]}'");
    expect_output(walled, 1, "{\"status\": \"no_path\"");
    expect_output(walled, 1, "\"final\": false");
    cr_expect_null(member_of(answer_of(walled, 0), "trapped"));
    expect_output(shell(DRIVE " box.yaml --goal 5,0"), 1, "{\"status\": \"goal_blocked\"");
    expect_output(shell(DRIVE " box.yaml --start 5,0"), 1,
                  "{\"status\": \"start_blocked\", \"stats\"");
}

/* The wall meets the map's edge, and the way around that end would be the shorter. */
Test(drive, it_plans_within_the_map) {
    test_write("wall.map", "type octile\nheight 8\nwidth 9\nmap\n....@....\n....@....\n....@....\n"
                           "....@....\n....@....\n....@....\n....@....\n.........\n");
    const char *drive = DRIVE " box.yaml --set 'sensor={plugin: grid, map: wall.map}' "
                              "--start 3.5,2.5 --goal 5.5,2.5";
    const spl_value *got = answer_of(shell("%s", drive), 0);
    const spl_value *bounded =
        answer_of(shell("%s --set 'bounds={min: [0, 0], max: [9, 8]}'", drive), 0);
    const spl_value *replans[2] = {list_of(got, "replans"), list_of(bounded, "replans")};
    cr_assert_eq(replans[0]->count, replans[1]->count);
    cr_expect_float_eq(sum_of(replans[0], "cost"), sum_of(replans[1], "cost"), 1e-4);
    cr_expect_float_eq(number_of(got, "cost"), number_of(bounded, "cost"), 1e-4);
}

Test(drive, its_text_does_not_speak_of_data_read) {
    const outcome got = shell(DRIVE " box.yaml --format text");
    expect_output(got, 0, " queries\ndrive: ");
}

Test(drive, it_keeps_its_clearance_and_passes_its_via_points) {
    static const char *const options[] = {
        "", "--set model.plugin=reeds_shepp --set model.cusp_cost=1 --start 0,0,0"};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        const outcome got =
            shell(DRIVE " box.yaml --set robot.clearance=0.5 --via 1,-2 --via 9,-3 %s", options[i]);
        expect_output(got, 0, "solved");
        const spl_value *answer = answer_of(got, 0);
        const spl_value *path = list_of(answer, "path");
        const spl_value *indices = list_of(answer, "via_indices");
        cr_assert_eq(indices->count, 2);
        for (size_t via = 0; via < 2; via++) {
            cr_expect_float_eq(coordinate_of(path, (size_t)indices->items[via].number, 0),
                               via ? 9 : 1, 1e-9);
        }
        cr_expect_gt(clearance_of(path), 0.3);
        cr_expect_gt(number_of(answer, "cost"), number_of(answer, "length"));
    }
}

/* From rest to rest over 6 units takes 6, however often the mass replans on the way. */
Test(drive, gives_the_times_of_a_model_that_has_them) {
    const outcome got = shell(DRIVE " box.yaml --set 'model={plugin: double_integrator}' "
                                    "--set 'start=[0, 9, 0, 0]' --set 'goal=[6, 9, 0, 0]'");
    const spl_value *times = list_of(answer_of(got, 0), "times");
    cr_assert_eq(times->count, list_of(answer_of(got, 0), "path")->count);
    cr_expect_float_eq(times->items[times->count - 1].number, 6, 1e-3);
}
