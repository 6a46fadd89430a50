/* Moving one face of a box outward until it meets a free cell, a brick at a time. */
#include "plugins/sensors/cells/boxes.h"
#include "plugins/sensors/cells/cache.h"

/* Below this side, reading bricks is quicker than asking whether a range is uniform. */
enum { UNIFORM_SIDE = 16 };

/* Cuts a slab, one brick thick at most, back from its far face until it holds no free cell. True
 * if it was whole. */
SPL_INLINE bool trim_slab(spl_cells *cells, spl_range *slab, size_t axis, bool upward,
                          size_t dimensions) {
    const spl_range whole = *slab;
    bool intact = true;
    int32_t corner[3];
    SPL_EACH_BRICK(corner, &whole, dimensions) {
        spl_brick *brick = spl_cache_brick(cells, corner, dimensions);
        if (!brick) {
            return false;
        }
        if (brick->blocked == UINT64_MAX) {
            continue;
        }
        const uint64_t mask = spl_brick_mask(corner, slab, dimensions);
        spl_cache_read(cells, brick, corner, mask);
        const uint64_t gaps = mask & ~brick->blocked;
        if (gaps) {
            const spl_range gap = spl_brick_bounds(corner, gaps, dimensions);
            *(upward ? &slab->max[axis] : &slab->min[axis]) =
                upward ? gap.min[axis] - 1 : gap.max[axis] + 1;
            if (slab->min[axis] > slab->max[axis]) {
                return false;
            }
            intact = false;
        }
    }
    return intact;
}

/* Gives how far along the axis the range is wholly blocked, from its near face: the last such
 * layer, or the one before the first. */
SPL_INLINE int32_t scan_slabs(spl_cells *cells, const spl_range *range, size_t axis, bool upward,
                              size_t dimensions) {
    const int32_t within_brick = cells->map->source->cellwise ? 0 : spl_brick_side(dimensions) - 1;
    spl_range slab = *range;
    if (upward) {
        for (slab.max[axis] = range->min[axis] - 1; slab.max[axis] < range->max[axis];) {
            slab.min[axis] = slab.max[axis] + 1;
            slab.max[axis] = spl_cell_min(slab.min[axis] | within_brick, range->max[axis]);
            if (!trim_slab(cells, &slab, axis, true, dimensions)) {
                break;
            }
        }
        return slab.max[axis];
    }
    for (slab.min[axis] = range->max[axis] + 1; slab.min[axis] > range->min[axis];) {
        slab.max[axis] = slab.min[axis] - 1;
        slab.min[axis] = spl_cell_max(slab.max[axis] & ~within_brick, range->min[axis]);
        if (!trim_slab(cells, &slab, axis, false, dimensions)) {
            break;
        }
    }
    return slab.min[axis];
}

static int32_t scan(spl_cells *cells, const spl_range *range, size_t axis, bool upward) {
    if (spl_dimensions(cells->map) == 3) {
        return scan_slabs(cells, range, axis, upward, 3);
    }
    return axis == 0 ? scan_slabs(cells, range, 0, upward, 2)
                     : scan_slabs(cells, range, 1, upward, 2);
}

/* The same answer as scan(), from a source that can tell at once that a large block is uniform. */
static int32_t scan_blocks(spl_cells *cells, const spl_range *range, size_t axis, bool upward) {
    const int32_t far = upward ? range->max[axis] : range->min[axis];
    if (range->min[axis] > range->max[axis]) {
        return far;
    }
    if (spl_range_side(range, spl_range_longest(range)) <= UNIFORM_SIDE) {
        return scan(cells, range, axis, upward);
    }
    if (!spl_cells_proceed(cells) || cells->map->source->uniform(cells, range, true)) {
        return far;
    }
    spl_range halves[2];
    const bool crosswise = spl_range_split(range, halves) == axis;
    const spl_range *first = &halves[upward ? 0 : 1];
    spl_range *second = &halves[upward ? 1 : 0];
    const int32_t reached = scan_blocks(cells, first, axis, upward);
    if (reached != (upward ? first->max[axis] : first->min[axis])) {
        if (crosswise) {
            return reached;
        }
        *(upward ? &second->max[axis] : &second->min[axis]) = reached;
    }
    return scan_blocks(cells, second, axis, upward);
}

void spl_box_extend(spl_cells *cells, spl_range *box, size_t axis, bool upward,
                    const spl_range *limit) {
    spl_range ahead = *box;
    ahead.min[axis] = upward ? box->max[axis] + 1 : limit->min[axis];
    ahead.max[axis] = upward ? limit->max[axis] : box->min[axis] - 1;
    const spl_cell_source *source = cells->map->source;
    *(upward ? &box->max[axis] : &box->min[axis]) = source->uniform && !source->cellwise
                                                        ? scan_blocks(cells, &ahead, axis, upward)
                                                        : scan(cells, &ahead, axis, upward);
}
