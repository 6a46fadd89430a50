/* Deciding voxels by counting the points in them, a page at a time. */
#include "plugins/sensors/cloud/voxels.h"

#include "plugins/sensors/cells/cache.h"

typedef struct page_count {
    uint32_t min_points;
    uint32_t points;
    uint64_t blocked[64]; /* by brick, as in a page of the cache */
    uint32_t in_cell[64][64];
} page_count;

static bool count_point(void *context, const int32_t cell[3]) {
    page_count *page = context;
    const size_t brick = spl_page_index(cell, 3);
    const uint64_t bit = spl_brick_bit(cell, 3);
    page->points++;
    if (++page->in_cell[brick][__builtin_ctzll(bit)] == page->min_points) {
        page->blocked[brick] |= bit;
    }
    return true;
}

/* Decides the whole page that holds a cell, and gives its points if it had not been counted. */
static uint32_t read_page(spl_cells *cells, const int32_t cell[3]) {
    const cloud_map *map = (const cloud_map *)cells->map;
    spl_page *page = spl_cache_page(cells, cell, 3);
    page_count count = {.min_points = map->min_points};
    if (!page || !cloud_index_visit_page(&map->index, cells, page->corner, count_point, &count)) {
        return 0;
    }
    for (size_t i = 0; i < 64; i++) {
        page->bricks[i] = (spl_brick){~count.blocked[i], count.blocked[i]};
    }
    return page->counted ? 0 : count.points;
}

static uint32_t read_voxels(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                            spl_brick *brick) {
    (void)wanted;
    (void)brick;
    return read_page(cells, corner);
}

/* Only what is beyond the bounds of every zone's points is known to be uniform. */
static bool is_empty(spl_cells *cells, const spl_range *range, bool blocked) {
    const cloud_index *index = (const cloud_index *)cells->map;
    bool empty = !blocked;
    for (size_t i = 0; empty && i < index->zones.count; i++) {
        empty = !spl_ranges_meet(&index->zones.items[i].range, range);
    }
    return empty;
}

static bool block_point(void *cells, const int32_t cell[3]) {
    return spl_cells_block(cells, cell, spl_brick_bit(cell, 3));
}

static bool read_new_page(void *cells, const int32_t cell[3]) {
    const spl_brick *brick = spl_cache_brick(cells, cell, 3);
    if (brick && !(brick->free | brick->blocked)) {
        read_page(cells, cell);
    }
    return !((spl_cells *)cells)->failed;
}

/* Goes through the pages of a small range, and otherwise through the points. */
static bool scatter(spl_cells *cells, const spl_range *range) {
    const cloud_map *map = (const cloud_map *)cells->map;
    const size_t buckets = (size_t)1 << map->index.bucket_bits;
    double pages = 1;
    for (size_t axis = 0; axis < 3; axis++) {
        const int32_t along =
            range->max[axis] / CLOUD_PAGE_SIDE - range->min[axis] / CLOUD_PAGE_SIDE;
        pages *= along + 1;
    }
    if (pages < (double)buckets) {
        int32_t corner[3];
        SPL_EACH_LAYER(corner[0], range->min[0], range->max[0], CLOUD_PAGE_SIDE)
        SPL_EACH_LAYER(corner[1], range->min[1], range->max[1], CLOUD_PAGE_SIDE)
        SPL_EACH_LAYER(corner[2], range->min[2], range->max[2], CLOUD_PAGE_SIDE) {
            read_page(cells, corner);
        }
        return !cells->failed;
    }
    bool scattered = true;
    for (size_t i = 0; scattered && i < buckets; i++) {
        scattered =
            cloud_index_visit_bucket(&map->index, cells, i, range,
                                     map->min_points == 1 ? block_point : read_new_page, cells);
    }
    return scattered;
}

const spl_cell_source cloud_source = {.read = read_voxels, .uniform = is_empty, .scatter = scatter};
