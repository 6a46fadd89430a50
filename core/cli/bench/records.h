/* Writers of every finished run, for other programs to read. */
#ifndef SPL_CLI_BENCH_RECORDS_H
#define SPL_CLI_BENCH_RECORDS_H

#include "core/cli/bench/run.h"

void bench_put_csv_header(cli_text *text, const bench_suite *suite);
void bench_put_csv_row(cli_text *text, const bench_results *results, size_t problem,
                       size_t planner);

/* The log that ompl_benchmark_statistics reads. */
void bench_put_ompl_log(cli_text *text, const bench_results *results);

#endif
