/* Finding a table's header among the lines above its rows, and reading its titles. */
#ifndef SPL_CLI_IO_TABLES_HEADER_H
#define SPL_CLI_IO_TABLES_HEADER_H

#include "core/cli/io/tables/table.h"
#include "core/cli/io/tables/titles.h"

typedef struct cli_header {
    const cli_heading *line;  /* NULL if there is none */
    const cli_heading *units; /* the row of them below it, or NULL */
    const char *marks;        /* between the fields of the first row */
    size_t row_width;         /* how many that has */
    cli_fields names;         /* one for each column */
    cli_title titles[CLI_FIELD_LIMIT];
} cli_header;

/* The table has a row. A comment counts only if it reads as a header, and not as a sentence. */
void cli_find_header(const cli_table *table, cli_header *header);

/* Leaves the header as for a table that has none. */
void cli_ignore_header(const cli_table *table, cli_header *header);

#endif
