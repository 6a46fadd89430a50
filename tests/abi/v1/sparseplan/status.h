/* Outcomes, shared by the embedding API and the plugin ABIs. */
#ifndef SPARSEPLAN_STATUS_H
#define SPARSEPLAN_STATUS_H

#if defined(__GNUC__)
#define SPL_VISIBLE __attribute__((visibility("default")))
#define SPL_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define SPL_VISIBLE
#define SPL_PRINTF(string, first)
#endif

#ifdef __cplusplus
#define SPL_EXPORT extern "C" SPL_VISIBLE
#else
#define SPL_EXPORT extern SPL_VISIBLE
#endif

typedef enum spl_status {
    SPL_OK = 0, /* for a query: solved */
    SPL_NO_PATH = 1,
    SPL_START_BLOCKED = 2,
    SPL_GOAL_BLOCKED = 3,
    SPL_START_OUTSIDE = 4,
    SPL_GOAL_OUTSIDE = 5,
    SPL_TIME_LIMIT = 6,
    SPL_MEMORY_LIMIT = 7,
    SPL_CANCELLED = 8,
    SPL_BAD_INPUT = 9,     /* a config, map or argument is wrong */
    SPL_PLUGIN_ERROR = 10, /* a plugin cannot be used, or broke its contract */
    SPL_SYSTEM_ERROR = 11  /* the system refused memory or another resource */
} spl_status;

#endif
