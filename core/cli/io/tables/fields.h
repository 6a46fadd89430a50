/* Splitting a line of a table into its fields. */
#ifndef SPL_CLI_IO_TABLES_FIELDS_H
#define SPL_CLI_IO_TABLES_FIELDS_H

#include <sparseplan/plugin.h>

/* Later fields are ignored. */
#define CLI_FIELD_LIMIT 1024

/* Marks that split at all that ever stands between numbers. */
#define CLI_ANY_MARK " ,;"

typedef struct cli_field {
    const char *bytes; /* in the line, without blanks or quotes around them */
    size_t size;
} cli_field;

typedef struct cli_fields {
    cli_field items[CLI_FIELD_LIMIT];
    size_t count; /* up to the last that is not empty */
} cli_fields;

/* Whether a comment begins here. A spreadsheet's failed cell, such as #N/A or #DIV/0!, is none. */
bool cli_is_comment(const char *at);

/* Splits at each of `marks` or, if they include a space, also at each run of blanks. Quotes shield
 * what is between them. The line ends at a newline, or at a comment. */
void cli_split(const char *line, const char *marks, cli_fields *fields);

/* The same, with no regard for comments, as # may be the title of a column. */
void cli_split_whole(const char *line, const char *marks, cli_fields *fields);

/* How often a line has a mark, outside quotes, brackets and comments. */
size_t cli_count_marks(const char *line, char mark);

/* What separates a line's fields: ";", "\t", "|", "," or else " ". In a row it is the first of
 * those that there is, since commas may be decimal. In a header it is the commonest. */
const char *cli_row_marks(const char *line);
const char *cli_header_marks(const char *line);

/* A column's field, which is empty beyond the last. */
static inline cli_field cli_field_at(const cli_fields *fields, size_t column) {
    return column < fields->count ? fields->items[column] : (cli_field){"", 0};
}

#endif
