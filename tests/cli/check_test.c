/* sparseplan check, for every model. */
#include "tests/cli/shell.h"

#include <math.h>

TestSuite(check, .init = write_box_world);

#define CAR(name) "--set 'model={plugin: " name ", turning_radius: 1}'" POSES
#define POSES " --set start=null --set goal=null"
#define SPACE "--set model.plugin=holonomic3d --set 'sensor.boxes=[[4, -3, -1, 6, 4, 1]]'" POSES
#define MECANUM "--set model.plugin=mecanum" POSES
#define QUARTER "1.5707963267948966"

static outcome check(const char *options, const char *path) {
    test_write("path", "%s", path);
    return shell("sparseplan check box.yaml path --format json %s", options);
}

Test(check, valid_paths_get_their_cost) {
    static const struct {
        const char *options;
        const char *path;
        double cost;
    } cases[] = {
        {"", "0 0\n4 -4\n7 -4\n10 0\n", 13.65685425},
        {"", "0 0\n", 0},
        {"", "4 0\n0 0\n0 0\n", 4},
        {"--set robot.radius=0.99", "0 -4\n10 -4\n", 10},
        {SPACE, "0 0 1.5\n10 0 1.5\n", 10},
        {CAR("dubins"), "0 0 0\n1 0 0\n2 1 " QUARTER "\n", 2.57079633},
        {CAR("reeds_shepp"), "0 0 0\n2 0 0\n-1 0 0\n", 5},
        {MECANUM, "0 0 0\n0 0.3 0\n", 0.6},
        {MECANUM, "0 0 0\n-3 2 0\n-3 2 1\n", 5.5},
        {MECANUM, "0 0 0.000001\n0 1 0.000002\n", 2},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const outcome got = check(cases[i].options, cases[i].path);
        expect_output(got, 0, "\"valid\"");
        cr_expect_float_eq(number_of(answer_of(got, 0), "cost"), cases[i].cost, 1e-5, "case %zu",
                           i);
    }
}

Test(check, the_first_fault_gets_its_place) {
    static const struct {
        const char *options;
        const char *path;
        const char *status;
        double step;
        double x;
    } cases[] = {
        {"", "0 1\n0 0\n10 0\n", "collision", 2, 4},
        {"", "5 0\n", "collision", 1, 5},
        {"--set robot.radius=1", "0 0\n10 0\n", "collision", 1, 3},
        {"--set 'bounds={min: [-2, -9], max: [11, 9]}'", "0 0\n-5 0\n", "outside", 1, -2},
        {SPACE, "0 0 0.5\n10 0 0.5\n", "collision", 1, 4},
        {CAR("dubins"), "0 0 0\n2 0 0\n1 0 0\n", "undrivable", 2, 2},
        {CAR("dubins"), "0 0 0\n0.5 0.5 " QUARTER "\n", "undrivable", 1, 0},
        {CAR("reeds_shepp"), "0 0 0\n0 0.1 0\n", "undrivable", 1, 0},
        {CAR("reeds_shepp"), "0 0 0\n0 0 1\n", "undrivable", 1, 0},
        {"--set model.plugin=diff_drive" POSES, "0 0 0\n0 0.1 0\n", "undrivable", 1, 0},
        {"--set model.plugin=diff_drive" POSES, "0 0 0\n0 1 " QUARTER "\n", "undrivable", 1, 0},
        /* One arc joins these, the long way around. */
        {CAR("dubins"), "0 0 0\n-1 1 -" QUARTER "\n", "undrivable", 1, 0},
        {MECANUM, "0 0 0\n0 1 1\n", "undrivable", 1, 0},
        {MECANUM, "0 0 1\n10 0 1\n", "collision", 1, 4},
        /* The arc bulges into the box, though its ends and its chord are clear. */
        {CAR("dubins"), "3 -2 0\n3 2 3.141592653589793\n", "collision", 1, 4},
        {CAR("reeds_shepp") " --set 'robot.footprint=[[2, 0], [-1, 1], [-1, -1]]'",
         "0 0 0\n3 0 0\n", "collision", 1, 2},
        {"--set model.plugin=double_integrator" POSES, "0 0 1 0\n10 0 1 0\n", "collision", 1, 4},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const outcome got = check(cases[i].options, cases[i].path);
        expect_output(got, 1, cases[i].status);
        const spl_value *report = answer_of(got, 0);
        cr_expect(number_of(report, "step") == cases[i].step &&
                      number_of(report, "line") == cases[i].step &&
                      fabs(list_of(report, "position")->items[0].number - cases[i].x) < 0.02,
                  "case %zu: %s", i, got.out);
    }
}

Test(check, a_slide_in_many_tiny_steps_is_undrivable) {
    const char *path = "";
    for (int i = 0; i < 300; i++) {
        path = test_format("%s0.0000 %.4f 0.0000\n", path, 1e-4 * i);
    }
    expect_output(check(CAR("reeds_shepp"), path), 1, "undrivable");
}

Test(check, every_model_passes_its_own_paths_even_rounded) {
    static const char *const models[][3] = {
        {"", "0,0", "10,0"},
        {"--set robot.radius=0.5", "0,0", "10,0"},
        {SPACE, "0,0,0", "10,0,0"},
        {CAR("dubins"), "0,0,0", "10,0,2"},
        {CAR("reeds_shepp"), "3.5,0,0", "10,0,3"},
        {"--set model.plugin=diff_drive" POSES, "0,0,0", "10,0,2"},
        {MECANUM, "0,0,0", "10,0,2"},
        {"--set model.plugin=double_integrator" POSES, "0,0,0,0", "10,0,0,0"},
    };
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        const char *plan = test_format("sparseplan plan box.yaml %s --start %s --goal %s",
                                       models[i][0], models[i][1], models[i][2]);
        const outcome planned = shell("%s --format json", plan);
        const outcome got = check(models[i][0], planned.out);
        expect_output(got, 0, "\"valid\"");
        const double cost = number_of(answer_of(planned, 0), "cost");
        cr_expect_float_eq(number_of(answer_of(got, 0), "cost"), cost, 1e-4 * cost, "%s", plan);

        const outcome rounded =
            shell("%s --format csv --step 0.25 | LC_ALL=C awk -F, "
                  "'NR > 1 { for (i = 1; i <= NF; i++) printf \"%%.6f \", $i; print \"\" }'",
                  plan);
        expect_output(check(models[i][0], rounded.out), 0, "\"valid\"");
    }
}

Test(check, paths_are_read_as_people_save_them) {
    static const char *const forms[] = {
        "[[0, 0], [1.5, 2]]",
        "\xEF\xBB\xBF{\r\n \"path\": [\r\n  [0, 0],\r\n  [1.5, 2]\r\n ]\r\n}\r\n",
        "x;y\r\n0;0\r\n\r\n1,5;2\r\n",
        "time\tY (m)\tX (m)\n0\t0\t0\n7\t2\t1.5\n",
        "# d\xE9part\n0,0\n1.5,2",
    };
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        expect_output(check("", forms[i]), 0, "\"valid\", \"cost\": 2.5,");
    }
}

Test(check, bad_paths_are_refused_with_their_place) {
    expect_message(check("", ""), 2, "no states");
    expect_message(check("", "0 0\n1 two\n"), 2, "path:2:3: 'two'");
    expect_message(check("", "x,y\n#VALUE!,0\n1,2\n"), 2, "path:2:1: '#VALUE!'");
    expect_message(check("", "[[0, 0],\n [1, 2, 3]]"), 2, "path:2:2:");
    expect_message(check("", "{\"status\": \"no_path\"}"), 2, "path: missing");
    expect_message(check("", "0 0\n1e200 0\n"), 2, "limit");
}

Test(check, an_answer_as_text_is_refused_with_the_formats_that_serve) {
    expect_message(check("", shell("sparseplan plan box.yaml").out), 2, "--format json or csv");
}

Test(check, a_fault_in_json_gets_its_column) {
    expect_output(check("", "[[0, 1], [0, 0], [10, 0]]"), 1, "\"line\": 1, \"column\": 10,");
    expect_output(check("--format text", "[[0, 1],\n  [0, 0], [10, 0]]"), 1, "line 2, column 3\n");
}

Test(check, a_header_is_obeyed_or_warned_of) {
    expect_output(check("", "timestamp,pos_x,pos_y\n0,0,0\n1,10,0\n"), 1, "collision");
    expect_message(check("", "k,alpha,beta\n0,0,0\n1,10,0\n"), 0, "column 1 'k' as x");
}

Test(check, rounded_degrees_and_quaternions_pass) {
    static const char *const forms[] = {"BEGIN { print \"x y yaw_deg\" } { printf \"%.6f %.6f "
                                        "%.2f\\n\", $1, $2, $3 * 45 / atan2(1, 1) }",
                                        "BEGIN { print \"x y qz qw\" } { printf \"%.4f %.4f %.4f "
                                        "%.4f\\n\", $1, $2, sin($3 / 2), cos($3 / 2) }"};
    for (size_t i = 0; i < 2; i++) {
        const outcome rounded = shell("sparseplan plan box.yaml " CAR(
                                          "reeds_shepp") " --start 0,0,0.3 --goal -3,4,2 --format "
                                                         "csv | sed 1d | LC_ALL=C awk -F, '%s'",
                                      forms[i]);
        expect_output(check(CAR("reeds_shepp"), rounded.out), 0, "\"valid\"");
    }
}

Test(check, takes_the_headings_that_plan_takes) {
    expect_message(check(CAR("dubins"), "0 0 100001\n"), 2, "limit of 1e5");
    expect_message(check(CAR("dubins"), "0 0 0\n1 0 1e9\n2 0 0\n"), 2, "state 2 has a heading");
    const outcome planned = shell("sparseplan plan box.yaml " CAR(
        "dubins") " --start -9,0,1e5 --goal -9,-5,1e5 --format json");
    expect_output(check(CAR("dubins"), planned.out), 0, "\"valid\"");
}

Test(check, takes_more_json_than_a_yaml_file_may_have) {
    const outcome got = shell("awk 'BEGIN { for (i = 0; i < 100; i++) ones = ones \"1,\"; printf "
                              "\"{\\\"path\\\": [[0, 0], [3, 4]], \\\"directions\\\": [\"; "
                              "for (i = 0; i < 121000; i++) printf \"%%s\", ones; print \"1]}\" }' "
                              "| sparseplan check box.yaml -");
    expect_output(got, 0, "cost 5");
}

Test(check, it_says_how_a_path_drives) {
    test_write("shunt.csv", "0,0,0\n3,0,0\n1,0,0\n2,0,0\n");
    const char *command =
        "sparseplan check box.yaml shunt.csv --set start= --set goal= --set 'model={plugin: "
        "reeds_shepp, reverse_cost: 2, cusp_cost: 5}' --set robot.radius=0.25";
    expect_output(shell("%s", command), 0,
                  "cost 18\nlength:    6\nreverse:   2, with 2 changes of gear\nclearance: 0.75\n");
    cr_expect_float_eq(number_of(answer_of(shell("%s --format json", command), 0), "clearance"),
                       0.75, 1e-6);
    expect_output(shell("%s --format csv", command), 0,
                  "length,reverse_length,cusps,clearance\nvalid,18,,,,,6,2,2,0.7");
}
