/* What a field of a row holds: a number as people and spreadsheets write it, or text. */
#ifndef SPL_CLI_IO_TABLES_CELLS_H
#define SPL_CLI_IO_TABLES_CELLS_H

#include "core/cli/io/tables/fields.h"

typedef struct cli_cell {
    bool is_number; /* finite. The rest holds only then. */
    double value;
    double unit;    /* in radians, if a unit of angle follows the number; otherwise 0 */
    char decimal;   /* the decimal sign that it has, or that its thousands imply; or 0 */
    bool may_group; /* that sign could as well set off thousands, as in 1,200 */
    bool has_comma;
    bool has_blank; /* between its thousands */
} cli_cell;

cli_cell cli_read_cell(cli_field field);

/* Whether the field is a name, a date or a time, rather than a number, be it a bad or a missing
 * one. */
bool cli_is_text(cli_field field);

#endif
