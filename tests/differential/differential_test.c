/* Poses each problem to several planners, judges every path, and compares their answers.
 *
 *     SPARSEPLAN_PROBLEMS=100000 SPARSEPLAN_SEED=1 \
 *         tests/differential/differential --filter 'differential/every*'
 *
 * A problem depends only on its seed. The configs of one that fails are left in the current
 * directory, as differential-SEED-N.yaml. With SPARSEPLAN_STRICT set, shortfalls fail too.
 */
#include "tests/differential/judge.h"
#include "tests/support/files.h"

#include <sparseplan/sparseplan.h>

#include <criterion/criterion.h>

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { USUAL_PROBLEMS = 500, ATTEMPTS = 2, COMPLAINT_LIMIT = 200 };

typedef struct planner_attempt {
    setting setting;
    spl_status status;
    double cost; /* of a valid path; otherwise infinite */
} planner_attempt;

typedef struct trial {
    problem problem;
    planner_attempt attempts[ATTEMPTS];
} trial;

typedef struct problem_tally {
    const char *scratch;
    unsigned long statuses[SPL_SYSTEM_ERROR + 1];
    unsigned long paths[MODEL_COUNT][GRAPH_COUNT];
    unsigned long sensed[SENSOR_COUNT];
    unsigned long invalid;
    unsigned long complaints;
    /* Sampled boundaries promise neither the best path nor, in the tightest places, any. */
    unsigned long missed;
    unsigned long detours;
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
    const unsigned long long seed = t->problem.seed;
    for (size_t i = 0; i < ATTEMPTS; i++) {
        char stem[64];
        snprintf(stem, sizeof stem, "differential-%llu-%zu", seed, i);
        config_write(&t->problem, &t->attempts[i].setting, stem);
    }
    const setting *s = &t->attempts[index].setting;
    cr_log_error("differential-%llu-%zu.yaml (%s, %s, %s): %s", seed, index,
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
    a->cost = judge_cost(&t->problem, &a->setting, result);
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
    for (size_t i = 0; i < ATTEMPTS; i++) {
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

/* Any valid path bounds the best from above. Only the lattice is not held to that. */
static void compare(problem_tally *sum, const trial *t, size_t index,
                    const planner_attempt *other) {
    const problem *p = &t->problem;
    const planner_attempt *a = &t->attempts[index];
    const bool is_exact = p->model == HOLONOMIC2D;
    if (isinf(other->cost) || a->setting.graph == LATTICE ||
        (a->setting.graph == SUBPROBLEMS && !is_exact)) {
        return;
    }
    const bool is_fault = is_exact || getenv("SPARSEPLAN_STRICT");
    const double share = !is_exact ? 0.05 : has_curves(p) ? 5e-4 : 1e-5;
    const double slack = 4 * (judge_slack(&a->setting) + judge_slack(&other->setting));
    if (a->status == SPL_NO_PATH) {
        sum->missed++;
        if (is_fault) {
            complain(sum, t, index, "no_path, but a valid one costs %.9g", other->cost);
        }
    } else if (a->status == SPL_OK && isfinite(a->cost) && (is_exact || a->setting.refine) &&
               a->cost > a->setting.weight * other->cost * (1 + share) + slack) {
        sum->detours++;
        if (is_fault) {
            complain(sum, t, index, "it costs %.9g, but a valid path %.9g", a->cost, other->cost);
        }
    }
}

static void try_seed(problem_tally *sum, uint64_t seed) {
    test_random random = {seed};
    trial t = {.problem = problem_draw(&random)};
    for (size_t i = 0; i < ATTEMPTS; i++) {
        const graph_choice graph =
            i ? (graph_choice)test_integer(&random, SPARSE, LATTICE) : SPARSE;
        t.attempts[i] =
            (planner_attempt){setting_draw(&random, &t.problem, graph), SPL_BAD_INPUT, INFINITY};
    }
    for (size_t i = 0; i < ATTEMPTS; i++) {
        run(sum, &t, i);
    }
    const bool is_plain = judge_statuses(sum, &t);
    for (size_t i = 0; is_plain && i < ATTEMPTS; i++) {
        compare(sum, &t, i, &t.attempts[(i + 1) % ATTEMPTS]);
    }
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
        printf("%-18s valid paths: %lu sparse, %lu subproblems, %lu lattice\n", model_names[model],
               paths[SPARSE], paths[SUBPROBLEMS], paths[LATTICE]);
    }
    printf("shortfalls: %lu paths missed, %lu detours\n", sum->missed, sum->detours);
}

/* Otherwise every world would load its plugins anew, which takes longer than most queries. */
static void keep_loaded(const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        dlopen(test_format("%s/%s.so", TEST_PLUGIN_DIR, names[i]), RTLD_NOW | RTLD_NODELETE);
    }
}

Test(differential, every_path_is_valid_and_planners_agree) {
    const unsigned long problems = from_environment("SPARSEPLAN_PROBLEMS", USUAL_PROBLEMS);
    const unsigned long first = from_environment("SPARSEPLAN_SEED", 1);
    problem_tally sum = {.scratch = test_path("problem")};
    keep_loaded(model_names, MODEL_COUNT);
    keep_loaded(searcher_names, SEARCHER_COUNT);
    keep_loaded(sensor_names, SENSOR_COUNT);
    printf("After a crash, the config at fault is %s.yaml\n", sum.scratch);
    fflush(stdout);
    for (unsigned long i = 0; i < problems; i++) {
        try_seed(&sum, first + i);
    }
    print_tally(&sum, problems);
    cr_expect_eq(sum.complaints, 0, "%lu faults", sum.complaints);
    if (problems < USUAL_PROBLEMS) {
        return;
    }
    cr_expect_leq(sum.missed, problems / 200);
    cr_expect_leq(sum.detours, problems / 100);
    for (size_t i = 0; i < MODEL_COUNT * GRAPH_COUNT; i++) {
        cr_expect_gt(sum.paths[i / GRAPH_COUNT][i % GRAPH_COUNT], 0, "no path for %s on %s",
                     model_names[i / GRAPH_COUNT], graph_names[i % GRAPH_COUNT]);
    }
    cr_expect(sum.sensed[LINE_INTERSECTION] > 0 && sum.sensed[GRID] > 0 && sum.sensed[DEPTH] > 0);
}

/* Each of these is a rare kind of problem, which a short run would not meet. */
Test(rarities, are_answered_rightly) {
    static const uint64_t seeds[] = {
        730,   2474,  10407, 28174, /* an end that is clear by little more than the margin */
        60143,               /* an obstacle that is first met by the start of a later query */
        2009,                /* a path that rounding far from the origin could move onto a corner */
        20299, 20540, 21923, /* cubics in tiny and huge worlds */
        29750,               /* a car that ends at a corner, along a wall */
    };
    problem_tally sum = {.scratch = test_path("problem")};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
        try_seed(&sum, seeds[i]);
    }
    cr_expect_eq(sum.complaints + sum.missed, 0);
}
