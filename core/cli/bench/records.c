/* Writers of every finished run, as CSV and as OMPL's benchmark log. */
#include "core/cli/bench/records.h"

#include "core/cli/bench/settings.h"
#include "core/cli/io/escape.h"
#include "core/cli/io/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <sys/utsname.h>

enum { MS_DECIMALS = 6, SECOND_DECIMALS = 9 };

static void put_cost(cli_text *text, const bench_run *run) {
    if (run->has_path) {
        cli_put_number(text, run->cost);
    }
}

static void put_validity(cli_text *text, const bench_run *run, const char *yes, const char *no) {
    if (run->has_path) {
        cli_put(text, run->valid ? yes : no);
    }
}

/* The counts that both records end with, each after `gap`. */
static void put_counts(cli_text *text, const spl_stats *stats, const char *gap) {
    const uint64_t counts[] = {stats->nodes, stats->edges, stats->obstacles, stats->sensor_queries,
                               stats->data_read};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        cli_putf(text, "%s%" PRIu64, gap, counts[i]);
    }
    cli_put(text, gap);
    if (stats->area_sensed >= 0) {
        cli_put_count(text, (uint64_t)stats->area_sensed);
    }
}

void bench_put_csv_header(cli_text *text, const bench_suite *suite) {
    cli_putf(text,
             "planner,%s,status,valid,cost,plan_ms,nodes,edges,obstacles,sensor_queries,data_read,"
             "area_sensed\n",
             bench_problem_noun(suite));
}

void bench_put_csv_row(cli_text *text, const bench_results *results, size_t problem,
                       size_t planner) {
    const bench_run *run = bench_run_of(results, problem, planner);
    cli_put_csv(text, results->suite->planners[planner].name);
    cli_putf(text, ",%" PRIu64 ",%s,", bench_problem_number(results->suite, problem),
             spl_status_name(run->status));
    put_validity(text, run, "true", "false");
    cli_put(text, ",");
    put_cost(text, run);
    cli_put(text, ",");
    cli_put_rounded(text, run->stats.plan_ms, MS_DECIMALS);
    put_counts(text, &run->stats, ",");
    cli_put(text, "\n");
}

/* OMPL's outcomes, which Planner Arena knows by their places in this list. */
static const char OMPL_STATUSES[] = "status|Unknown status|Invalid start|Invalid goal|Unrecognized "
                                    "goal type|Timeout|Approximate solution|Exact solution|Crash\n";

enum { UNKNOWN, INVALID_START, INVALID_GOAL, TIMEOUT = 4, EXACT_SOLUTION = 6, CRASH };

static int ompl_status(const bench_run *run) {
    static const int by_outcome[BENCH_OUTCOMES] = {[BENCH_SOLVED] = EXACT_SOLUTION,
                                                   [BENCH_NO_PATH] = UNKNOWN,
                                                   [BENCH_STOPPED] = TIMEOUT,
                                                   [BENCH_FAILED] = CRASH};
    if (run->status == SPL_START_BLOCKED || run->status == SPL_START_OUTSIDE) {
        return INVALID_START;
    }
    if (run->status == SPL_GOAL_BLOCKED || run->status == SPL_GOAL_OUTSIDE) {
        return INVALID_GOAL;
    }
    return by_outcome[run->outcome];
}

/* The parser keeps only the last word of a name. */
static void put_word(cli_text *text, const char *name) {
    for (; *name; name++) {
        cli_put_bytes(text, isalnum((unsigned char)*name) || strchr("-.", *name) ? name : "_", 1);
    }
}

static void put_log_header(cli_text *text, const bench_results *results) {
    const bench_suite *suite = results->suite;
    const spl_world_info *info = spl_world_describe(suite->planners[0].world);
    struct utsname machine;
    struct tm began = {0};
    char date[32] = "";
    gmtime_r(&results->began, &began);
    (void)strftime(date, sizeof date, "%Y-%m-%d %H:%M:%S", &began);

    cli_putf(text, "sparseplan version %s\nExperiment ", spl_version());
    put_word(text, suite->name.bytes);
    cli_put(text, "\n0 experiment properties\nRunning on ");
    put_word(text, uname(&machine) >= 0 && *machine.nodename ? machine.nodename : "unknown");
    cli_putf(text, "\nStarting at %s\n<<<|\nsuite ", date);
    cli_put_plain(text, suite->path);
    cli_putf(text,
             "\n|>>>\n%" PRIu64 " is the random seed\n%g seconds per run\n%g MB per run\n"
             "%zu runs per planner\n%.3f seconds spent to collect the data\n1 enum type\n%s"
             "%zu planners\n",
             suite->first_seed, info->time_limit, (double)info->memory_limit / (1 << 20),
             suite->problem_count, results->seconds, OMPL_STATUSES, suite->planner_count);
}

/* Lines that come after their count. */
typedef struct counted {
    cli_text lines;
    size_t count;
} counted;

static void put_counted(cli_text *text, counted *list, const char *noun) {
    cli_putf(text, "%zu %s\n", list->count, noun);
    cli_put_text(text, &list->lines);
    cli_text_release(&list->lines);
}

static bool add_property(void *context, const char *key, const char *value, spl_error *error) {
    (void)error;
    counted *properties = context;
    put_word(&properties->lines, key);
    cli_putf(&properties->lines, " = %s\n", value);
    properties->count++;
    return true;
}

static void put_log_run(cli_text *text, const bench_run *run, uint64_t number) {
    cli_putf(text, "%" PRIu64 "; ", number);
    cli_put_rounded(text, run->stats.plan_ms / 1000, SECOND_DECIMALS);
    cli_putf(text, "; %d; %d; ", run->outcome == BENCH_SOLVED, ompl_status(run));
    put_validity(text, run, "1", "0");
    cli_put(text, "; ");
    put_cost(text, run);
    put_counts(text, &run->stats, "; ");
    cli_put(text, "; \n");
}

static void put_log_planner(cli_text *text, const bench_results *results, size_t planner) {
    const bench_suite *suite = results->suite;
    cli_put_plain(text, suite->planners[planner].name);
    cli_put(text, "\n");
    counted properties = {.count = 0};
    spl_error error;
    text->failed |=
        !bench_visit_settings(suite, &suite->planners[planner], add_property, &properties, &error);
    put_counted(text, &properties, "common properties");
    cli_put(text, "12 properties for each run\nproblem INTEGER\ntime REAL\nsolved BOOLEAN\n"
                  "status ENUM\ncorrect solution BOOLEAN\nsolution length REAL\n"
                  "graph states INTEGER\ngraph motions INTEGER\nobstacles INTEGER\n"
                  "sensor queries INTEGER\ndata read INTEGER\narea sensed INTEGER\n");
    counted runs = {.count = 0};
    for (size_t problem = 0; problem < suite->problem_count; problem++) {
        const bench_run *run = bench_run_of(results, problem, planner);
        if (run->outcome != BENCH_UNFINISHED) {
            put_log_run(&runs.lines, run, bench_problem_number(suite, problem));
            runs.count++;
        }
    }
    put_counted(text, &runs, "runs");
    cli_put(text, ".\n");
}

void bench_put_ompl_log(cli_text *text, const bench_results *results) {
    put_log_header(text, results);
    for (size_t planner = 0; planner < results->suite->planner_count; planner++) {
        put_log_planner(text, results, planner);
    }
}
