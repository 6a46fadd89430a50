/* sparseplan drive: a robot that sees the world only as it goes. */
#include "core/cli/commands/commands.h"
#include "core/cli/io/answer.h"
#include "core/cli/io/number.h"
#include "core/cli/io/output.h"
#include "core/cli/simulation.h"
#include "core/cli/svg/picture.h"

#include <inttypes.h>

static void put_replan(cli_text *text, const cli_simulation *simulation, const cli_replan *replan) {
    const size_t size = simulation->setup->info->state_size;
    cli_putf(text, "{\"status\": \"%s\", \"start\": [", spl_status_name(replan->status));
    cli_put_numbers(text, &simulation->result.states[replan->state * size], size, ", ");
    cli_put(text, "]");
    if (replan->status == SPL_OK) {
        cli_put(text, ", \"cost\": ");
        cli_put_number(text, replan->cost);
    }
    cli_put(text, ", \"plan_ms\": ");
    cli_put_rounded(text, replan->stats.plan_ms, CLI_TIME_DECIMALS);
    cli_putf(text, ", \"expansions\": %" PRIu64 ", \"obstacles\": %" PRIu64 "}",
             replan->stats.expansions, replan->stats.obstacles);
}

static void put_drive(cli_text *text, const cli_args *args, const cli_simulation *simulation) {
    const spl_world_info *info = simulation->setup->info;
    const cli_replan *replans = (const void *)simulation->replans.bytes;
    const size_t count = simulation->replans.size / sizeof *replans;
    /* A robot that could not set out has no path. */
    spl_result result = simulation->result;
    result.state_count = result.state_count > 1 || result.final ? result.state_count : 0;
    if (args->format != CLI_FORMAT_JSON) {
        result.stats.data_total = 0; /* perceiving is not reading, so there is no share to give */
        cli_put_answer(text, args, info, &result);
        if (args->format == CLI_FORMAT_TEXT) {
            cli_putf(text, "drive:  %zu plans%s\n", count, simulation->trapped ? ", trapped" : "");
        }
        return;
    }
    cli_put(text, "{");
    cli_put_answer_members(text, info, &result);
    cli_put(text, simulation->trapped ? ", \"trapped\": true, \"replans\": [" : ", \"replans\": [");
    for (size_t i = 0; i < count; i++) {
        cli_put(text, i > 0 ? ", " : "");
        put_replan(text, simulation, &replans[i]);
    }
    cli_put(text, "]}\n");
}

static cli_exit conclude(const cli_args *args, const cli_simulation *simulation) {
    const spl_result *result = &simulation->result;
    if (simulation->trapped) {
        cli_say("no_path: the robot has driven into a trap; there was a way from the start, but it "
                "could not see far enough to take it");
    } else if (result->status != SPL_OK) {
        cli_say("%s: %s", spl_status_name(result->status), result->message);
    }
    if (result->start_moved && args->format == CLI_FORMAT_CSV) {
        cli_say("warning: the start is blocked, and was moved within planner.start_tolerance");
    }
    cli_text text = {0};
    put_drive(&text, args, simulation);
    const cli_exit code = cli_conclude(&text, cli_exit_for(result->status));

    const svg_animation animation = {.snapshots = (const void *)simulation->snapshots.bytes,
                                     .count = simulation->snapshots.size / sizeof(cli_snapshot),
                                     .plans = (const void *)simulation->plans.bytes,
                                     .range = simulation->range};
    const svg_picture picture = {simulation->setup, simulation->query, result, &animation};
    spl_error error;
    if (animation.count > 0 && !svg_save(&picture, cli_option_value(args, "svg"), &error)) {
        return cli_report(&error);
    }
    return code;
}

static bool read_distance(const cli_args *args, const char *name, double *value, spl_error *error) {
    return cli_option_value(args, name)
               ? cli_option_positive(args, name, value, error)
               : cli_fail(error, SPL_BAD_INPUT,
                          "missing --%s; usage: sparseplan drive CONFIG --range R --advance D",
                          name);
}

static cli_exit run(const cli_args *args) {
    cli_setup setup = {0};
    cli_query query;
    cli_simulation simulation = {.setup = &setup,
                                 .query = &query,
                                 .from_scratch = cli_option_value(args, "from-scratch") != NULL,
                                 .animated = cli_option_value(args, "svg") != NULL};
    spl_error error;
    const bool driven = read_distance(args, "range", &simulation.range, &error) &&
                        read_distance(args, "advance", &simulation.advance, &error) &&
                        cli_setup_open(&setup, args, args->operands[0], &error) &&
                        cli_setup_query(&setup, args, &query, &error) &&
                        cli_query_apply(&query, setup.planner, &error) &&
                        cli_simulation_run(&simulation, &error);
    const cli_exit code = driven ? conclude(args, &simulation) : cli_report(&error);
    cli_simulation_release(&simulation);
    cli_setup_close(&setup);
    return code;
}

static const cli_option OPTIONS[] = {
    {"range", "R", "how far the robot perceives; required"},
    {"advance", "D", "how far it follows each plan; required"},
    {"from-scratch", NULL, "drop the graph and the search before each plan"},
    CLI_OPTION_START,
    CLI_OPTION_GOAL,
    CLI_OPTION_VIA,
    CLI_OPTION_STATES,
    {"svg", "FILE", "draw the drive, animated"},
    CLI_CONFIG_OPTIONS,
    {0},
};

const cli_command cli_drive_command = {
    .name = "drive",
    .operands = "CONFIG",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "simulate a robot that sees only what is near",
    .description = "Simulate a robot that perceives only within a range, takes the rest as free, "
                   "follows its plan for a while, and plans again. Report the path that it drove.",
    .options = OPTIONS,
    .run = run,
};
