/* Plots of cost against time, in SVG. */
#ifndef SPL_CLI_BENCH_PLOT_H
#define SPL_CLI_BENCH_PLOT_H

#include "core/cli/bench/run.h"

/* Each run over the first planner's on the same problem, as in the paper's figures. */
void bench_put_relative_plot(cli_text *text, const bench_results *results);

/* Each run as it was measured. */
void bench_put_absolute_plot(cli_text *text, const bench_results *results);

#endif
