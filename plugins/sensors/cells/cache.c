/* Making, filling and dropping the pages of a session's cache. */
#include "plugins/sensors/cells/cache.h"

/* Each unit of work is a few microseconds or less, so a limit is met within about a millisecond. */
enum { WORK_BETWEEN_POLLS = 256 };

bool spl_cells_proceed(spl_cells *cells) {
    if (++cells->work >= WORK_BETWEEN_POLLS) {
        cells->work = 0;
        cells->failed = cells->failed || cells->host->should_stop(cells->host);
    }
    return !cells->failed;
}

static spl_page *new_page(spl_cells *cells, const int32_t cell[3]) {
    if (cells->pages_used == cells->pages.count) {
        if (!SPL_RESERVE(cells->host, &cells->pages, cells->pages.count + 1)) {
            return NULL;
        }
        spl_page *fresh = cells->host->resize(cells->host, NULL, 1, sizeof *fresh);
        if (!fresh) {
            return NULL;
        }
        cells->pages.items[cells->pages.count++] = fresh;
    }
    const int32_t side = 1 << spl_page_shift(spl_dimensions(cells->map));
    spl_page *page = cells->pages.items[cells->pages_used++];
    *page = (spl_page){.corner = {cell[0] & -side, cell[1] & -side, cell[2] & -side}};
    return page;
}

spl_page *spl_cache_fetch(spl_cells *cells, const int32_t cell[3]) {
    const size_t dimensions = spl_dimensions(cells->map);
    const uint64_t key = spl_block_key(cell, spl_page_shift(dimensions), dimensions);
    uint32_t *id = spl_table_at(&cells->page_ids, cells->host, key);
    if (id && *id == SPL_ABSENT && new_page(cells, cell)) {
        *id = (uint32_t)cells->pages_used - 1;
    }
    if (!id || *id == SPL_ABSENT) {
        cells->failed = true;
        return NULL;
    }
    spl_page *page = cells->pages.items[*id];
    *spl_cache_recent(cells, cell, dimensions) = (struct spl_recent_page){key, page};
    return page;
}

void spl_cache_ask(spl_cells *cells, spl_brick *brick, const int32_t corner[3], uint64_t wanted) {
    if (!spl_cells_proceed(cells)) {
        return;
    }
    const uint32_t examined = cells->map->source->read(cells, corner, wanted, brick);

    const size_t index = spl_page_index(corner, spl_dimensions(cells->map));
    spl_page *page = (spl_page *)(brick - index);
    cells->data_read += page->counted >> index & 1 ? 0 : examined;
    page->counted |= UINT64_C(1) << index;
}

bool spl_cells_block(spl_cells *cells, const int32_t corner[3], uint64_t blocked) {
    spl_brick *brick = spl_cache_brick(cells, corner, spl_dimensions(cells->map));
    if (brick) {
        brick->blocked |= blocked;
    }
    return brick != NULL;
}

void spl_cache_forget(spl_cells *cells, const spl_range *range) {
    const size_t dimensions = spl_dimensions(cells->map);
    for (size_t i = 0; i < cells->pages_used; i++) {
        spl_page *page = cells->pages.items[i];
        const spl_range held =
            spl_range_around(page->corner, 1 << spl_page_shift(dimensions), dimensions);
        if (spl_ranges_meet(&held, range)) {
            const spl_range part = spl_range_within(held, range);
            int32_t corner[3];
            SPL_EACH_BRICK(corner, &part, dimensions) {
                page->bricks[spl_page_index(corner, dimensions)] = (spl_brick){0};
            }
        }
    }
}

void spl_cache_clear(spl_cells *cells) {
    for (size_t i = 0; i < cells->pages_used; i++) {
        spl_cache_recent(cells, cells->pages.items[i]->corner, spl_dimensions(cells->map))->key = 0;
    }
    cells->pages_used = 0;
    cells->data_read = 0;
    spl_table_clear(&cells->page_ids);
}

void spl_cache_release(spl_cells *cells) {
    for (size_t i = 0; i < cells->pages.count; i++) {
        spl_free(cells->host, cells->pages.items[i]);
    }
    SPL_RELEASE(cells->host, &cells->pages);
    spl_table_release(&cells->page_ids, cells->host);
}
