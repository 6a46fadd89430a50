/* Ctrl-C, a full disk and a closed pipe. */
#include "tests/cli/shell.h"

TestSuite(faults, .init = write_box_world);

static void write_pillar_world(void) {
    test_write("pillar.yaml", "model: {plugin: dubins, turning_radius: 1}\n"
                              "sensor: {plugin: interrupter, radius: 2}\n"
                              "planner: {time_limit: 3600}\n"
                              "start: [-6, 0.3, 0]\n"
                              "goal: [6, 0, 0]\n");
}

static long count_sensor_queries(void) {
    const spl_value *whole = answer_of(shell("sparseplan plan pillar.yaml --format json"), 0);
    return (long)number_of(member_of(whole, "stats"), "sensor_queries");
}

Test(faults, ctrl_c_exits_3_and_keeps_a_path_that_was_found, .init = write_pillar_world) {
    const long queries = count_sensor_queries();
    size_t paths = 0;
    /* The last few calls only confirm the answer, which is then as good as given. */
    for (long call = 1; call < 3 * queries / 4; call += 1 + queries / 10) {
        const outcome got =
            shell("INTERRUPT_AT=%ld sparseplan plan pillar.yaml --format json", call);
        expect_output(got, 3, "\"status\": \"cancelled\"");
        if (member_of(answer_of(got, 0), "path")) {
            cr_expect_gt(call, 1);
            expect_output(got, 3, "\"final\": false");
            test_write("path.json", "%s", got.out);
            expect_output(shell("sparseplan check pillar.yaml path.json"), 0, "valid");
            paths++;
        }
    }
    cr_expect_gt(paths, 0);
}

Test(faults, ctrl_c_keeps_the_answers_of_a_batch_so_far, .init = write_pillar_world) {
    const outcome got =
        shell("INTERRUPT_AT=%ld sparseplan batch pillar.yaml pillar.yaml pillar.yaml --format json",
              count_sensor_queries() + 1);
    expect_message(got, 3, "cancelled");
    cr_expect_eq(count_of(got.out, "\n"), 2);
    cr_expect_str_eq(text_of(answer_of(got, 0), "status"), "solved");
    cr_expect_str_eq(text_of(answer_of(got, 1), "status"), "cancelled");
}

Test(faults, ctrl_c_leaves_the_old_picture, .init = write_pillar_world) {
    test_write("pillar.svg", "old");
    expect_message(shell("INTERRUPT_AT=1 sparseplan plan pillar.yaml --svg pillar.svg"), 3,
                   "pillar.svg: cancelled");
    cr_expect_str_eq(test_read(test_path("pillar.svg"), NULL), "old");
}

Test(faults, a_full_disk_is_reported) {
    static const char *const commands[] = {
        "--help >/dev/full",
        "plan box.yaml >/dev/full",
        "plan box.yaml --svg /dev/full",
        "batch box.yaml >/dev/full",
        "drive box.yaml --range 3 --advance 1 >/dev/full",
        "generate dubins >/dev/full",
    };
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        expect_message(shell("test -c /dev/full && sparseplan %s", commands[i]), 4,
                       "cannot write: No space left");
    }
}

Test(faults, a_failed_write_leaves_the_old_file) {
    test_write("box.svg", "old");
    expect_message(shell("ulimit -f 1 && sparseplan plan box.yaml --svg box.svg"), 4,
                   "box.svg: cannot write");
    cr_expect_str_eq(test_read(test_path("box.svg"), NULL), "old");
    cr_expect_str_eq(shell("LC_ALL=C ls -A").out, ".err\n.out\nbox.svg\nbox.yaml\n");
}

Test(faults, a_link_stays_a_link) {
    test_write("box.svg", "old");
    expect_output(shell("ln -s box.svg link && sparseplan plan box.yaml --svg link && "
                        "test -L link && cat box.svg"),
                  0, "</svg>");
}

Test(faults, a_closed_pipe_is_reported) {
    const outcome got = shell("{ sparseplan plan box.yaml --step 1e-4; echo exit $? >&2; } | true");
    expect_message(got, 0, "standard output: cannot write: Broken pipe\nexit 4\n");
}
