/* Files that hold a path: the JSON or CSV that `plan` writes, or any table of states. */
#ifndef SPL_CLI_IO_TABLES_PATH_FILE_H
#define SPL_CLI_IO_TABLES_PATH_FILE_H

#include "core/cli/io/report.h"

#include <sparseplan/world.h>

typedef struct cli_place {
    uint32_t line;
    uint32_t column; /* 0 in a table, where a state has its line to itself */
} cli_place;

typedef struct cli_path {
    size_t count; /* of states, at least 1 */
    double *states;
    cli_place *places; /* where each stands in the file */
} cli_path;

/* Release it even after a failure. */
bool cli_path_load(cli_path *path, const char *file, const spl_world_info *info, spl_error *error);
void cli_path_release(cli_path *path);

#endif
