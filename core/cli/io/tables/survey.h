/* What a table's rows show together, and no one of them can. */
#ifndef SPL_CLI_IO_TABLES_SURVEY_H
#define SPL_CLI_IO_TABLES_SURVEY_H

#include "core/cli/io/tables/rows.h"

/* A line is the first of its kind, or 0. */
typedef struct cli_survey {
    size_t widest;              /* the most fields in a row, up to its last number */
    size_t most_fields;         /* the same, with any text after that */
    bool first_is_label;        /* the first number counts the rows, or is a time since 1970 */
    uint32_t numbered_line;     /* the first row, if it is 0, 1, 2 and so on, unlike the second */
    uint32_t total_line;        /* the last row, if it is labelled as a total or a mean */
    uint32_t grouped_line;      /* has a number such as 1,200 */
    uint32_t wide_heading_line; /* has a heading with no unit that is beyond a full turn */
} cli_survey;

/* Also tells the layout of the rows' decimal signs, and whether they are ragged. */
cli_survey cli_survey_rows(const cli_table *table, cli_layout *layout);

/* Whether a column has text, and never a number. */
bool cli_column_is_text(const cli_table *table, const char *marks, size_t column);

#endif
