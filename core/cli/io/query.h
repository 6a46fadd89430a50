/* A start and a goal, from the command line, a config or a file. */
#ifndef SPL_CLI_IO_QUERY_H
#define SPL_CLI_IO_QUERY_H

#include <sparseplan/model.h>

/* The most numbers in a state. */
#define CLI_STATE_LIMIT SPL_MODEL_STATE_LIMIT

typedef struct cli_query {
    double start[CLI_STATE_LIMIT];
    double goal[CLI_STATE_LIMIT];
    size_t start_size;
    size_t goal_size; /* less than a whole state if the goal is only a position */
} cli_query;

#endif
