/* From the command line to a world, and to a planner that has its query. */
#ifndef SPL_CLI_SETUP_H
#define SPL_CLI_SETUP_H

#include "core/cli/io/options.h"
#include "core/cli/io/query.h"

#include <sparseplan/planner.h>

/* Gives the config every --plugin-dir. */
bool cli_config_add_plugin_dirs(const cli_args *args, spl_config *config, spl_error *error);

/* Gives the config every --set and --plugin-dir, and has its warnings printed. */
bool cli_config_apply(const cli_args *args, spl_config *config, spl_error *error);

/* Loads a config, "-" being standard input, with those options applied. */
bool cli_world_load(const cli_args *args, const char *path, spl_world **world, spl_error *error);

/* One planner in one world, as most commands need. */
typedef struct cli_setup {
    const char *name; /* of the config */
    spl_world *world;
    const spl_world_info *info;
    spl_planner *planner;
} cli_setup;

/* Close it even after a failure. */
bool cli_setup_open(cli_setup *setup, const cli_args *args, const char *path, spl_error *error);
void cli_setup_close(cli_setup *setup);

/* The query from --start and --goal or, for each that is not given, from the config. */
bool cli_setup_query(const cli_setup *setup, const cli_args *args, cli_query *query,
                     spl_error *error);

bool cli_query_apply(const cli_query *query, spl_planner *planner, spl_error *error);

#endif
