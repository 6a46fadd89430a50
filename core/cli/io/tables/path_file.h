/* Files that hold a path: the JSON or CSV that `plan` writes, or any table of states. */
#ifndef SPL_CLI_IO_TABLES_PATH_FILE_H
#define SPL_CLI_IO_TABLES_PATH_FILE_H

#include "core/cli/io/tables/path_json.h"

typedef struct cli_path {
    size_t count; /* of states, at least 1 */
    size_t state_size;
    double *states;
    cli_place *places; /* where each stands in the file */
    cli_text warnings; /* for cli_say_warnings() */
} cli_path;

/* Release it even after a failure. */
bool cli_path_load(cli_path *path, const char *file, const spl_world_info *info, spl_error *error);
void cli_path_release(cli_path *path);

#endif
