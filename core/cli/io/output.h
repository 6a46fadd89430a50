/* Writing results, to standard output and to files. */
#ifndef SPL_CLI_IO_OUTPUT_H
#define SPL_CLI_IO_OUTPUT_H

#include "core/cli/io/report.h"
#include "core/cli/io/text.h"

/* Writes to standard output, which may hold the text back until cli_flush(). */
bool cli_print(const cli_text *text, spl_error *error);
bool cli_flush(spl_error *error);

/* Ends a command: prints the text and releases it. Gives `code`, or that of a failure to print. */
cli_exit cli_conclude(cli_text *text, cli_exit code);

/* Replaces the file with the text. After a failure, the file is as it was. A device or a pipe is
 * written to instead. */
bool cli_save(const char *path, const cli_text *text, spl_error *error);

/* Adds all of the text to the end of a file that exists, or else none of it. */
bool cli_append(const char *path, const cli_text *text, spl_error *error);

#endif
