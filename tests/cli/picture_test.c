/* The SVG of a plan, and of a drive. */
#include "tests/cli/shell.h"

#include <stdio.h>
#include <stdlib.h>

TestSuite(picture, .init = write_box_world);

enum { DEEPEST = 16 };

static void expect_well_formed(const char *svg) {
    const char *open[DEEPEST] = {""};
    size_t depth = 1;
    for (const char *at = svg; (at = strchr(at, '<')) && depth > 0 && depth < DEEPEST;) {
        const char *name = at + 1 + (at[1] == '/');
        const size_t length = strcspn(name, " />");
        const char *end = name + strcspn(name, "<>");
        cr_assert_eq(*end, '>', "%.80s", at);
        if (at[1] == '/') {
            cr_assert(strncmp(open[--depth], name, length) == 0, "%.80s", at);
        } else if (end[-1] != '/') {
            open[depth++] = name;
        }
        at = end;
    }
    cr_expect_eq(depth, 1);
    cr_expect_eq(count_of(svg, "&"), count_of(svg, "&#"));
    cr_expect_eq(count_of(svg, "\"") % 2, 0);
    cr_expect_eq(count_of(svg, "nan") + count_of(svg, "inf"), 0);
}

static const char *draw(int exit, const char *arguments) {
    expect_output(shell("sparseplan %s --svg picture.svg" PATIENTLY, arguments), exit, "time:");
    const char *svg = test_read(test_path("picture.svg"), NULL);
    expect_well_formed(svg);
    return svg;
}

/* The text of a layer, from its class to the end of its first group. */
static const char *layer_of(const char *svg, const char *name) {
    const char *from = strstr(svg, test_format("class=\"%s\"", name));
    const char *to = from ? strstr(from, "</g>") : NULL;
    return to ? test_format("%.*s", (int)(to - from), from) : "";
}

Test(picture, found_obstacles_are_set_apart_from_the_rest) {
    const char *svg = draw(0, "plan box.yaml --set 'sensor.circles=[[5, 12, 1]]'");
    cr_expect(strstr(layer_of(svg, "map"), "<circle"));
    cr_expect(!strstr(layer_of(svg, "found"), "<circle"));
    static const char *const layers[] = {"map", "found", "sensed", "graph", "nodes", "path"};
    for (size_t i = 0; i < sizeof layers / sizeof *layers; i++) {
        cr_expect(strstr(layer_of(svg, layers[i]), "d=\"M"), "%s is empty", layers[i]);
    }
    cr_expect(strstr(svg, "solved, cost 12 "));
}

Test(picture, a_camera_shows_its_image_with_the_tiles_that_were_read_and_the_path) {
    const char *svg = draw(0, "plan \"$CONFIGS/stereo.yaml\"");
    const outcome got = shell("sparseplan plan \"$CONFIGS/stereo.yaml\" --format json" PATIENTLY);
    const char *tiles = strstr(svg, "class=\"tiles\"");
    cr_assert_not_null(tiles);
    tiles = test_format("%.*s", (int)strcspn(tiles, ">"), tiles);
    cr_expect_eq(32 * 32 * count_of(tiles, "z"),
                 number_of(member_of(answer_of(got, 0), "stats"), "data_read"));
    cr_expect_eq(count_of(svg, "class=\"path\""), 3);
    /* The goal is 9 ahead, 1.2 right and 0.1 up, and the image is drawn 1.5 times its size. */
    cr_expect(strstr(svg, "translate(560 257.33)"));
    /* Its width and height, as the start of a PNG has them. */
    expect_output(
        shell("sed -n 's/.*base64,//p' picture.svg | cut -d'\"' -f1 | base64 -d >a.png && "
              "od -An -tu1 -j16 -N8 a.png | tr -s ' '"),
        0, " 0 0 2 128 0 0 1 96");
    cr_expect(!strstr(draw(0, "plan \"$CONFIGS/depth.yaml\""), "<image"));
}

Test(picture, the_path_is_to_scale_with_y_upward) {
    char *at = strstr(layer_of(draw(0, "plan box.yaml"), "path"), "d=\"M");
    cr_assert_not_null(at);
    at += strlen("d=\"M");
    double pixels[4][2];
    for (size_t i = 0; i < 8; i++) {
        pixels[i / 2][i % 2] = strtod(at, &at);
    }
    const double scale = (pixels[3][0] - pixels[0][0]) / 10;
    cr_expect_gt(scale, 20);
    cr_expect_float_eq(pixels[1][0] - pixels[0][0], 4 * scale, 0.05);
    cr_expect_float_eq(pixels[1][1] - pixels[0][1], 3 * scale, 0.05);
}

/* The number that follows the words. */
static double number_after(const char *text, const char *words) {
    const char *at = strstr(text, words);
    cr_assert_not_null(at, "there is no %s in %.200s", words, text);
    return strtod(at + strlen(words), NULL);
}

/* The pixel at which the first panel's axis has this label. */
static double tick_of(const char *svg, char axis, const char *label) {
    const char *axes = layer_of(svg, "axes");
    const char *at = strstr(axes, test_format("\"%s\">%s<", axis == 'x' ? "middle" : "end", label));
    cr_assert_not_null(at, "%c has no tick at %s", axis, label);
    while (at > axes && *at != '<') {
        at--;
    }
    return number_after(at, test_format(" %c=\"", axis));
}

/* Whether the first point after the words is at these ticks. */
static void expect_at(const char *svg, const char *text, const char *words, const char *x,
                      const char *y) {
    const char *at = strstr(text, words);
    cr_assert_not_null(at, "there is no %s in %.200s", words, text);
    char *next = NULL;
    cr_expect_float_eq(strtod(at + strlen(words), &next), tick_of(svg, 'x', x), 0.05, "%.80s", at);
    cr_expect_float_eq(strtod(next, NULL), tick_of(svg, 'y', y), 0.05, "%.80s", at);
}

Test(picture, the_axes_give_the_coordinates_of_the_ends) {
    const char *svg = draw(0, "plan box.yaml --start -1,2 --goal 10,-2");
    expect_at(svg, layer_of(svg, "start"), "translate(", "-1", "2");
    expect_at(svg, layer_of(svg, "goal"), "translate(", "10", "-2");
    svg = draw(0, "plan box.yaml --set 'sensor.boxes=[]' --start 500000.1,4000000 "
                  "--goal 500001,4000000.5");
    expect_at(svg, layer_of(svg, "goal"), "translate(", "500001", "4000000.5");

    test_write("a.map", "type octile\nheight 3\nwidth 4\nmap\n....\n....\n....\n");
    svg = draw(0, "plan box.yaml --set 'sensor={plugin: grid, map: a.map}' --start 1,1 --goal 3,2");
    expect_at(svg, layer_of(svg, "goal"), "translate(", "3", "2");
    cr_expect_gt(tick_of(svg, 'y', "2"), tick_of(svg, 'y', "1"), "its rows count from the top");
}

static const char *draw_map(const char *arguments) {
    const outcome got = shell("sparseplan draw %s --svg map.svg && cat map.svg", arguments);
    cr_assert(got.exit == 0 && !*got.err, "%s", got.err);
    expect_well_formed(got.out);
    cr_expect(!strstr(got.out, "class=\"start\"") && !strstr(got.out, "solved"));
    return got.out;
}

Test(picture, a_map_is_drawn_without_a_query) {
    const char *svg = draw_map("box.yaml --set start= --set goal=");
    expect_at(svg, layer_of(svg, "map"), "d=\"M", "4", "-3");
    cr_expect_eq(count_of(draw_map("\"$CONFIGS/voxels.yaml\""), "class=\"axes\""), 2);
    draw_map("box.yaml --set 'sensor.boxes=[]'");
    svg = draw_map("box.yaml --set 'sensor.boxes=[]' --set 'bounds={min: [50, 0], max: [60, 5]}'");
    expect_at(svg, layer_of(svg, "bounds"), "d=\"M", "50", "0");
    expect_message(shell("sparseplan draw box.yaml"), 2, "missing --svg");
    expect_message(shell("sparseplan plan box.yaml --set start="), 2, "'sparseplan draw'");
}

Test(picture, what_blocks_an_end_is_marked) {
    static const char *const cases[][2] = {
        {"plan box.yaml --set robot.radius=1 --start 3.5,2", "4"},
        {"drive box.yaml --range 3 --advance 1 --start 5,2", "5"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *svg = draw(1, cases[i][0]);
        cr_expect(strstr(layer_of(svg, "blocking"), "d=\"M"));
        expect_at(svg, layer_of(svg, "contact"), "translate(", cases[i][1], "2");
    }
    cr_expect(!strstr(draw(0, "plan box.yaml"), "blocking"));
}

Test(picture, each_footprint_has_a_mark_at_its_front) {
    const char *svg =
        draw(0, "plan box.yaml --set model.plugin=reeds_shepp "
                "--set 'robot.footprint=[[1, 0.5], [-2, 0.5], [-2, -0.5], [1, -0.5]]' "
                "--set 'start=[0, 1, 90deg]' --set 'goal=[0, -2, 90deg]'");
    const char *fronts = layer_of(svg, "front");
    const char *last = strrchr(test_format("%.*s", (int)strcspn(fronts, "\n"), fronts), 'M');
    const char *outlines = layer_of(svg, "footprint");
    cr_expect_eq(count_of(test_format("%.*s", (int)strcspn(fronts, "\n"), fronts), "z"),
                 count_of(test_format("%.*s", (int)strcspn(outlines, "\n"), outlines), "z"));
    expect_at(svg, last, "M", "0", "-1");
    cr_expect(strstr(layer_of(svg, "start"), "\"front\"") &&
              strstr(layer_of(svg, "goal"), "\"front\""));
}

/* The path climbs straight along x: under one box, over another, and beside a third. */
Test(picture, in_space_only_what_is_level_with_the_path_is_solid) {
    test_write("space.yaml", "model: {plugin: holonomic3d}\nstart: [0, 0, 0]\ngoal: [10, 0, 10]\n"
                             "sensor: {plugin: line_intersection, boxes: [[2, -1, 5, 4, 1, 6],"
                             " [6, -1, 0, 8, 1, 2], [8, 2, 7, 10, 4, 10]]}\n");
    const char *svg = draw(0, "plan space.yaml --step 0.5");
    const char *level = layer_of(svg, "level");
    cr_expect_eq(count_of(layer_of(svg, "faint"), "<path"), 2);
    cr_expect_eq(count_of(level, "<path"), 1);
    expect_at(svg, level, "d=\"M", "8", "2");

    const char *hidden = layer_of(svg, "hidden");
    cr_expect_eq(count_of(hidden, "M"), 1);
    cr_expect_float_eq(number_after(hidden, "d=\"M"), tick_of(svg, 'x', "2"), 1);
    const char *end = strrchr(hidden, ' ');
    while (end[-1] != ' ') {
        end--;
    }
    cr_expect_float_eq(strtod(end, NULL), tick_of(svg, 'x', "4"), 1);

    const char *side = strstr(svg, "id=\"panel1\"");
    cr_expect_eq(count_of(layer_of(side, "level"), "<path"), 2);
    cr_expect(!strstr(side, "class=\"hidden\""));
}

Test(picture, a_footprint_is_drawn_along_the_path) {
    const char *svg =
        draw(0, "plan box.yaml --set 'model={plugin: reeds_shepp, turning_radius: 1}' "
                "--set 'robot.footprint=[[1, 0], [0, 0.3], [0, -0.3]]' "
                "--set 'start=[0, 0, 0]' --set 'goal=[-6, 0, 0]'");
    cr_expect_gt(count_of(layer_of(svg, "footprint"), "z"), 10);
    cr_expect(strstr(svg, "class=\"reverse\""));
}

Test(picture, space_is_shown_from_above_and_from_the_side) {
    const char *svg = draw(0, "plan \"$CONFIGS/boxes3d.yaml\"");
    cr_expect(strstr(svg, "From above") && strstr(svg, "From the side"));
    cr_expect_eq(count_of(svg, "class=\"path\""), 2);
}

Test(picture, odd_queries_are_drawn_too) {
    cr_expect(strstr(draw(1, "plan box.yaml --goal 5,0"), "goal_blocked"));
    draw(0, "plan box.yaml --goal 0,0 --set 'sensor.boxes=[]'");
    draw(0, "plan box.yaml --start 1e11,0 --goal 1e11,1");
    draw(0, "plan box.yaml --goal 1e-9,0");
    draw(0, "plan box.yaml --set planner.graph=subproblems");
    draw(0, "plan box.yaml --set planner.graph=lattice --set planner.lattice.spacing=1");
    draw(1, "drive box.yaml --range 3 --advance 1 --start 5,0");
}

Test(picture, its_size_does_not_grow_with_the_map) {
    enum { SIDE = 1500 };
    FILE *map = fopen(test_path("dots.map"), "w");
    cr_assert_not_null(map);
    fprintf(map, "type octile\nheight %d\nwidth %d\nmap\n", SIDE, SIDE);
    for (int cell = 0; cell < SIDE * (SIDE + 1); cell++) {
        const int column = cell % (SIDE + 1);
        const bool is_dot = column % 2 && cell / (SIDE + 1) % 2;
        fputc(column == SIDE ? '\n' : ".@"[is_dot], map);
    }
    cr_assert_eq(fclose(map), 0);
    test_write("dots.yaml",
               "model: {plugin: holonomic2d}\nsensor: {plugin: grid, map: dots.map}\n");
    cr_expect_lt(strlen(draw(0, "plan dots.yaml --start 0.5,0.5 --goal 1400.5,0.5")), 2000000);
}

Test(picture, the_name_of_the_config_stays_text) {
    cr_assert_eq(rename(test_path("box.yaml"), test_path("<b>&\"\x01\xFF.yaml")), 0);
    cr_expect(strstr(draw(0, "plan *.yaml"),
                     "<title>&#60;b&#62;&#38;&#34;\xEF\xBF\xBD\xEF\xBF\xBD.yaml</title>"));
}

Test(picture, a_drive_shows_obstacles_as_they_are_perceived) {
    const char *svg = draw(0, "drive box.yaml --range 2 --advance 0.5");
    const char *found = strstr(svg, "class=\"found\"");
    const char *plans = strstr(svg, "class=\"plans\"");
    cr_assert(found && plans);
    cr_expect_gt(count_of(found, "<animate ") - count_of(plans, "<animate "), 3);
    cr_expect(strstr(layer_of(svg, "robot"), "<animateTransform"));
}

Test(picture, it_shades_graded_cells_and_marks_via_points) {
    test_write("zone.pgm", "P2 3 1 255 0 50 0\n");
    test_write("zone.yaml", "{image: zone.pgm, resolution: 1, origin: [0, 0, 0], mode: raw, "
                            "negate: 0, occupied_thresh: 0.65, free_thresh: 0.2}");
    test_write("slow.yaml", "model: {plugin: holonomic2d}\nsensor: {plugin: grid, map: zone.yaml, "
                            "threshold: 99, cost_weight: 2}\n");
    expect_output(
        shell(
            "sparseplan plan slow.yaml --start 0.5,0.5 --via 2,0.5 --goal 2.5,0.5 --svg slow.svg"),
        0, "cost 3\n");
    const char *svg = test_read(test_path("slow.svg"), NULL);
    cr_expect_eq(count_of(svg, "class=\"grades\""), 1);
    cr_expect_eq(count_of(svg, ">via1<"), 1);
}
