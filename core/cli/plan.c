/* sparseplan plan: one query. */
#include "core/cli/answer.h"
#include "core/cli/output.h"
#include "core/cli/setup.h"

static cli_exit answer(const cli_setup *setup, const cli_args *args) {
    const spl_result *result = spl_planner_plan(setup->planner);
    if (result->status != SPL_OK) {
        cli_say("%s: %s", spl_status_name(result->status), result->message);
    }
    cli_text text = {0};
    if (cli_is_answer(result->status)) {
        cli_put_answer(&text, args->format, setup->info, result);
    }
    return cli_conclude(&text, cli_exit_for(result->status));
}

static cli_exit run(const cli_args *args) {
    cli_setup setup;
    cli_query query;
    spl_error error;
    const bool ready = cli_setup_open(&setup, args, args->operands[0], &error) &&
                       cli_setup_query(&setup, args, &query, &error) &&
                       cli_query_pose(&query, setup.planner, &error);
    const cli_exit code = ready ? answer(&setup, args) : cli_report(&error);
    cli_setup_close(&setup);
    return code;
}

static const cli_option OPTIONS[] = {
    CLI_OPTION_START, CLI_OPTION_GOAL, CLI_OPTION_STEP, CLI_CONFIG_OPTIONS, {0},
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
