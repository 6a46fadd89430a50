/* Drawing the grid, and the two searches on it. */
#include "core/geometry/distance_field.h"

#include "core/base/tuning.h"
#include "core/geometry/shape.h"

#define TILE 16U /* cells along a side; a tile is one cell high */
#define LEVEL_STEPS 16
#define STEPS SPL_FIELD_STEPS

/* With the knight's moves, a level straight line is at most 2.7% too long. The rest climb. */
static const int STEP_X[STEPS] = {1, 0, -1, 0,  1, -1, -1, 1,  2, 1, -1, -2, -2, -1, 1,  2,  0,
                                  0, 1, 0,  -1, 0, 1,  0,  -1, 0, 1, -1, -1, 1,  1,  -1, -1, 1};
static const int STEP_Y[STEPS] = {0, 1, 0, -1, 1,  1, -1, -1, 1,  2, 2, 1,  -1, -2, -2, -1, 0,
                                  0, 0, 1, 0,  -1, 0, 1,  0,  -1, 1, 1, -1, -1, 1,  1,  -1, -1};
static const int STEP_Z[STEPS] = {[16] = 1, -1, 1, 1, 1, 1,  -1, -1, -1,
                                  -1,       1,  1, 1, 1, -1, -1, -1, -1};

/* A step that rises is as long as the climb takes, if it has to circle. */
static void measure_steps(spl_distance_field *field, double climb) {
    for (int step = 0; step < STEPS; step++) {
        const double rise = STEP_Z[step] * field->height / field->side;
        const double length =
            spl_distance((double[]){STEP_X[step], STEP_Y[step], rise}, (double[3]){0}, 3);
        field->step_lengths[step] = (float)spl_max(length, fabs(rise) / climb);
    }
}

typedef struct cell_index {
    uint32_t x;
    uint32_t y;
    uint32_t z;
} cell_index;

static void in_cells(const spl_distance_field *field, const double *position, double at[3]) {
    for (size_t axis = 0; axis < 3; axis++) {
        at[axis] = axis < field->dimensions ? (position[axis] - field->origin[axis]) *
                                                  (1 / (axis < 2 ? field->side : field->height))
                                            : 0;
    }
}

static cell_index nearest_cell(const double at[3]) {
    return (cell_index){(uint32_t)(at[0] + 0.5), (uint32_t)(at[1] + 0.5), (uint32_t)(at[2] + 0.5)};
}

static void centre_of(const spl_distance_field *field, cell_index cell, double centre[3]) {
    centre[0] = field->origin[0] + cell.x * field->side;
    centre[1] = field->origin[1] + cell.y * field->side;
    centre[2] = field->origin[2] + cell.z * field->height;
}

typedef struct tile_drawing {
    const spl_distance_field *field;
    spl_field_cell *cells;
    double corner[3]; /* the centre of its first cell */
} tile_drawing;

/* A cell whose centre is too near an obstacle may still have room in a corner. So it costs the
 * more, the less likely that is. */
static bool draw_obstacle(void *context, uint32_t obstacle) {
    const tile_drawing *tile = context;
    const spl_shape *shape = &tile->field->shapes->shapes.items[obstacle];
    const double side = tile->field->side;
    const double radius = tile->field->radius;
    const double *corner = tile->corner;
    uint32_t first[2];
    uint32_t end[2];
    for (size_t axis = 0; axis < 2; axis++) {
        const double low = (shape->bounds.min[axis] - radius - corner[axis]) / side;
        const double high = (shape->bounds.max[axis] + radius - corner[axis]) / side;
        first[axis] = (uint32_t)spl_clamp(low + 1, 0, TILE);
        end[axis] = (uint32_t)spl_clamp(high + 1, 0, TILE);
    }
    for (uint32_t y = first[1]; y < end[1]; y++) {
        for (uint32_t x = first[0]; x < end[0]; x++) {
            float *factor = &tile->cells[y * TILE + x].factor;
            if (isinf(*factor)) {
                continue;
            }
            const double at[3] = {corner[0] + x * side, corner[1] + y * side, corner[2]};
            const double lack = (radius - spl_shape_distance(shape, at, NULL)) / (side * sqrt(0.5));
            if (lack > 0) {
                const double cost = lack > 1 ? INFINITY : 1 + SPL_TIGHT_CELL_COST * lack;
                *factor = (float)spl_max(*factor, cost);
            }
        }
    }
    return true;
}

static uint32_t draw_tile(spl_distance_field *field, cell_index corner) {
    const size_t first = field->cells.count;
    const size_t end = first + (size_t)TILE * TILE;
    const bool has_room =
        !field->host->should_stop(field->host) && SPL_RESERVE(field->host, &field->cells, end);
    spl_field_cell *cells = has_room ? field->cells.items : NULL;
    if (!cells) {
        field->tiles[0] = 0; /* so that all else is off the grid */
        return SPL_ABSENT;
    }
    while (field->cells.count < end) {
        cells[field->cells.count++] = (spl_field_cell){.factor = 1,
                                                       .surcharge = field->surcharge ? -1.0F : 0,
                                                       .distance = {INFINITY, INFINITY}};
    }
    tile_drawing drawing = {field, &cells[first], {0}};
    centre_of(field, corner, drawing.corner);
    const double *at = drawing.corner;
    const double span = TILE * field->side;
    const spl_box box = {{at[0], at[1], at[2]}, {at[0] + span, at[1] + span, at[2]}};
    const spl_box near = spl_box_grown(box, field->radius, field->dimensions);
    spl_shape_set_visit(field->shapes, &near, draw_obstacle, &drawing);
    return (uint32_t)first;
}

/* It lasts until the next call. NULL if it is off the grid, or after a failure. */
static inline spl_field_cell *cell_at(spl_distance_field *field, cell_index at) {
    const uint32_t *tiles = field->tiles;
    if (at.x / TILE >= tiles[0] || at.y / TILE >= tiles[1] || at.z >= tiles[2]) {
        return NULL;
    }
    uint32_t *first =
        &field->firsts.items[(at.z * tiles[1] + at.y / TILE) * tiles[0] + at.x / TILE];
    if (*first == SPL_ABSENT) {
        *first = draw_tile(field, (cell_index){at.x / TILE * TILE, at.y / TILE * TILE, at.z});
    }
    return *first == SPL_ABSENT ? NULL
                                : &field->cells.items[*first + at.y % TILE * TILE + at.x % TILE];
}

static const double *route_point(const spl_field_problem *problem, size_t i) {
    return &problem->route[problem->dimensions * i];
}

/* A route that is clear stays so, however narrow its doors look on the grid. */
static void clear_route(spl_distance_field *field, const spl_field_problem *problem) {
    for (size_t i = 0; problem->is_route_clear && i + 1 < problem->route_count; i++) {
        double from[3];
        double to[3];
        in_cells(field, route_point(problem, i), from);
        in_cells(field, route_point(problem, i + 1), to);
        const uint32_t count = (uint32_t)spl_distance(from, to, 3) + 1;
        for (uint32_t k = 0; k <= count; k++) {
            double at[3];
            for (size_t axis = 0; axis < 3; axis++) {
                at[axis] = from[axis] + (to[axis] - from[axis]) * ((double)k / count);
            }
            spl_field_cell *cell = cell_at(field, nearest_cell(at));
            if (cell) {
                cell->factor = 1;
            }
        }
    }
}

/* A cell's name in the heaps has so many bits for each of x and y, and the rest for z. */
static unsigned index_bits(const spl_distance_field *field) {
    return field->dimensions == 3 ? 10 : 15;
}

static inline void open_cell(spl_distance_field *field, bool to_last, cell_index at,
                             float distance) {
    const double *end = field->ends[!to_last];
    const double left = spl_max(spl_distance((double[]){at.x, at.y}, end, 2), fabs(at.z - end[2]));
    const unsigned bits = index_bits(field);
    spl_heap_push(&field->open[to_last], field->host,
                  spl_heap_key(distance + (float)left, (at.z << bits | at.y) << bits | at.x));
}

static double side_for(const spl_field_problem *problem) {
    double length = 0;
    for (size_t i = 0; i + 1 < problem->route_count; i++) {
        length +=
            spl_distance(route_point(problem, i + 1), route_point(problem, i), problem->dimensions);
    }
    double size = 0;
    for (size_t axis = 0; axis < problem->dimensions; axis++) {
        size = spl_max(size, problem->region.max[axis] - problem->region.min[axis]);
    }
    const double count = (double)problem->shapes->shapes.count + SPL_FIELD_LEAST_OBSTACLES;
    const double side = spl_max(spl_max(problem->side, size / SPL_FIELD_SPAN),
                                length / (SPL_FIELD_DETAIL * sqrt(count)));
    return problem->dimensions == 2 ? side
                                    : spl_max(side, spl_max(length / SPL_SPATIAL_FIELD_DETAIL,
                                                            size / SPL_SPATIAL_FIELD_SPAN));
}

void spl_field_begin(spl_distance_field *field, const spl_field_problem *problem) {
    field->host = problem->host;
    field->shapes = problem->shapes;
    field->surcharge = problem->surcharge;
    field->context = problem->context;
    field->shape_count = problem->shapes->shapes.count;
    field->dimensions = problem->dimensions;
    field->side = side_for(problem);
    field->radius =
        spl_max(SPL_FIELD_STRICTNESS * problem->radius, SPL_FIELD_LEAST_RADIUS * field->side);
    const double span = problem->region.max[2] - problem->region.min[2];
    field->height = spl_max(problem->climb * field->side, span / SPL_SPATIAL_FIELD_SPAN);
    measure_steps(field, problem->dimensions == 3 ? problem->climb : 1);
    memcpy(field->origin, problem->region.min, sizeof field->origin);
    double size[3];
    in_cells(field, problem->region.max, size);
    field->tiles[0] = (uint32_t)(size[0] + 1) / TILE + 1;
    field->tiles[1] = (uint32_t)(size[1] + 1) / TILE + 1;
    field->tiles[2] = (uint32_t)(size[2] + 0.5) + 1;
    const size_t tiles = (size_t)field->tiles[0] * field->tiles[1] * field->tiles[2];
    field->cells.count = field->open[0].count = field->open[1].count = 0;
    if (!SPL_RESERVE(field->host, &field->firsts, tiles)) {
        field->tiles[0] = 0;
        return;
    }
    memset(field->firsts.items, 0xFF, tiles * sizeof *field->firsts.items);
    clear_route(field, problem);
    in_cells(field, route_point(problem, 0), field->ends[0]);
    in_cells(field, route_point(problem, problem->route_count - 1), field->ends[1]);
    for (size_t end = 0; end < 2; end++) {
        const cell_index at = nearest_cell(field->ends[end]);
        spl_field_cell *cell = cell_at(field, at);
        if (cell) {
            cell->distance[end] = 0;
            open_cell(field, end, at, 0);
        }
    }
}

static inline float weight_of(const spl_distance_field *field, spl_field_cell *cell,
                              cell_index at) {
    if (cell->surcharge < 0 && !isinf(cell->factor)) {
        double centre[3];
        centre_of(field, at, centre);
        cell->surcharge =
            (float)spl_min(field->surcharge(field->context, centre), SPL_MOST_FIELD_SURCHARGE);
    }
    return cell->factor + cell->surcharge;
}

static void close_next_cell(spl_distance_field *field, bool to_last) {
    const uint32_t id = (uint32_t)spl_heap_pop(&field->open[to_last]);
    const unsigned bits = index_bits(field);
    const cell_index at = {id % (1U << bits), (id >> bits) % (1U << bits), id >> 2 * bits};
    spl_field_cell *cell = cell_at(field, at);
    if (!cell || cell->is_closed[to_last]) {
        return;
    }
    cell->is_closed[to_last] = true;
    const float weight = weight_of(field, cell, at);
    const float reached = cell->distance[to_last];
    const bool is_inner = at.x % TILE - 2 < TILE - 4 && at.y % TILE - 2 < TILE - 4;
    float factors[STEPS];
    for (int step = 0; step < (field->dimensions == 3 ? STEPS : LEVEL_STEPS); step++) {
        const cell_index next = {at.x + (uint32_t)STEP_X[step], at.y + (uint32_t)STEP_Y[step],
                                 at.z + (uint32_t)STEP_Z[step]};
        const bool is_level = step < LEVEL_STEPS;
        spl_field_cell *to = is_inner && is_level ? &cell[STEP_Y[step] * (int)TILE + STEP_X[step]]
                                                  : cell_at(field, next);
        factors[step] = to ? to->factor : INFINITY;
        /* A knight's move is only a short cut past two free cells. */
        if (!to || (step >= 8 && is_level && factors[(step - 7) / 2 % 4] + factors[step / 2] > 2)) {
            continue;
        }
        const float distance =
            reached + field->step_lengths[step] * (weight + weight_of(field, to, next)) / 2;
        if (distance < to->distance[to_last] && !to->is_closed[to_last]) {
            to->distance[to_last] = distance;
            to->step[to_last] = (uint8_t)step;
            open_cell(field, to_last, next, distance);
        }
    }
}

/* Finds the nearest of the cells with the most room, among those next to a place or else those next
 * but one. False if none has any. */
static bool find_free_cell(spl_distance_field *field, const double at[3], cell_index *found) {
    const cell_index low = {(uint32_t)spl_clamp(at[0], 0, UINT16_MAX),
                            (uint32_t)spl_clamp(at[1], 0, UINT16_MAX),
                            (uint32_t)spl_clamp(at[2], 0, UINT16_MAX)};
    double least = INFINITY;
    const double farthest_free = 1 + (double)field->dimensions;
    for (uint32_t span = 2; span <= 4 && least > farthest_free; span += 2) {
        const uint32_t back = span / 2 - 1;
        const uint32_t layers = field->dimensions == 3 ? span : 1;
        for (uint32_t z = 0; z < layers; z++) {
            for (uint32_t k = 0; k < span * span; k++) {
                const cell_index near = {low.x + k % span - back, low.y + k / span - back,
                                         layers > 1 ? low.z + z - back : 0};
                const spl_field_cell *cell = cell_at(field, near);
                const double gap[3] = {at[0] - near.x, at[1] - near.y, at[2] - near.z};
                const double square = gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
                if (cell && cell->factor + square < least) {
                    least = cell->factor + square;
                    *found = near;
                }
            }
        }
    }
    return least < INFINITY;
}

double spl_field_distance(spl_distance_field *field, const double *position, bool to_last) {
    double at[3];
    in_cells(field, position, at);
    cell_index near = {0};
    const bool has_room = find_free_cell(field, at, &near);
    for (uint32_t count = 1; has_room; count++) {
        const spl_field_cell *cell = cell_at(field, near);
        if (cell && cell->is_closed[to_last]) {
            const int step = cell->step[to_last];
            const double square = STEP_X[step] * STEP_X[step] + STEP_Y[step] * STEP_Y[step] +
                                  STEP_Z[step] * STEP_Z[step];
            const double beyond = (at[0] - near.x) * STEP_X[step] +
                                  (at[1] - near.y) * STEP_Y[step] + (at[2] - near.z) * STEP_Z[step];
            return (cell->distance[to_last] + beyond / square * field->step_lengths[step]) *
                   field->side * (field->dimensions == 3 ? SPL_SPATIAL_FIELD_SCALE : 1);
        }
        if (field->open[to_last].count == 0 ||
            (count % SPL_LONG_PASS == 0 && field->host->should_stop(field->host))) {
            field->open[to_last].count = 0;
            break;
        }
        close_next_cell(field, to_last);
    }
    return 0;
}

void spl_field_release(spl_distance_field *field, spl_host *host) {
    SPL_RELEASE(host, &field->firsts);
    SPL_RELEASE(host, &field->cells);
    SPL_RELEASE(host, &field->open[0]);
    SPL_RELEASE(host, &field->open[1]);
}
