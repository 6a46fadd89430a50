/* The price of free cells, summed exactly along a straight or an arc. */
#include "core/geometry/piece.h"
#include "plugins/sensors/cells/cache.h"
#include "plugins/sensors/cells/frame.h"
#include "plugins/sensors/grid/grid.h"

/* Cells. An arc whose length times its turn is less strays too little to differ from its chord. */
#define LEAST_BULGE 1e-6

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

/* A straight, or an arc within one quadrant, so that both coordinates change one way. In cells. */
typedef struct monotone_way {
    double from[2];
    double to[2];
    double centre[2];
    double radius;
    double first; /* the angle from the x axis, as if it were in the first quadrant, */
    double turn;  /* and by how much that changes; 0 for a straight */
} monotone_way;

/* The fraction at which a coordinate reaches a value; infinite if it has yet to at the end. */
static double fraction_at(const monotone_way *way, size_t axis, double value) {
    const double share = (value - way->from[axis]) / (way->to[axis] - way->from[axis]);
    if (way->to[axis] == way->from[axis] || share >= 1) {
        return INFINITY;
    }
    if (way->turn == 0 || share <= 0) {
        return spl_max(share, 0);
    }
    const double ratio = spl_min(fabs(value - way->centre[axis]) / way->radius, 1);
    return ((axis == 0 ? acos(ratio) : asin(ratio)) - way->first) / way->turn;
}

/* The coordinate at which a cell is left. Beyond the map the grade is 0, so all that lies to one
 * side of it counts as one cell. */
static double far_side(const spl_cells *cells, size_t axis, int32_t cell, int32_t step) {
    if (step > 0) {
        return cell > cells->map->extent.max[axis] ? INFINITY : (double)cell + 1;
    }
    return cell < 0 ? -INFINITY : (double)cell;
}

static double mean_grade(spl_cells *cells, const monotone_way *way) {
    int32_t cell[3] = {0};
    int32_t step[2];
    double leaves[2]; /* the fraction at which it leaves the cell, along each axis */
    for (size_t axis = 0; axis < 2; axis++) {
        cell[axis] =
            (int32_t)spl_clamp(floor(way->from[axis]), -1, cells->map->extent.max[axis] + 1);
        step[axis] = way->to[axis] > way->from[axis] ? 1 : -1;
        leaves[axis] = fraction_at(way, axis, far_side(cells, axis, cell[axis], step[axis]));
    }
    double sum = 0;
    for (double at = 0; at < 1;) {
        const size_t axis = leaves[1] < leaves[0];
        const double until = spl_clamp(leaves[axis], at, 1);
        sum += (until - at) * grade_of(cells, cell);
        at = until;
        cell[axis] += step[axis];
        leaves[axis] = fraction_at(way, axis, far_side(cells, axis, cell[axis], step[axis]));
    }
    return sum;
}

static void place_on_arc(const monotone_way *way, double angle, double point[2]) {
    point[0] = way->centre[0] + way->radius * cos(angle);
    point[1] = way->centre[1] + way->radius * sin(angle);
}

/* `way` has the arc's ends and centre. */
static double mean_grade_of_arc(spl_cells *cells, monotone_way way, double turn) {
    const double quarter = SPL_PI / 2;
    const spl_vec arm = spl_sub(spl_vec_of(way.from), spl_vec_of(way.centre));
    const double first = atan2(arm.y, arm.x);
    const double low = spl_min(first, first + turn);
    const double high = spl_max(first, first + turn);
    double sum = 0;
    way.radius = spl_norm(arm);
    place_on_arc(&way, low, way.to);
    for (int quadrant = (int)floor(low / quarter); quadrant * quarter < high; quadrant++) {
        const double from = spl_max(low, quadrant * quarter);
        const double to = spl_min(high, (quadrant + 1) * quarter);
        memcpy(way.from, way.to, sizeof way.from);
        place_on_arc(&way, to, way.to);
        way.first = quadrant % 2 == 0 ? from - quadrant * quarter : (quadrant + 1) * quarter - from;
        way.turn = quadrant % 2 == 0 ? to - from : from - to;
        sum += (to - from) * mean_grade(cells, &way);
    }
    return sum / (high - low);
}

bool grid_cost_rate(const void *self, void *session, const spl_piece *piece, double *rate) {
    const grid_map *map = self;
    spl_cells *cells = session;
    const spl_piece local = map->cells.yaw != 0 ? spl_frame_piece(cells, piece) : *piece;
    monotone_way way = {0};
    for (size_t axis = 0; axis < 2; axis++) {
        way.from[axis] = local.from[axis] * cells->scale;
        way.to[axis] = local.to[axis] * cells->scale;
        way.centre[axis] = local.centre[axis] * cells->scale;
    }
    const bool is_arc = spl_piece_length(&local) * cells->scale * fabs(local.turn) > LEAST_BULGE;
    cells->failed = false;
    *rate = map->cost_weight *
            (is_arc ? mean_grade_of_arc(cells, way, local.turn) : mean_grade(cells, &way));
    return !cells->failed;
}
