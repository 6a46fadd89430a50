/* The table that sums up each planner's runs. */
#ifndef SPL_CLI_BENCH_SUMMARY_H
#define SPL_CLI_BENCH_SUMMARY_H

#include "core/cli/bench/run.h"

/* As text it is a Markdown table, with a note on how it was counted. */
void bench_put_summary(cli_text *text, cli_format format, const bench_results *results);

/* The median of at least one number. It sorts them. */
double bench_median(double *numbers, size_t count);

#endif
