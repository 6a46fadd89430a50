/* Users' text, made safe for each format. Bytes that are not UTF-8 become U+FFFD. */
#ifndef SPL_CLI_IO_ESCAPE_H
#define SPL_CLI_IO_ESCAPE_H

#include "core/cli/io/text.h"

/* A JSON string, with its quotes. */
void cli_put_json(cli_text *text, const char *string);

/* A CSV field, in quotes if it needs them. One that a spreadsheet would run as a formula gets an
 * apostrophe before it. */
void cli_put_csv(cli_text *text, const char *string);

/* XML character data, or an attribute's value. */
void cli_put_xml(cli_text *text, const char *string);

/* For a terminal: on one line, and without control characters. */
void cli_put_plain(cli_text *text, const char *string);

#endif
