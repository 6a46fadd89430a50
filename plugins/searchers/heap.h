/* Binary heaps of nodes or edges, with the least key on top. */
#ifndef SPL_SEARCHERS_HEAP_H
#define SPL_SEARCHERS_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct heap_entry {
    uint64_t key; /* from heap_key() */
    uint64_t tie; /* orders equal keys; its low half is the id */
} heap_entry;

/* Numbers that are not negative order as their bits do, and integers compare without branches. */
static inline uint64_t heap_key(double value) {
    const double positive = value > 0 ? value : 0;
    uint64_t bits = 0;
    memcpy(&bits, &positive, sizeof bits);
    return bits;
}

static inline uint32_t heap_id(heap_entry entry) { return (uint32_t)entry.tie; }

static inline bool heap_before(heap_entry a, heap_entry b) {
    return a.key < b.key + (a.tie < b.tie);
}

/* Throughout, `positions` is NULL or says where in the heap each id is. */
static inline void heap_put(heap_entry *heap, uint32_t *positions, size_t position,
                            heap_entry entry) {
    heap[position] = entry;
    if (positions) {
        positions[heap_id(entry)] = (uint32_t)position;
    }
}

/* Fills the hole at `position` with an entry that belongs there or nearer the top. */
static inline void heap_sift_up(heap_entry *heap, uint32_t *positions, size_t position,
                                heap_entry entry) {
    for (; position > 0 && heap_before(entry, heap[(position - 1) / 2]);
         position = (position - 1) / 2) {
        heap_put(heap, positions, position, heap[(position - 1) / 2]);
    }
    heap_put(heap, positions, position, entry);
}

/* Fills the hole at `position` with an entry that belongs there or farther down. */
static inline void heap_sift_down(heap_entry *heap, size_t count, uint32_t *positions,
                                  size_t position, heap_entry entry) {
    for (size_t child = 2 * position + 1; child < count; child = 2 * position + 1) {
        if (child + 1 < count) {
            child += heap_before(heap[child + 1], heap[child]);
        }
        if (!heap_before(heap[child], entry)) {
            break;
        }
        heap_put(heap, positions, position, heap[child]);
        position = child;
    }
    heap_put(heap, positions, position, entry);
}

#endif
