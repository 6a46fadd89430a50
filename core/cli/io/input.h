/* Reading text files, however they are encoded. */
#ifndef SPL_CLI_IO_INPUT_H
#define SPL_CLI_IO_INPUT_H

#include "core/cli/io/report.h"
#include "core/cli/io/text.h"

typedef struct cli_file_kind {
    size_t megabytes;    /* the most that it may have */
    const char *formats; /* those that will do, for a refusal */
} cli_file_kind;

/* What messages call the file. The path "-" is standard input. */
const char *cli_input_name(const char *path);

/* Reads a file into an empty text. It turns UTF-16 and UTF-32 into UTF-8, drops a byte-order mark,
 * and ends every line with '\n' alone. Other encodings stay as they are: numbers are ASCII in all
 * of them. Afterwards the text holds no NUL, and one follows it. Release it even after a failure.
 */
bool cli_read_text(const char *path, const cli_file_kind *kind, cli_text *text, spl_error *error);

#endif
