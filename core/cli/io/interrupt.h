/* Ctrl-C, which cancels the planners that are running. */
#ifndef SPL_CLI_IO_INTERRUPT_H
#define SPL_CLI_IO_INTERRUPT_H

#include <sparseplan/planner.h>

/* Makes SIGINT and SIGTERM cancel, and makes a closed pipe or an oversized file fail the write
 * rather than kill the program. */
void cli_catch_signals(void);

bool cli_interrupted(void);

/* Creates a planner that an interrupt cancels, even one that has come already. */
bool cli_planner_create(const spl_world *world, spl_planner **planner, spl_error *error);

/* Destroys such a planner, which may be NULL. */
void cli_planner_destroy(spl_planner *planner);

#endif
