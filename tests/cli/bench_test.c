/* sparseplan bench: its table, its files, and what an interrupted run leaves. */
#include "tests/cli/shell.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define BENCH "sparseplan bench suite.yaml --output out" PATIENTLY
#define COARSE "{planner: {graph: lattice, lattice: {spacing: 1, connectivity: 0}}}"

static const char *file_of(const char *name) {
    return test_read(test_path(test_format("out/%s", name)), NULL);
}

static void write_world_suite(void) {
    test_write("suite.yaml", "worlds: {model: holonomic2d, count: 6, seed: 40, obstacles: 60}\n"
                             "quick: 2\n"
                             "planners: [{name: default}, {name: 'grid, <4>', set: " COARSE "}]\n");
}

/* Around the box, straight ahead, and into the box. The lattice's ways are 18 and 2 long. */
static void write_query_suite(void) {
    write_box_world();
    test_write("box.queries", "0 0 10 0\n0 0 2 0\n0 0 5 0\n");
    test_write("suite.yaml", "config: box.yaml\nqueries: box.queries\n"
                             "set: {planner.sensed_cell: 0.2}\n"
                             "planners: [{name: default}, {name: grid, set: " COARSE "}]\n");
}

Test(bench, sums_up_the_solved_queries_and_counts_the_rest) {
    write_query_suite();
    const outcome got = shell(BENCH " --format json");
    cr_assert_eq(got.exit, 0, "%s", got.err);
    static const double costs[] = {(12 + 2) / 2.0, (18 + 2) / 2.0};
    for (size_t i = 0; i < 2; i++) {
        const spl_value *row = answer_of(got, i);
        cr_expect_eq(number_of(row, "solved"), 2);
        cr_expect_eq(number_of(row, "no_path"), 1);
        cr_expect_eq(number_of(row, "stopped") + number_of(row, "failed"), 0);
        cr_expect_float_eq(number_of(row, "cost"), costs[i], 1e-5);
        cr_expect_float_eq(number_of(row, "cost_ratio"), costs[i] / costs[0], 1e-5);
        cr_expect_gt(number_of(row, "area_sensed"), costs[i] / 0.2 / sqrt(2));
    }
    cr_expect_eq(count_of(file_of("runs.csv"), ",solved,true,"), 4);
    cr_expect_eq(count_of(file_of("runs.csv"), ",goal_blocked,,,"), 2);
    expect_output(shell(BENCH), 0, "| grid    |      2 |       1 |       0 |      0 |  10.000 |");
}

Test(bench, counts_a_run_that_reaches_a_limit_as_stopped) {
    write_world_suite();
    const outcome got = shell(BENCH " --format json --set planner.memory_limit=0.001");
    cr_expect_eq(number_of(answer_of(got, 1), "stopped"), 6);
    cr_expect_eq(member_of(answer_of(got, 1), "cost")->kind, SPL_VALUE_NULL);
    cr_expect_null(strstr(file_of("relative.svg"), "nan"));
}

Test(bench, plans_in_the_worlds_that_generate_prints) {
    write_world_suite();
    const outcome alone = shell("sparseplan generate holonomic2d --seed 40 --obstacles 60 >w.yaml\n"
                                "sparseplan plan w.yaml --format json" PATIENTLY);
    const outcome got = shell(BENCH " --count 1 --planner default --format json");
    cr_expect_eq(count_of(got.out, "\n"), 1);
    cr_expect_eq(number_of(answer_of(got, 0), "cost"), number_of(answer_of(alone, 0), "cost"));
    expect_message(shell(BENCH " --quick"), 0, "4 of 4 runs");
}

Test(bench, gives_the_same_rows_with_any_number_of_jobs) {
    write_query_suite();
    const char *rows = BENCH " --jobs %d >/dev/null && cut -d, -f1-5,7- out/runs.csv";
    const outcome one = shell(rows, 1);
    cr_expect_eq(count_of(one.out, "\n"), 7);
    cr_expect_str_eq(one.out, shell(rows, 3).out);
}

Test(bench, keeps_a_planners_name_as_text_in_every_file) {
    write_world_suite();
    expect_message(shell(BENCH), 0, "12 of 12 runs are in out");
    cr_expect_eq(count_of(file_of("runs.csv"), "\n\"grid, <4>\",4"), 6);
    cr_expect_eq(count_of(file_of("summary.csv"), "\n\"grid, <4>\","), 1);
    cr_expect_eq(count_of(file_of("relative.svg"), ">grid, &#60;4&#62;<"), 1);
    cr_expect_eq(count_of(file_of("absolute.svg"), "<circle"), 4);
}

Test(bench, writes_a_log_that_ompl_reads) {
    if (shell("command -v ompl_benchmark_statistics").exit != 0) {
        cr_skip_test("needs ompl_benchmark_statistics (Debian: ompl-demos)");
    }
    write_query_suite();
    expect_output(shell(BENCH
                        " && ompl_benchmark_statistics out/ompl.log -d runs.db && python3 -c "
                        "\"import sqlite3; print(*sqlite3.connect('runs.db').execute('select "
                        "count(*), sum(solved), round(sum(solution_length), 3) from runs'))\""),
                  0, "(6, 4, 34.0)");
}

/* Sends a signal once the first run has its row. The second would take minutes. */
static outcome signal_a_run(const char *signal) {
    test_write("suite.yaml", "worlds: {model: dubins, count: 3}\nplanners:\n- name: default\n"
                             "- {name: fine, set: {planner.graph: lattice, model.headings: 90}}\n");
    return shell(BENCH
                 " &\n"
                 "while kill -0 $! && ! grep -qs ^default, out/runs.csv; do sleep 0.02; done\n"
                 "kill -%s $!; wait $!",
                 signal);
}

Test(bench, keeps_its_finished_runs_when_interrupted) {
    const outcome got = signal_a_run("INT");
    expect_message(got, 3, "cancelled; 1 of 6 runs");
    expect_output(got, 3, "| default |      1 |");
    cr_expect_eq(count_of(file_of("runs.csv"), "\n"), 2);
    cr_expect_not_null(strstr(file_of("ompl.log"), "\n1 runs\n"));
}

Test(bench, keeps_its_finished_rows_when_killed) {
    cr_expect_eq(signal_a_run("KILL").exit, 128 + 9);
    cr_expect_eq(count_of(file_of("runs.csv"), "\ndefault,0,solved,true,"), 1);
}

Test(bench, leaves_only_whole_rows_when_a_file_can_grow_no_more) {
    write_world_suite();
    expect_message(shell("ulimit -f 1; " BENCH " --count 100"), 4, "runs.csv: cannot write");
    const char *rows = file_of("runs.csv");
    cr_expect_gt(count_of(rows, "\n"), 2);
    cr_expect_eq(rows[strlen(rows) - 1], '\n');
}

Test(bench, shows_a_progress_bar_only_on_a_terminal) {
    write_world_suite();
    cr_expect_null(strchr(shell(BENCH).err, '\r'));
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0) {
        cr_skip_test("needs a pseudo-terminal");
    }
    cr_assert_eq(shell(BENCH " 2>%s", ptsname(terminal)).exit, 0);
    char shown[256] = "";
    cr_expect_gt(read(terminal, shown, sizeof shown - 1), 0);
    cr_expect_not_null(strstr(shown, "] 0/12 runs"), "%s", shown);
    close(terminal);
}

Test(bench, refuses_a_mistake_before_any_run) {
    write_world_suite();
    expect_message(shell(BENCH " --planner defualt"), 2, "did you mean 'default'");
    test_write("suite.yaml", "worlds: {model: dubins}\nplanners:\n- name: a\n"
                             "- {name: b, set: {planner.grahp: lattice}}\n");
    expect_message(shell(BENCH), 2, "suite.yaml:4:3: b:");
    test_write("suite.yaml", "planners: [{name: a}]\n");
    expect_message(shell(BENCH), 2, "both 'config' and 'queries'");
    test_write("suite.yaml", "worlds: {model: dubins}\nplanners: [{name: a}, {name: a}]\n");
    expect_message(shell(BENCH), 2, "a name of its own");
    cr_expect_neq(access(test_path("out"), F_OK), 0);
}

/* Every planner's world is made, and then the limit ends its run at once. */
Test(bench, loads_every_shipped_suite) {
    static const char *const suites[] = {
        "holonomic2d", "dubins", "reeds_shepp", "table",
#ifdef HAVE_OCTOMAP
        "holonomic3d",
#endif
    };
    for (size_t i = 0; i < sizeof suites / sizeof *suites; i++) {
        expect_output(shell("sparseplan bench \"$CONFIGS/suites/%s.yaml\" --count 1 "
                            "--set planner.time_limit=1e-9",
                            suites[i]),
                      0, "| algorithm 1");
    }
}

/* tests/host/installed tries the names, which need an installation. */
Test(bench, without_a_suite_it_says_where_the_installed_ones_are) {
    expect_message(shell("sparseplan bench"), 2, "/sparseplan/configs/suites");
    expect_message(shell("sparseplan bench absent"), 2, "absent: there is no such file or suite; ");
}
