/* The price of free cells, summed exactly along a line. */
#include "core/geometry/piece.h"
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/cells/frame.h"
#include "plugins/sensors/grid/grid.h"

/* An arc is followed as chords that stray from it by at most this share of a cell. */
#define CHORD_STRAY 0.01
enum { MOST_CHORDS = 4096 };

void grid_grade_evenly(grid_map *map, size_t full, size_t greatest) {
    for (size_t byte = 0; byte <= greatest; byte++) {
        map->grades[byte] = (double)byte / (double)full;
    }
}

/* The cell counts as read. */
static double grade_of(spl_cells *cells, const int32_t cell[3]) {
    const grid_map *map = (const grid_map *)cells->map;
    const spl_range one = spl_range_of(cell);
    spl_brick *brick =
        spl_ranges_meet(&one, &map->cells.extent) ? spl_cache_brick(cells, cell, 2) : NULL;
    if (!brick) {
        return 0;
    }
    spl_cache_read(cells, brick, (const int32_t[3]){cell[0] & -8, cell[1] & -8}, UINT64_MAX);
    return map->grades[map->raster.first[cell[1] * map->raster.stride + cell[0]]];
}

/* Narrows `span` to the fractions of a line at which one coordinate is from 0 to `size`. */
static void clip(double from, double way, double size, double span[2]) {
    if (way != 0) {
        span[0] = spl_max(span[0], ((way > 0 ? 0 : size) - from) / way);
        span[1] = spl_min(span[1], ((way > 0 ? size : 0) - from) / way);
    } else if (from < 0 || from > size) {
        span[1] = 0;
    }
}

/* Between two points in the map's frame. Beyond the map the grade is 0. */
static double mean_grade(spl_cells *cells, const double *from, const double *to) {
    double start[2];
    double way[2];
    double span[2] = {0, 1};
    for (size_t axis = 0; axis < 2; axis++) {
        start[axis] = from[axis] * cells->scale;
        way[axis] = to[axis] * cells->scale - start[axis];
        clip(start[axis], way[axis], cells->map->extent.max[axis] + 1, span);
    }
    if (!(span[0] < span[1])) {
        return 0;
    }
    int32_t cell[3] = {0};
    double leaves[2]; /* the fraction at which the line leaves the cell, along each axis */
    for (size_t axis = 0; axis < 2; axis++) {
        cell[axis] = (int32_t)floor(start[axis] + span[0] * way[axis]);
        leaves[axis] =
            way[axis] != 0 ? (cell[axis] + (way[axis] > 0) - start[axis]) / way[axis] : INFINITY;
    }
    double sum = 0;
    for (double at = span[0]; at < span[1];) {
        const size_t axis = leaves[1] < leaves[0];
        const double until = spl_clamp(leaves[axis], at, span[1]);
        sum += (until - at) * grade_of(cells, cell);
        at = until;
        cell[axis] += way[axis] > 0 ? 1 : -1;
        leaves[axis] += 1 / fabs(way[axis]);
    }
    return sum;
}

bool grid_cost_rate(const void *self, void *session, const spl_piece *piece, double *rate) {
    const grid_map *map = self;
    spl_cells *cells = session;
    const spl_piece way = map->cells.yaw != 0 ? spl_frame_piece(cells, piece) : *piece;
    const double stray =
        way.turn != 0 ? spl_piece_length(&way) * cells->scale * fabs(way.turn) / 8 : 0;
    const size_t chords = (size_t)spl_clamp(ceil(sqrt(stray / CHORD_STRAY)), 1, MOST_CHORDS);
    double ends[2][3] = {{way.from[0], way.from[1]}};
    double sum = 0;
    cells->failed = false;
    for (size_t i = 1; i <= chords; i++) {
        spl_piece_point(&way, (double)i / (double)chords, ends[i % 2]);
        sum += mean_grade(cells, ends[1 - i % 2], ends[i % 2]);
    }
    *rate = map->cost_weight * sum / (double)chords;
    return !cells->failed;
}
