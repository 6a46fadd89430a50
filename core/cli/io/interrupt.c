/* Ctrl-C, which cancels the planners that are running. */
#include "core/cli/io/interrupt.h"

#include "core/cli/io/options.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>

/* A worker may hold a planner for each of several configs. */
enum { WATCH_LIMIT = 16 * CLI_WORKER_LIMIT };

/* A signal that comes this long after the first finds a plugin or a read stuck, and ends the
 * program. One that comes sooner may be the same, sent to the process and then to its group. */
enum { GRACE_SECONDS = 2 };

static spl_planner *_Atomic watched[WATCH_LIMIT];
static atomic_int handlers_running;
static atomic_long first_signal; /* its second on the monotonic clock, plus 1; or 0 */

static void cancel_all(int signal) {
    (void)signal;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    long first = 0;
    if (!atomic_compare_exchange_strong(&first_signal, &first, (long)now.tv_sec + 1) &&
        now.tv_sec + 1 - first >= GRACE_SECONDS) {
        _exit(CLI_EXIT_LIMIT);
    }
    handlers_running++;
    for (size_t i = 0; i < WATCH_LIMIT; i++) {
        spl_planner *planner = watched[i];
        if (planner) {
            spl_planner_cancel(planner);
        }
    }
    handlers_running--;
}

void cli_catch_signals(void) {
    const struct sigaction cancel = {.sa_handler = cancel_all, .sa_flags = SA_RESTART};
    const struct sigaction ignore = {.sa_handler = SIG_IGN};
    sigaction(SIGINT, &cancel, NULL);
    sigaction(SIGTERM, &cancel, NULL);
    sigaction(SIGPIPE, &ignore, NULL);
    sigaction(SIGXFSZ, &ignore, NULL);
}

bool cli_interrupted(void) { return first_signal != 0; }

static void swap_watched(spl_planner *old, spl_planner *new) {
    for (size_t i = 0; i < WATCH_LIMIT; i++) {
        spl_planner *expected = old;
        if (atomic_compare_exchange_strong(&watched[i], &expected, new)) {
            return;
        }
    }
}

bool cli_planner_create(const spl_world *world, spl_planner **planner, spl_error *error) {
    *planner = NULL;
    if (spl_planner_create(world, planner, error) != SPL_OK) {
        return false;
    }
    swap_watched(NULL, *planner);
    if (cli_interrupted()) {
        spl_planner_cancel(*planner);
    }
    return true;
}

void cli_planner_destroy(spl_planner *planner) {
    if (!planner) {
        return;
    }
    swap_watched(planner, NULL);
    /* A handler on another thread may have picked the planner up just before. */
    while (handlers_running > 0) {
        sched_yield();
    }
    spl_planner_destroy(planner);
}
