/* Covering all the blocked cells of a region with few boxes. A survey reads into a session of its
 * own, and marks free there the cells that it has covered. */
#include "core/geometry/vector.h"
#include "plugins/sensors/cells/boxes.h"
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/cells/frame.h"

/* Where a source can tell that large blocks are uniform, the rest is covered in tiles no longer
 * than this. */
enum { TILE_SIDE = 64 };

/* A region that reaches this far has no end. It is beyond any coordinate, and short of what
 * spl_frame_region() puts for infinity. */
#define UNBOUNDED 1e50

typedef struct surveyor {
    spl_cells *cells;
    spl_shape_sink sink;
    void *context;
} surveyor;

static bool emit(const surveyor *survey, const spl_box *box) {
    spl_shape shape;
    spl_frame_shape(survey->cells->map, box, &shape);
    return survey->sink(survey->context, &shape);
}

static bool emit_range(const surveyor *survey, const spl_range *range) {
    const spl_box box = spl_frame_box(survey->cells->map, range);
    return emit(survey, &box);
}

/* The brick at `corner`, with the wanted cells read; NULL after a failure. */
static spl_brick *read_brick(spl_cells *cells, const int32_t corner[3], uint64_t wanted) {
    spl_brick *brick = spl_cache_brick(cells, corner, spl_dimensions(cells->map));
    if (brick) {
        spl_cache_read(cells, brick, corner, wanted);
    }
    return brick;
}

static bool mark_free(spl_cells *cells, const spl_range *range) {
    const size_t dimensions = spl_dimensions(cells->map);
    int32_t corner[3];
    SPL_EACH_BRICK(corner, range, dimensions) {
        const uint64_t mask = spl_brick_mask(corner, range, dimensions);
        spl_brick *brick = read_brick(cells, corner, mask);
        if (!brick) {
            return false;
        }
        *brick = (spl_brick){brick->free | mask, brick->blocked & ~mask};
    }
    return true;
}

/* Covers the first of the given cells of a brick with a box that stays within the limit. */
static bool cover_first(const surveyor *survey, const int32_t corner[3], uint64_t blocked,
                        const spl_range *limit) {
    spl_cells *cells = survey->cells;
    spl_range box = spl_brick_bounds(corner, blocked & -blocked, spl_dimensions(cells->map));
    for (size_t axis = 0; axis < spl_dimensions(cells->map); axis++) {
        spl_box_extend(cells, &box, axis, false, limit);
        spl_box_extend(cells, &box, axis, true, limit);
    }
    return spl_cells_proceed(cells) && mark_free(cells, &box) && emit_range(survey, &box);
}

static bool cover(const surveyor *survey, const spl_range *range, const spl_range *limit) {
    spl_cells *cells = survey->cells;
    const size_t dimensions = spl_dimensions(cells->map);
    int32_t corner[3];
    SPL_EACH_BRICK(corner, range, dimensions) {
        const uint64_t mask = spl_brick_mask(corner, range, dimensions);
        spl_brick *brick = read_brick(cells, corner, mask);
        if (!brick) {
            return false;
        }
        while (!cells->failed && brick->blocked & mask) {
            cells->failed = !cover_first(survey, corner, brick->blocked & mask, limit);
        }
        if (cells->failed) {
            return false;
        }
    }
    return true;
}

static bool cover_blocks(const surveyor *survey, const spl_range *range) {
    spl_cells *cells = survey->cells;
    if (cells->map->source->uniform(cells, range, false)) {
        return true;
    }
    if (cells->map->source->uniform(cells, range, true)) {
        return emit_range(survey, range);
    }
    if (spl_range_side(range, spl_range_longest(range)) <= TILE_SIDE) {
        spl_cache_clear(cells);
        return cover(survey, range, range);
    }
    spl_range halves[2];
    spl_range_split(range, halves);
    return cover_blocks(survey, &halves[0]) && cover_blocks(survey, &halves[1]);
}

static uint32_t read_rest_as_free(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                                  spl_brick *brick) {
    (void)cells;
    (void)corner;
    (void)wanted;
    brick->free = ~brick->blocked;
    return 0;
}

static bool cover_scattered(const surveyor *survey, const spl_range *range) {
    static const spl_cell_source scattered = {.read = read_rest_as_free};
    spl_cells *cells = survey->cells;
    const spl_cell_map *map = cells->map;
    bool covered = map->source->scatter(cells, range);

    spl_cell_map in_cache = *map;
    in_cache.source = &scattered;
    cells->map = &in_cache;
    for (size_t i = 0, count = cells->pages_used; covered && i < count; i++) {
        const spl_range page =
            spl_range_around(cells->pages.items[i]->corner,
                             1 << spl_page_shift(spl_dimensions(map)), spl_dimensions(map));
        if (spl_ranges_meet(&page, range)) {
            const spl_range part = spl_range_within(page, range);
            covered = cover(survey, &part, range);
        }
    }
    cells->map = map;
    return covered;
}

/* Covers what the region holds of the outside, and a wall's thickness where it is unbounded. */
static bool cover_outside(const surveyor *survey, const spl_box *region) {
    const spl_cell_map *map = survey->cells->map;
    for (size_t side = 0; side < 2 * spl_dimensions(map); side++) {
        const spl_box thin =
            spl_frame_wall(map, side / 2, side % 2 == 1, SPL_WALL_CELLS * map->resolution);
        spl_box part = spl_frame_wall(map, side / 2, side % 2 == 1, INFINITY);
        bool any = true;
        for (size_t axis = 0; axis < spl_dimensions(map); axis++) {
            const double low = floor(region->min[axis] / map->resolution) * map->resolution;
            const double high = ceil(region->max[axis] / map->resolution) * map->resolution;
            part.min[axis] = low > -UNBOUNDED ? spl_max(part.min[axis], low) : thin.min[axis];
            part.max[axis] = high < UNBOUNDED ? spl_min(part.max[axis], high) : thin.max[axis];
            any = any && part.min[axis] < part.max[axis];
        }
        if (any && !emit(survey, &part)) {
            return false;
        }
    }
    return true;
}

static bool cover_region(const surveyor *survey, const spl_box *region) {
    const spl_cell_map *map = survey->cells->map;
    if (map->flags & SPL_SENSOR_WALLED && !cover_outside(survey, region)) {
        return false;
    }
    spl_range range;
    if (!spl_frame_range(survey->cells, region, &range)) {
        return true;
    }
    if (map->source->scatter) {
        return cover_scattered(survey, &range);
    }
    return map->source->uniform ? cover_blocks(survey, &range) : cover(survey, &range, &range);
}

bool spl_cells_survey(const void *self, void *session, const spl_box *region, spl_shape_sink sink,
                      void *context) {
    spl_host *host = ((spl_cells *)session)->host;
    void *scratch = NULL;
    if (!spl_cells_start(self, host, sizeof(spl_cells), &scratch)) {
        return false;
    }
    const surveyor survey = {scratch, sink, context};
    survey.cells->session = session;
    survey.cells->surveying = true;
    const spl_box box = spl_frame_region(survey.cells, region);
    const bool covered = cover_region(&survey, &box);
    spl_cells_close(self, host, scratch);
    return covered;
}

static uint32_t read_through_session(spl_cells *cells, const int32_t corner[3], uint64_t wanted,
                                     spl_brick *brick) {
    const spl_brick *known = read_brick(cells->session, corner, wanted);
    cells->failed = cells->failed || !known || cells->session->failed;
    if (known) {
        brick->free |= known->free & wanted;
        brick->blocked |= known->blocked & wanted;
    }
    return 0;
}

/* A survey of the map as the sensor's own session reads it, which remembers and counts the cells.
 */
bool spl_cells_sense_region(const void *self, void *session, const spl_box *region,
                            spl_shape_sink sink, void *context) {
    static const spl_cell_source through_session = {.read = read_through_session};
    spl_cell_map map = *(const spl_cell_map *)self;
    map.source = &through_session;
    ((spl_cells *)session)->failed = false;
    return spl_cells_survey(&map, session, region, sink, context);
}
