/* Failures, warnings and exit codes. */
#ifndef SPL_CLI_IO_REPORT_H
#define SPL_CLI_IO_REPORT_H

#include "core/cli/io/text.h"

#include <sparseplan/config.h>

/* Of two exit codes, the higher is the one that a run ends with. */
typedef enum cli_exit {
    CLI_EXIT_OK = 0,
    CLI_EXIT_NEGATIVE = 1, /* there is no path, or a check failed */
    CLI_EXIT_BAD_INPUT = 2,
    CLI_EXIT_LIMIT = 3,
    CLI_EXIT_FAILURE = 4
} cli_exit;

cli_exit cli_exit_for(spl_status status);

/* Whether the status answers a query, rather than saying that it could not be asked. */
bool cli_is_answer(spl_status status);

/* Fills in `error`, and returns false. */
bool cli_fail(spl_error *error, spl_status status, const char *format, ...) SPL_PRINTF(3, 4);
bool cli_fail_memory(spl_error *error);

/* Puts words before the message, and returns false. */
bool cli_prefix_error(spl_error *error, const char *format, ...) SPL_PRINTF(2, 3);

/* Prints a line on standard error, from any thread. */
void cli_say(const char *format, ...) SPL_PRINTF(1, 2);

/* Prints warnings, each of which ends in a NUL, and empties the text. */
void cli_say_warnings(cli_text *warnings);

/* Prints the error, and gives its exit code. */
cli_exit cli_report(const spl_error *error);

#endif
