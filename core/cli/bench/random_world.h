/* The paper's random worlds, as configs. */
#ifndef SPL_CLI_BENCH_RANDOM_WORLD_H
#define SPL_CLI_BENCH_RANDOM_WORLD_H

#include "core/cli/io/options.h"
#include "core/cli/io/text.h"

enum {
    CLI_OBSTACLE_LIMIT = 1000000,
    CLI_OBSTACLE_SIZE_LIMIT = 20 /* a larger cube could not always keep off the start and goal */
};

/* Seeds are whole numbers that a double holds exactly, as they may come from YAML. */
#define CLI_SEED_LIMIT 1000000000000000ULL

/* All that makes a world, but for its seed. */
typedef struct cli_world_spec {
    const char *model;
    uint32_t dimensions;
    uint32_t state_size;
    bool has_heading;
    bool has_turning_radius;
    uint64_t obstacles;
    double size;       /* a segment's length, or a cube's side */
    double resolution; /* of an OctoMap to hold the cubes; 0 leaves them exact */
} cli_world_spec;

/* The paper's settings for a model, which is looked for as the options say. */
bool cli_world_spec_init(cli_world_spec *spec, const cli_args *args, const char *model,
                         spl_error *error);

/* Whether a spec that has been changed can still be generated. */
bool cli_world_spec_check(const cli_world_spec *spec, spl_error *error);

/* The config, which is both JSON and YAML if `json` is set. A seed gives the same ends whatever the
 * obstacles, and the same obstacles to every model of a dimension. */
void cli_put_random_world(cli_text *text, const cli_world_spec *spec, uint64_t seed, bool json);

#endif
