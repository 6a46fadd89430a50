/* sparseplan plan: one query. */
#include "core/cli/commands/commands.h"
#include "core/cli/io/answer.h"
#include "core/cli/io/output.h"
#include "core/cli/svg/picture.h"

#include <sparseplan/inspect.h>

static cli_exit answer(const cli_setup *setup, const cli_args *args, const cli_query *query) {
    const char *picture_path = cli_option_value(args, "svg");
    spl_planner_record(setup->planner, picture_path);
    const spl_result *result = spl_planner_plan(setup->planner);
    if (result->status != SPL_OK) {
        cli_say("%s: %s", spl_status_name(result->status), result->message);
    }
    if (!cli_is_answer(result->status)) {
        return cli_exit_for(result->status);
    }
    if (result->start_moved && args->format == CLI_FORMAT_CSV) {
        cli_say("warning: the start is blocked, and was moved within planner.start_tolerance");
    }
    if (result->goal_moved && args->format == CLI_FORMAT_CSV) {
        cli_say("warning: the goal is blocked, and was moved within planner.goal_tolerance");
    }
    cli_text text = {0};
    cli_put_answer(&text, args, setup->info, result);
    const cli_exit code = cli_conclude(&text, cli_exit_for(result->status));
    spl_error error;
    if (picture_path &&
        !svg_save(&(svg_picture){setup, query, result, NULL}, picture_path, &error)) {
        return cli_report(&error);
    }
    return code;
}

static cli_exit run(const cli_args *args) {
    cli_setup setup;
    cli_query query;
    spl_error error;
    const bool ready = cli_setup_open(&setup, args, args->operands[0], &error) &&
                       cli_setup_query(&setup, args, &query, &error) &&
                       cli_query_apply(&query, setup.planner, &error);
    const cli_exit code = ready ? answer(&setup, args, &query) : cli_report(&error);
    cli_setup_close(&setup);
    return code;
}

static const cli_option OPTIONS[] = {
    CLI_OPTION_START,
    CLI_OPTION_GOAL,
    CLI_OPTION_VIA,
    CLI_OPTION_STEP,
    CLI_OPTION_STATES,
    {"svg", "FILE", "draw the map, the search and the path, even if there is none"},
    CLI_CONFIG_OPTIONS,
    {0},
};

const cli_command cli_plan_command = {
    .name = "plan",
    .operands = "CONFIG",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "find a path",
    .description = "Find the shortest path from the start to the goal. Each comes from its option "
                   "or else from the config.",
    .options = OPTIONS,
    .run = run,
};
