/* sparseplan generate: one of the paper's random worlds, as a config. */
#include "core/cli/bench/random_world.h"
#include "core/cli/commands/commands.h"
#include "core/cli/io/output.h"

static bool read_spec(const cli_args *args, cli_world_spec *spec, uint64_t *seed,
                      spl_error *error) {
    return cli_option_count(args, "seed", 0, CLI_SEED_LIMIT, seed, error) &&
           cli_world_spec_init(spec, args, args->operands[0], error) &&
           cli_option_count(args, "obstacles", 0, CLI_OBSTACLE_LIMIT, &spec->obstacles, error) &&
           cli_option_positive(args, "size", &spec->size, error) &&
           cli_option_positive(args, "octomap", &spec->resolution, error) &&
           cli_world_spec_check(spec, error);
}

static cli_exit run(const cli_args *args) {
    cli_world_spec spec;
    uint64_t seed = 0;
    spl_error error;
    if (!read_spec(args, &spec, &seed, &error)) {
        return cli_report(&error);
    }
    cli_text text = {0};
    cli_put_random_world(&text, &spec, seed, args->format == CLI_FORMAT_JSON);
    return cli_conclude(&text, CLI_EXIT_OK);
}

static const cli_option OPTIONS[] = {
    {"seed", "N", "which world; 0 by default"},
    {"obstacles", "N", "how many; by default 100 segments, or 200 cubes in 3D"},
    {"size", "S", "a segment's length or a cube's side; 2 by default"},
    {"octomap", "RESOLUTION", "sense the cubes through an OctoMap, as the paper does"},
    {"format", "FORMAT", "text (YAML, the default) or json"},
    CLI_OPTION_PLUGIN_DIR,
    {0},
};

const cli_command cli_generate_command = {
    .name = "generate",
    .operands = "MODEL",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "print one of the paper's random worlds",
    .description = "Print a config with obstacles scattered over 30 units each way, and a goal 20 "
                   "units from the start, as in the paper's experiments. The same options always "
                   "give the same world.",
    .options = OPTIONS,
    .lacks_csv = true,
    .run = run,
};
