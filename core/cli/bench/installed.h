/* The suites that are installed with the program. */
#ifndef SPL_CLI_BENCH_INSTALLED_H
#define SPL_CLI_BENCH_INSTALLED_H

#include "core/cli/io/report.h"

/* Puts the path of the suite that an operand names, and a NUL: a file or, if there is no such file,
 * an installed suite. Where there is neither, or the operand is NULL, it fails and names those. */
bool bench_find_suite(const char *operand, cli_text *path, spl_error *error);

#endif
