/* sparseplan check-plugin passes every shipped plugin, and explains every broken one. */
#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <stdlib.h>
#include <sys/wait.h>

typedef struct check_report {
    int exit;
    const char *text;
} check_report;

static check_report check(const char *plugin, const char *fault, const char *options) {
    const char *log = test_path("log");
    const int status = system(test_format(
        "ulimit -c 0; BROKEN_BY='%s' '%s/sparseplan' check-plugin '%s/.libs/%s.so' %s >'%s' 2>&1",
        fault, TEST_BUILD_DIR, TEST_BUILD_DIR, plugin, options, log));
    cr_assert(WIFEXITED(status));
    return (check_report){WEXITSTATUS(status), test_read(log, NULL)};
}

#define QUICKLY "--cases 120 --timeout 300"

static void expect_sound(const char *plugin, const char *options) {
    const check_report got = check(plugin, "", test_format(QUICKLY " %s", options));
    cr_expect(got.exit == 0 && strstr(got.text, " rules kept, 0 broken") &&
                  !strstr(got.text, "is empty"),
              "%s:\n%s", plugin, got.text);
}

#define SOUND(plugin)                                                                              \
    Test(passes, plugin) { expect_sound(#plugin, ""); }

SOUND(holonomic2d)
SOUND(holonomic3d)
SOUND(dubins)
SOUND(reeds_shepp)
SOUND(double_integrator)
SOUND(differential)
SOUND(omnidirectional)
SOUND(diff_drive)
SOUND(released_diff_drive)
SOUND(fixed_wing)
SOUND(spinner)
SOUND(mecanum)
SOUND(astar)
SOUND(lpastar)
SOUND(dstar_lite)
SOUND(plain_astar)
SOUND(line_intersection)
SOUND(grid)
SOUND(depth)
SOUND(stereo)
SOUND(cloud)
SOUND(pillar)
#ifdef HAVE_OCTOMAP
SOUND(octomap)
#endif

/* So a failure below is the fault's doing. */
SOUND(broken_model)
SOUND(broken_searcher)
SOUND(broken_sensor)

Test(passes, plugins_with_other_parameters) {
    expect_sound("dubins", "--set turning_radius=0.001");
    expect_sound("reeds_shepp", "--set model.turning_radius=5000 --set headings=7");
    expect_sound("reeds_shepp", "--set reverse_cost=2.5 --set cusp_cost=0.3");
    expect_sound("differential", "--set reverse_cost=2.5 --set cusp_cost=0.3");
    expect_sound("differential", "--set reverse=false --set turn_cost=0");
    expect_sound("line_intersection", "--set 'boxes=[[0, 0, 0, 2, 1, 3], [2, 1, 0, 4, 4, 1]]'");
}

/* The three lines of a failure: the rule, the cause and the input, by words that each holds. */
typedef struct failure {
    const char *fault;
    const char *words[3];
} failure;

static bool begins_with(const char *text, const failure *wanted) {
    for (size_t i = 0; i < 3 && wanted->words[i]; i++) {
        const char *end = strchr(text, '\n');
        const char *found = strstr(text, wanted->words[i]);
        if (!end || !found || found > end) {
            return false;
        }
        text = end + 1;
    }
    return true;
}

static void expect_failures(const char *plugin, const failure *failures, const char *options) {
    for (const failure *wanted = failures; wanted->fault; wanted++) {
        const check_report got = check(plugin, wanted->fault, options);
        const char *line = strstr(got.text, "FAIL");
        while (line && !begins_with(line, wanted)) {
            line = strstr(line + 1, "FAIL");
        }
        cr_expect(got.exit == 1 && line, "%s: exit %d\n%s", wanted->fault, got.exit, got.text);
    }
}

Test(fails, broken_models) {
    static const failure failures[] = {
        {"nan", {"finite costs", "costs nan", "input: from ["}},
        {"negative", {"none negative", "costs -", "input: from ["}},
        {"order", {"cheapest first", "less than the one before", "input: from ["}},
        {"overrun", {"motions()", "wrote past a capacity of 1", "input: from ["}},
        {"surcharge", {"equal states", "the cheapest motion costs 1", "input: from and to ["}},
        {"hill", {"both ends move alike", "when moved by", "input: from ["}},
        {"gap", {"without a gap", "piece 1 of motion", "input: from ["}},
        {"swerve", {"without a gap", "begins with the heading", "input: from ["}},
        {"padded", {"through a door", "no_path", "input: {sensor: "}},
        {"rewind", {"time_at()", "at fraction 0.625", "input: from ["}},
        {"lag", {"state_at()", "at fraction", "input: from ["}},
        {"bound", {"lower_bounds()", "the bound is", "input: states ["}},
        {"free_reverse", {"reverse_cost and cusp_cost", "its reversing", "input: from ["}},
        {"wrong_gear", {"reverse_cost and cusp_cost", "goes the other way", "input: from ["}},
        {"no_standoff", {"boundary()", "the body touches the shape", "input: shape of kind"}},
        {"crash", {"motions()", "it crashed", "input: from ["}},
        {"exit", {"motions()", "ended the program, with status 7", "input: from ["}},
        {0}};
    expect_failures("broken_model", failures, "--cases 20 --timeout 300");
}

/* On a busy machine the time may run out at any rule. */
Test(fails, a_model_that_hangs) {
    const check_report got = check("broken_model", "hang", "--timeout 0.2");
    cr_expect(got.exit == 1 && strstr(got.text, "did not return within 0.2 s"), "%s", got.text);
}

Test(fails, a_model_that_lacks_a_callback) {
    const check_report got = check("broken_model", "missing", QUICKLY);
    cr_expect(got.exit == 4 && strstr(got.text, "pieces"), "exit %d\n%s", got.exit, got.text);
}

Test(fails, broken_searchers) {
    static const failure failures[] = {
        {"greedy", {"inconsistent heuristic", "and the least is", "edges and true costs"}},
        {"blind", {"finds the cheapest path", "cause: it", "edges and true costs"}},
        {"credulous", {"only by trusted edges", "is not trusted", "edges and true costs"}},
        {"hoarding", {"takes in changes", "change_count", "input: search 2"}},
        {"deaf", {"stops when told to", "cause: it", "edges and true costs"}},
        {"orphan", {"finds the cheapest path", "parent() does not lead", "root 0, target"}},
        {"leak", {"finds the cheapest path", "block"}},
        {0}};
    expect_failures("broken_searcher", failures, QUICKLY);
}

Test(fails, broken_sensors) {
    static const failure failures[] = {
        {"thin", {"the first obstacle", "the body touches a shape", "piece from ["}},
        {"hasty", {"the first obstacle", "said clear", "piece from ["}},
        {"late", {"the first obstacle", "gave a later hit", "piece from ["}},
        {"mute", {"the first obstacle", "it gave no cause", "piece from ["}},
        {"key", {"the first obstacle", "top bit", "piece from ["}},
        {"shapeless", {"the first obstacle", "malformed", "piece from ["}},
        {"early", {"is touched there", "from the shape that it hit", "piece from ["}},
        {"swollen", {"within the obstacles", "survey() gave no obstacle", "piece from ["}},
        {"careless", {"is touched there", "sense_any() disagrees", "piece from ["}},
        {"fickle", {"equal keys", "with another shape", "piece from ["}},
        {"blind", {"sense_region()", "survey() gave an obstacle"}},
        {"rebate", {"cost_rate()", "gave -1"}},
        {"total", {"cost_rate()", "along its halves"}},
        {"miscount", {"keeps count", "above data_total"}},
        {0}};
    expect_failures("broken_sensor", failures, "--cases 40 --timeout 300");
}

Test(fails, a_fault_is_not_put_down_to_memory_that_never_ran_out) {
    static const char *const faults[] = {"thin", "mute", "key"};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        const check_report got = check("broken_sensor", faults[i], QUICKLY);
        cr_expect(got.exit == 1 &&
                      strstr(got.text, "ok    it fails cleanly when memory runs out") &&
                      !strstr(got.text, "...\n"),
                  "%s", got.text);
    }
}
