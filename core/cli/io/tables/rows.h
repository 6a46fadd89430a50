/* Reading the numbers of a table's row, once its layout is known. */
#ifndef SPL_CLI_IO_TABLES_ROWS_H
#define SPL_CLI_IO_TABLES_ROWS_H

#include "core/cli/io/query.h"
#include "core/cli/io/tables/table.h"

/* Where one of a row's numbers comes from. */
typedef struct cli_source {
    /* Its column or, for a heading from a quaternion, those of z and w, and perhaps of x and y. */
    uint16_t columns[4];
    size_t count;
    bool is_heading;
    double unit; /* in radians, if the table states one; otherwise 0 */
} cli_source;

typedef struct cli_layout {
    cli_source sources[2 * CLI_STATE_LIMIT];
    size_t count;
    size_t fewest;     /* a row may stop after this many */
    const char *marks; /* between the fields, for a row that has them; NULL if any will do */
    size_t width;      /* how many fields the header has or, without one, the first row */
    bool has_header;
    /* What the table's other rows show. */
    bool has_decimal_points;
    bool has_decimal_commas;
    bool is_ragged;
} cli_layout;

/* Whether the numbers come first in a row, and in their own order. */
bool cli_layout_is_in_order(const cli_layout *layout);

/* Gives NULL or, if there is no telling how the row is divided, the field that is in doubt. */
const cli_field *cli_row_split(const char *line, const cli_layout *layout, cli_fields *fields);

/* Whether the row has other fields, but none of the layout's. */
bool cli_row_is_gap(const cli_table *table, size_t row, const cli_layout *layout);

/* Reads a row's numbers, of which there are then `layout->count` or `layout->fewest`. */
bool cli_row_read(const cli_table *table, size_t row, const cli_layout *layout, double *numbers,
                  size_t *count, spl_error *error);

#endif
