/* Stands between the whole program and the allocator: glibc's, or AddressSanitizer's. */
#include "tests/host/heap.h"

#include <sparseplan/status.h>

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>

/* These may be called before a sanitizer is ready. */
#define EARLY __attribute__((no_sanitize("address", "undefined")))

#define DECLARE(type, name, parameters)                                                            \
    type __libc_##name parameters;                                                                 \
    __attribute__((weak)) type __interceptor_##name parameters;                                    \
    SPL_VISIBLE type name parameters
#define NEXT(name) (__interceptor_##name ? __interceptor_##name : __libc_##name)

DECLARE(void *, malloc, (size_t size));
DECLARE(void *, calloc, (size_t count, size_t size));
DECLARE(void *, realloc, (void *block, size_t size));
DECLARE(void, free, (void *block));
SPL_VISIBLE char *strdup(const char *text);

_Thread_local test_heap heap;

EARLY static bool is_refused(void) {
    const bool refused = heap.countdown > 0 && --heap.countdown == 0;
    if (refused) {
        errno = ENOMEM;
    }
    return refused;
}

EARLY static void *counted(void *block) {
    heap.blocks += block != NULL;
    return block;
}

EARLY void *malloc(size_t size) { return is_refused() ? NULL : counted(NEXT(malloc)(size)); }

EARLY void *calloc(size_t count, size_t size) {
    return is_refused() ? NULL : counted(NEXT(calloc)(count, size));
}

EARLY void *realloc(void *block, size_t size) {
    if (!block) {
        return malloc(size);
    }
    return is_refused() ? NULL : NEXT(realloc)(block, size);
}

EARLY void free(void *block) {
    heap.blocks -= block != NULL;
    NEXT(free)(block);
}

/* A sanitizer's own would not go through malloc(). */
EARLY char *strdup(const char *text) {
    const size_t size = __builtin_strlen(text) + 1;
    char *copy = malloc(size);
    return copy ? __builtin_memcpy(copy, text, size) : NULL;
}
