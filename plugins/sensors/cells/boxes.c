/* Choosing the box to grow from a cell, and keeping those that were grown. */
#include "plugins/sensors/cells/boxes.h"

#include "plugins/sensors/cells/cache.h"

/* A box that meets more bricks than about this many is kept in a list of its own. */
enum { LINKED_BRICKS = 512 };

static const spl_range forgotten = {{INT32_MAX, INT32_MAX, INT32_MAX}, {-1, -1, -1}};

static void extend_both_ways(spl_cells *cells, spl_range *box, size_t axis) {
    spl_box_extend(cells, box, axis, false, &cells->map->extent);
    spl_box_extend(cells, box, axis, true, &cells->map->extent);
}

/* Takes the longest run of blocked cells through the seed, and widens it along the other axes in
 * the order of their own runs. */
static spl_range grow(spl_cells *cells, const int32_t seed[3]) {
    const size_t dimensions = spl_dimensions(cells->map);
    spl_range runs = spl_range_of(seed);
    for (size_t axis = 0; axis < dimensions; axis++) {
        spl_range run = spl_range_of(seed);
        extend_both_ways(cells, &run, axis);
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

static bool link_bricks(spl_cells *cells, const spl_range *box, uint32_t id) {
    const size_t dimensions = spl_dimensions(cells->map);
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

static bool keep(spl_cells *cells, const spl_range *box) {
    const uint32_t id = (uint32_t)cells->boxes.count;
    spl_range *kept = SPL_PUSH(cells->host, &cells->boxes);
    if (!kept) {
        return false;
    }
    *kept = *box;
    if (!is_large(box, spl_dimensions(cells->map))) {
        return link_bricks(cells, box, id);
    }
    uint32_t *large = SPL_PUSH(cells->host, &cells->large);
    if (large) {
        *large = id;
    }
    return large != NULL;
}

/* Of several boxes it gives the oldest, so that a cell keeps to one box. */
static uint32_t find(const spl_cells *cells, const spl_page *page, const int32_t cell[3]) {
    const spl_range seed = spl_range_of(cell);
    uint32_t found = SPL_ABSENT;
    for (uint32_t next = page->links[spl_page_index(cell, spl_dimensions(cells->map))]; next;) {
        const spl_box_link *link = &cells->links.items[next - 1];
        found = spl_ranges_meet(&cells->boxes.items[link->box], &seed) ? link->box : found;
        next = link->next;
    }
    for (size_t i = 0; i < cells->large.count && cells->large.items[i] < found; i++) {
        if (spl_ranges_meet(&cells->boxes.items[cells->large.items[i]], &seed)) {
            return cells->large.items[i];
        }
    }
    return found;
}

uint32_t spl_boxes_around(spl_cells *cells, const int32_t cell[3]) {
    const spl_page *page = spl_cache_page(cells, cell, spl_dimensions(cells->map));
    if (!page) {
        return SPL_ABSENT;
    }
    const uint32_t found = find(cells, page, cell);
    if (found != SPL_ABSENT) {
        return found;
    }
    const spl_range box = grow(cells, cell);
    return !cells->failed && keep(cells, &box) ? (uint32_t)cells->boxes.count - 1 : SPL_ABSENT;
}

void spl_boxes_forget(spl_cells *cells, const spl_range *range) {
    for (size_t i = 0; i < cells->boxes.count; i++) {
        if (spl_ranges_meet(&cells->boxes.items[i], range)) {
            cells->boxes.items[i] = forgotten;
        }
    }
}

void spl_boxes_clear(spl_cells *cells) {
    cells->first_key += cells->boxes.count;
    cells->boxes.count = cells->links.count = cells->large.count = 0;
}
