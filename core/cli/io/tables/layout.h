/* Deciding which of a table's columns hold which numbers. */
#ifndef SPL_CLI_IO_TABLES_LAYOUT_H
#define SPL_CLI_IO_TABLES_LAYOUT_H

#include "core/cli/io/tables/rows.h"

#include <sparseplan/world.h>

/* The layout of a table whose rows each hold one state or, as queries do, two. There is at least
 * one row. Whatever had to be guessed is among the table's warnings. */
bool cli_find_layout(cli_table *table, const spl_world_info *info, bool is_query,
                     cli_layout *layout, spl_error *error);

#endif
