/* Threads that work through numbered items, whose outcomes come out in order. */
#ifndef SPL_CLI_POOL_H
#define SPL_CLI_POOL_H

#include "core/cli/io/options.h"
#include "core/cli/io/text.h"

typedef struct cli_work {
    size_t count;   /* of items */
    size_t workers; /* from 1 to CLI_WORKER_LIMIT, the calling thread included */
    void *context;

    /* Does an item. It runs on several threads at once, but on one at a time for each `worker`.
     * `output` arrives empty. */
    void (*perform)(void *context, size_t worker, size_t item, cli_text *output);

    /* Takes each item's output, in order and one at a time. A failure stops the work. */
    bool (*deliver)(void *context, size_t item, const cli_text *output, spl_error *error);
} cli_work;

/* After Ctrl-C no more items begin, those that have begun are still delivered, and it is no
 * failure: ask cli_interrupted(). */
bool cli_pool_run(const cli_work *work, spl_error *error);

#endif
