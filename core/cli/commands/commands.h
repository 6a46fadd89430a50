/* The commands, and the options that they share. */
#ifndef SPL_CLI_COMMANDS_COMMANDS_H
#define SPL_CLI_COMMANDS_COMMANDS_H

#include "core/cli/io/options.h"

/* Options that several commands take. */
#define CLI_OPTION_FORMAT                                                                          \
    { "format", "FORMAT", "text (the default), json or csv" }
#define CLI_OPTION_PLUGIN_DIR                                                                      \
    { "plugin-dir", "DIR", "look for plugins here first; repeatable" }
#define CLI_OPTION_SET                                                                             \
    { "set", "KEY=VALUE", "give a dotted key of the config a YAML value; repeatable" }
#define CLI_CONFIG_OPTIONS CLI_OPTION_SET, CLI_OPTION_FORMAT, CLI_OPTION_PLUGIN_DIR

#define CLI_OPTION_START                                                                           \
    { "start", "STATE", "the start, as numbers with commas between them" }
#define CLI_OPTION_GOAL                                                                            \
    { "goal", "STATE", "the goal: a whole state, or only a position" }
#define CLI_OPTION_VIA                                                                             \
    { "via", "STATE", "a state or a position to pass on the way; repeatable" }
#define CLI_OPTION_STEP                                                                            \
    { "step", "D", "leave no gap longer than D between a path's states" }
#define CLI_OPTION_STATES                                                                          \
    { "states", NULL, "in text, list the path's states above the summary" }
#define CLI_OPTION_JOBS                                                                            \
    { "jobs", "N", "run on N threads" }

extern const cli_command cli_plan_command;
extern const cli_command cli_draw_command;
extern const cli_command cli_batch_command;
extern const cli_command cli_check_command;
extern const cli_command cli_drive_command;
extern const cli_command cli_generate_command;
extern const cli_command cli_bench_command;
extern const cli_command cli_plugins_command;
extern const cli_command cli_check_plugin_command;

#endif
