/* The cells that a session has read, in pages that exist only where it has looked. */
#ifndef SPL_CELLS_CACHE_H
#define SPL_CELLS_CACHE_H

#include "plugins/sensors/cells/cells.h"

SPL_INLINE int spl_page_shift(size_t dimensions) { return 2 * spl_brick_shift(dimensions); }

/* A name, never 0, for the aligned square or cube of side 2^shift that holds a cell. In space, no
 * coordinate may reach 2^(21 + shift). */
SPL_INLINE uint64_t spl_block_key(const int32_t cell[3], int shift, size_t dimensions) {
    const uint64_t z = dimensions == 3 ? (uint32_t)cell[2] >> shift : 0;
    return (uint64_t)((uint32_t)cell[0] >> shift) << 43 |
           (uint64_t)((uint32_t)cell[1] >> shift) << 22 | z << 1 | 1;
}

SPL_INLINE struct spl_recent_page *spl_cache_recent(spl_cells *cells, const int32_t cell[3],
                                                    size_t dimensions) {
    const int shift = spl_page_shift(dimensions);
    const int32_t x = cell[0] >> shift;
    const int32_t y = cell[1] >> shift;
    return &cells->recent[dimensions == 2 ? (x & 31) | (y & 31) << 5
                                          : (x & 15) | (y & 7) << 4 | (cell[2] >> shift & 7) << 7];
}

spl_page *spl_cache_fetch(spl_cells *cells, const int32_t cell[3]);

/* The page that holds a cell; NULL after a failure. */
SPL_INLINE spl_page *spl_cache_page(spl_cells *cells, const int32_t cell[3], size_t dimensions) {
    const struct spl_recent_page *recent = spl_cache_recent(cells, cell, dimensions);
    const uint64_t key = spl_block_key(cell, spl_page_shift(dimensions), dimensions);
    return __builtin_expect(recent->key == key, 1) ? recent->page : spl_cache_fetch(cells, cell);
}

/* Which brick of its page holds a cell. */
SPL_INLINE size_t spl_page_index(const int32_t cell[3], size_t dimensions) {
    return (size_t)(dimensions == 2 ? (cell[0] & 56) | (cell[1] >> 3 & 7)
                                    : (cell[0] & 12) << 2 | (cell[1] & 12) | (cell[2] >> 2 & 3));
}

/* What is known of the brick that holds a cell; NULL after a failure. */
SPL_INLINE spl_brick *spl_cache_brick(spl_cells *cells, const int32_t cell[3], size_t dimensions) {
    spl_page *page = spl_cache_page(cells, cell, dimensions);
    return page ? &page->bricks[spl_page_index(cell, dimensions)] : NULL;
}

void spl_cache_ask(spl_cells *cells, spl_brick *brick, const int32_t corner[3], uint64_t wanted);

/* Reads those of the wanted cells of the brick at `corner` that are not known yet. */
SPL_INLINE void spl_cache_read(spl_cells *cells, spl_brick *brick, const int32_t corner[3],
                               uint64_t wanted) {
    const uint64_t unread = wanted & ~(brick->free | brick->blocked);
    if (unread) {
        spl_cache_ask(cells, brick, corner, unread);
    }
}

/* Has every brick that meets the range read again when it is next needed. */
void spl_cache_forget(spl_cells *cells, const spl_range *range);

/* Drops every page, and keeps the memory. */
void spl_cache_clear(spl_cells *cells);

void spl_cache_release(spl_cells *cells);

#endif
