/* The depth sensor, against the map that inserting every pixel makes. */
#include "tests/sensors/cameras.h"
#include "tests/sensors/images.h"
#include "tests/sensors/judge.h"
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

/* Neither side is a whole number of tiles. */
enum { WIDTH = 61, HEIGHT = 43, FRAMES = 4, SIDE = 44 };

static const double intrinsics[4] = {52, 49, 29.5, 22.25};
static uint16_t samples[WIDTH * HEIGHT];
static const picture image = {WIDTH, HEIGHT, 1, 16, samples};

/* A slanted wall, with nearer patches, holes and stray readings. No reading is above 1200. */
static void take_picture(test_random *random) {
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const int u = i % WIDTH;
        const int v = i / WIDTH;
        const int patch = (u / 11 + 2 * (v / 9)) % 5;
        const int stray = test_integer(random, 1, 1200);
        const int wall = patch == 1 ? 500 + v : 900 + 3 * u + stray % 20;
        samples[i] = (uint16_t)(patch == 0 ? 0 : test_integer(random, 0, 49) ? wall : stray);
    }
}

static void insert_pixels(dense_map *map, const double pose[7]) {
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const int v = i / WIDTH;
        const double depth = samples[i] * 0.001;
        const double seen[3] = {(i % WIDTH - intrinsics[2]) * depth / intrinsics[0],
                                (v - intrinsics[3]) * depth / intrinsics[1], depth};
        double point[3];
        int cell[3];
        pose_to_world(pose, seen, point);
        voxel_at(map, point, cell);
        *dense_at(map, cell) |= samples[i] != 0;
    }
}

/* The first camera is on a voxel's corner and looks along z, so that readings land on faces. */
static void pose_camera(const dense_map *map, test_random *random, int frame, double pose[7]) {
    double length = 0;
    for (size_t i = 3; i < 7; i++) {
        pose[i] = frame ? test_uniform(random, -1, 1) : i == 6;
        length = hypot(length, pose[i]);
    }
    for (size_t i = 0; i < 7; i++) {
        if (i < 3) {
            pose[i] = map->origin[i] + 0.5 * map->size[i] * map->resolution +
                      (frame ? test_uniform(random, -0.3, 0.3) : 0);
        } else {
            pose[i] *= (frame ? 1.004 : 1) / length;
        }
    }
}

/* Fills the map, which it makes, from the frames that the sensor loads. */
static probe *load_random_frames(uint64_t seed, int side, dense_map *map) {
    *map = dense_new(side, side, side);
    map->walled = false;
    map->resolution = 4.4 / side;
    for (size_t axis = 0; axis < 3; axis++) {
        map->origin[axis] = ((double)(seed * 1000 * axis) - 0.5 * side) * map->resolution;
    }
    test_random random = {seed};
    const char *frames = "";
    for (int frame = 0; frame < FRAMES; frame++) {
        double pose[7];
        pose_camera(map, &random, frame, pose);
        take_picture(&random);
        insert_pixels(map, pose);
        const char *name = test_format("frame %d", frame);
        const char *path = frame == 0 ? write_raw_pnm(name, &image, NULL)
                           : frame == 1
                               ? write_plain_pnm(name, &image)
                               : write_png(name, &image, (png_options){frame == 2, 0, NULL});
        frames = test_format("%s{image: '%s', pose: [", frames, path);
        for (size_t i = 0; i < 7; i++) {
            frames = test_format("%s%.17g%s", frames, pose[i], i < 6 ? ", " : "]}, ");
        }
    }
    return probe_load(3,
                      "{plugin: depth, resolution: %.17g, intrinsics: [%g, %g, %g, %g],"
                      " frames: [%s]}",
                      map->resolution, intrinsics[0], intrinsics[1], intrinsics[2], intrinsics[3],
                      frames);
}

Test(depth, every_voxel_is_as_if_every_pixel_were_inserted) {
    static const int sides[] = {SIDE, 10, 64};
    for (uint64_t seed = 0; seed < sizeof sides / sizeof *sides; seed++) {
        dense_map map;
        probe *sensor = load_random_frames(seed, sides[seed], &map);
        cr_expect_str_empty(sensor->warnings);
        judge_cells(sensor, &map);
        judge_surveys(sensor, &map);
        cr_expect_eq(sensor->world->sensor_info.data_total, FRAMES * WIDTH * HEIGHT);
        cr_expect_eq(probe_data_read(sensor), FRAMES * WIDTH * HEIGHT);
        probe_close(sensor);
        dense_release(&map);
    }
}

static void sweep_frames(case_body_kind kind, int side, uint64_t count) {
    dense_map map;
    probe *sensor = load_random_frames(1, side, &map);
    judge_sweeps(sensor, &map, kind, count);
    probe_close(sensor);
    dense_release(&map);
}

Test(depth, rays_meet_what_brute_force_finds) { sweep_frames(CASE_POINT, SIDE, 10000); }
Test(depth, spheres_meet_what_brute_force_finds) { sweep_frames(CASE_DISC, SIDE, 3000); }
Test(depth, spheres_among_fine_voxels_meet_what_brute_force_finds) {
    sweep_frames(CASE_DISC, 110, 1000);
}

/* The `sensor` section for a first frame that is sound, and a second. */
static const char *section_of(const char *camera, const char *second_image, const char *pose) {
    return test_format("{plugin: depth, intrinsics: [%s], frames: [{image: '%s', pose: [0, 0, 0, 0,"
                       " 0, 0, 1]}, {image: '%s', pose: [%s]}]}",
                       camera, write_raw_pnm("first.pgm", &image, NULL), second_image, pose);
}

#define CAMERA "50, 50, 30, 21"
#define POSE "0, 0, 0, 0, 0, 0, 1"

Test(depth, reads_only_the_pixels_that_a_voxel_covers) {
    take_picture(&(test_random){1});
    probe *sensor = probe_load(3, "%s", section_of(CAMERA, test_path("first.pgm"), POSE));
    cr_expect_not(probe_is_blocked(sensor, 0, 0, -1));
    cr_expect_eq(probe_data_read(sensor), 0);
    cr_expect_not(probe_is_blocked(sensor, -0.125, -0.075, 3.025));
    cr_expect_eq(probe_data_read(sensor), 2 * 64);
    probe_close(sensor);
}

Test(depth, refuses_an_image_of_the_wrong_size_or_bit_depth) {
    const picture wrong[] = {{WIDTH, HEIGHT - 1, 1, 16, samples},
                             {WIDTH, HEIGHT, 1, 8, samples},
                             {20, 20, 3, 16, samples}};
    const char *const causes[] = {"is 61 x 42, and that of the first image 61 x 43",
                                  "is 8-bit with 1 channel; a depth image is 16-bit",
                                  "is 16-bit with 3 channels"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        probe_expect_refusal(section_of(CAMERA, write_raw_pnm("a", &wrong[i], NULL), POSE),
                             causes[i]);
        probe_expect_refusal(section_of(CAMERA, write_png("a", &wrong[i], (png_options){0}), POSE),
                             causes[i]);
    }
    probe_expect_refusal(section_of(CAMERA, test_write("a", "P5 61 43 65535 xx"), POSE), "cut off");
    probe_expect_refusal(section_of(CAMERA, test_path("lost"), POSE), "cannot read");
}

Test(depth, refuses_bad_intrinsics) {
    const char *path = test_path("first.pgm");
    probe_expect_refusal(section_of("0, 50, 30, 21", path, POSE), "fx and fy must be above 0");
    probe_expect_refusal(section_of("50, -50, 30, 21", path, POSE), "fx and fy must be above 0");
    probe_expect_refusal(section_of("50, 50, 30, 43", path, POSE), "outside the images");
    probe_expect_refusal(section_of("50, 50, -1, 21", path, POSE), "outside the images");
    probe_expect_refusal(section_of("50, 50, 30", path, POSE), "intrinsics");
    probe_expect_refusal(section_of("50, .inf, 30, 21", path, POSE), "intrinsics");
    probe_expect_refusal(section_of("1e-9, 50, 30, 21", path, POSE), "over the limit");
}

Test(depth, warns_of_intrinsics_that_suit_smaller_images) {
    probe *sensor =
        probe_load(3, "%s", section_of("25, 25, 15, 10.5", test_path("first.pgm"), POSE));
    cr_expect(strstr(sensor->warnings, "far from the middle"), "%s", sensor->warnings);
    probe_close(sensor);
}

Test(depth, refuses_a_bad_pose_or_frame) {
    const char *path = test_path("first.pgm");
    probe_expect_refusal(section_of(CAMERA, path, "0, 0, 0, 0, 0, 0, 0"), "far from unit length");
    probe_expect_refusal(section_of(CAMERA, path, "0, 0, 0, 1, 2, 3, 1"), "far from unit length");
    probe_expect_refusal(section_of(CAMERA, path, "0, 0, 0, 0, 0, 0"), "expected 7 numbers");
#define SENSOR "{plugin: depth, intrinsics: [" CAMERA "], frames: "
    probe_expect_refusal(SENSOR "[]}", "at least one frame");
    probe_expect_refusal(SENSOR "[a.png]}", "expected {image: FILE, pose: [...]}");
    probe_expect_refusal(SENSOR "[{image: a.png}]}", "\"pose\" is required");
    probe_expect_refusal(SENSOR "[{image: a.png, pos: []}]}", "unknown key");
}

Test(depth, the_greatest_value_is_no_reading) {
    for (int value = 65534; value <= 65535; value++) {
        probe *sensor = probe_load(3,
                                   "{plugin: depth, resolution: 1, intrinsics: [1, 1, 0, 0], "
                                   "frames: [{image: '%s', pose: [0.5, 0.5, 0, 0, 0, 0, 1]}]}",
                                   test_write("far.pgm", "P2 1 1 65535 %d", value));
        cr_expect_eq(probe_is_blocked(sensor, 0.5, 0.5, 65.5), value == 65534);
        probe_close(sensor);
    }
}

Test(depth, holds_to_its_limit_on_frames_and_names_only_its_own_formats) {
    char *frames = test_format("%*s", 2 * 10001, "");
    for (size_t i = 0; frames[i]; i++) {
        frames[i] = i % 2 ? ',' : '0';
    }
    probe_expect_refusal(test_format(SENSOR "[%s]}", frames), "more than the limit of 10000");
    probe_expect_refusal(test_format(SENSOR "[%s]}", frames + 2), "expected {image: FILE");
    probe_expect_refusal(section_of(CAMERA, test_write("a", "words"), POSE),
                         "not a 16-bit PNG or PGM image");
}
