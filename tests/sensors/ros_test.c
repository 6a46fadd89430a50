/* ROS and Nav2 maps, in every form that they are saved in. */
#include "tests/sensors/images.h"
#include "tests/sensors/judge.h"
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { WIDTH = 37, HEIGHT = 21 };

#define PLACE "resolution: 0.05\norigin: [-1.5, 2.25, 0]\n"
#define LEGEND "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.196\n"

static dense_map floor_plan;
static uint16_t samples[WIDTH * HEIGHT * 4];

static void make_floor_plan(void) {
    floor_plan = dense_new(WIDTH, HEIGHT, 0);
    floor_plan.resolution = 0.05;
    floor_plan.origin[0] = -1.5;
    floor_plan.origin[1] = 2.25;
    dense_clutter(&floor_plan, &(test_random){1}, 8, 7, 30);
}

static void release_floor_plan(void) { dense_release(&floor_plan); }

TestSuite(ros, .init = make_floor_plan, .fini = release_floor_plan);

/* Black where it is blocked, white elsewhere, and opaque. The top row is the highest y. */
static picture draw(int channels, int bits) {
    for (int i = 0; i < WIDTH * HEIGHT * channels; i++) {
        const int cell[3] = {i / channels % WIDTH, HEIGHT - 1 - i / channels / WIDTH, 0};
        const bool is_alpha = channels % 2 == 0 && i % channels == channels - 1;
        samples[i] = is_alpha || !dense_is_blocked(&floor_plan, cell) ? (1 << bits) - 1 : 0;
    }
    return (picture){WIDTH, HEIGHT, channels, bits, samples};
}

static const char *section_for(const char *yaml) {
    return test_format("{plugin: grid, map: '%s'}", test_write("map.yaml", "%s", yaml));
}

static const char *section_of_image(const char *path) {
    return section_for(test_format("image: %s\n" PLACE LEGEND, strrchr(path, '/') + 1));
}

/* It gives the warnings. */
static const char *expect_floor_plan(const char *section) {
    probe *sensor = probe_load(2, "%s", section);
    judge_cells(sensor, &floor_plan);
    cr_expect_eq(sensor->world->sensor_info.data_total, WIDTH * HEIGHT);
    const char *warnings = sensor->warnings;
    probe_close(sensor);
    return warnings;
}

static void expect_image(const char *path) {
    cr_expect_str_empty(expect_floor_plan(section_of_image(path)));
}

Test(ros, reads_pgm_and_ppm_raw_and_plain) {
    static const int depths[] = {1, 4, 8, 12, 16};
    for (size_t i = 0; i < 2 * sizeof depths / sizeof *depths; i++) {
        const picture image = draw(i % 2 ? 3 : 1, depths[i / 2]);
        expect_image(write_raw_pnm("raw.pgm", &image, NULL));
        expect_image(write_plain_pnm("plain.pgm", &image));
    }
}

Test(ros, reads_any_pgm_header) {
    static const char *const headers[] = {
        "P5 37 21 255 ", "P5\n# CREATOR: map_saver.cpp 0.050 m/pix\n37 21\n255\n",
        "P5\r\n37 21\r\n255\r\n", "P5#a\n37#b\n\t21\n\n# 9 9\n255#c\n"};
    const picture image = draw(1, 8);
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        expect_image(write_raw_pnm("map.pgm", &image, headers[i]));
    }
}

Test(ros, takes_pixels_that_look_like_blanks_or_comments_as_pixels) {
    const picture image = draw(1, 8);
    for (const char *dark = "\n\r #"; *dark; dark++) {
        samples[0] = (uint16_t)*dark;
        *dense_at(&floor_plan, (int[3]){0, HEIGHT - 1}) = 1;
        expect_image(write_raw_pnm("map.pgm", &image, NULL));
    }
}

Test(ros, reads_png_of_every_depth_and_colour_type) {
    for (int channels = 1; channels <= 4; channels++) {
        for (int bits = channels == 1 ? 1 : 8; bits <= 16; bits *= 2) {
            const picture image = draw(channels, bits);
            expect_image(write_png("map.png", &image, (png_options){0}));
            expect_image(write_png("map.png", &image, (png_options){.interlaced = true}));
        }
    }
}

Test(ros, reads_png_with_a_palette) {
    static const uint8_t palettes[2][2][4] = {{{0, 0, 90, 255}, {255, 250, 240, 255}},
                                              {{255, 255, 255, 254}, {255, 255, 255, 255}}};
    picture image = draw(1, 1);
    for (int i = 0; i < 8; i++) {
        image.bits = 1 << i / 2;
        const png_options options = {i % 4 == 1, 2, palettes[i % 2]};
        expect_image(write_png("map.png", &image, options));
    }
}

Test(ros, reads_bmp_gif_and_jpeg) {
    for (int channels = 1; channels <= 4; channels++) {
        const picture image = draw(channels, 8);
        expect_image(write_bmp("map.bmp", &image));
        expect_image(write_jpeg("map.jpg", &image));
    }
    const picture grey = draw(1, 8);
    expect_image(write_gif("map.gif", &grey));
}

Test(ros, goes_by_an_image_s_content_and_not_its_name) {
    const picture image = draw(1, 8);
    expect_image(write_png("map.pgm", &image, (png_options){0}));
    expect_image(write_raw_pnm("plan \xC3\xA9tage 2.png", &image, NULL));
}

/* A letter for each pixel of a row: '.' if it is free, '#' if occupied, and '?' if unknown. */
static const char *classify_with(const char *image_path, int width, const char *legend,
                                 const char *keys) {
    const char *yaml = test_write("row.yaml", "image: %s\nresolution: 1\norigin: [0, 0, 0]\n%s",
                                  image_path, legend);
    probe *wary = probe_load(2, "{plugin: grid, map: '%s', %s}", yaml, keys);
    probe *bold = probe_load(2, "{plugin: grid, map: '%s', unknown: free, %s}", yaml, keys);
    char *letters = test_format("%*s", width, "");
    for (int x = 0; x < width; x++) {
        letters[x] = ".?!#"[probe_is_blocked(wary, x + 0.5, 0.5, 0) +
                            2 * probe_is_blocked(bold, x + 0.5, 0.5, 0)];
    }
    probe_close(wary);
    probe_close(bold);
    return letters;
}

static const char *classify(const char *image_path, int width, const char *legend) {
    return classify_with(image_path, width, legend, "");
}

/* Greys of 8 bits take another way through the loader than all others, so both are tried. */
static void expect_greys(const uint16_t greys[], const char *legend, const char *expected) {
    const int width = (int)strlen(expected);
    for (int form = 0; form < 3; form++) {
        const picture row = {width, 1, form == 2 ? 3 : 1, form == 1 ? 16 : 8, samples};
        for (int i = 0; i < width * row.channels; i++) {
            samples[i] = greys[i / row.channels] * (form == 1 ? 257 : 1);
        }
        const char *found = classify(write_raw_pnm("row.pgm", &row, NULL), width, legend);
        cr_expect_str_eq(found, expected, "%s, not %s, in form %d with %s", found, expected, form,
                         legend);
    }
}

Test(ros, splits_greys_at_the_thresholds) {
    static const uint16_t greys[] = {0, 49, 50, 89, 90, 165, 166, 205, 206, 255};
    expect_greys(greys, LEGEND, "####????..");
    expect_greys(greys, LEGEND "mode: TRINARY", "####????..");
    expect_greys(greys, LEGEND "mode: Scale", "####????..");
    expect_greys(greys, "negate: false\noccupied_thresh: 0.65\nfree_thresh: 0.25", "####???...");
    expect_greys(greys, "negate: 1\noccupied_thresh: 0.65\nfree_thresh: 0.196", "..????####");
    expect_greys(greys, "negate: true\noccupied_thresh: 0.65\nfree_thresh: 0.196", "..????####");
}

Test(ros, counts_a_grey_on_a_threshold_as_within_it) {
    expect_greys((uint16_t[]){0, 1, 254, 255}, "negate: 0\noccupied_thresh: 1\nfree_thresh: 0",
                 "#??.");
    expect_greys((uint16_t[]){51, 52, 152, 153},
                 "negate: 1\noccupied_thresh: 0.6\nfree_thresh: 0.2", ".??#");
}

Test(ros, reads_raw_mode_as_percentages) {
    expect_greys((uint16_t[]){0, 1, 50, 100, 101, 255}, LEGEND "mode: Raw", ".###??");
    const picture row = {2, 1, 1, 1, (uint16_t[]){0, 1}};
    cr_expect_str_eq(classify(write_raw_pnm("row.pgm", &row, NULL), 2, LEGEND "mode: raw"), ".?");
}

Test(ros, takes_the_mean_of_the_colours_and_doubts_what_is_not_opaque) {
    static const uint16_t pixels[][4] = {
        {255, 0, 0, 255},     {0, 255, 0, 255},     {255, 255, 0, 255}, {255, 108, 255, 255},
        {255, 105, 255, 255}, {255, 255, 255, 254}, {0, 0, 0, 254},     {0, 0, 0, 0}};
    const picture row = {8, 1, 4, 8, &pixels[0][0]};
    cr_expect_str_eq(classify(write_png("row.png", &row, (png_options){0}), 8, LEGEND), "##?.????");
}

/* On a scale from 0.196 to 0.65, the greys 190, 148, 147, 91 and 90 are 13, 49, 50, 98 and 99. */
Test(ros, a_threshold_divides_the_values_of_scale_and_raw_maps) {
    const picture greys = {7, 1, 1, 8, (uint16_t[]){255, 190, 148, 147, 91, 90, 0}};
    const char *scale = write_raw_pnm("scale.pgm", &greys, NULL);
    cr_expect_str_eq(classify_with(scale, 7, LEGEND "mode: scale", "threshold: 99"), ".....##");
    cr_expect_str_eq(classify_with(scale, 7, LEGEND "mode: scale", "threshold: 50"), "...####");
    cr_expect_str_eq(classify_with(scale, 7, LEGEND "mode: scale", "threshold: 1"), ".######");
    const picture values = {6, 1, 1, 8, (uint16_t[]){0, 98, 99, 100, 101, 255}};
    const char *raw = write_raw_pnm("raw.pgm", &values, NULL);
    cr_expect_str_eq(classify_with(raw, 6, LEGEND "mode: raw", "threshold: 99"), "..##??");
    cr_expect_str_eq(classify_with(raw, 6, LEGEND "mode: raw", "threshold: 100"), "...#??");
    const picture clear = {2, 1, 2, 8, (uint16_t[]){0, 0, 100, 0}};
    const char *faint = write_png("faint.png", &clear, (png_options){0});
    cr_expect_str_eq(classify_with(faint, 2, LEGEND "mode: raw", "threshold: 99"), ".#");
    cr_expect_str_eq(classify_with(faint, 2, LEGEND "mode: scale", "threshold: 99"), "??");
}

static const char *with_threshold(const char *path, int threshold) {
    return test_format("{plugin: grid, map: '%s', threshold: %d}", path, threshold);
}

Test(ros, asks_for_a_threshold_only_where_there_are_values) {
    const picture image = draw(1, 8);
    write_raw_pnm("map.pgm", &image, NULL);
    cr_expect(strstr(expect_floor_plan(section_for("image: map.pgm\nmode: scale\n" PLACE LEGEND)),
                     "sensor.threshold"));
    cr_expect_str_empty(expect_floor_plan(with_threshold(test_path("map.yaml"), 100)));
    probe_expect_refusal(with_threshold(test_path("map.yaml"), 101), "above 100");
    probe_expect_refusal(
        with_threshold(test_write("map.yaml", "image: map.pgm\n" PLACE LEGEND), 99),
        "scale or raw mode");
    probe_expect_refusal(
        with_threshold(test_write("a.map", "type octile\nheight 1\nwidth 1\nmap\n.\n"), 99),
        "scale or raw mode");
}

Test(ros, warns_of_a_colour_only_if_nav2_s_releases_disagree_on_it) {
    for (int is_magenta = 0; is_magenta <= 1; is_magenta++) {
        const picture row = {2, 1, 3, 8, (uint16_t[]){200, 0, 0, 255, is_magenta ? 140 : 240, 255}};
        probe *sensor = probe_load(2, "%s", section_of_image(write_raw_pnm("row.ppm", &row, NULL)));
        cr_expect_eq(strstr(sensor->warnings, "column 1 of row 0") != NULL, is_magenta, "%s",
                     sensor->warnings);
        cr_expect_not(probe_is_blocked(sensor, -1.425, 2.275, 0));
        probe_close(sensor);
    }
}

Test(ros, takes_a_yaw_of_nan_as_none_and_warns_of_one_that_nav2_ignores) {
    static const char *const yaws[][2] = {{"-nan", "taking 0"},
                                          {".NaN", "taking 0"},
                                          {"-nan(ind)", "taking 0"},
                                          {"1.5707963267948966", "AMCL ignore"},
                                          {"90deg", "AMCL ignore"}};
    const picture image = draw(1, 8);
    write_raw_pnm("map.pgm", &image, NULL);
    for (size_t i = 0; i < sizeof yaws / sizeof *yaws; i++) {
        floor_plan.yaw = i < 3 ? 0 : 1.5707963267948966;
        const char *warnings = expect_floor_plan(section_for(test_format(
            "image: map.pgm\nresolution: 0.05\norigin: [-1.5, 2.25, %s]\n" LEGEND, yaws[i][0])));
        cr_expect(strstr(warnings, yaws[i][1]), "%s", warnings);
    }
}

Test(ros, warns_when_the_saver_s_unknown_grey_is_free) {
    const char *lax = section_for("image: map.png\n" PLACE
                                  "negate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.25\n");
    for (int channels = 1; channels <= 3; channels += 2) {
        const picture image = draw(channels, 8);
        write_png("map.png", &image, (png_options){0});
        cr_expect_str_empty(expect_floor_plan(lax));
        for (int i = 0; i < WIDTH * HEIGHT * channels; i++) {
            samples[i] = samples[i] ? 205 : 0;
        }
        write_png("map.png", &image, (png_options){0});
        const char *warnings = expect_floor_plan(lax);
        cr_expect(strstr(warnings, "free_thresh") && strstr(warnings, "205"), "%s", warnings);
    }
}

Test(ros, finds_an_image_from_another_computer_beside_the_yaml) {
    static const char *const paths[] = {"/no/such/folder/map.pgm", "~/maps/map.pgm",
                                        "C:\\maps\\map.pgm"};
    const picture image = draw(1, 8);
    const char *beside = write_raw_pnm("map.pgm", &image, NULL);
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        const char *warnings =
            expect_floor_plan(section_for(test_format("image: %s\n" PLACE LEGEND, paths[i])));
        cr_expect(strstr(warnings, beside), "%s", warnings);
    }
    cr_expect_str_empty(
        expect_floor_plan(section_for(test_format("image: %s\n" PLACE LEGEND, beside))));
}

Test(ros, turns_the_map_about_its_origin) {
    const picture image = draw(1, 8);
    write_raw_pnm("map.pgm", &image, NULL);
    floor_plan.yaw = 2.5;
    expect_floor_plan(
        section_for("image: map.pgm\nresolution: 0.05\norigin: [-1.5, 2.25, 2.5]\n" LEGEND));
}

Test(ros, reads_the_yaml_as_people_save_it) {
    static const char *const texts[] = {
        "\xEF\xBB\xBFimage: map.pgm\n" PLACE LEGEND,
        "%YAML:1.0\n---\nimage: \"map.pgm\"\n" PLACE LEGEND,
        "# \xE9tage 2\n\nimage: ./map.pgm\n" PLACE LEGEND "\n\n",
        "type: floor\nwidth: 9\nimage: map.pgm\nwaypoints: [{x: 1}]\n" PLACE LEGEND,
        "height : 2\nimage: map.pgm\n" PLACE LEGEND,
        "BMW_hall: 3\nimage: map.pgm\n" PLACE LEGEND,
        "usual: &usual {negate: 0, occupied_thresh: .65, free_thresh: 1.96e-1}\n<<: *usual\n"
        "image: map.pgm\n" PLACE,
        "image: map.pgm\r\nresolution:\t5e-2\r\norigin:\r\n- -1.5\r\n- 2.25\r\n- -0.0\r\n" LEGEND,
        "image: map.pgm\nresolution: '0.05'\norigin: ['-1.5', \"2.25\", 0]\nnegate: '0'\n"
        "occupied_thresh: '0.65'\nfree_thresh: \"0.196\"\n",
        "{\"image\": \"map.pgm\", \"resolution\": 0.05, \"origin\": [-1.5, 2.25, 0],\n"
        " \"negate\": false, \"occupied_thresh\": 0.65, \"free_thresh\": 0.196}"};
    const picture image = draw(1, 8);
    write_raw_pnm("map.pgm", &image, NULL);
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        expect_floor_plan(section_for(texts[i]));
    }
    const char *path = write_utf16("wide.yaml", "image: map.pgm\n" PLACE LEGEND, false);
    expect_floor_plan(test_format("{plugin: grid, map: '%s'}", path));
}

Test(ros, names_the_key_that_is_missing_or_wrong) {
    static const char *const good[][2] = {
        {"image", "map.pgm"}, {"resolution", "0.05"},      {"origin", "[0, 0, 0]"},
        {"negate", "0"},      {"occupied_thresh", "0.65"}, {"free_thresh", "0.196"},
        {"mode", "raw"}};
    static const char *const faults[][3] = {
        {"image", "", "\"image\" is required"},
        {"resolution", "", "\"resolution\" is required"},
        {"origin", "", "\"origin\" is required"},
        {"negate", "", "\"negate\" is required"},
        {"occupied_thresh", "", "\"occupied_thresh\" is required"},
        {"free_thresh", "", "\"free_thresh\" is required"},
        {"image", "lost.pgm", "map.yaml:1:8: image: cannot read"},
        {"image", "map.yaml", "not a PGM"},
        {"image", "[map.pgm]", "map.yaml:1:8: image:"},
        {"resolution", "0,05", "map.yaml:2:13: resolution: expected"},
        {"resolution", "0", "map.yaml:2:13: resolution: expected"},
        {"origin", "[0, 0]", "origin: expected 3 numbers"},
        {"origin", "[0, .nan, 0]", "expected a number"},
        {"negate", "2", "negate: expected 0, 1, true or false"},
        {"occupied_thresh", "65", "occupied_thresh: expected a number from 0 to 1"},
        {"mode", "binary", "mode: expected trinary, scale or raw"}};
    const picture image = draw(1, 8);
    write_raw_pnm("map.pgm", &image, NULL);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        const char *yaml = "";
        for (size_t key = 0; key < sizeof good / sizeof *good; key++) {
            const bool faulty = strcmp(good[key][0], faults[i][0]) == 0;
            yaml =
                test_format("%s%s: %s\n", yaml, good[key][0], (faulty ? faults[i] : good[key])[1]);
        }
        probe_expect_refusal(section_for(yaml), faults[i][2]);
    }
    probe_expect_refusal(
        section_for("image: map.pgm\n" PLACE "negate: 0\noccupied_thresh: 0.2\nfree_thresh: 0.6"),
        "free_thresh: is above occupied_thresh");
    probe_expect_refusal(test_format("{plugin: grid, map: '%s'}", test_path("map.pgm")),
                         "this is an image; name the map's YAML");
}

Test(ros, refuses_an_image_that_is_cut_off) {
    const picture image = draw(1, 8);
    const char *const paths[] = {write_raw_pnm("raw.pgm", &image, NULL),
                                 write_plain_pnm("plain.pgm", &image),
                                 write_png("map.png", &image, (png_options){0}),
                                 write_bmp("map.bmp", &image),
                                 write_jpeg("map.jpg", &image),
                                 write_gif("map.gif", &image)};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        size_t size = 0;
        const char *bytes = test_read(paths[i], &size);
        for (size_t eighths = 2; eighths < 7; eighths++) {
            probe_expect_refusal(
                section_of_image(test_write_bytes("cut", bytes, size * eighths / 8)), "cut off");
        }
    }
}

/* The start of a PNG with 16-bit RGBA pixels, up to where they would begin. */
static const char *write_png_header(uint32_t width, uint32_t height) {
    uint8_t bytes[] = "\x89PNG\r\n\x1A\n\0\0\0\15IHDRwwwwhhhh\20\6\0\0\0cccc\0\0\1\0IDAT";
    uint32_t crc = UINT32_MAX;
    for (int i = 0; i < 4; i++) {
        bytes[19 - i] = (uint8_t)(width >> 8 * i);
        bytes[23 - i] = (uint8_t)(height >> 8 * i);
    }
    for (int bit = 12 * 8; bit < 29 * 8; bit++) {
        crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    }
    for (int i = 0; i < 4; i++) {
        bytes[32 - i] = (uint8_t)(~crc >> 8 * i);
    }
    return test_write_bytes("huge.png", bytes, sizeof bytes - 1);
}

static long peak_kilobytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
}

Test(ros, refuses_a_huge_image_by_its_header) {
    const long before = peak_kilobytes();
    static const char *const headers[] = {"P5 100001 1 255 ", "P5 20001 20000 255 ",
                                          "P2 4294967296 4294967296 255 "};
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        probe_expect_refusal(section_of_image(test_write("huge.pgm", "%s", headers[i])),
                             "over the limit");
    }
    probe_expect_refusal(section_of_image(write_png_header(30000, 30000)), "over the limit");
    probe_expect_refusal(section_of_image(write_png_header(20000, 20000)), "cut off");
    probe_expect_refusal(section_of_image(test_write("huge.pgm", "P2 20000 20000 255 0")),
                         "cut off");

    const char *whole = test_write("whole.pgm", "P5 30000 30000 255 ");
    cr_assert_eq(truncate(whole, 19 + 30000 * 30000), 0);
    probe_expect_refusal(section_of_image(whole), "over the limit");
    cr_expect_lt(peak_kilobytes() - before, 100000);
}
