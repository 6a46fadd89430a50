/* The octomap sensor, on trees that are written here from plain arrays. */
#include "tests/sensors/judge.h"
#include "tests/sensors/streams.h"

#include <criterion/criterion.h>
#include <criterion/redirect.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A voxel's states are the bits that a .bt has for a leaf. */
enum { UNKNOWN, FREE, OCCUPIED, MIXED };

typedef enum tree_form { BT, OT, COLOUR_OT } tree_form;

typedef struct tree_writer {
    const dense_map *states;
    tree_form form;
    FILE *body;
    int nodes;
} tree_writer;

/* Of the cube at `corner`, which is counted from the map's first voxel. */
static int state_of(const dense_map *states, const int corner[3], int side) {
    int low[3];
    int high[3];
    unsigned seen = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        low[axis] = corner[axis] < 0 ? 0 : corner[axis];
        high[axis] = (int)fmin(corner[axis] + side, states->size[axis]);
        seen |= high[axis] - low[axis] < side ? 1U << UNKNOWN : 0;
    }
    int cell[3];
    DENSE_EACH(cell, low, high) {
        seen |= 1U << *dense_at(states, cell);
        if (seen & (seen - 1)) {
            return MIXED;
        }
    }
    return __builtin_ctz(seen);
}

/* An .ot's inner nodes are written as free, as they are when they were never brought up to date. */
static void write_node(tree_writer *writer, const int corner[3], int side, int state) {
    int corners[8][3];
    int children[8] = {UNKNOWN};
    unsigned pairs = 0;
    unsigned present = 0;
    for (int i = 0; i < 8 && state == MIXED; i++) {
        for (int axis = 0; axis < 3; axis++) {
            corners[i][axis] = corner[axis] + (i >> axis & 1) * side / 2;
        }
        children[i] = state_of(writer->states, corners[i], side / 2);
        pairs |= (unsigned)children[i] << 2 * i;
        present |= children[i] == UNKNOWN ? 0 : 1U << i;
    }
    writer->nodes++;
    if (writer->form != BT) {
        fwrite(&(float){state == OCCUPIED ? 0.85F : -0.4F}, sizeof(float), 1, writer->body);
        fputs(writer->form == COLOUR_OT ? "rgb" : "", writer->body);
        fputc((int)present, writer->body);
    } else if (state == MIXED) {
        fwrite((uint8_t[]){(uint8_t)pairs, (uint8_t)(pairs >> 8)}, 1, 2, writer->body);
    }
    for (int i = 0; i < 8; i++) {
        if (children[i] != UNKNOWN) {
            write_node(writer, corners[i], side / 2, children[i]);
        }
    }
}

static const char *write_tree(const dense_map *states, tree_form form, const char *id) {
    tree_writer writer = {states, form, stream_create("body"), 0};
    int root[3];
    for (size_t axis = 0; axis < 3; axis++) {
        root[axis] = -32768 - (int)round(states->origin[axis] / states->resolution);
    }
    write_node(&writer, root, 65536, MIXED);
    size_t size = 0;
    const char *body = test_read(stream_finish(writer.body, "body"), &size);
    FILE *file = stream_create("tree");
    fprintf(file, "# Octomap OcTree %sfile\n# a comment\n#\nid %s\nsize %d\nres %g\ndata\n",
            form == BT ? "binary " : "", id, writer.nodes, states->resolution);
    fwrite(body, 1, size, file);
    return stream_finish(file, "tree");
}

static dense_map unknown_space(const int size[3], const int first_voxel[3]) {
    dense_map states = dense_new(size[0], size[1], size[2]);
    states.resolution = 0.1;
    for (size_t axis = 0; axis < 3; axis++) {
        states.origin[axis] = first_voxel[axis] * states.resolution;
    }
    return states;
}

/* Mostly free, with boxes and single voxels that are occupied or unknown. */
static dense_map random_states(const int size[3], const int first_voxel[3], int boxes, int specks) {
    dense_map states = unknown_space(size, first_voxel);
    memset(states.cells, FREE, dense_count(&states));
    test_random random = {5};
    int low[3];
    int high[3];
    for (int i = 0; i < boxes + specks; i++) {
        dense_paint(&states, &random, i < boxes ? size[2] : 1, i % 3 ? OCCUPIED : UNKNOWN, low,
                    high);
    }
    return states;
}

/* Loads the tree, and turns its states into what should be blocked. */
static probe *load_as(const char *path, dense_map *states, bool unknown_blocks) {
    for (size_t i = 0; i < dense_count(states); i++) {
        states->cells[i] = unknown_blocks ? states->cells[i] != FREE : states->cells[i] == OCCUPIED;
    }
    states->walled = unknown_blocks;
    return probe_load(3, "{plugin: octomap, map: '%s', unknown: %s}", path,
                      unknown_blocks ? "blocked" : "free");
}

static void sweep_tree(dense_map states, bool unknown_blocks, uint64_t rays, uint64_t spheres) {
    probe *sensor = load_as(write_tree(&states, BT, "OcTree"), &states, unknown_blocks);
    judge_sweeps(sensor, &states, CASE_POINT, rays);
    judge_sweeps(sensor, &states, CASE_DISC, spheres);
    judge_surveys(sensor, &states);
    probe_close(sensor);
    dense_release(&states);
}

Test(octomap, sweeps_through_clutter_meet_what_brute_force_finds) {
    sweep_tree(random_states((int[]){43, 30, 14}, (int[]){-21, -3, 5}, 12, 200), false, 5000, 1500);
}

Test(octomap, sweeps_with_unknown_blocked_meet_what_brute_force_finds) {
    sweep_tree(random_states((int[]){43, 30, 21}, (int[]){999, -70, -9}, 5, 30), true, 5000, 1500);
}

Test(octomap, sweeps_past_large_leaves_meet_what_brute_force_finds) {
    for (int blocks = 0; blocks < 2; blocks++) {
        sweep_tree(random_states((int[]){170, 90, 48}, (int[]){-64, -32, -16}, 9, 12), blocks, 700,
                   200);
    }
}

Test(octomap, rays_between_lattice_points_graze_one_voxel_rightly) {
    dense_map states = unknown_space((int[]){5, 5, 5}, (int[]){-2, -2, -2});
    *dense_at(&states, (int[]){2, 2, 2}) = *dense_at(&states, (int[]){1, 1, 1}) = OCCUPIED;
    probe *sensor = load_as(write_tree(&states, BT, "OcTree"), &states, false);
    judge_rays_around(sensor, &states, (int[]){2, 2, 2});
    probe_close(sensor);
    dense_release(&states);
}

/* Keeps liboctomap loaded while a test tries many files, and catches what it would print. */
static test_plugin *listener;

static void start_listening(void) {
    cr_redirect_stderr();
    listener = test_plugin_load("{plugin: octomap, boxes: [], resolution: 1}");
}

static void expect_silence(void) {
    test_plugin_unload(listener);
    fflush(stderr);
    cr_expect_stderr_eq_str("");
}

Test(octomap, reads_every_form_of_file_in_silence, .init = start_listening) {
    static const struct {
        tree_form form;
        const char *id;
    } forms[] = {{BT, "OcTree"},
                 {BT, "ColorOcTree"},
                 {OT, "OcTree"},
                 {OT, "OcTreeStamped"},
                 {COLOUR_OT, "ColorOcTree"}};
    static const int places[][3] = {{-9, -8, -3}, {-32768, 32768 - 17, 0}};
    for (size_t i = 0; i < 4 * sizeof forms / sizeof *forms; i++) {
        dense_map states = random_states((int[]){20, 17, 11}, places[i / 2 % 2], 6, 60);
        probe *sensor =
            load_as(write_tree(&states, forms[i / 4].form, forms[i / 4].id), &states, i % 2);
        judge_cells(sensor, &states);
        probe_close(sensor);
        dense_release(&states);
    }
    expect_silence();
}

Test(octomap, reads_the_files_of_old_releases) {
    dense_map states = random_states((int[]){20, 17, 11}, (int[]){-9, -8, -3}, 6, 60);
    size_t size = 0;
    char *bytes = test_read(write_tree(&states, BT, "OcTree"), &size);
    const int32_t type = 3;
    const uint32_t nodes = (uint32_t)strtoul(strstr(bytes, "size ") + strlen("size "), NULL, 10);
    char *start = strstr(bytes, "data\n") + strlen("data\n") - 16;
    memcpy(start, &type, 4);
    memcpy(start + 4, &states.resolution, 8);
    memcpy(start + 12, &nodes, 4);
    const char *const paths[] = {test_write_bytes("old.bt", start, size - (size_t)(start - bytes)),
                                 write_tree(&states, OT, "1")};
    for (size_t i = 0; i < 2; i++) {
        dense_map copy = random_states((int[]){20, 17, 11}, (int[]){-9, -8, -3}, 6, 60);
        probe *sensor = load_as(paths[i], &copy, false);
        judge_cells(sensor, &copy);
        probe_close(sensor);
        dense_release(&copy);
    }
    probe_expect_refusal(
        test_format("{plugin: octomap, map: '%s'}", test_write_bytes("cut.bt", start, 12)),
        "cut off");
    dense_release(&states);
}

Test(octomap, takes_its_bounds_from_the_tree) {
    dense_map states = random_states((int[]){20, 17, 11}, (int[]){-9, 30, -3}, 0, 0);
    probe *sensor = load_as(write_tree(&states, OT, "OcTree"), &states, false);
    const spl_box *bounds = &sensor->world->info.bounds;
    for (size_t axis = 0; axis < 3; axis++) {
        cr_expect_float_eq(bounds->min[axis], states.origin[axis], 1e-9);
        cr_expect_float_eq(bounds->max[axis], states.origin[axis] + 0.1 * states.size[axis], 1e-9);
    }
    probe_close(sensor);
    dense_release(&states);
}

Test(octomap, builds_from_boxes_the_voxels_that_they_overlap) {
    dense_map map = unknown_space((int[]){40, 30, 24}, (int[]){-17, -30, 3});
    map.walled = false;
    test_random random = {2};
    const char *boxes = "";
    for (int i = 0; i < 14; i++) {
        int low[3];
        int high[3];
        dense_paint(&map, &random, 18, 1, low, high);
        const double inset = i % 2 ? 0.4 : 0; /* in voxels */
        for (size_t k = 0; k < 6; k++) {
            const double at = k < 3 ? low[k] + inset : high[k - 3] - inset;
            boxes = test_format("%s%s%.2f%s", boxes, k ? "" : "[", map.origin[k % 3] + 0.1 * at,
                                k < 5 ? ", " : "], ");
        }
    }
    probe *sensor = probe_load(3, "{plugin: octomap, resolution: 0.1, boxes: [%s]}", boxes);
    judge_cells(sensor, &map);
    judge_sweeps(sensor, &map, CASE_POINT, 2000);
    probe_close(sensor);
    dense_release(&map);
}

Test(octomap, crosses_a_leaf_of_a_billion_voxels_in_little_memory) {
    probe *sensor =
        probe_load(3, "{plugin: octomap, resolution: 1,"
                      " boxes: [[0, 0, 0, 1024, 1024, 1024], [-9999, 0, 0, -9998, 1, 1]]}");
    const double *origin = sensor->world->sensor_info.origin;
    const spl_piece ray = {.from = {-9000 - origin[0], 9 - origin[1], 9 - origin[2]},
                           .to = {1000 - origin[0], 900 - origin[1], 500 - origin[2]}};
    spl_hit hit;
    cr_assert_eq(probe_sense(sensor, &(spl_body){.margin = 1e-8}, &ray, 1, &hit), SPL_SENSED_HIT);
    cr_expect_float_eq(hit.fraction, 0.9, 1e-9);
    for (size_t axis = 0; axis < 3; axis++) {
        cr_expect_eq(hit.shape.bounds.max[axis] - hit.shape.bounds.min[axis], 1024);
    }
    cr_expect_lt(sensor->services.memory, 200000);
    probe_close(sensor);
}

Test(octomap, takes_an_empty_tree_as_empty_space) {
    const char *path =
        test_write("empty.bt", "# Octomap OcTree binary file\nid OcTree\nsize 0\nres 0.1\ndata\n");
    probe *sensor = probe_load(3, "{plugin: octomap, map: '%s'}", path);
    cr_expect_not(probe_is_blocked(sensor, 0.05, 0.05, 0.05));
    cr_expect_not(sensor->world->info.bounded);
    probe_close(sensor);
}

static const char *section_of(const char *bytes, size_t size) {
    return test_format("{plugin: octomap, map: '%s'}", test_write_bytes("bad", bytes, size));
}

static char *small_tree(tree_form form, size_t *size) {
    dense_map states = random_states((int[]){3, 2, 2}, (int[]){0, 0, 0}, 0, 5);
    const char *path = write_tree(&states, form, form == COLOUR_OT ? "ColorOcTree" : "OcTree");
    dense_release(&states);
    return test_read(path, size);
}

Test(octomap, refuses_a_file_that_is_cut_off_anywhere, .init = start_listening) {
    for (tree_form form = BT; form <= COLOUR_OT; form++) {
        size_t size = 0;
        const char *bytes = small_tree(form, &size);
        const size_t body = (size_t)(strstr(bytes, "data\n") - bytes);
        for (size_t kept = 0; kept < size; kept++) {
            probe_expect_refusal(section_of(bytes, kept), kept >= body ? "cut off" : "/bad");
        }
    }
    expect_silence();
}

/* Some changes to a byte leave a sound tree. */
Test(octomap, reads_or_refuses_any_damaged_file_in_silence, .init = start_listening) {
    test_random random = {4};
    int refused = 0;
    for (int i = 0; i < 300; i++) {
        size_t size = 0;
        char *bytes = small_tree((tree_form)(i % 3), &size);
        bytes[test_integer(&random, 30, (int)size - 1)] = (char)test_bits(&random);
        spl_config *config =
            test_config("model: {plugin: holonomic3d}\nsensor: %s", section_of(bytes, size));
        spl_world *world = NULL;
        const spl_status status = spl_world_create(config, &world, NULL);
        cr_expect(status == SPL_OK || status == SPL_BAD_INPUT);
        refused += status != SPL_OK;
        spl_world_destroy(world);
        spl_config_destroy(config);
    }
    cr_expect_gt(refused, 100);
    expect_silence();
}

#define BT_HEADER "# Octomap OcTree binary file\nid OcTree\n"
#define OT_HEADER "# Octomap OcTree file\n"
#define EXPECT_REFUSAL(bytes, words)                                                               \
    probe_expect_refusal(section_of(bytes, sizeof(bytes) - 1), words)

Test(octomap, says_how_a_tree_is_corrupt) {
    EXPECT_REFUSAL("P5 1 1 255 x", "not an OctoMap");
    EXPECT_REFUSAL(BT_HEADER "size 2\ndata\n\2\0", "lacks the size or the res");
    EXPECT_REFUSAL(BT_HEADER "size 2\nres 0,1\ndata\n\2\0", "bad:4: res must be a number");
    EXPECT_REFUSAL(BT_HEADER "size 9999999999\nres 1\ndata\n\2\0", "within the limit");
    EXPECT_REFUSAL(BT_HEADER "size 3\nres 1\ndata\n\2\0", "it has 2 nodes, and its size is 3");
    EXPECT_REFUSAL(BT_HEADER "size 2\nres 1\ndata\n\3\0\0\0", "an inner node has no children");
    EXPECT_REFUSAL(OT_HEADER "id CountingOcTree\nsize 1\nres 1\ndata\n", "is not an OcTree");
    EXPECT_REFUSAL(OT_HEADER "id OcTree\nsize 1\nres 1\ndata\n\xFF\xFF\xFF\xFF\0", "not a number");

    const char *endless = BT_HEADER "size 500000\nres 1\ndata\n";
    char *deep = test_format("%s%1000000s", endless, "");
    memset(deep + strlen(endless), 0xFF, 1000000);
    probe_expect_refusal(section_of(deep, strlen(deep)), "deeper than 16 levels");
}

Test(octomap, refuses_what_is_beyond_the_tree_s_range) {
#define WORLD                                                                                      \
    "model: {plugin: holonomic3d}\n"                                                               \
    "sensor: {plugin: octomap, resolution: 0.1, boxes: [[0, 0, 0, 1, 1, 1]]}\n"
    test_expect_error(test_refusal(WORLD "start: [0, 3277, 0]"), SPL_BAD_INPUT, "beyond the range");
    test_expect_error(test_refusal(WORLD "goal: [0, 0, -3277]"), SPL_BAD_INPUT, "beyond the range");
    probe_expect_refusal("{plugin: octomap, resolution: 0.1, boxes: [[0, 0, 0, 1, 1, 3277]]}",
                         "beyond the tree's range");

    spl_world *world = test_world(WORLD);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    spl_error error = {0};
    cr_expect_eq(spl_planner_set_goal(planner, (double[]){3276, 0, 0}, 3, &error), SPL_OK);
    spl_planner_set_goal(planner, (double[]){3277, 0, 0}, 3, &error);
    test_expect_error(error, SPL_BAD_INPUT, "beyond the range");
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(octomap, refuses_keys_that_do_not_go_together) {
    probe_expect_refusal("{plugin: octomap, boxes: []}", "needs a map, or boxes and a resolution");
    probe_expect_refusal("{plugin: octomap, map: a.bt, resolution: 1}", "does not go with a map");
    probe_expect_refusal("{plugin: octomap, boxes: [], resolution: 1, unknown: blocked}",
                         "would block everything");
    probe_expect_refusal("{plugin: octomap, boxes: [[0, 0, 1, 1]], resolution: 1}",
                         "expected 6 numbers");
    probe_expect_refusal("{plugin: octomap, boxes: [[0, 2, 0, 1, 1, 1]], resolution: 1}",
                         "ymin is above ymax");
}
