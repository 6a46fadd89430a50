/* sparseplan batch: many queries, on several threads, answered in order. */
#include "core/cli/commands/commands.h"
#include "core/cli/io/answer.h"
#include "core/cli/io/input.h"
#include "core/cli/io/interrupt.h"
#include "core/cli/io/output.h"
#include "core/cli/io/tables/queries.h"
#include "core/cli/pool.h"
#include "core/cli/setup.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { SHARD_LIMIT = 1000000 };

/* Output is held back only while queries are quicker than this. */
static const double PROMPT_MS = 5;

typedef struct batch {
    const cli_args *args;
    cli_queries queries; /* none, if each config has its own */
    size_t jobs;
    double step;
    bool reuse;
    size_t first;         /* the config or the query that is the pool's item 0 */
    cli_setup shared;     /* the world that the queries are for */
    cli_setup *workers;   /* each has a planner, and a world too if configs bring their queries */
    atomic_uint failures; /* a bit for each exit code that is called for */
    atomic_bool slow;
} batch;

static void note_failure(batch *self, const spl_error *error) {
    self->failures |= 1U << cli_report(error);
}

/* A query that could not be asked still gets its line, so that lines and queries stay paired. */
static void put_failure(const batch *self, const char *config, size_t number,
                        const spl_error *error, cli_text *output) {
    const spl_result result = {
        .status = error->status, .message = error->message, .stats.area_sensed = -1};
    cli_put_answer_row(output, self->args->format, config, number, &(spl_world_info){0}, &result);
}

static bool answer(batch *self, const cli_setup *setup, const cli_query *query, size_t number,
                   cli_text *output, spl_error *error) {
    if (!cli_query_apply(query, setup->planner, error)) {
        return false;
    }
    const spl_result *result = spl_planner_plan(setup->planner);
    if (!cli_is_answer(result->status)) {
        return cli_fail(error, result->status, "%s", result->message);
    }
    if (result->stats.plan_ms > PROMPT_MS) {
        self->slow = true;
    }
    cli_put_answer_row(output, self->args->format, setup->name, number, setup->info, result);
    return true;
}

static bool answer_config(batch *self, cli_setup *setup, const char *path, cli_text *output,
                          spl_error *error) {
    /* While the last world lives, its plugins stay loaded. */
    cli_setup last = *setup;
    const bool opened = cli_setup_open(setup, self->args, path, error);
    cli_setup_close(&last);
    cli_query query;
    return opened && cli_setup_query(setup, self->args, &query, error) &&
           (answer(self, setup, &query, 1, output, error) ||
            cli_prefix_error(error, "%s", setup->name));
}

static void perform_config(void *context, size_t worker, size_t item, cli_text *output) {
    batch *self = context;
    const char *path = self->args->operands[self->first + item];
    spl_error error;
    if (!answer_config(self, &self->workers[worker], path, output, &error)) {
        note_failure(self, &error);
        put_failure(self, cli_input_name(path), 1, &error, output);
    }
}

/* A worker keeps its planner, and so that planner's memory, from one query to the next. */
static bool ready_planner(const batch *self, cli_setup *setup, spl_error *error) {
    if (!setup->planner) {
        *setup = (cli_setup){.name = self->shared.name, .info = self->shared.info};
        return cli_planner_create(self->shared.world, &setup->planner, error) &&
               spl_planner_set_step(setup->planner, self->step, error) == SPL_OK;
    }
    if (!self->reuse) {
        spl_planner_forget(setup->planner, SPL_FORGET_SENSED);
    }
    return true;
}

static void perform_query(void *context, size_t worker, size_t item, cli_text *output) {
    batch *self = context;
    cli_setup *setup = &self->workers[worker];
    const size_t index = self->first + item;
    const cli_table *table = &self->queries.table;
    cli_query query;
    spl_error error;
    if (cli_queries_get(&self->queries, index, &query, &error)) {
        if (ready_planner(self, setup, &error) &&
            answer(self, setup, &query, index + 1, output, &error)) {
            return;
        }
        cli_prefix_error(&error, "%s:%u:1", table->name, table->rows[index].line);
    }
    const spl_error cause = error;
    cli_fail(&error, cause.status, "%s (query %zu)", cause.message, index + 1);
    note_failure(self, &error);
    put_failure(self, self->shared.name, index + 1, &error, output);
}

static bool deliver(void *context, size_t item, const cli_text *output, spl_error *error) {
    (void)item;
    batch *self = context;
    return cli_print(output, error) && (!atomic_exchange(&self->slow, false) || cli_flush(error));
}

/* Runs the items from `first` up to `end`. */
static bool run_items(batch *self, size_t first, size_t end,
                      void (*perform)(void *, size_t, size_t, cli_text *), spl_error *error) {
    self->first = first;
    const cli_work work = {.count = end - first,
                           .workers = self->jobs,
                           .context = self,
                           .perform = perform,
                           .deliver = deliver};
    const bool delivered = cli_pool_run(&work, error);
    for (size_t i = 0; i < self->jobs; i++) {
        cli_setup_close(&self->workers[i]);
    }
    return delivered;
}

static bool run_queries(batch *self, const char *path, size_t first, size_t end, spl_error *error) {
    cli_setup *shared = &self->shared;
    shared->name = cli_input_name(path);
    if (cli_world_load(self->args, path, &shared->world, error)) {
        shared->info = spl_world_describe(shared->world);
    }
    bool printed = true;
    if (shared->info && cli_queries_bind(&self->queries, shared->info, error)) {
        cli_say_warnings(&self->queries.table.warnings);
        printed = run_items(self, first, end, perform_query, error);
    } else {
        note_failure(self, error);
        /* The lines of the other configs must stay in their places. */
        cli_text lines = {0};
        for (size_t i = first; self->args->operand_count > 1 && i < end; i++) {
            put_failure(self, shared->name, i + 1, error, &lines);
        }
        printed = cli_print(&lines, error);
        cli_text_release(&lines);
    }
    cli_setup_close(shared);
    return printed;
}

/* Narrows the run to a shard. Shards are stretches, so that in order they make the whole run. */
static bool find_shard(const cli_args *args, uint64_t total, uint64_t *first, uint64_t *end,
                       spl_error *error) {
    const char *word = cli_option_value(args, "shard");
    uint64_t shard = 1;
    uint64_t shards = 1;
    if (word) {
        const char *slash = cli_scan_count(word, &shard);
        const char *rest = slash && *slash == '/' ? cli_scan_count(slash + 1, &shards) : NULL;
        if (!rest || *rest || shard < 1 || shard > shards || shards > SHARD_LIMIT) {
            return cli_fail(error, SPL_BAD_INPUT,
                            "--shard: '%s' is not K/N, with K from 1 to N, and N at most %d", word,
                            SHARD_LIMIT);
        }
    }
    *first = total / shards * (shard - 1) + total % shards * (shard - 1) / shards;
    *end = total / shards * shard + total % shards * shard / shards;
    return true;
}

static bool run_shard(batch *self, spl_error *error) {
    const cli_args *args = self->args;
    const uint64_t each = self->queries.table.count;
    uint64_t first = 0;
    uint64_t end = 0;
    if (!find_shard(args, args->operand_count * (each > 0 ? each : 1), &first, &end, error)) {
        return false;
    }
    cli_text header = {0};
    cli_put_answer_header(&header, args->format);
    bool going = cli_print(&header, error);
    cli_text_release(&header);
    if (each == 0) {
        return going && run_items(self, (size_t)first, (size_t)end, perform_config, error);
    }
    while (going && first < end && !cli_interrupted()) {
        const uint64_t from = first % each;
        const uint64_t count = end - first < each - from ? end - first : each - from;
        going = run_queries(self, args->operands[first / each], (size_t)from,
                            (size_t)(from + count), error);
        first += count;
    }
    return going;
}

static bool prepare(batch *self, spl_error *error) {
    const char *path = cli_option_value(self->args, "queries");
    if (!cli_option_jobs(self->args, &self->jobs, error) ||
        !cli_option_positive(self->args, "step", &self->step, error) ||
        (path && !cli_queries_load(&self->queries, path, error))) {
        return false;
    }
    self->reuse = cli_option_value(self->args, "reuse") != NULL;
    if (path && self->reuse && self->jobs > 1) {
        cli_say("warning: with --reuse each query builds on the last, so they run on one thread");
        self->jobs = 1;
    }
    self->workers = calloc(self->jobs, sizeof *self->workers);
    return self->workers || cli_fail_memory(error);
}

static cli_exit run(const cli_args *args) {
    batch self = {.args = args, .jobs = 1};
    spl_error error;
    if (!prepare(&self, &error) || !run_shard(&self, &error)) {
        note_failure(&self, &error);
    } else if (cli_interrupted()) {
        cli_fail(&error, SPL_CANCELLED, "cancelled; any later queries have no answer");
        note_failure(&self, &error);
    }
    cli_queries_release(&self.queries);
    free(self.workers);

    cli_exit code = CLI_EXIT_FAILURE;
    while (code > CLI_EXIT_OK && !(self.failures & 1U << code)) {
        code--;
    }
    return code;
}

static const cli_option OPTIONS[] = {
    {"queries", "FILE", "a start and a goal on each line, or a Moving AI .scen or .3dscen"},
    CLI_OPTION_JOBS,
    {"reuse", NULL, "keep the obstacles that earlier queries found"},
    {"shard", "K/N", "answer only the Kth of N equal parts, counting from 1"},
    CLI_OPTION_STEP,
    CLI_CONFIG_OPTIONS,
    {0},
};

const cli_command cli_batch_command = {
    .name = "batch",
    .operands = "CONFIG...",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .summary = "answer many queries",
    .description = "Answer the queries of a file in each config or, without one, each config's own "
                   "query. Answers come a line each, in the order of the input, and a bad query "
                   "does not stop the rest.",
    .options = OPTIONS,
    .run = run,
};
