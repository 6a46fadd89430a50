/* What the title of a column means, told from its words in any order, case or spelling. */
#ifndef SPL_CLI_IO_TABLES_TITLES_H
#define SPL_CLI_IO_TABLES_TITLES_H

#include "core/cli/io/tables/fields.h"

typedef enum cli_quantity {
    CLI_NO_QUANTITY,
    CLI_X,
    CLI_Y,
    CLI_Z,
    CLI_VX,
    CLI_VY,
    CLI_VZ,
    CLI_QX,
    CLI_QY,
    CLI_QZ,
    CLI_QW,
    CLI_HEADING
} cli_quantity;

typedef enum cli_role { CLI_NO_ROLE, CLI_START, CLI_GOAL } cli_role;

typedef struct cli_title {
    cli_quantity quantity;
    cli_role role;
    uint32_t vagueness; /* of a heading's name */
    uint32_t strangers; /* words that mean nothing here */
    uint32_t family;    /* a hash of those, which odom_x and odom_y share */
    uint32_t number;    /* 1 more than the last in the title, as in x2; or 0 */
    double angle_unit;  /* in radians; 0 if it states none */
    bool has_unit;
    bool is_foreign_length; /* its unit is a length, and not the metre */
    bool is_label;          /* its column numbers, names or times the rows */
    bool is_prose;
} cli_title;

cli_title cli_read_title(cli_field field);

/* Whether the title is a model's own name for a number, which ends at a comma, with or without a
 * word for the start or the goal. */
bool cli_title_is_named(cli_field field, const char *name, cli_role *role);

/* The unit with which a field begins, if any. */
cli_title cli_read_unit(cli_field field);

/* The units that a sentence states, as "angles in degrees" and "units: mm" do. */
cli_title cli_read_stated_units(const char *line);

#endif
