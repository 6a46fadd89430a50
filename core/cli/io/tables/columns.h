/* Matching a header's titles to the numbers of a model's state. */
#ifndef SPL_CLI_IO_TABLES_COLUMNS_H
#define SPL_CLI_IO_TABLES_COLUMNS_H

#include "core/cli/io/tables/header.h"
#include "core/cli/io/tables/rows.h"

#include <sparseplan/world.h>

/* Gives a source to each number of one state or, for a query, of two, as far as the titles name it.
 * The others keep a count of 0. Gives false if it had to choose among columns. */
bool cli_match_columns(const cli_header *header, const spl_world_info *info, bool is_query,
                       cli_source *sources);

/* The model's name for a number of its state. */
cli_field cli_state_name(const spl_world_info *info, size_t index);

#endif
