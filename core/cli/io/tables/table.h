/* Tables of numbers, as people save them: finding the rows, and the lines of words above them. */
#ifndef SPL_CLI_IO_TABLES_TABLE_H
#define SPL_CLI_IO_TABLES_TABLE_H

#include "core/cli/io/report.h"
#include "core/cli/io/tables/fields.h"
#include "core/cli/io/text.h"

#define CLI_ROW_LIMIT 10000000

/* Earlier lines above the rows are not looked at again. */
#define CLI_PREAMBLE_LIMIT 64

typedef struct cli_row {
    uint32_t offset; /* in the text */
    uint32_t line;
} cli_row;

/* A title, a header, a row of units or a comment. */
typedef struct cli_heading {
    const char *text; /* after any sign that makes it a comment */
    uint32_t line;
    bool is_comment;
    bool names_axes; /* it has titles for x and y */
} cli_heading;

/* Rows are found at once and read on demand, so that a bad one fails alone. */
typedef struct cli_table {
    const char *name; /* of the file */
    cli_text text;
    cli_heading preamble[CLI_PREAMBLE_LIMIT]; /* the lines above the rows */
    size_t preamble_count;
    cli_row *rows;
    size_t count;
    cli_text warnings; /* for cli_say_warnings() */
} cli_table;

/* Finds the rows of `table->text`, which is decoded. Comments, blank rows and repeats of the header
 * are left out. */
bool cli_table_index(cli_table *table, spl_error *error);
void cli_table_release(cli_table *table);

static inline const char *cli_table_row(const cli_table *table, size_t row) {
    return table->text.bytes + table->rows[row].offset;
}

/* Notes something doubtful about a line. */
void cli_table_warn(cli_table *table, uint32_t line, const char *format, ...) SPL_PRINTF(3, 4);

#endif
