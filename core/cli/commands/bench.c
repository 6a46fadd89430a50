/* sparseplan bench: runs a suite's planners on all its problems, and compares them. */
#include "core/cli/bench/plot.h"
#include "core/cli/bench/records.h"
#include "core/cli/bench/summary.h"
#include "core/cli/commands/commands.h"
#include "core/cli/io/output.h"
#include "core/cli/pool.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Seconds between drawings of the bar, however quick the runs are. */
static const double UPDATE_INTERVAL = 0.05;

enum { BAR_WIDTH = 30 };

typedef struct bench {
    bench_suite suite;
    bench_results results;
    size_t run_count;
    size_t finished;
    cli_text folder; /* ends in a NUL */
    struct timespec began;
    double updated; /* seconds since then */
    bool shows_bar;
    cli_exit code;
} bench;

static double elapsed(const bench *self) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - self->began.tv_sec) +
           1e-9 * (double)(now.tv_nsec - self->began.tv_nsec);
}

typedef bool file_writer(const char *path, const cli_text *text, spl_error *error);

/* Writes the text to a file in the folder, and releases it. */
static bool write_out(const bench *self, file_writer *writer, const char *name, cli_text *text,
                      spl_error *error) {
    cli_text path = {0};
    cli_putf(&path, "%s/%s%c", self->folder.bytes, name, '\0');
    const bool written = path.failed ? cli_fail_memory(error) : writer(path.bytes, text, error);
    cli_text_release(&path);
    cli_text_release(text);
    return written;
}

static void draw_bar(const bench *self) {
    char bar[BAR_WIDTH + 1] = "";
    memset(bar, '#', BAR_WIDTH * self->finished / self->run_count);
    const double left = self->updated * (double)(self->run_count - self->finished) /
                        (double)(self->finished > 0 ? self->finished : 1);
    (void)fprintf(stderr, "\033[K[%-*s] %zu/%zu runs, %.0f s to go\r", BAR_WIDTH, bar,
                  self->finished, self->run_count, left);
}

static void perform(void *context, size_t worker, size_t item, cli_text *output) {
    (void)worker, (void)output;
    bench *self = context;
    const bench_suite *suite = &self->suite;
    self->results.runs[item] = bench_perform(suite, &suite->planners[item % suite->planner_count],
                                             item / suite->planner_count);
}

/* Each row is written as it comes, so that even a program that is killed leaves it. */
static bool deliver(void *context, size_t item, const cli_text *output, spl_error *error) {
    (void)output;
    bench *self = context;
    const bench_run *run = &self->results.runs[item];
    if (run->outcome == BENCH_UNFINISHED) {
        return true;
    }
    if (run->outcome == BENCH_FAILED) {
        const cli_exit code =
            cli_is_answer(run->status) ? CLI_EXIT_NEGATIVE : cli_exit_for(run->status);
        self->code = code > self->code ? code : self->code;
    }
    self->finished++;
    if (self->shows_bar && elapsed(self) >= self->updated + UPDATE_INTERVAL) {
        self->updated = elapsed(self);
        draw_bar(self);
    }
    cli_text row = {0};
    bench_put_csv_row(&row, &self->results, item / self->suite.planner_count,
                      item % self->suite.planner_count);
    return write_out(self, cli_append, "runs.csv", &row, error);
}

static bool make_folder(bench *self, const char *given, spl_error *error) {
    cli_putf(&self->folder, "%s%s%c", given ? given : self->suite.name.bytes,
             given ? "" : "-results", '\0');
    if (self->folder.failed) {
        return cli_fail_memory(error);
    }
    /* Any folder on the way may be there already; one that cannot be made shows up at the end. */
    char *path = self->folder.bytes;
    for (char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, 0777);
        *slash = '/';
    }
    return mkdir(path, 0777) == 0 || errno == EEXIST ||
           cli_fail(error, errno == ENOTDIR || errno == ENOENT ? SPL_BAD_INPUT : SPL_SYSTEM_ERROR,
                    "%s: cannot make the folder: %s", path, strerror(errno));
}

static bool run_suite(bench *self, size_t jobs, spl_error *error) {
    self->run_count = self->suite.problem_count * self->suite.planner_count;
    self->results = (bench_results){.suite = &self->suite,
                                    .runs = calloc(self->run_count, sizeof(bench_run)),
                                    .began = time(NULL)};
    if (!self->results.runs) {
        return cli_fail_memory(error);
    }
    cli_text header = {0};
    bench_put_csv_header(&header, &self->suite);
    if (!write_out(self, cli_save, "runs.csv", &header, error)) {
        return false;
    }
    clock_gettime(CLOCK_MONOTONIC, &self->began);
    self->shows_bar = isatty(STDERR_FILENO);
    if (self->shows_bar) {
        draw_bar(self);
    }
    const cli_work work = {.count = self->run_count,
                           .workers = jobs,
                           .context = self,
                           .perform = perform,
                           .deliver = deliver};
    const bool ran = cli_pool_run(&work, error);
    self->results.seconds = elapsed(self);
    if (self->shows_bar) {
        (void)fputs("\033[K", stderr);
    }
    return ran;
}

static void put_csv_summary(cli_text *text, const bench_results *results) {
    bench_put_summary(text, CLI_FORMAT_CSV, results);
}

static bool save_all(const bench *self, spl_error *error) {
    static const struct {
        const char *name;
        void (*put)(cli_text *text, const bench_results *results);
    } files[] = {
        {"summary.csv", put_csv_summary},
        {"ompl.log", bench_put_ompl_log},
        {"relative.svg", bench_put_relative_plot},
        {"absolute.svg", bench_put_absolute_plot},
    };
    bool saved = true;
    for (size_t i = 0; saved && i < sizeof files / sizeof *files; i++) {
        cli_text text = {0};
        files[i].put(&text, &self->results);
        saved = write_out(self, cli_save, files[i].name, &text, error);
    }
    return saved;
}

static cli_exit conclude(const bench *self, cli_format format) {
    const bool whole = self->finished == self->run_count;
    cli_text table = {0};
    bench_put_summary(&table, format, &self->results);
    const cli_exit code =
        cli_conclude(&table, whole || self->code > CLI_EXIT_LIMIT ? self->code : CLI_EXIT_LIMIT);
    cli_say("%s%zu of %zu runs are in %s", whole ? "" : "cancelled; ", self->finished,
            self->run_count, self->folder.bytes);
    return code;
}

static cli_exit run(const cli_args *args) {
    bench self = {.code = CLI_EXIT_OK};
    size_t jobs = 1;
    spl_error error;
    const bool ran = cli_option_jobs(args, &jobs, &error) &&
                     bench_suite_load(&self.suite, args, &error) &&
                     make_folder(&self, cli_option_value(args, "output"), &error) &&
                     run_suite(&self, jobs, &error) && save_all(&self, &error);
    const cli_exit code = ran ? conclude(&self, args->format) : cli_report(&error);
    free(self.results.runs);
    cli_text_release(&self.folder);
    bench_suite_release(&self.suite);
    return code;
}

static const cli_option OPTIONS[] = {
    {"quick", NULL, "run only the suite's first few problems"},
    {"count", "N", "run N problems"},
    {"planner", "NAME", "run only this planner of the suite's; repeatable"},
    {"output", "DIR", "write the files here; by default the suite's name and \"-results\""},
    CLI_OPTION_JOBS,
    CLI_CONFIG_OPTIONS,
    {0},
};

const cli_command cli_bench_command = {
    .name = "bench",
    .operands = "SUITE",
    .fewest_operands = 0, /* so that the message can name the installed suites */
    .most_operands = 1,
    .summary = "compare planners over many worlds",
    .description = "Run each planner of a suite on its random worlds or its queries, and check "
                   "every path. Print a table, and write CSV, an OMPL benchmark log and plots of "
                   "cost against time. SUITE is a file, or the name of an installed suite; "
                   "leave it out to see those. See sparseplan-suite(5).",
    .options = OPTIONS,
    .run = run,
};
