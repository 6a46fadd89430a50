/* Arrays that grow, in memory from the host. */
#ifndef SPL_BASE_ARRAY_H
#define SPL_BASE_ARRAY_H

#include <sparseplan/plugin.h>

#include <string.h>

/* A zeroed array is empty and ready for use. */
#define SPL_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Makes room for `wanted` items in all. False if there is no memory; the host has the cause. */
#define SPL_RESERVE(host, array, wanted)                                                           \
    spl_array_reserve(host, &(array)->items, &(array)->capacity, wanted, sizeof *(array)->items)

/* Appends an item that is not initialised, and gives its address; NULL if there is no memory. */
#define SPL_PUSH(host, array)                                                                      \
    (SPL_RESERVE(host, array, (array)->count + 1) ? &(array)->items[(array)->count++] : NULL)

#define SPL_RELEASE(host, array)                                                                   \
    (spl_free(host, (array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

static inline void spl_free(spl_host *host, void *block) {
    if (block) {
        host->resize(host, block, 0, 0);
    }
}

/* Zeroed memory for `count` items, of which there must be at least one. */
static inline void *spl_allocate(spl_host *host, size_t count, size_t item_size) {
    void *block = host->resize(host, NULL, count, item_size);
    return block ? memset(block, 0, count * item_size) : NULL;
}

/* `items` is the address of the array's pointer, whatever its type. */
static inline bool spl_array_reserve(spl_host *host, void *items, size_t *capacity, size_t wanted,
                                     size_t item_size) {
    if (__builtin_expect(wanted <= *capacity, 1)) {
        return true;
    }
    const size_t doubled = *capacity < 16 ? 32 : 2 * *capacity;
    const size_t grown = wanted > doubled ? wanted : doubled;
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    block = host->resize(host, block, grown, item_size);
    if (!block) {
        return false;
    }
    memcpy(items, &block, sizeof block);
    *capacity = grown;
    return true;
}

#endif
