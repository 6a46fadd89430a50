/* The core's side of spl_host: counted memory, the first failure, and the limits. */
#ifndef SPL_BASE_SERVICES_H
#define SPL_BASE_SERVICES_H

#include <sparseplan/planner.h>

#include <stdatomic.h>

#define SPL_MEGABYTE 1048576

typedef struct spl_services {
    spl_host host;   /* first, so that a host is also its services */
    spl_error error; /* the first failure since spl_services_begin(); SPL_OK if there is none */
    size_t memory;   /* bytes held */
    size_t memory_limit;
    double deadline;   /* on spl_seconds()'s clock */
    bool is_unlimited; /* see spl_services_lift_limits() */
    atomic_bool cancelled;
    struct {
        spl_cancel_check check; /* may be NULL */
        void *context;
        double interval; /* seconds */
        double due;      /* on spl_seconds()'s clock */
    } canceller;
} spl_services;

/* Readies services that have no limits and cannot read files. */
void spl_services_init(spl_services *services);

/* Starts a piece of work: clears the failure and sets the limits, which may be INFINITY and
 * SIZE_MAX. A cancellation that is pending stays so. */
void spl_services_begin(spl_services *services, double deadline, size_t memory_limit);

static inline bool spl_is_limit(spl_status status) {
    return status == SPL_TIME_LIMIT || status == SPL_MEMORY_LIMIT || status == SPL_CANCELLED;
}

/* Clears the failure. Until the next piece of work, no limit or cancellation stops anything. */
void spl_services_lift_limits(spl_services *services);

/* Copies the failure, if any, to `error`, which may be NULL, and gives its status. */
spl_status spl_services_report(const spl_services *services, spl_error *error);

/* The same for a failure that has no services. It returns `status`. */
spl_status spl_error_set(spl_error *error, spl_status status, const char *format, ...)
    SPL_PRINTF(3, 4);

/* The host's fail(), which knows no value's place. */
bool spl_services_fail(spl_host *host, spl_status status, const spl_value *where,
                       const char *format, ...) SPL_PRINTF(4, 5);

/* Records that the system has refused memory, and returns false. */
bool spl_out_of_memory(spl_host *host);

/* A monotonic clock. */
double spl_seconds(void);

#endif
