/* What a user sees of the cell sensors' faults. tests/sensors has each cause in detail. */
#include "tests/cli/shell.h"

static void expect_only_cause(outcome got, const char *words) {
    expect_message(got, 2, words);
    cr_expect_eq(count_of(got.err, "\n"), 1, "%s", got.err);
    cr_expect_str_empty(got.out);
}

static outcome plan_with_frame(const char *image, const char *pose) {
    return shell("sparseplan plan \"$CONFIGS/depth.yaml\""
                 " --set \"sensor.frames=[{image: '%s', pose: [%s]}]\"",
                 image, pose);
}

Test(maps, bad_depth_frames_exit_2_with_the_cause) {
    const char *upright = "0, 0, 0, 0, 0, 0, 1";
    expect_only_cause(plan_with_frame("$CONFIGS/office.png", upright), "is 16-bit");
    expect_only_cause(plan_with_frame(test_write("a.pgm", "P2 2 1 65535 7 7"), upright),
                      "whose size is 2 x 1");
    expect_only_cause(plan_with_frame("$CONFIGS/hangar/depth-1.png", "0, 0, 0, 0, 0, 1, 1"),
                      "quaternion");
    expect_only_cause(
        shell("sparseplan plan \"$CONFIGS/depth.yaml\" --set 'sensor.intrinsics=[0, 9, 160, 120]'"),
        "focal lengths");
}

Test(maps, a_model_of_the_wrong_dimensions_exits_2) {
    expect_only_cause(shell("sparseplan plan \"$CONFIGS/office.yaml\""
                            " --set sensor.map=\"$CONFIGS/hangar/hangar.3dmap\""),
                      "moves in 2 dimensions");
}

#ifdef HAVE_OCTOMAP
#define PLAN "sparseplan plan \"$CONFIGS/octomap.yaml\"" PATIENTLY

Test(maps, liboctomap_is_never_heard) {
    const outcome got = shell(PLAN);
    expect_output(got, 0, "solved");
    cr_expect_str_empty(got.err);
}

Test(maps, a_bad_tree_or_a_point_beyond_it_exits_2_with_the_cause) {
    size_t size = 0;
    char *tree = test_read(test_source("configs/hangar/hangar.bt"), &size);
    test_write_bytes("cut.bt", tree, size - 2);
    expect_only_cause(shell(PLAN " --set sensor.map=cut.bt"), "cut off");
    memset(tree + size / 2, 0xFF, 40);
    test_write_bytes("corrupt.bt", tree, size);
    expect_only_cause(shell(PLAN " --set sensor.map=corrupt.bt"), "corrupt");
    expect_only_cause(shell(PLAN " --goal 4000,0,0"), "beyond the range");
}
#endif
