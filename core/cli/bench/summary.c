/* The table that sums up each planner's runs. */
#include "core/cli/bench/summary.h"

#include "core/cli/io/escape.h"
#include "core/cli/io/number.h"

#include <math.h>
#include <stdlib.h>

/* A figure that there is nothing to work out from is NaN. */
enum {
    SOLVED,
    NO_PATH,
    STOPPED,
    FAILED,
    COST,
    MEAN_MS,
    NODES,
    EDGES,
    AREA,
    MEDIAN_MS,
    UNSOLVED_MS,
    COST_RATIO,
    TIME_RATIO,
    AREA_RATIO,
    FIGURES
};

/* A column shows this many decimals, or else three significant digits. */
enum { SIGNIFICANT = -1 };

static const struct column {
    const char *key;
    const char *title;
    int decimals;
} COLUMNS[FIGURES] = {
    [SOLVED] = {"solved", "solved", 0},
    [NO_PATH] = {"no_path", "no path", 0},
    [STOPPED] = {"stopped", "stopped", 0},
    [FAILED] = {"failed", "failed", 0},
    [COST] = {"cost", "   cost", 3},
    [MEAN_MS] = {"mean_ms", "mean ms", SIGNIFICANT},
    [NODES] = {"nodes", " nodes", 0},
    [EDGES] = {"edges", "  edges", 0},
    [AREA] = {"area_sensed", " area", 0},
    [MEDIAN_MS] = {"median_ms", "median ms", SIGNIFICANT},
    [UNSOLVED_MS] = {"unsolved_ms", "unsolved ms", SIGNIFICANT},
    [COST_RATIO] = {"cost_ratio", "cost x", 4},
    [TIME_RATIO] = {"time_ratio", "time x", SIGNIFICANT},
    [AREA_RATIO] = {"area_ratio", "area x", 2},
};

static int compare_numbers(const void *a, const void *b) {
    const double first = *(const double *)a;
    const double second = *(const double *)b;
    return (first > second) - (first < second);
}

double bench_median(double *numbers, size_t count) {
    qsort(numbers, count, sizeof *numbers, compare_numbers);
    return (numbers[(count - 1) / 2] + numbers[count / 2]) / 2;
}

static void add_run(double *sums, const bench_run *run) {
    sums[COST] += run->cost;
    sums[MEAN_MS] += run->stats.plan_ms;
    sums[NODES] += (double)run->stats.nodes;
    sums[EDGES] += (double)run->stats.edges;
    sums[AREA] += run->stats.area_sensed < 0 ? NAN : (double)run->stats.area_sensed;
}

static double quotient(double a, double b) { return b > 0 ? a / b : NAN; }

/* Planners solve different problems, so they are compared only on those that both solved. */
static void compare_with_first(const bench_results *results, size_t planner, double *figures) {
    double ours[FIGURES] = {0};
    double first[FIGURES] = {0};
    for (size_t problem = 0; problem < results->suite->problem_count; problem++) {
        const bench_run *run = bench_run_of(results, problem, planner);
        const bench_run *reference = bench_run_of(results, problem, 0);
        if (run->outcome == BENCH_SOLVED && reference->outcome == BENCH_SOLVED) {
            add_run(ours, run);
            add_run(first, reference);
        }
    }
    figures[COST_RATIO] = quotient(ours[COST], first[COST]);
    figures[TIME_RATIO] = quotient(ours[MEAN_MS], first[MEAN_MS]);
    figures[AREA_RATIO] = quotient(ours[AREA], first[AREA]);
}

/* `figures` arrives zeroed, and `times` has room for every problem. */
static void compute_figures(const bench_results *results, size_t planner, double *times,
                            double *figures) {
    size_t counts[BENCH_OUTCOMES] = {0};
    for (size_t problem = 0; problem < results->suite->problem_count; problem++) {
        const bench_run *run = bench_run_of(results, problem, planner);
        if (run->outcome == BENCH_SOLVED) {
            add_run(figures, run);
            times[counts[BENCH_SOLVED]] = run->stats.plan_ms;
        } else if (run->outcome == BENCH_NO_PATH || run->outcome == BENCH_STOPPED) {
            figures[UNSOLVED_MS] += run->stats.plan_ms;
        }
        counts[run->outcome]++;
    }
    figures[SOLVED] = (double)counts[BENCH_SOLVED];
    figures[NO_PATH] = (double)counts[BENCH_NO_PATH];
    figures[STOPPED] = (double)counts[BENCH_STOPPED];
    figures[FAILED] = (double)counts[BENCH_FAILED];
    for (size_t figure = COST; figure <= AREA; figure++) {
        figures[figure] = quotient(figures[figure], figures[SOLVED]);
    }
    figures[MEDIAN_MS] = counts[BENCH_SOLVED] ? bench_median(times, counts[BENCH_SOLVED]) : NAN;
    figures[UNSOLVED_MS] = quotient(figures[UNSOLVED_MS], figures[NO_PATH] + figures[STOPPED]);
    compare_with_first(results, planner, figures);
}

/* In characters of UTF-8, which is near enough to columns. */
static int width_of(const char *name) {
    int width = 0;
    for (; *name; name++) {
        width += (*name & 0xc0) != 0x80;
    }
    return width;
}

static int name_width(const bench_suite *suite) {
    int widest = width_of("planner");
    for (size_t i = 0; i < suite->planner_count; i++) {
        const int width = width_of(suite->planners[i].name);
        widest = width > widest ? width : widest;
    }
    return widest;
}

static void put_dashes(cli_text *text, int count) {
    for (int i = 0; i < count; i++) {
        cli_put(text, "-");
    }
}

static void put_text_header(cli_text *text, const bench_suite *suite) {
    cli_putf(text, "| %-*s |", name_width(suite), "planner");
    for (size_t i = 0; i < FIGURES; i++) {
        cli_putf(text, " %s |", COLUMNS[i].title);
    }
    cli_put(text, "\n|");
    put_dashes(text, name_width(suite) + 2);
    for (size_t i = 0; i < FIGURES; i++) {
        cli_put(text, i > 0 ? ":|" : "|");
        put_dashes(text, width_of(COLUMNS[i].title) + 1);
    }
    cli_put(text, ":|\n");
}

static void put_text_row(cli_text *text, int width, const char *name, const double *figures) {
    cli_put(text, "| ");
    cli_put_plain(text, name);
    cli_putf(text, "%*s |", width - width_of(name), "");
    for (size_t i = 0; i < FIGURES; i++) {
        const int column = width_of(COLUMNS[i].title);
        if (isnan(figures[i])) {
            cli_putf(text, " %*s |", column, "-");
            continue;
        }
        const int enough = 2 - (int)floor(log10(fmin(fmax(figures[i], 1e-4), 100)));
        const int decimals = COLUMNS[i].decimals == SIGNIFICANT ? enough : COLUMNS[i].decimals;
        cli_putf(text, " %*.*f |", column, decimals, figures[i]);
    }
    cli_put(text, "\n");
}

static void put_data_row(cli_text *text, bool json, const char *name, const double *figures) {
    cli_put(text, json ? "{\"planner\": " : "");
    (json ? cli_put_json : cli_put_csv)(text, name);
    for (size_t i = 0; i < FIGURES; i++) {
        cli_putf(text, json ? ", \"%s\": " : ",%.0s", COLUMNS[i].key);
        if (isnan(figures[i])) {
            cli_put(text, json ? "null" : "");
        } else {
            cli_put_number(text, figures[i]);
        }
    }
    cli_put(text, json ? "}\n" : "\n");
}

static void put_csv_header(cli_text *text) {
    cli_put(text, "planner");
    for (size_t i = 0; i < FIGURES; i++) {
        cli_putf(text, ",%s", COLUMNS[i].key);
    }
    cli_put(text, "\n");
}

void bench_put_summary(cli_text *text, cli_format format, const bench_results *results) {
    const bench_suite *suite = results->suite;
    double *times = calloc(suite->problem_count, sizeof *times);
    text->failed |= !times;
    if (format == CLI_FORMAT_TEXT) {
        put_text_header(text, suite);
    } else if (format == CLI_FORMAT_CSV) {
        put_csv_header(text);
    }
    for (size_t planner = 0; times && planner < suite->planner_count; planner++) {
        double figures[FIGURES] = {0};
        compute_figures(results, planner, times, figures);
        if (format == CLI_FORMAT_TEXT) {
            put_text_row(text, name_width(suite), suite->planners[planner].name, figures);
        } else {
            put_data_row(text, format == CLI_FORMAT_JSON, suite->planners[planner].name, figures);
        }
    }
    if (format == CLI_FORMAT_TEXT) {
        cli_put(text,
                "\nFigures are over what each planner solved, and \"unsolved ms\" is the mean "
                "over the rest.\nEach \"x\" is a mean over the first planner's, on what both "
                "solved.\n");
    }
    free(times);
}
