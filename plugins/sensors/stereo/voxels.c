/* Deciding voxels from the tiles that they cover. A cell is occupied if enough of one frame's
 * pixels land in it, and blocked if an occupied one is within the margin. */
#include "plugins/sensors/stereo/voxels.h"

#include "core/geometry/vector.h"
#include "plugins/sensors/stereo/tiles.h"
#include "plugins/sensors/stereo/unknown.h"

#include <stdlib.h>

/* Enough pixels are a share of those that the cell covers, and at least a few, as stray matches
 * come alone. Of a cell that covers hardly more than those few, a larger share has to do. */
#define OCCUPIED_SHARE 0.05
#define FEW_PIXELS 4.0
#define FAR_SHARE 0.25

/* The side of a brick with the greatest margin round it. */
enum { NEAR_SIDE = 4 + 2 * STEREO_MARGIN_LIMIT };

/* For a cell whose centre is at a depth, in cells. It falls as that grows. */
static double pixels_needed(const spl_rig *rig, const spl_viewpoint *view, double depth) {
    depth = spl_max(depth, view->nearest / rig->camera.voxels.cells.resolution);
    const double covered = rig->camera.focal[0] * rig->camera.focal[1] / (depth * depth);
    const double area = spl_min(covered, (double)rig->camera.size[0] * rig->camera.size[1]);
    return spl_max(OCCUPIED_SHARE * area, spl_min(FEW_PIXELS, FAR_SHARE * area));
}

static bool is_occupied(const spl_rig *rig, const spl_slot *slot, const stereo_landing *landing) {
    double seen[3];
    spl_viewpoint_see(&slot->shot.view, landing->cell, seen);
    return landing->pixels >= pixels_needed(rig, &slot->shot.view, seen[2]);
}

/* The whole disparities, from the first, that the depths of a window have. */
typedef struct disparity_span {
    size_t first;
    size_t end;
} disparity_span;

/* A step to spare each way is for rounding. */
static disparity_span span_of(const stereo_map *map, const spl_window *window) {
    const double first = (stereo_match_at(map, window->farthest) - 2) / STEREO_STEPS;
    const double last = stereo_match_at(map, window->nearest) / STEREO_STEPS;
    return (disparity_span){(size_t)spl_clamp(first, 0, map->disparity_count),
                            (size_t)spl_clamp(last + 1, 0, map->disparity_count)};
}

static int32_t pixels_in(const stereo_tile *tile, disparity_span span) {
    return tile ? tile->below[span.end] - tile->below[span.first] : 0;
}

/* Matches a window's tiles, and says whether enough pixels are at its depths to occupy a cell. */
static bool may_be_occupied(spl_cells *cells, spl_slot *slot, const spl_window *window,
                            disparity_span span) {
    double pixels = 0;
    int32_t u = 0;
    int32_t v = 0;
    STEREO_EACH_TILE(u, v, window) {
        pixels += pixels_in(stereo_matched_tile(cells, slot, u, v), span);
    }
    return pixels >=
           pixels_needed(spl_rig_of(cells), &slot->shot.view, window->farthest * cells->scale + 1);
}

static bool holds(const spl_range *range, const int32_t cell[3]) {
    return ((cell[0] - range->min[0]) | (range->max[0] - cell[0]) | (cell[1] - range->min[1]) |
            (range->max[1] - cell[1]) | (cell[2] - range->min[2]) | (range->max[2] - cell[2])) >= 0;
}

/* The cells of the brick at `corner` that a frame blocks: all that are in `range`, and perhaps
 * more. */
static uint64_t blocked_by(spl_cells *cells, spl_slot *slot, const int32_t corner[3],
                           const spl_range *range) {
    const spl_rig *rig = spl_rig_of(cells);
    const spl_range near = spl_range_grown(*range, rig->margin);
    spl_window window;
    if (!spl_slot_window(rig, slot, &near, &window)) {
        return 0;
    }
    const disparity_span span = span_of((const stereo_map *)rig, &window);
    if (!may_be_occupied(cells, slot, &window, span)) {
        return 0;
    }
    uint32_t sums[NEAR_SIDE * NEAR_SIDE * NEAR_SIDE];
    memset(sums, 0, spl_range_volume(&near) * sizeof *sums);
    uint64_t blocked = 0;
    int32_t u = 0;
    int32_t v = 0;
    STEREO_EACH_TILE(u, v, &window) {
        stereo_tile *tile = stereo_matched_tile(cells, slot, u, v);
        if (pixels_in(tile, span) == 0 || !stereo_check_tile(cells, slot, tile) ||
            !spl_ranges_meet(&tile->bounds, &near)) {
            continue;
        }
        for (size_t i = 0; i < tile->landing_count; i++) {
            stereo_landing landing = tile->landings[i];
            if (!holds(&near, landing.cell)) {
                continue;
            }
            int32_t index = 0;
            for (size_t axis = 0; axis < 3; axis++) {
                index = index * spl_range_side(&near, axis) + landing.cell[axis] - near.min[axis];
            }
            landing.pixels = sums[index] += landing.pixels;
            if (is_occupied(rig, slot, &landing)) {
                const spl_range around = spl_range_grown(spl_range_of(landing.cell), rig->margin);
                blocked |= spl_brick_mask(corner, &around, 3);
            }
        }
    }
    return blocked;
}

/* Adds to the brick's blocked cells, and gives those of the wanted that surely are not among them.
 */
static uint64_t read_obstacles(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                               spl_brick *brick) {
    const spl_rig_session *session = spl_session_of(cells);
    const uint64_t refusals = cells->refusals;
    for (size_t i = 0; i < session->slots.count && wanted && spl_cells_proceed(cells); i++) {
        const spl_range range = spl_brick_bounds(corner, wanted, 3);
        brick->blocked |= blocked_by(cells, &session->slots.items[i], corner, &range);
        wanted &= ~brick->blocked;
    }
    return cells->failed || cells->refusals != refusals ? 0 : wanted;
}

static uint32_t read_open(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                          spl_brick *brick) {
    wanted = read_obstacles(cells, corner, wanted, brick);
    if (wanted) {
        const spl_range range = spl_brick_bounds(corner, wanted, 3);
        brick->free |= spl_brick_mask(corner, &range, 3) & ~brick->blocked;
    }
    return 0; /* the tiles are counted instead */
}

static uint32_t read_closed(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                            spl_brick *brick) {
    const spl_rig_session *session = spl_session_of(cells);
    uint64_t empty = 0;
    uint64_t unsure = 0;
    for (size_t i = 0; i < session->slots.count && spl_cells_proceed(cells); i++) {
        spl_slot *slot = &session->slots.items[i];
        for (uint64_t left = wanted & ~empty; left; left &= left - 1) {
            const spl_range cell = spl_brick_bounds(corner, left & -left, 3);
            const uint64_t refusals = cells->refusals;
            if (holds(&slot->shot.field, cell.min) && stereo_is_empty(cells, slot, cell.min)) {
                empty |= left & -left;
            }
            unsure |= cells->refusals != refusals ? left & -left : 0;
        }
    }
    if (!cells->failed) {
        brick->blocked |= wanted & ~empty & ~unsure;
        brick->free |= read_obstacles(cells, corner, empty, brick);
    }
    return 0;
}

static bool is_unknown(spl_cells *cells, const spl_range *range, bool blocked) {
    const spl_rig_session *session = spl_session_of(cells);
    bool unknown = blocked && !cells->peeking;
    for (size_t i = 0; unknown && i < session->slots.count; i++) {
        spl_slot *slot = &session->slots.items[i];
        unknown =
            !spl_ranges_meet(&slot->shot.field, range) || !stereo_may_be_empty(cells, slot, range);
    }
    return unknown && !cells->failed;
}

typedef SPL_ARRAY(stereo_landing) landing_array;

static bool gather(spl_cells *cells, spl_slot *slot, const spl_range *range, landing_array *all) {
    spl_window window;
    if (!spl_slot_window(spl_rig_of(cells), slot, range, &window)) {
        return true;
    }
    int32_t u = 0;
    int32_t v = 0;
    STEREO_EACH_TILE(u, v, &window) {
        const stereo_tile *tile = stereo_checked_tile(cells, slot, u, v);
        if (!tile || !SPL_RESERVE(cells->host, all, all->count + tile->landing_count)) {
            return false;
        }
        for (size_t i = 0; i < tile->landing_count; i++) {
            if (holds(range, tile->landings[i].cell)) {
                all->items[all->count++] = tile->landings[i];
            }
        }
    }
    return true;
}

static int by_cell(const void *a, const void *b) {
    const int32_t *first = ((const stereo_landing *)a)->cell;
    const int32_t *second = ((const stereo_landing *)b)->cell;
    const size_t axis = first[0] != second[0] ? 0 : first[1] != second[1] ? 1 : 2;
    return first[axis] - second[axis];
}

static bool block_occupied(spl_cells *cells, const spl_slot *slot, landing_array *all) {
    const spl_rig *rig = spl_rig_of(cells);
    if (all->count > 0) {
        qsort(all->items, all->count, sizeof *all->items, by_cell);
    }
    for (size_t i = 0; i < all->count; i++) {
        const stereo_landing *landing = &all->items[i];
        if (i + 1 < all->count && by_cell(landing, landing + 1) == 0) {
            all->items[i + 1].pixels += landing->pixels;
        } else if (is_occupied(rig, slot, landing)) {
            const spl_range around = spl_range_grown(spl_range_of(landing->cell), rig->margin);
            int32_t corner[3];
            SPL_EACH_BRICK(corner, &around, 3) {
                if (!spl_cells_block(cells, corner, spl_brick_mask(corner, &around, 3))) {
                    return false;
                }
            }
        }
    }
    return true;
}

static bool scatter(spl_cells *cells, const spl_range *range) {
    const spl_rig_session *session = spl_session_of(cells);
    const spl_range near = spl_range_grown(*range, spl_rig_of(cells)->margin);
    landing_array all = {0};
    bool scattered = true;
    for (size_t i = 0; scattered && i < session->slots.count; i++) {
        all.count = 0;
        scattered = gather(cells, &session->slots.items[i], &near, &all) &&
                    block_occupied(cells, &session->slots.items[i], &all);
    }
    SPL_RELEASE(cells->host, &all);
    return scattered;
}

const spl_cell_source stereo_open_source = {
    .read = read_open, .uniform = spl_session_is_unseen, .scatter = scatter, .cellwise = true};

const spl_cell_source stereo_closed_source = {
    .read = read_closed, .uniform = is_unknown, .cellwise = true};
