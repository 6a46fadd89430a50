/* Choosing the box to grow from a cell, and keeping those that were grown. */
#include "plugins/sensors/cells/boxes.h"

#include "plugins/sensors/cells/cache.h"

/* A box that meets more bricks than about this many is kept in a list of its own. */
enum { LINKED_BRICKS = 512 };

static const spl_range forgotten = {{INT32_MAX, INT32_MAX, INT32_MAX}, {-1, -1, -1}};

static spl_range limit_of(const spl_cell_map *map, const int32_t seed[3]) {
    return map->box_reach == 0
               ? map->extent
               : spl_range_within(spl_range_grown(spl_range_of(seed), map->box_reach),
                                  &map->extent);
}

/* Takes the longest run of blocked cells through the seed, and widens it along the other axes in
 * the order of their own runs. */
static spl_range grow(spl_cells *cells, const int32_t seed[3]) {
    const size_t dimensions = spl_dimensions(cells->map);
    const spl_range limit = limit_of(cells->map, seed);
    spl_range runs = spl_range_of(seed);
    for (size_t axis = 0; axis < dimensions; axis++) {
        spl_range run = spl_range_of(seed);
        spl_box_extend(cells, &run, axis, false, &limit);
        spl_box_extend(cells, &run, axis, true, &limit);
        runs.min[axis] = run.min[axis];
        runs.max[axis] = run.max[axis];
    }
    spl_range box = spl_range_of(seed);
    for (size_t done = 0; done < dimensions; done++) {
        const size_t axis = spl_range_longest(&runs);
        if (done == 0) {
            box.min[axis] = runs.min[axis];
            box.max[axis] = runs.max[axis];
        } else if (runs.min[axis] < runs.max[axis]) {
            spl_box_extend(cells, &box, axis, false, &runs);
            spl_box_extend(cells, &box, axis, true, &runs);
        }
        runs.min[axis] = runs.max[axis] = seed[axis];
    }
    return box;
}

SPL_INLINE bool link_bricks(spl_cells *cells, const spl_range *box, uint32_t id,
                            size_t dimensions) {
    int32_t corner[3];
    SPL_EACH_BRICK(corner, box, dimensions) {
        spl_page *page = spl_cache_page(cells, corner, dimensions);
        spl_box_link *link = page ? SPL_PUSH(cells->host, &cells->links) : NULL;
        if (!link) {
            return false;
        }
        uint32_t *first = &page->links[spl_page_index(corner, dimensions)];
        *link = (spl_box_link){id, *first};
        *first = (uint32_t)cells->links.count;
    }
    return true;
}

static bool is_large(const spl_range *box, size_t dimensions) {
    double bricks = 1;
    for (size_t axis = 0; axis < dimensions; axis++) {
        bricks *= 1 + (spl_range_side(box, axis) >> spl_brick_shift(dimensions));
    }
    return bricks > LINKED_BRICKS;
}

static bool index_box(spl_cells *cells, uint32_t id) {
    const spl_range *box = &cells->boxes.items[id].range;
    if (!is_large(box, spl_dimensions(cells->map))) {
        return spl_dimensions(cells->map) == 2 ? link_bricks(cells, box, id, 2)
                                               : link_bricks(cells, box, id, 3);
    }
    uint32_t *large = SPL_PUSH(cells->host, &cells->large);
    if (large) {
        *large = id;
    }
    return large != NULL;
}

static __attribute__((noinline)) const spl_grown_box *add(spl_cells *cells, const int32_t seed[3]) {
    const bool was_peeking = cells->peeking;
    cells->peeking = true;
    const spl_range range = grow(cells, seed);
    cells->peeking = was_peeking;
    spl_grown_box *box = cells->failed ? NULL : SPL_PUSH(cells->host, &cells->boxes);
    if (!box) {
        return NULL;
    }
    *box = (spl_grown_box){range, cells->next_key++};
    return index_box(cells, (uint32_t)cells->boxes.count - 1) ? box : NULL;
}

/* It has no branch, as the answer cannot be predicted. */
SPL_INLINE bool holds(const spl_range *box, const int32_t cell[3], size_t dimensions) {
    int32_t signs = 0;
#pragma GCC unroll 3
    for (size_t axis = 0; axis < dimensions; axis++) {
        signs |= (cell[axis] - box->min[axis]) | (box->max[axis] - cell[axis]);
    }
    return signs >= 0;
}

/* Of several boxes it gives the oldest, so that a cell keeps to one box. */
SPL_INLINE const spl_grown_box *find_or_add(spl_cells *cells, const int32_t cell[3],
                                            size_t dimensions) {
    const spl_page *page = spl_cache_page(cells, cell, dimensions);
    if (!page) {
        return NULL;
    }
    const spl_grown_box *boxes = cells->boxes.items;
    uint32_t found = SPL_ABSENT;
    for (uint32_t next = page->links[spl_page_index(cell, dimensions)]; next;) {
        const spl_box_link link = cells->links.items[next - 1];
        found = holds(&boxes[link.box].range, cell, dimensions) ? link.box : found;
        next = link.next;
    }
    for (size_t i = 0; i < cells->large.count && cells->large.items[i] < found; i++) {
        if (holds(&boxes[cells->large.items[i]].range, cell, dimensions)) {
            found = cells->large.items[i];
        }
    }
    return found == SPL_ABSENT ? add(cells, cell) : &boxes[found];
}

const spl_grown_box *spl_boxes_around(spl_cells *cells, const int32_t cell[3]) {
    return spl_dimensions(cells->map) == 2 ? find_or_add(cells, cell, 2)
                                           : find_or_add(cells, cell, 3);
}

static bool is_forgotten(const spl_grown_box *box) { return box->range.max[0] < 0; }

/* Closes up the boxes, so that a map that keeps changing does not use ever more memory. The links
 * fit where they were; should one still fail, its box is only grown a second time. */
static void compact(spl_cells *cells) {
    for (size_t i = 0; i < cells->pages_used; i++) {
        memset(cells->pages.items[i]->links, 0, sizeof cells->pages.items[i]->links);
    }
    const size_t count = cells->boxes.count;
    spl_boxes_clear(cells);
    for (size_t i = 0; i < count; i++) {
        if (!is_forgotten(&cells->boxes.items[i])) {
            cells->boxes.items[cells->boxes.count] = cells->boxes.items[i];
            index_box(cells, (uint32_t)cells->boxes.count++);
        }
    }
}

void spl_boxes_forget(spl_cells *cells, const spl_range *range) {
    size_t gone = 0;
    for (size_t i = 0; i < cells->boxes.count; i++) {
        spl_grown_box *box = &cells->boxes.items[i];
        if (spl_ranges_meet(&box->range, range)) {
            box->range = forgotten;
        }
        gone += is_forgotten(box);
    }
    if (2 * gone > cells->boxes.count) {
        compact(cells);
    }
}

void spl_boxes_clear(spl_cells *cells) {
    cells->boxes.count = cells->links.count = cells->large.count = 0;
}

void spl_boxes_release(spl_cells *cells) {
    SPL_RELEASE(cells->host, &cells->boxes);
    SPL_RELEASE(cells->host, &cells->links);
    SPL_RELEASE(cells->host, &cells->large);
}
