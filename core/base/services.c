/* The core's side of spl_host: counted memory, the first failure, and the limits. */
#include "core/base/services.h"

#include "core/base/block.h"
#include "core/base/message.h"

#include <math.h>
#include <string.h>
#include <time.h>

static void set_error(spl_error *error, spl_status status, const char *format, va_list arguments)
    SPL_PRINTF(3, 0);

static void set_error(spl_error *error, spl_status status, const char *format, va_list arguments) {
    spl_message message = {0};
    spl_message_add_list(&message, format, arguments);
    error->status = status;
    memcpy(error->message, message.text, message.length + 1);
}

spl_status spl_error_set(spl_error *error, spl_status status, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        set_error(error, status, format, arguments);
        va_end(arguments);
    }
    return status;
}

bool spl_services_fail(spl_host *host, spl_status status, const spl_value *where,
                       const char *format, ...) {
    (void)where;
    spl_error *error = &((spl_services *)host)->error;
    if (error->status == SPL_OK) {
        const bool is_failure = status > SPL_OK && status <= SPL_SYSTEM_ERROR;
        va_list arguments;
        va_start(arguments, format);
        set_error(error, is_failure ? status : SPL_PLUGIN_ERROR, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool spl_out_of_memory(spl_host *host) {
    return host->fail(host, SPL_SYSTEM_ERROR, NULL, "out of memory");
}

static void *resize(spl_host *host, void *block, size_t count, size_t item_size) {
    spl_services *services = (spl_services *)host;
    const size_t old_size = spl_block_size(block);
    const size_t others = services->memory - old_size;
    if (count == 0) {
        services->memory = others;
        spl_block_free(block);
        return NULL;
    }
    size_t size = 0;
    if (__builtin_mul_overflow(count, item_size, &size) || size > SIZE_MAX / 4) {
        size = SIZE_MAX / 4;
    }
    if (size > old_size && others + size > services->memory_limit) {
        spl_services_fail(host, SPL_MEMORY_LIMIT, NULL, "the memory limit of %.4g MB was reached",
                          (double)services->memory_limit / SPL_MEGABYTE);
        return NULL;
    }
    void *moved = size < SIZE_MAX / 4 ? spl_block_resize(block, size) : NULL;
    if (!moved) {
        spl_out_of_memory(host);
        return NULL;
    }
    services->memory = others + size;
    return moved;
}

static bool caller_cancels(spl_services *services) {
    if (!services->canceller.check || spl_seconds() < services->canceller.due) {
        return false;
    }
    const bool cancels = services->canceller.check(services->canceller.context);
    services->canceller.due = spl_seconds() + services->canceller.interval;
    return cancels;
}

static bool should_stop(spl_host *host) {
    spl_services *services = (spl_services *)host;
    if (services->error.status != SPL_OK || services->is_unlimited) {
        return services->error.status != SPL_OK;
    }
    if (atomic_load_explicit(&services->cancelled, memory_order_relaxed) ||
        caller_cancels(services)) {
        atomic_store(&services->cancelled, false);
        return !spl_services_fail(host, SPL_CANCELLED, NULL, "the query was cancelled");
    }
    if (services->deadline < INFINITY && spl_seconds() >= services->deadline) {
        return !spl_services_fail(host, SPL_TIME_LIMIT, NULL, "the time limit was reached");
    }
    return false;
}

static void drop_warning(spl_host *host, const spl_value *where, const char *format, ...) {
    (void)host;
    (void)where;
    (void)format;
}

static const char *refuse_resolve(spl_host *host, const spl_value *where) {
    spl_services_fail(host, SPL_PLUGIN_ERROR, where, "a plugin asked for a file outside create()");
    return NULL;
}

static const spl_value *refuse_yaml(spl_host *host, const spl_value *where, const char *path) {
    (void)path;
    refuse_resolve(host, where);
    return NULL;
}

static void *refuse_file(spl_host *host, const spl_value *where, const char *path, size_t *size) {
    *size = 0;
    refuse_yaml(host, where, path);
    return NULL;
}

void spl_services_init(spl_services *services) {
    services->host = (spl_host){.size = sizeof(spl_host),
                                .resize = resize,
                                .fail = spl_services_fail,
                                .warn = drop_warning,
                                .should_stop = should_stop,
                                .resolve = refuse_resolve,
                                .read_file = refuse_file,
                                .read_yaml = refuse_yaml};
    services->memory = 0;
    atomic_init(&services->cancelled, false);
    services->canceller.check = NULL;
    spl_services_begin(services, INFINITY, SIZE_MAX);
}

void spl_services_begin(spl_services *services, double deadline, size_t memory_limit) {
    services->error.status = SPL_OK;
    services->error.message[0] = '\0';
    services->deadline = deadline;
    services->canceller.due = -INFINITY;
    services->memory_limit = memory_limit;
    services->is_unlimited = false;
}

void spl_services_lift_limits(spl_services *services) {
    spl_services_begin(services, INFINITY, SIZE_MAX);
    services->is_unlimited = true;
}

spl_status spl_services_report(const spl_services *services, spl_error *error) {
    if (error && services->error.status != SPL_OK) {
        error->status = services->error.status;
        memcpy(error->message, services->error.message, strlen(services->error.message) + 1);
    }
    return services->error.status;
}

double spl_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
