/* The ways in which the depth sensor gets its frames: floats, TUM folders, and a program's memory.
 */
#include "tests/sensors/cameras.h"
#include "tests/sensors/images.h"
#include "tests/sensors/judge.h"
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

enum { WIDTH = 29, HEIGHT = 19, PIXELS = WIDTH * HEIGHT, SIDE = 40 };

#define CAMERA "plugin: depth, resolution: 0.125, intrinsics: [30, 28, 14.2, 9.1]"
#define ORIGIN ((double[3]){0})

static const double poses[3][7] = {{0.11, 0.23, -0.17, 0, 0, 0, 1},
                                   {0.2, -0.1, 0.1, 0.5, 0.1, -0.5, 0.7},
                                   {-0.3, 0.1, 0.2, 0, 0.8, 0, 0.6}};

static float floats[PIXELS];
static uint16_t words[PIXELS];

/* Readings up to 1.7, in metres and in units of `scale`, among all the ways of writing none. */
static void take_readings(uint64_t seed, double scale) {
    static const float none[] = {0, NAN, INFINITY, -INFINITY, -1};
    test_random random = {seed};
    for (int i = 0; i < PIXELS; i++) {
        const bool is_none = i % 7 == 3;
        words[i] =
            (uint16_t)(is_none ? i % 2 * UINT16_MAX : test_uniform(&random, 0.01, 1.7) / scale);
        floats[i] = is_none ? none[i % 5] : (float)(words[i] * scale);
    }
}

static void block_readings(dense_map *map, const double pose[7], double max_range) {
    for (int i = 0; i < PIXELS; i++) {
        const int v = i / WIDTH;
        const double z = floats[i];
        if (z > 0 && z <= max_range) {
            double point[3];
            int cell[3];
            pose_to_world(pose, (double[3]){(i % WIDTH - 14.2) * z / 30, (v - 9.1) * z / 28, z},
                          point);
            voxel_at(map, point, cell);
            *dense_at(map, cell) = 1;
        }
    }
}

static const char *write_pfm(bool big_endian, float factor) {
    FILE *file = stream_create("a.pfm");
    fprintf(file, "Pf\n%d %d\n%s\n", WIDTH, HEIGHT, big_endian ? "1.0" : "-1.000000");
    for (int i = 0; i < PIXELS; i++) {
        const float value = factor * floats[(HEIGHT - 1 - i / WIDTH) * WIDTH + i % WIDTH];
        uint32_t bits = 0;
        memcpy(&bits, &value, sizeof bits);
        for (int byte = 0; byte < 4; byte++) {
            fputc((int)(bits >> 8 * (big_endian ? 3 - byte : byte) & 255), file);
        }
    }
    return stream_finish(file, "a.pfm");
}

static const char *write_words(const char *name) {
    return write_png(name, &(picture){WIDTH, HEIGHT, 1, 16, words}, (png_options){0});
}

static void expect_map(probe *sensor, const dense_map *map) {
    judge_cells(sensor, map);
    judge_surveys(sensor, map);
}

static void expect_image(const char *path, const char *more, double max_range) {
    dense_map map = voxels_around(ORIGIN, SIDE, 0.125);
    block_readings(&map, poses[1], max_range);
    probe *sensor = probe_load(3, "{" CAMERA ", frames: [{image: '%s', pose: %s}], %s}", path,
                               pose_text(poses[1]), more);
    cr_expect_str_empty(sensor->warnings);
    expect_map(sensor, &map);
    probe_close(sensor);
    dense_release(&map);
}

Test(frames, floats_are_metres_and_what_is_not_finite_is_no_reading) {
    take_readings(1, 0.001);
    expect_image(write_pfm(false, 1), "", 9);
    expect_image(write_pfm(true, 4), "depth_scale: 0.25", 9);
}

Test(frames, a_depth_of_65535_or_beyond_max_range_is_no_reading) {
    take_readings(2, 0.00003);
    expect_image(write_words("a.png"), "depth_scale: 0.00003", 9);
    expect_image(write_words("a.png"), "depth_scale: 0.00003, max_range: 1.1", 1.1);
    floats[5] = 1e30F;
    expect_image(write_pfm(false, 1), "max_range: 1.1", 1.1);
}

Test(frames, a_bad_pfm_is_refused) {
    static const char *const files[][2] = {{"Pf\n29 19\n-1\nabcd", "cut off"},
                                           {"Pf\n29", "cut off"},
                                           {"Pf\n29 19\nx\n", "width, height and scale"},
                                           {"Pf\n99999 99999\n-1\n", "over the limit"},
                                           {"PF\n1 1\n-1\nabcdefghijkl", "32-bit with 3 channels"},
                                           {"II*", "not a 16-bit PNG or PGM image, nor a PFM"}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        probe_expect_refusal(test_format("{" CAMERA ", frames: [{image: '%s', pose: %s}]}",
                                         test_write("a", "%s", files[i][0]), pose_text(poses[0])),
                             files[i][1]);
    }
}

/* The camera moves along x and turns about y, each steadily, from 1305031100 s on. */
static void tum_pose(double time, double pose[7]) {
    memcpy(pose, (double[7]){time / 10, 0.07, 0.03, 0, sin(time), 0, cos(time)}, 7 * sizeof *pose);
}

Test(frames, a_tum_folder_poses_each_image_at_its_own_time) {
    FILE *file = stream_create("groundtruth.txt");
    fputs("# timestamp tx ty tz qx qy qz qw\r\n", file);
    for (int i = 16; i >= 0; i--) {
        double pose[7];
        const double time = i < 16 ? i / 8.0 : 3;
        tum_pose(time, pose);
        const double sign = i % 2 ? -1 : 1;
        fprintf(file, "%.4f %.17g 0.07 0.03 0 %.17g 0 %.17g\r\n", 1305031100 + time, pose[0],
                sign * pose[4], sign * pose[6]);
    }
    stream_finish(file, "groundtruth.txt");

    /* Each image's time and its pose's. Two are before the poses, or in a break between them. */
    static const double times[][2] = {
        {-1, NAN}, {0.15625, 0.15625}, {1, 1}, {2.5, NAN}, {3.015625, 3}};
    for (int every = 1; every <= 2; every++) {
        dense_map map = voxels_around(ORIGIN, SIDE, 0.125);
        const char *list = "# depth maps\n";
        for (int i = 0; i < 5; i++) {
            take_readings((uint64_t)i, 1.0 / 5000);
            write_words(test_format("image %d.png", i));
            list = test_format("%s%.6f image %d.png \n", list, 1305031100 + times[i][0], i);
            if (!isnan(times[i][1]) && !(every == 2 && i == 2)) {
                double pose[7];
                tum_pose(times[i][1], pose);
                block_readings(&map, pose, 9);
            }
        }
        test_write("depth.txt", "%s", list);
        probe *sensor =
            probe_load(3, "{" CAMERA ", tum: '%s', tum_every: %d}", test_path(""), every);
        cr_expect(strstr(sensor->warnings, "2 of 5 images have no pose"), "%s", sensor->warnings);
        expect_map(sensor, &map);
        probe_close(sensor);
        dense_release(&map);
    }
}

Test(frames, a_bad_tum_folder_is_refused) {
    static const char *const cases[][3] = {
        {"1 a.png\n", "1 0 0 0 0 0 0 1\n2 0 0", "groundtruth.txt:2: the file is cut off"},
        {"1 a.png\n", "1 0 0 0 0 0 0 1 5\n", "expected 8 numbers"},
        {"1 a.png\n", "1 0 0 0 0 0 0 0\n", "groundtruth.txt:1: the quaternion"},
        {"1 a.png\n", "# none\n", "no pose in it"},
        {"9 a.png\n", "1 0 0 0 0 0 0 1\n", "no image has a pose"},
        {"a.png\n", "1 0 0 0 0 0 0 1\n", "depth.txt:1: expected a time"},
        {"1 lost.png\n", "1 0 0 0 0 0 0 1\n", "lost.png"}};
    const char *section = test_format("{" CAMERA ", tum: '%s'}", test_path(""));
    probe_expect_refusal(section, "depth.txt");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_write("depth.txt", "%s", cases[i][0]);
        test_write("groundtruth.txt", "%s", cases[i][1]);
        probe_expect_refusal(section, cases[i][2]);
    }
    probe_expect_refusal("{" CAMERA ", tum: a, frames: []}", "does not go with frames");
}

static spl_camera_frame frame_at(const double pose[7], bool as_floats) {
    spl_camera_frame frame = {.size = sizeof frame,
                              .image = {as_floats ? (const void *)floats : words,
                                        as_floats ? SPL_SAMPLE_FLOAT32 : SPL_SAMPLE_UINT16, 1,
                                        WIDTH, HEIGHT, 0}};
    memcpy(frame.pose, pose, sizeof frame.pose);
    return frame;
}

Test(frames, the_latest_live_frames_join_those_of_the_config) {
    take_readings(9, 0.001);
    probe *sensor = probe_load(3, "{" CAMERA ", live_frames: 2, frames: [{image: '%s', pose: %s}]}",
                               write_words("a.png"), pose_text(poses[2]));
    for (uint64_t latest = 0; latest < 4; latest++) {
        dense_map map = voxels_around(ORIGIN, SIDE, 0.125);
        take_readings(9, 0.001);
        block_readings(&map, poses[2], 9);
        for (uint64_t i = latest > 0 ? latest - 1 : 0; i <= latest; i++) {
            take_readings(i, 0.001);
            block_readings(&map, poses[i % 3], 9);
        }
        const spl_camera_frame frame = frame_at(poses[latest % 3], latest % 2);
        probe_add_frame(sensor, &frame);
        take_readings(99, 0.001); /* the sensor has its own copy */
        expect_map(sensor, &map);
        cr_expect_leq(probe_data_read(sensor), sensor->world->sensor_info.data_total);
        dense_release(&map);
    }
    probe_close(sensor);
}

static void expect_frame_refused(const char *sensor, const spl_camera_frame *frame,
                                 const char *cause) {
    spl_world *world = test_world(
        "model: {plugin: holonomic3d}\nsensor: {%s}\nstart: [0, 0, 0]\ngoal: [0, 0, 3]", sensor);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    spl_error error = {SPL_OK, ""};
    spl_planner_add_frame(planner, frame, &error);
    test_expect_error(error, SPL_BAD_INPUT, cause);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, 3, 1e-9);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(frames, a_bad_live_frame_is_refused_and_changes_nothing) {
    take_readings(1, 0.001);
    const spl_camera_frame sound = frame_at(poses[0], false);
    static const char *const causes[] = {"its size",
                                         "not from -1e12",
                                         "unit length",
                                         "has no data",
                                         "not an spl_sample_type",
                                         "is 8-bit",
                                         "1 to 4 channels",
                                         "stride",
                                         "is 28 x 19, and image_size is 29 x 19",
                                         "not stereo",
                                         "live_centre"};
    spl_camera_frame bad[sizeof causes / sizeof *causes];
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        bad[i] = sound;
    }
    bad[0].size = 0;
    bad[1].pose[4] = NAN;
    bad[2].pose[6] = 0;
    bad[3].image.data = NULL;
    bad[4].image.type = 0;
    bad[5].image.type = SPL_SAMPLE_UINT8;
    bad[6].image.channels = 0;
    bad[7].image.stride = WIDTH;
    bad[8].image.width--;
    bad[9].right = sound.image;
    bad[10].pose[0] = 5e6;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        expect_frame_refused(CAMERA ", live_frames: 1, image_size: [29, 19]", &bad[i], causes[i]);
    }
    expect_frame_refused("plugin: line_intersection", &sound, "line_intersection takes none");
    expect_frame_refused(test_format(CAMERA
                                     ", frames: [{image: '%s', pose: [9, 0, 0, 0, 0, 0, 1]}]",
                                     write_words("a.png")),
                         &sound, "sensor.live_frames");
}
