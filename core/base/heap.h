/* A binary min-heap of 64-bit keys. A zeroed heap is empty and ready for use. */
#ifndef SPL_BASE_HEAP_H
#define SPL_BASE_HEAP_H

#include "core/base/array.h"

typedef SPL_ARRAY(uint64_t) spl_heap;

/* A key that sorts by a priority, which is not negative, and whose low half is an id. */
static inline uint64_t spl_heap_key(float priority, uint32_t id) {
    uint32_t bits = 0;
    memcpy(&bits, &priority, sizeof bits);
    return (uint64_t)bits << 32 | id;
}

/* False if there is no memory. */
static inline bool spl_heap_push(spl_heap *heap, spl_host *host, uint64_t key) {
    if (!SPL_RESERVE(host, heap, heap->count + 1)) {
        return false;
    }
    size_t place = heap->count++;
    for (; place > 0 && key < heap->items[(place - 1) / 2]; place = (place - 1) / 2) {
        heap->items[place] = heap->items[(place - 1) / 2];
    }
    heap->items[place] = key;
    return true;
}

/* Takes the least key from a heap that is not empty. */
static inline uint64_t spl_heap_pop(spl_heap *heap) {
    uint64_t *keys = heap->items;
    const uint64_t least = keys[0];
    const uint64_t last = keys[--heap->count];
    size_t place = 0;
    for (size_t child = 1; child < heap->count; child = 2 * place + 1) {
        child += keys[child + 1] < keys[child]; /* the slot past the end still holds `last` */
        if (last <= keys[child]) {
            break;
        }
        keys[place] = keys[child];
        place = child;
    }
    keys[place] = last;
    return least;
}

#endif
