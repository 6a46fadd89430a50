/* Reading text files, however they are encoded. */
#ifndef SPL_CLI_IO_INPUT_H
#define SPL_CLI_IO_INPUT_H

#include "core/cli/io/report.h"
#include "core/cli/io/text.h"

/* The most bytes in a file of queries or in a path. */
#define CLI_FILE_LIMIT ((size_t)256 << 20)

/* What messages call the file. The path "-" is standard input. */
const char *cli_input_name(const char *path);

/* Reads a file into an empty text, and decodes it. Release the text even after a failure. */
bool cli_read_text(const char *path, cli_text *text, spl_error *error);

/* Turns UTF-16 and UTF-32 into UTF-8, drops a byte-order mark, and ends every line with '\n' alone.
 * Other encodings stay as they are: numbers are ASCII in all of them. Afterwards the text holds no
 * NUL, and one follows it. */
bool cli_decode(const char *name, cli_text *text, spl_error *error);

#endif
