/* The names of outcomes, and the library's version. */
#include <sparseplan/config.h>

const char *spl_status_name(spl_status status) {
    static const char *const names[] = {
        [SPL_OK] = "solved",
        [SPL_NO_PATH] = "no_path",
        [SPL_START_BLOCKED] = "start_blocked",
        [SPL_GOAL_BLOCKED] = "goal_blocked",
        [SPL_START_OUTSIDE] = "start_outside",
        [SPL_GOAL_OUTSIDE] = "goal_outside",
        [SPL_TIME_LIMIT] = "time_limit",
        [SPL_MEMORY_LIMIT] = "memory_limit",
        [SPL_CANCELLED] = "cancelled",
        [SPL_BAD_INPUT] = "bad_input",
        [SPL_PLUGIN_ERROR] = "plugin_error",
        [SPL_SYSTEM_ERROR] = "system_error",
    };
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

const char *spl_version(void) { return PACKAGE_VERSION; }
