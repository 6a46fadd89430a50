/* realloc() may copy tens of megabytes, which takes longer than a query may overrun its limit.
 * Where pages can be moved instead, large blocks get pages of their own. */
#define _GNU_SOURCE
#include "core/base/block.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { LARGE = 512 * 1024 };

/* Comes before each block, and keeps it aligned. */
typedef struct header {
    _Alignas(max_align_t) size_t size;
    bool is_mapped;
} header;

size_t spl_block_size(const void *block) { return block ? ((const header *)block - 1)->size : 0; }

/* The sanitizers watch only the heap. */
#if defined(MREMAP_MAYMOVE) && !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
static header *resize_pages(header *old, size_t size) {
    const bool was_mapped = old && old->is_mapped;
    header *moved = was_mapped
                        ? mremap(old, sizeof *old + old->size, sizeof *old + size, MREMAP_MAYMOVE)
                        : mmap(NULL, sizeof *old + size, PROT_READ | PROT_WRITE,
                               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (moved == MAP_FAILED) {
        return NULL;
    }
    if (old && !was_mapped) {
        memcpy(moved + 1, old + 1, old->size);
        free(old);
    }
    return moved;
}

static void free_pages(header *old) { munmap(old, sizeof *old + old->size); }
#else
static header *resize_pages(header *old, size_t size) { return realloc(old, sizeof *old + size); }
static void free_pages(header *old) { free(old); }
#endif

void *spl_block_resize(void *block, size_t size) {
    header *old = block ? (header *)block - 1 : NULL;
    const bool is_mapped = size >= LARGE || (old && old->is_mapped);
    header *moved = is_mapped ? resize_pages(old, size) : realloc(old, sizeof *old + size);
    if (!moved) {
        return NULL;
    }
    *moved = (header){size, is_mapped};
    return moved + 1;
}

void spl_block_free(void *block) {
    header *old = block ? (header *)block - 1 : NULL;
    if (old && old->is_mapped) {
        free_pages(old);
    } else {
        free(old);
    }
}
