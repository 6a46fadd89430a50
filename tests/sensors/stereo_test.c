/* The stereo sensor, against a plain matcher of whole images that follows its manual page. */
#include "tests/sensors/cameras.h"
#include "tests/sensors/images.h"
#include "tests/sensors/judge.h"
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <sparseplan/inspect.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Neither side is a whole number of tiles. */
enum { WIDTH = 107, HEIGHT = 70, PIXELS = WIDTH * HEIGHT, RIM = 4, MOST = 40, SIDE = 44 };

#define FX 90.0
#define FY 84.0
#define CX 52.3
#define CY 35.6
#define BASELINE 0.2
#define OFFSET 2.5
#define MIN_RANGE 0.75
#define MAX_RANGE 2.1
#define VOXEL 0.125
#define CAMERA                                                                                     \
    "plugin: stereo, resolution: 0.125, intrinsics: [90, 84, 52.3, 35.6], baseline: 0.2, "         \
    "disparity_offset: 2.5, min_range: 0.75, max_range: 2.1"

/* The disparities that the page says are searched. */
enum { FIRST = -3, COUNT = 27 };

static const double posed[7] = {1003.21, -77.07, 5.43, 0.1, -0.3, 0.2, 0.93};
static uint16_t pair[2][PIXELS];
static double depths[PIXELS]; /* 0 where there is no match */

static int true_disparity(int u, int v) {
    const bool is_board = u >= 50 && u < 80 && v >= 15 && v < 50;
    return is_board ? 15 : u < 40 && v > 40 ? 8 + (v - 40) / 6 : v < 10 ? 0 : 7;
}

/* A wall, a board before it, a slope, a far strip and a blank patch, with noise. */
static void take_pair(uint64_t seed) {
    test_random random = {seed};
    for (int i = 0; i < PIXELS; i++) {
        const bool is_blank = i % WIDTH > 85 && i / WIDTH > 45;
        pair[0][i] = (uint16_t)(is_blank ? 128 : test_integer(&random, 10, 245));
        pair[1][i] = (uint16_t)test_integer(&random, 10, 245);
    }
    for (int disparity = 0; disparity < MOST; disparity++) {
        for (int i = 0; i < PIXELS; i++) {
            if (true_disparity(i % WIDTH, i / WIDTH) == disparity && i % WIDTH >= disparity) {
                const int noise = pair[0][i] == 128 ? 0 : test_integer(&random, -9, 9);
                pair[1][i - disparity] = (uint16_t)(pair[0][i] + noise);
            }
        }
    }
}

static int grey_at(int side, int u, int v) {
    return pair[side][(int)fmin(fmax(v, 0), HEIGHT - 1) * WIDTH + (int)fmin(fmax(u, 0), WIDTH - 1)];
}

static uint32_t censuses[2][HEIGHT + 2 * RIM][WIDTH + 2 * RIM];

static void take_censuses(int side) {
    for (int v = -RIM; v < HEIGHT + RIM; v++) {
        for (int u = -RIM; u < WIDTH + RIM; u++) {
            uint32_t bits = 0;
            for (int i = 0; i < 25; i++) {
                bits =
                    bits << 1 | (grey_at(side, u + i % 5 - 2, v + i / 5 - 2) < grey_at(side, u, v));
            }
            censuses[side][v + RIM][u + RIM] = bits;
        }
    }
}

/* By row, left column and disparity; -1 where the right pixel is beyond its image. */
static int16_t costs[HEIGHT][WIDTH][COUNT];

static void sum_costs(void) {
    for (int i = 0; i < PIXELS * COUNT; i++) {
        const int d = i % COUNT;
        const int u = i / COUNT % WIDTH;
        const int v = i / COUNT / WIDTH;
        const int right = u - (FIRST + d);
        int sum = right >= 0 && right < WIDTH ? 0 : -1;
        for (int row = v; sum >= 0 && row < v + 9; row++) {
            for (int j = 0; j < 9; j++) {
                sum += __builtin_popcount(censuses[0][row][u + j] ^ censuses[1][row][right + j]);
            }
        }
        costs[v][u][d] = (int16_t)sum;
    }
}

/* The first of the best, for a pixel of either image. `left_u` is the left one at disparity 0. */
static int best_of(int v, int left_u, int step) {
    int best = -1;
    int least = INT16_MAX;
    for (int d = 0; d < COUNT; d++) {
        const int u = left_u + step * (FIRST + d);
        if (u >= 0 && u < WIDTH && costs[v][u][d] >= 0 && costs[v][u][d] < least) {
            least = costs[v][u][d];
            best = d;
        }
    }
    return best;
}

static double match_pixel(int u, int v) {
    const int16_t *cost = costs[v][u];
    const int best = best_of(v, u, 0);
    if ((best > 0 && cost[best - 1] < 0) || (best < COUNT - 1 && cost[best + 1] < 0)) {
        return 0;
    }
    int rivals = 0;
    for (int d = 0; d < COUNT; d++) {
        if (abs(d - best) > 1 && cost[d] >= 0) {
            rivals++;
            if (9 * cost[d] <= 10 * cost[best]) {
                return 0;
            }
        }
    }
    double disparity = best;
    if (best > 0 && best < COUNT - 1) {
        const double slope = fmax(cost[best - 1], cost[best + 1]) - cost[best];
        disparity += floor(8 * (cost[best - 1] - cost[best + 1]) / slope + 0.5) / 16;
    }
    const int whole = (int)floor(disparity + 0.5);
    if (rivals == 0 || abs(best_of(v, u - FIRST - whole, 1) - whole) > 1) {
        return 0;
    }
    return FIRST + disparity + OFFSET > 0 ? FX * BASELINE / (FIRST + disparity + OFFSET) : INFINITY;
}

static void match_pair(uint64_t seed) {
    take_pair(seed);
    take_censuses(0);
    take_censuses(1);
    sum_costs();
    for (int i = 0; i < PIXELS; i++) {
        depths[i] = match_pixel(i % WIDTH, i / WIDTH);
    }
}

static void see_cell(const dense_map *map, const double pose[7], const int cell[3],
                     double seen[3]) {
    double centre[3];
    dense_centre(map, cell, centre);
    dense_to_world(map, (double[3]){0}, centre);
    pose_from_world(pose, centre, seen);
}

static void block_matches(dense_map *map, const double pose[7], int margin) {
    static int counts[SIDE][SIDE][SIDE];
    memset(counts, 0, sizeof counts);
    int cell[3];
    for (int i = 0; i < PIXELS; i++) {
        const int v = i / WIDTH;
        const double z = depths[i];
        if (z > 0 && z <= MAX_RANGE) {
            double point[3];
            pose_to_world(pose, (double[3]){(i % WIDTH - CX) * z / FX, (v - CY) * z / FY, z},
                          point);
            voxel_at(map, point, cell);
            counts[cell[0]][cell[1]][cell[2]]++;
        }
    }
    DENSE_ALL(cell, map) {
        const int count = counts[cell[0]][cell[1]][cell[2]];
        double seen[3] = {0, 0, 1};
        if (count > 0) {
            see_cell(map, pose, cell, seen);
        }
        const double area =
            FX * FY * pow(VOXEL / fmax(seen[2], FX * BASELINE / (FIRST + COUNT - 1 + OFFSET)), 2);
        if (count >= fmax(0.05 * area, fmin(4, area / 4))) {
            const int low[3] = {cell[0] - margin, cell[1] - margin, cell[2] - margin};
            const int high[3] = {cell[0] + margin + 1, cell[1] + margin + 1, cell[2] + margin + 1};
            int near[3];
            DENSE_EACH(near, low, high) { *dense_at(map, near) = 1; }
        }
    }
}

static bool is_seen_empty(const double seen[3]) {
    const double u = CX + FX * seen[0] / seen[2];
    const double v = CY + FY * seen[1] / seen[2];
    if (hypot(hypot(seen[0], seen[1]), seen[2]) < MIN_RANGE) {
        return true;
    }
    if (!(seen[2] > 0 && seen[2] <= MAX_RANGE && u >= 0 && u <= WIDTH - 1 && v >= 0 &&
          v <= HEIGHT - 1)) {
        return false;
    }
    int balance = 0;
    const double half[2] = {FX * VOXEL / seen[2] / 2, FY * VOXEL / seen[2] / 2};
    for (int row = (int)ceil(v - half[1]); seen[2] >= MIN_RANGE && row <= v + half[1]; row++) {
        for (int column = (int)ceil(u - half[0]); column <= u + half[0]; column++) {
            const bool is_inside = row >= 0 && row < HEIGHT && column >= 0 && column < WIDTH;
            balance += is_inside && depths[row * WIDTH + column] >= seen[2] ? 1 : -1;
        }
    }
    return seen[2] < MIN_RANGE || balance > 0;
}

static const char *frame_of(const char *name, const double pose[7]) {
    const picture left = {WIDTH, HEIGHT, 1, 8, pair[0]};
    const picture right = {WIDTH, HEIGHT, 1, 8, pair[1]};
    return test_format("{left: '%s', right: '%s', pose: %s}",
                       write_raw_pnm(test_format("%s-left", name), &left, NULL),
                       write_png(test_format("%s-right", name), &right, (png_options){0}),
                       pose_text(pose));
}

static probe *load_pair(const char *more) {
    return probe_load(3, "{" CAMERA ", frames: [%s], %s}", frame_of("a", posed), more);
}

static dense_map expected_map(uint64_t seed, int margin) {
    dense_map map = voxels_around(posed, SIDE, VOXEL);
    match_pair(seed);
    block_matches(&map, posed, margin);
    return map;
}

static void expect_depths(void *context, const spl_view *view) {
    int *compared = context;
    cr_expect(view->width == WIDTH && view->height == HEIGHT && view->tile_side == 32);
    for (uint32_t i = 0; i < PIXELS; i++) {
        const spl_view_pixel pixel = view->pixel(view, i % WIDTH, i / WIDTH);
        if (pixel.grey != pair[0][i] || (pixel.is_read && pixel.depth != depths[i] &&
                                         !(fabs(pixel.depth - depths[i]) < 1e-9))) {
            cr_assert_fail("pixel %u is at %g, not %g", i, pixel.depth, depths[i]);
        }
        *compared += pixel.is_read;
    }
}

Test(stereo, every_voxel_is_as_if_every_tile_were_matched_with_either_matcher) {
    for (int margin = 0; margin <= 2; margin++) {
        dense_map map = expected_map((uint64_t)margin, margin);
        for (int simd = 0; simd < 2; simd++) {
            probe *sensor =
                load_pair(test_format("margin: %d, simd: %s", margin, simd ? "yes" : "no"));
            cr_expect_str_empty(sensor->warnings);
            judge_surveys(sensor, &map);
            probe_forget(sensor, NULL);
            judge_cells(sensor, &map);
            cr_expect_eq(probe_data_read(sensor), PIXELS);
            cr_expect_eq(sensor->world->sensor_info.data_total, PIXELS);
            probe_close(sensor);
        }
        dense_release(&map);
    }
}

Test(stereo, the_matches_are_the_true_disparities) {
    match_pair(1);
    int matched = 0;
    int right = 0;
    for (int i = 0; i < PIXELS; i++) {
        const double disparity = FX * BASELINE / depths[i] - OFFSET;
        matched += depths[i] > 0;
        right += fabs(disparity - true_disparity(i % WIDTH, i / WIDTH)) < 0.5;
    }
    cr_expect_gt(matched, 0.7 * PIXELS);
    cr_expect_gt(right, 0.9 * matched);
    cr_expect_eq(depths[60 * WIDTH + 100], 0, "the blank patch matched");
}

Test(stereo, spheres_and_rays_meet_what_brute_force_finds) {
    dense_map map = expected_map(3, 1);
    probe *sensor = load_pair("");
    for (uint64_t count = 200; count < 1000; count *= 2) {
        probe_forget(sensor, NULL);
        judge_sweeps(sensor, &map, CASE_DISC, count);
        judge_sweeps(sensor, &map, CASE_POINT, count);
    }
    judge_cells(sensor, &map);
    probe_close(sensor);
    dense_release(&map);
}

static dense_map expected_with_unknown(void) {
    dense_map map = expected_map(4, 1);
    int cell[3];
    int free_cells = 0;
    DENSE_ALL(cell, &map) {
        double seen[3];
        see_cell(&map, posed, cell, seen);
        *dense_at(&map, cell) |= !is_seen_empty(seen);
        free_cells += !*dense_at(&map, cell) && seen[2] > MIN_RANGE;
    }
    cr_expect_gt(free_cells, 100);
    map.walled = true;
    return map;
}

Test(stereo, with_unknown_blocked_only_what_is_seen_through_is_free) {
    dense_map map = expected_with_unknown();
    for (int simd = 0; simd < 2; simd++) {
        probe *sensor = load_pair(test_format("unknown: blocked, simd: %s", simd ? "yes" : "no"));
        judge_cells(sensor, &map);
        int compared = 0;
        sensor->world->sensor.views(sensor->world->sensor_self, sensor->session, expect_depths,
                                    &compared);
        cr_expect_eq(compared, PIXELS);
        probe_close(sensor);
    }
    dense_release(&map);
}

static void expect_all_blocked(const probe *sensor, const dense_map *map, const spl_box *box) {
    int ends[2][3];
    for (size_t end = 0; end < 2; end++) {
        double point[3];
        for (size_t axis = 0; axis < 3; axis++) {
            point[axis] = sensor->world->sensor_info.origin[axis] +
                          (end ? box->max : box->min)[axis] + VOXEL / 2;
        }
        voxel_at(map, point, ends[end]);
    }
    int cell[3];
    DENSE_EACH(cell, ends[0], ends[1]) {
        if (!dense_is_blocked(map, cell)) {
            cr_assert_fail("cell (%d, %d, %d) is free", cell[0], cell[1], cell[2]);
        }
    }
}

/* Sweeps away from the camera, in a session that keeps forgetting and in one that does not. */
static void expect_any_hit_to_be_true(const char *keys, const dense_map *map) {
    probe *lazy = load_pair(keys);
    probe *thorough = load_pair(keys);
    const spl_world *world = lazy->world;
    test_random random = {1};
    int hits = 0;
    for (int i = 0; i < 300; i++) {
        spl_piece piece = {.until = 1, .direction = 1};
        const double z = test_uniform(&random, 0.5, 1.6);
        pose_to_world(posed,
                      (double[3]){z * test_uniform(&random, -0.5, 0.5),
                                  z * test_uniform(&random, -0.4, 0.4), z},
                      piece.to);
        for (size_t axis = 0; axis < 3; axis++) {
            piece.from[axis] = posed[axis] - world->sensor_info.origin[axis];
            piece.to[axis] -= world->sensor_info.origin[axis];
        }
        const spl_body body = {.radius = 0.05, .reach = 0.05, .margin = 1e-7};
        spl_hit hit;
        const spl_sensed truth = probe_sense(thorough, &body, &piece, 1, &hit);
        if (i % 6 == 0) {
            probe_forget(lazy, NULL);
        }
        cr_assert_eq(
            world->sensor.sense_any(world->sensor_self, lazy->session, &body, &piece, 1, &hit),
            truth);
        if (truth == SPL_SENSED_HIT) {
            expect_all_blocked(lazy, map, &hit.shape.bounds);
            hits++;
        }
    }
    cr_expect(hits > 30 && hits < 270, "%d hits", hits);
    judge_cells(lazy, map);
    probe_close(lazy);
    probe_close(thorough);
}

Test(stereo, hits_from_a_few_matched_tiles_are_true_of_all) {
    dense_map map = expected_map(6, 1);
    expect_any_hit_to_be_true("", &map);
    dense_release(&map);
    map = expected_with_unknown();
    expect_any_hit_to_be_true("unknown: blocked", &map);
    dense_release(&map);
}

Test(stereo, matches_only_the_tiles_that_a_voxel_covers) {
    take_pair(1);
    probe *sensor =
        probe_load(3, "{" CAMERA ", margin: 0, frames: [%s]}", frame_of("a", (double[7]){[6] = 1}));
    cr_expect_not(probe_is_blocked(sensor, 0.06, 0.06, -1));
    cr_expect_not(probe_is_blocked(sensor, 0.06, 0.06, 0.3));
    cr_expect_eq(probe_data_read(sensor), 0);
    cr_expect_not(probe_is_blocked(sensor, -0.06, -0.3, 1.55));
    cr_expect_eq(probe_data_read(sensor), 32 * 32);
    cr_expect(probe_is_blocked(sensor, 0.18, -0.06, FX * BASELINE / (15 + OFFSET)));
    probe_close(sensor);
}

/* The pair in memory, with gaps between the rows, as samples of some size and number. */
static spl_camera_frame frame_in_memory(const double pose[7], uint32_t type, uint32_t channels,
                                        int shift) {
    static uint8_t bytes[2][1 + HEIGHT * (8 * WIDTH + 5)];
    spl_camera_frame frame = {.size = sizeof frame};
    memcpy(frame.pose, pose, sizeof frame.pose);
    const size_t stride = WIDTH * channels * type + 5;
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < PIXELS * channels; i++) {
            const bool is_alpha = channels % 2 == 0 && i % channels == channels - 1;
            const uint16_t word = (uint16_t)(is_alpha ? 255 : pair[side][i / channels] << shift);
            const uint8_t byte = (uint8_t)word;
            const size_t row = WIDTH * channels;
            memcpy(bytes[side] + 1 + i / row * stride + i % row * type,
                   type == SPL_SAMPLE_UINT8 ? (const void *)&byte : &word, type);
        }
        *(side ? &frame.right : &frame.image) =
            (spl_pixels){bytes[side] + 1, type, channels, WIDTH, HEIGHT, stride};
    }
    return frame;
}

#define LIVE CAMERA ", image_size: [107, 70], live_centre: [1000, 0, 0]"

Test(stereo, images_in_memory_give_the_same_voxels_whatever_their_form) {
    static const int forms[][3] = {{1, 1, 0}, {1, 3, 0}, {1, 4, 0},
                                   {2, 1, 2}, {2, 2, 4}, {2, 3, 8}};
    dense_map map = expected_map(5, 1);
    probe *sensor = probe_load(3, "{" LIVE ", live_frames: 1}");
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        const spl_camera_frame frame =
            frame_in_memory(posed, (uint32_t)forms[i][0], (uint32_t)forms[i][1], forms[i][2]);
        probe_add_frame(sensor, &frame);
        judge_cells(sensor, &map);
    }
    probe_close(sensor);
    dense_release(&map);
}

Test(stereo, a_planner_goes_round_what_a_new_frame_shows_until_it_is_dropped) {
    take_pair(1);
    spl_world *world =
        test_world("model: {plugin: holonomic3d}\nsensor: {" LIVE ", live_frames: 2}\n"
                   "start: [1000, 0, 0]\ngoal: [1000.2, 0, 1.5]\nplanner: {time_limit: 600}");
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const double straight = hypot(0.2, 1.5);
    cr_expect_float_eq(spl_planner_plan(planner)->cost, straight, 1e-9);
    for (int i = 0; i < 3; i++) {
        const spl_camera_frame frame =
            frame_in_memory((double[7]){1000 + 50 * i, [6] = 1}, 1, 1, 0);
        cr_assert_eq(spl_planner_add_frame(planner, &frame, NULL), SPL_OK);
        const spl_result *result = spl_planner_plan(planner);
        cr_assert_eq(result->status, SPL_OK, "%s", result->message);
        cr_expect(i < 2 ? result->cost > straight + 0.05 : fabs(result->cost - straight) < 1e-9,
                  "%g after frame %d", result->cost, i);
        spl_path_report report;
        cr_assert_eq(spl_planner_check(planner, result->states, result->state_count, &report, NULL),
                     SPL_OK);
        cr_expect_eq(report.fault, SPL_FAULT_NONE);
    }
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(stereo, warns_of_a_pair_that_does_not_match) {
    take_pair(1);
    frame_of("a", posed);
    static const char *const cases[][3] = {{"a-right", "a-left", "are left and right swapped"},
                                           {"a-left", "a-left", "images are the same"}};
    for (size_t i = 0; i < 2; i++) {
        probe *sensor =
            probe_load(3, "{" CAMERA ", frames: [{left: '%s', right: '%s', pose: %s}]}",
                       test_path(cases[i][0]), test_path(cases[i][1]), pose_text(posed));
        cr_expect(strstr(sensor->warnings, cases[i][2]), "%s", sensor->warnings);
        probe_close(sensor);
    }
}

static void expect_refusal(const char *keys, const char *right, const char *words) {
    const picture left = {WIDTH, HEIGHT, 1, 8, pair[0]};
    probe_expect_refusal(test_format("{plugin: stereo, intrinsics: [90, 84, 52, 35], %s, frames: "
                                     "[{left: '%s', right: '%s', pose: [0, 0, 0, 0, 0, 0, 1]}]}",
                                     keys, write_raw_pnm("left", &left, NULL), right),
                         words);
}

Test(stereo, refuses_what_cannot_be_matched) {
    const char *left = test_path("left");
    const char *small = write_raw_pnm("small", &(picture){WIDTH - 1, HEIGHT, 1, 8, pair[0]}, NULL);
    expect_refusal("baseline: 0.2", small, "is 106 x 70, and that of the left image 107 x 70");
    expect_refusal("baseline: 0.2", test_write("cut", "P5 107 70 255 xx"), "cut off");
    expect_refusal("baseline: 0.2, image_size: [64, 48]", left, "and image_size is 64 x 48");
    expect_refusal("baseline: 0", left, "baseline: must be above 0");
    expect_refusal("baseline: -0.2", left, "baseline: must be above 0");
    expect_refusal("min_range: 1", left, "'baseline' is missing");
    expect_refusal("baseline: 200, min_range: 1", left, "in one unit?");
    expect_refusal("baseline: 0.2, min_range: 1500", left, "in one unit?");
    expect_refusal("baseline: 0.2, min_range: 2, max_range: 1", left, "must be above min_range");
    expect_refusal("baseline: 0.2, disparity_offset: 107", left, "beyond the width");
    probe_expect_refusal("{" CAMERA ", frames: [{left: a, pose: []}]}", "\"right\" is required");
    probe_expect_refusal("{" CAMERA ", frames: [{image: a}]}", "{left: FILE, right: FILE, pose");
    probe_expect_refusal("{" CAMERA "}", "at least one frame");
    probe_expect_refusal("{" CAMERA ", live_frames: 1}", "needs image_size");
}
