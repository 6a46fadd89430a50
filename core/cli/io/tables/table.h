/* Tables of numbers, as people save them: queries, and paths. */
#ifndef SPL_CLI_IO_TABLES_TABLE_H
#define SPL_CLI_IO_TABLES_TABLE_H

#include "core/cli/io/report.h"
#include "core/cli/io/tables/fields.h"
#include "core/cli/io/text.h"

#include <sparseplan/world.h>

#define CLI_ROW_LIMIT 10000000

typedef struct cli_row {
    uint32_t offset; /* in the text */
    uint32_t line;
} cli_row;

/* Rows are found at once and read on demand, so that a bad one fails alone. */
typedef struct cli_table {
    const char *name; /* of the file */
    cli_text text;
    const char *title;  /* the first line of words above the rows, or NULL */
    const char *header; /* the last */
    cli_row *rows;
    size_t count;
} cli_table;

/* Finds the rows of `table->text`, which is decoded. Comments and blank rows are left out. */
bool cli_table_index(cli_table *table, spl_error *error);
void cli_table_release(cli_table *table);

/* Which fields of a row hold the numbers that are wanted. */
typedef struct cli_layout {
    uint8_t columns[CLI_FIELD_LIMIT];
    size_t count;
    size_t fewest;     /* a row may stop after this many */
    const char *marks; /* between the header's fields, if the columns come from it; or NULL */
} cli_layout;

/* The layout of a row that holds one state or, as a query does, two. They come first in the row,
 * unless the header names their columns or begins with a column of labels. */
cli_layout cli_table_layout(const cli_table *table, const spl_world_info *info, bool is_query);

/* Reads a row's numbers, of which there are then `layout->count` or `layout->fewest`. */
bool cli_table_read(const cli_table *table, size_t row, const cli_layout *layout, double *numbers,
                    size_t *count, spl_error *error);

#endif
