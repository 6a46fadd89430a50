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
