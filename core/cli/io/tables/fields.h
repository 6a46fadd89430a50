/* Splitting a line of a table into its fields. */
#ifndef SPL_CLI_IO_TABLES_FIELDS_H
#define SPL_CLI_IO_TABLES_FIELDS_H

#include <sparseplan/plugin.h>

/* Later fields are ignored. */
#define CLI_FIELD_LIMIT 256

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
 * what is between them. The line ends at a newline, or at a comment that begins a word. */
void cli_split(const char *line, const char *marks, cli_fields *fields);

/* Reads a number as people and spreadsheets write it. */
bool cli_field_number(cli_field field, bool decimal_comma, double *value);

/* Whether the field is `prefix` and then `name`, taking only letters and digits, in either case,
 * and leaving out a unit in brackets. `name` ends at a comma. */
bool cli_field_is_named(cli_field field, const char *prefix, const char *name);

#endif
