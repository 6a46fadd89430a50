/* Printing and reading numbers. The program never leaves the C locale. */
#ifndef SPL_CLI_IO_NUMBER_H
#define SPL_CLI_IO_NUMBER_H

#include "core/cli/io/text.h"

/* The fewest digits that read back to the same double. */
void cli_put_number(cli_text *text, double value);

/* The same for each, with `separator` between them. */
void cli_put_numbers(cli_text *text, const double *values, size_t count, const char *separator);

/* Rounded to at most nine decimals, without trailing zeros. */
void cli_put_rounded(cli_text *text, double value, int decimals);

void cli_put_count(cli_text *text, uint64_t count);

/* Whether the bytes, all of them, are a finite decimal number. */
bool cli_parse_number(const char *bytes, size_t size, double *value);

#endif
