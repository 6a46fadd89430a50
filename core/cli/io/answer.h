/* Writers of a query's result, in each format. */
#ifndef SPL_CLI_IO_ANSWER_H
#define SPL_CLI_IO_ANSWER_H

#include "core/cli/io/options.h"
#include "core/cli/io/text.h"

#include <sparseplan/planner.h>

/* Times are in milliseconds, and the clock counts nanoseconds. */
enum { CLI_TIME_DECIMALS = 6 };

/* The members of the result's JSON object, without its braces, so that a command can add more. */
void cli_put_answer_members(cli_text *text, const spl_world_info *info, const spl_result *result);

/* The whole result: in JSON a line, in CSV a row for each state, and in text a summary, which
 * with --states follows the states. */
void cli_put_answer(cli_text *text, const cli_args *args, const spl_world_info *info,
                    const spl_result *result);

/* One line for a query among many, `number` counting from 1; and what comes before the first. */
void cli_put_answer_row(cli_text *text, cli_format format, const char *config, size_t number,
                        const spl_world_info *info, const spl_result *result);
void cli_put_answer_header(cli_text *text, cli_format format);

/* The status and cost in words, such as "solved, cost 22.31". */
void cli_put_verdict(cli_text *text, const spl_result *result);

/* The share of the sensor's data that was read, such as "4.2%". */
void cli_put_share_read(cli_text *text, const spl_stats *stats);

#endif
