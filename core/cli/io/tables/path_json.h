/* A path in JSON: a list of states, or an object that has one under "path". */
#ifndef SPL_CLI_IO_TABLES_PATH_JSON_H
#define SPL_CLI_IO_TABLES_PATH_JSON_H

#include "core/cli/io/report.h"

#include <sparseplan/world.h>

typedef struct cli_place {
    uint32_t line;
    uint32_t column; /* 0 in a table, where a state has its line to itself */
} cli_place;

/* Takes one state, and returns false after a failure. */
typedef bool (*cli_state_sink)(void *context, const double *state, cli_place place,
                               spl_error *error);

/* `name` is the file's, for messages. */
bool cli_read_json_path(const char *text, const char *name, const spl_world_info *info,
                        cli_state_sink sink, void *context, spl_error *error);

#endif
