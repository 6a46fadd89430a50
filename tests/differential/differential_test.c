/* Poses each problem to several planners, judges every path, and compares their answers.
 *
 *     SPARSEPLAN_PROBLEMS=100000 SPARSEPLAN_SEED=1 \
 *         tests/differential/differential --filter 'differential/every*'
 *
 * A problem depends only on its seed. One that fails is left in the current directory, as
 * differential-NAME.case and the configs differential-NAME-N.yaml. With SPARSEPLAN_STRICT set,
 * shortfalls fail too.
 */
#include "tests/differential/judge.h"
#include "tests/differential/trial.h"
#include "tests/support/files.h"

#include <sparseplan/sparseplan.h>

#include <criterion/criterion.h>

#include <dlfcn.h>
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_PROBLEMS = 500,
    PROBLEMS_TO_A_CLUTTERED = 8,
    PROBLEMS_TO_A_PRICED = 4,
    COMPLAINT_LIMIT = 200
};

/* Ratios to the best cost that is known. The first is a detour, and no path may pass the second. */
#define DETOUR 1.05
#define WORST_DETOUR 1.5

typedef struct problem_tally {
    const char *scratch;
    char name[64]; /* of the problem in hand */
    unsigned long runs[GRAPH_COUNT];
    unsigned long undecided[GRAPH_COUNT]; /* a limit ended them with no path */
    unsigned long statuses[SPL_SYSTEM_ERROR + 1];
    unsigned long paths[MODEL_COUNT][GRAPH_COUNT];
    unsigned long sensed[SENSOR_COUNT];
    unsigned long invalid;
    unsigned long complaints;
    /* Sampled boundaries promise neither the best path nor, in the tightest places, any. */
    unsigned long missed;
    unsigned long detours;
    double worst_ratio; /* of a cost to the best that is known, beyond the weight */
} problem_tally;

static void complain(problem_tally *sum, const trial *t, size_t index, const char *format, ...)
    SPL_PRINTF(4, 5);

static void complain(problem_tally *sum, const trial *t, size_t index, const char *format, ...) {
    char text[1200];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (++sum->complaints > COMPLAINT_LIMIT) {
        return;
    }
    char path[128];
    for (size_t i = 0; i < t->count; i++) {
        snprintf(path, sizeof path, "differential-%s-%zu", sum->name, i);
        config_write(&t->problem, &t->attempts[i].setting, path);
    }
    snprintf(path, sizeof path, "differential-%s.case", sum->name);
    trial_write(t, path);
    const setting *s = &t->attempts[index].setting;
    cr_log_error("differential-%s-%zu.yaml (%s, %s, %s): %s", sum->name, index,
                 model_names[t->problem.model], graph_names[s->graph], sensor_names[s->sensor],
                 text);
}

static void warm_up(spl_planner *planner, const problem *p, const setting *s) {
    double start[STATE_LIMIT] = {p->side / 2.0, p->side / 2.0, p->side / 2.0};
    setting_place(s, p, start, p->state_size, start);
    spl_planner_set_start(planner, start, p->state_size, NULL);
    spl_planner_plan(planner);
    setting_place(s, p, p->start, p->state_size, start);
    spl_planner_set_start(planner, start, p->state_size, NULL);
}

static void take_path(problem_tally *sum, trial *t, size_t index, spl_planner *planner,
                      const spl_result *result) {
    planner_attempt *a = &t->attempts[index];
    const path_verdict verdict = judge_path(&t->problem, &a->setting, result);
    if (verdict.fault) {
        sum->invalid++;
        complain(sum, t, index, "invalid at step %zu of %zu: %s", verdict.step,
                 result->state_count - 1, verdict.fault);
        return;
    }
    a->cost = judge_cost(&t->problem, &a->setting, result->cost);
    a->lower_bound = judge_cost(&t->problem, &a->setting, result->lower_bound);
    sum->paths[t->problem.model][a->setting.graph]++;
    sum->sensed[a->setting.sensor]++;
    spl_path_report report;
    if (spl_planner_check(planner, result->states, result->state_count, &report, NULL) == SPL_OK &&
        report.fault != SPL_FAULT_NONE) {
        complain(sum, t, index, "check finds fault %d at step %zu of a valid path", report.fault,
                 report.step);
    }
}

static void run(problem_tally *sum, trial *t, size_t index) {
    planner_attempt *a = &t->attempts[index];
    *a = (planner_attempt){a->setting, SPL_BAD_INPUT, INFINITY, 0};
    spl_error error;
    spl_world *world = config_load(&t->problem, &a->setting, sum->scratch, &error);
    spl_planner *planner = NULL;
    if (!world || spl_planner_create(world, &planner, &error) != SPL_OK) {
        complain(sum, t, index, "%s", error.message);
    } else {
        if (a->setting.is_warm) {
            warm_up(planner, &t->problem, &a->setting);
        }
        const spl_result *result = spl_planner_plan(planner);
        a->status = result->status;
        if (result->status == SPL_OK || result->state_count > 0) {
            take_path(sum, t, index, planner, result);
        } else if (result->status > SPL_MEMORY_LIMIT) {
            complain(sum, t, index, "%s", result->message);
        }
    }
    sum->statuses[a->status]++;
    sum->runs[a->setting.graph]++;
    sum->undecided[a->setting.graph] +=
        (a->status == SPL_TIME_LIMIT || a->status == SPL_MEMORY_LIMIT) && isinf(a->cost);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

static bool status_suits(spl_status status, end_verdict start, end_verdict goal) {
    switch (status) {
    case SPL_START_OUTSIDE:
        return start == END_OUTSIDE;
    case SPL_GOAL_OUTSIDE:
        return goal == END_OUTSIDE;
    case SPL_START_BLOCKED:
        return start == END_BLOCKED || start == END_DOUBTFUL;
    case SPL_GOAL_BLOCKED:
        return goal == END_BLOCKED || goal == END_DOUBTFUL;
    case SPL_OK:
    case SPL_NO_PATH:
        return (start == END_FREE || start == END_DOUBTFUL) &&
               (goal == END_FREE || goal == END_DOUBTFUL);
    default:
        return true;
    }
}

/* Gives whether both ends are surely free. */
static bool judge_statuses(problem_tally *sum, const trial *t) {
    const problem *p = &t->problem;
    const end_verdict start = judge_end(p, p->start);
    end_verdict goal = judge_end(p, p->goal);
    if (p->outline_count > 0 && p->goal_size < p->state_size && goal != END_OUTSIDE) {
        goal = END_DOUBTFUL;
    }
    for (size_t i = 0; i < t->count; i++) {
        if (!status_suits(t->attempts[i].status, start, goal)) {
            complain(sum, t, i, "%s is untrue", spl_status_name(t->attempts[i].status));
        }
    }
    return start == END_FREE && goal == END_FREE;
}

static bool has_curves(const problem *p) {
    bool found = p->radius > 0;
    for (size_t i = 0; i < p->obstacle_count; i++) {
        found |= p->obstacles[i].kind == CIRCLE;
    }
    return found;
}

static double slack_between(const planner_attempt *a, const planner_attempt *b) {
    return 4 * (judge_slack(&a->setting) + judge_slack(&b->setting));
}

/* A lower bound holds of every path, whatever graph found either. */
static void compare_bound(problem_tally *sum, const trial *t, size_t index,
                          const planner_attempt *best) {
    const planner_attempt *a = &t->attempts[index];
    if (!(a->lower_bound >= 0 && a->lower_bound <= a->cost &&
          a->lower_bound <= best->cost + slack_between(a, best))) {
        complain(sum, t, index, "its lower bound is %.9g, but a valid path costs %.9g",
                 a->lower_bound, best->cost);
    }
}

/* Any valid path bounds the best from above. Only the lattice is not held to that. */
static void compare(problem_tally *sum, const trial *t, size_t index, const planner_attempt *best) {
    const problem *p = &t->problem;
    const planner_attempt *a = &t->attempts[index];
    const bool is_exact =
        p->model == HOLONOMIC2D && p->clearance + p->grade == 0 && a->setting.graph != PRIMITIVES;
    if (isinf(best->cost) || a->setting.graph == LATTICE ||
        (a->setting.graph == SUBPROBLEMS && !is_exact)) {
        return;
    }
    const bool is_fault = is_exact || getenv("SPARSEPLAN_STRICT");
    if (a->status == SPL_NO_PATH) {
        sum->missed++;
        if (is_fault) {
            complain(sum, t, index, "no_path, but a valid one costs %.9g", best->cost);
        }
    } else if (a->status == SPL_OK && isfinite(a->cost) && (is_exact || a->setting.refine)) {
        const double allowed = !is_exact ? DETOUR : has_curves(p) ? 1 + 5e-4 : 1 + 1e-5;
        const double ratio = (a->cost - slack_between(a, best)) / (a->setting.weight * best->cost);
        sum->detours += ratio > allowed;
        /* An end that touches an obstacle is moved, and a step aside costs a car its square root.
         */
        const bool is_sizeable =
            a->cost - best->cost > 4 * sqrt(slack_between(a, best) * p->parameter);
        sum->worst_ratio = fmax(sum->worst_ratio, is_sizeable ? ratio : 1);
        if (is_fault ? ratio > allowed : is_sizeable && ratio > WORST_DETOUR) {
            complain(sum, t, index, "it costs %.9g, but a valid path %.9g", a->cost, best->cost);
        }
    }
}

static void try_trial(problem_tally *sum, trial *t) {
    const planner_attempt *best = t->attempts;
    for (size_t i = 0; i < t->count; i++) {
        run(sum, t, i);
        best = t->attempts[i].cost < best->cost ? &t->attempts[i] : best;
    }
    const bool is_plain = judge_statuses(sum, t);
    for (size_t i = 0; is_plain && i < t->count; i++) {
        compare_bound(sum, t, i, best);
        compare(sum, t, i, best);
    }
}

static setting *add_attempt(trial *t, test_random *random, graph_choice graph) {
    setting *s = &t->attempts[t->count++].setting;
    *s = setting_draw(random, &t->problem, graph);
    return s;
}

static trial draw_awkward(uint64_t seed) {
    test_random random = {seed};
    trial t = {.problem = problem_draw(&random)};
    add_attempt(&t, &random, SPARSE);
    add_attempt(&t, &random, (graph_choice)test_integer(&random, SPARSE, LATTICE));
    if (test_integer(&random, 0, 1)) {
        add_attempt(&t, &random, PRIMITIVES);
    }
    for (size_t i = 0; i < t.count; i++) {
        setting *s = &t.attempts[i].setting;
        s->megabytes = s->graph == SPARSE || s->graph == PRIMITIVES ? 4 : 1;
    }
    return t;
}

static trial draw_cluttered(uint64_t seed) {
    test_random random = {seed};
    trial t = {.problem = problem_draw_cluttered(&random)};
    add_attempt(&t, &random, SPARSE)->megabytes = 32;
    add_attempt(&t, &random, test_integer(&random, 0, 1) ? PRIMITIVES : SPARSE)->megabytes = 32;
    return t;
}

static trial draw_priced(uint64_t seed) {
    trial t = seed % 4 == 0 ? draw_cluttered(seed) : draw_awkward(seed);
    test_random random = {~seed};
    problem_add_costs(&random, &t.problem);
    for (size_t i = 0; i < t.count; i++) {
        setting *s = &t.attempts[i].setting;
        s->is_layered = s->yaw == 0 && test_integer(&random, 0, 2) == 0;
        s->megabytes *= s->graph == SPARSE || s->graph == PRIMITIVES ? 8 : 1;
    }
    return t;
}

static unsigned long from_environment(const char *name, unsigned long fallback) {
    const char *text = getenv(name);
    char *end = NULL;
    const unsigned long number = text ? strtoul(text, &end, 10) : fallback;
    cr_assert(!text || (end > text && *end == '\0'), "%s is not a whole number", name);
    return number;
}

static void print_tally(const problem_tally *sum, unsigned long problems) {
    printf("%lu problems:", problems);
    for (spl_status status = SPL_OK; status <= SPL_MEMORY_LIMIT; status++) {
        printf(" %lu %s,", sum->statuses[status], spl_status_name(status));
    }
    printf(" %lu invalid paths\n", sum->invalid);
    for (size_t model = 0; model < MODEL_COUNT; model++) {
        const unsigned long *paths = sum->paths[model];
        printf("%-18s valid paths: %lu sparse, %lu subproblems, %lu lattice, %lu primitives\n",
               model_names[model], paths[SPARSE], paths[SUBPROBLEMS], paths[LATTICE],
               paths[PRIMITIVES]);
    }
    for (size_t graph = 0; graph < GRAPH_COUNT; graph++) {
        printf("%-18s undecided: %lu of %lu\n", graph_names[graph], sum->undecided[graph],
               sum->runs[graph]);
    }
    printf("shortfalls: %lu paths missed, %lu detours, the worst by a factor of %.3f\n",
           sum->missed, sum->detours, sum->worst_ratio);
}

/* Otherwise every world would load its plugins anew, which takes longer than most queries. */
static void keep_loaded(const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        dlopen(test_format("%s/%s.so", TEST_PLUGIN_DIR, names[i]), RTLD_NOW | RTLD_NODELETE);
    }
}

static problem_tally try_seeds(trial (*draw)(uint64_t), const char *prefix,
                               unsigned long problems) {
    const unsigned long first = from_environment("SPARSEPLAN_SEED", 1);
    problem_tally sum = {.scratch = test_path("problem")};
    keep_loaded(model_names, MODEL_COUNT);
    keep_loaded(searcher_names, SEARCHER_COUNT);
    keep_loaded(sensor_names, SENSOR_COUNT);
    printf("After a crash, the config at fault is %s.yaml\n", sum.scratch);
    fflush(stdout);
    for (unsigned long i = 0; i < problems; i++) {
        snprintf(sum.name, sizeof sum.name, "%s%lu", prefix, first + i);
        trial t = draw(first + i);
        try_trial(&sum, &t);
    }
    print_tally(&sum, problems);
    cr_expect_eq(sum.complaints, 0, "%lu faults", sum.complaints);
    return sum;
}

/* A run that a limit ends is compared with nothing, so a slow planner could pass by that alone. */
static void expect_decided(const problem_tally *sum, graph_choice graph, unsigned long percent) {
    cr_expect_leq(100 * sum->undecided[graph], percent * sum->runs[graph], "%s: %lu of %lu",
                  graph_names[graph], sum->undecided[graph], sum->runs[graph]);
}

Test(differential, every_path_is_valid_and_planners_agree) {
    const unsigned long problems = from_environment("SPARSEPLAN_PROBLEMS", USUAL_PROBLEMS);
    const problem_tally sum = try_seeds(draw_awkward, "", problems);
    if (problems < USUAL_PROBLEMS) {
        return;
    }
    cr_expect_leq(sum.missed, problems / 200);
    cr_expect_leq(sum.detours, problems / 100);
    expect_decided(&sum, SPARSE, 5);
    expect_decided(&sum, PRIMITIVES, 5);
    expect_decided(&sum, SUBPROBLEMS, 20);
    expect_decided(&sum, LATTICE, 30);
    for (size_t model = 0; model < MODEL_COUNT; model++) {
        for (size_t graph = 0; graph < GRAPH_COUNT; graph++) {
            cr_expect(sum.paths[model][graph] > 0, "no path for %s on %s", model_names[model],
                      graph_names[graph]);
        }
    }
    cr_expect(sum.sensed[LINE_INTERSECTION] > 0 && sum.sensed[GRID] > 0 && sum.sensed[DEPTH] > 0);
}

/* The shortfalls that are allowed on problems that are harder than the awkward ones. */
static void expect_few_shortfalls(const problem_tally *sum, unsigned long problems,
                                  unsigned long undecided_percent) {
    cr_expect_leq(sum->missed, problems / 50);
    cr_expect_leq(sum->detours, problems / 20);
    expect_decided(sum, SPARSE, undecided_percent);
    expect_decided(sum, PRIMITIVES, undecided_percent);
}

Test(differential, planners_agree_in_clutter) {
    const unsigned long wanted = from_environment("SPARSEPLAN_PROBLEMS", USUAL_PROBLEMS);
    const unsigned long problems = wanted / PROBLEMS_TO_A_CLUTTERED;
    const problem_tally sum = try_seeds(draw_cluttered, "cluttered-", problems);
    if (wanted >= USUAL_PROBLEMS) {
        expect_few_shortfalls(&sum, problems, 2);
        cr_expect_gt(sum.sensed[LINE_INTERSECTION] + sum.sensed[GRID], problems,
                     "most have a path");
    }
}

Test(differential, planners_agree_on_costs) {
    const unsigned long wanted = from_environment("SPARSEPLAN_PROBLEMS", USUAL_PROBLEMS);
    const unsigned long problems = wanted / PROBLEMS_TO_A_PRICED;
    const problem_tally sum = try_seeds(draw_priced, "priced-", problems);
    if (wanted >= USUAL_PROBLEMS) {
        expect_few_shortfalls(&sum, problems, 5);
    }
}

/* Each of these is a rare kind of problem, which a short run would not meet. */
Test(rarities, are_answered_rightly) {
    glob_t files;
    cr_assert_eq(glob(test_source("tests/differential/cases/*.case"), 0, NULL, &files), 0);
    problem_tally sum = {.scratch = test_path("problem")};
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const char *name = strrchr(files.gl_pathv[i], '/') + 1;
        snprintf(sum.name, sizeof sum.name, "%.*s", (int)strcspn(name, "."), name);
        trial t = trial_read(files.gl_pathv[i]);
        sum.missed = 0;
        try_trial(&sum, &t);
        cr_expect_eq(sum.missed, 0, "%s", name);
    }
    globfree(&files);
    cr_expect_eq(sum.complaints, 0);
}

static const char *config_text(const trial *t, size_t index) {
    cr_assert(config_write(&t->problem, &t->attempts[index].setting, test_path("kept")));
    return test_read(test_path("kept.yaml"), NULL);
}

Test(rarities, are_kept_exactly_by_their_files) {
    for (uint64_t seed = 0; seed < 50; seed++) {
        const trial drawn = seed % 5 ? draw_awkward(seed) : draw_cluttered(seed);
        trial_write(&drawn, test_path("kept.case"));
        trial kept = trial_read(test_path("kept.case"));
        kept.problem.seed = seed;
        cr_assert_eq(kept.count, drawn.count);
        for (size_t i = 0; i < kept.count; i++) {
            cr_assert_str_eq(config_text(&kept, i), config_text(&drawn, i));
        }
    }
}
