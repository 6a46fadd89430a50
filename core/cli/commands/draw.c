/* sparseplan draw: a picture of a map, before there is a query. */
#include "core/cli/commands/commands.h"
#include "core/cli/svg/picture.h"

static cli_exit run(const cli_args *args) {
    const char *path = cli_option_value(args, "svg");
    spl_error error;
    if (!path) {
        cli_fail(&error, SPL_BAD_INPUT, "missing --svg; usage: sparseplan draw CONFIG --svg FILE");
        return cli_report(&error);
    }
    cli_setup setup;
    const spl_result nothing = {0};
    const bool drawn = cli_setup_open(&setup, args, args->operands[0], &error) &&
                       svg_save(&(svg_picture){&setup, NULL, &nothing, NULL}, path, &error);
    cli_setup_close(&setup);
    return drawn ? CLI_EXIT_OK : cli_report(&error);
}

static const cli_option OPTIONS[] = {
    {"svg", "FILE", "where to draw it; required"},
    CLI_OPTION_SET,
    CLI_OPTION_PLUGIN_DIR,
    {0},
};

const cli_command cli_draw_command = {
    .name = "draw",
    .operands = "CONFIG",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "draw a map, to choose a start and a goal",
    .description = "Draw the config's obstacles and bounds, with axes from which to read a start "
                   "and a goal. It plans nothing.",
    .options = OPTIONS,
    .run = run,
};
