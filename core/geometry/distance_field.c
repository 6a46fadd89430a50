/* Drawing the grid, and the two searches on it. */
#include "core/geometry/distance_field.h"

#include "core/base/tuning.h"
#include "core/geometry/shape.h"

#define TILE 16U /* cells along a side */
#define STEPS 16

/* With the knight's moves, a straight line is at most 2.7% too long. */
static const int STEP_X[STEPS] = {1, 0, -1, 0, 1, -1, -1, 1, 2, 1, -1, -2, -2, -1, 1, 2};
static const int STEP_Y[STEPS] = {0, 1, 0, -1, 1, 1, -1, -1, 1, 2, 2, 1, -1, -2, -2, -1};

static float step_length(int step) { return step < 4 ? 1 : step < 8 ? 1.4142136F : 2.236068F; }

static spl_vec in_cells(const spl_distance_field *field, spl_vec at) {
    return spl_scale(spl_sub(at, field->origin), 1 / field->side);
}

typedef struct tile_drawing {
    const spl_distance_field *field;
    spl_field_cell *cells;
    spl_vec corner; /* the centre of its first cell */
} tile_drawing;

/* A cell whose centre is too near an obstacle may still have room in a corner. So it costs the
 * more, the less likely that is. */
static bool draw_obstacle(void *context, uint32_t obstacle) {
    const tile_drawing *tile = context;
    const spl_shape *shape = &tile->field->shapes->shapes.items[obstacle];
    const double side = tile->field->side;
    const double radius = tile->field->radius;
    const double corner[2] = {tile->corner.x, tile->corner.y};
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
            const double at[3] = {corner[0] + x * side, corner[1] + y * side};
            const double lack = (radius - spl_shape_distance(shape, at, NULL)) / (side * sqrt(0.5));
            if (lack > 0) {
                const double cost = lack > 1 ? INFINITY : 1 + SPL_TIGHT_CELL_COST * lack;
                *factor = (float)spl_max(*factor, cost);
            }
        }
    }
    return true;
}

static uint32_t draw_tile(spl_distance_field *field, uint32_t x, uint32_t y) {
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
    const double span = TILE * field->side;
    const spl_vec at = spl_add(field->origin, (spl_vec){x * span, y * span});
    const spl_box box = {{at.x, at.y}, {at.x + span, at.y + span}};
    const spl_box near = spl_box_grown(box, field->radius, 2);
    spl_shape_set_visit(field->shapes, &near, draw_obstacle,
                        &(tile_drawing){field, &cells[first], at});
    return (uint32_t)first;
}

/* It lasts until the next call. NULL if it is off the grid, or after a failure. */
static inline spl_field_cell *cell_at(spl_distance_field *field, uint32_t x, uint32_t y) {
    if (x / TILE >= field->tiles[0] || y / TILE >= field->tiles[1]) {
        return NULL;
    }
    uint32_t *first = &field->firsts.items[y / TILE * field->tiles[0] + x / TILE];
    if (*first == SPL_ABSENT) {
        *first = draw_tile(field, x / TILE, y / TILE);
    }
    return *first == SPL_ABSENT ? NULL : &field->cells.items[*first + y % TILE * TILE + x % TILE];
}

static spl_vec route_point(const spl_field_problem *problem, size_t i) {
    return spl_vec_of(&problem->route[2 * i]);
}

/* A route that is clear stays so, however narrow its doors look on the grid. */
static void clear_route(spl_distance_field *field, const spl_field_problem *problem) {
    for (size_t i = 0; problem->is_route_clear && i + 1 < problem->route_count; i++) {
        const spl_vec from = in_cells(field, route_point(problem, i));
        const spl_vec way = spl_sub(in_cells(field, route_point(problem, i + 1)), from);
        const uint32_t count = (uint32_t)spl_norm(way) + 1;
        for (uint32_t k = 0; k <= count; k++) {
            const spl_vec at = spl_add(from, spl_scale(way, (double)k / count));
            spl_field_cell *cell = cell_at(field, (uint32_t)(at.x + 0.5), (uint32_t)(at.y + 0.5));
            if (cell) {
                cell->factor = 1;
            }
        }
    }
}

static inline void open_cell(spl_distance_field *field, bool to_last, uint32_t x, uint32_t y,
                             float distance) {
    const double left = spl_norm(spl_sub((spl_vec){x, y}, field->ends[!to_last]));
    spl_heap_push(&field->open[to_last], field->host,
                  spl_heap_key(distance + (float)left, y << 16 | x));
}

static double side_for(const spl_field_problem *problem, spl_vec size) {
    double length = 0;
    for (size_t i = 0; i + 1 < problem->route_count; i++) {
        length += spl_norm(spl_sub(route_point(problem, i + 1), route_point(problem, i)));
    }
    const double count = (double)problem->shapes->shapes.count + SPL_FIELD_LEAST_OBSTACLES;
    return spl_max(spl_max(problem->side, spl_max(size.x, size.y) / SPL_FIELD_SPAN),
                   length / (SPL_FIELD_DETAIL * sqrt(count)));
}

void spl_field_begin(spl_distance_field *field, const spl_field_problem *problem) {
    field->host = problem->host;
    field->shapes = problem->shapes;
    field->surcharge = problem->surcharge;
    field->context = problem->context;
    field->shape_count = problem->shapes->shapes.count;
    field->origin = spl_vec_of(problem->region.min);
    const spl_vec size = spl_sub(spl_vec_of(problem->region.max), field->origin);
    field->side = side_for(problem, size);
    field->radius =
        spl_max(SPL_FIELD_STRICTNESS * problem->radius, SPL_FIELD_LEAST_RADIUS * field->side);
    field->tiles[0] = (uint32_t)(size.x / field->side + 1) / TILE + 1;
    field->tiles[1] = (uint32_t)(size.y / field->side + 1) / TILE + 1;
    const size_t tiles = (size_t)field->tiles[0] * field->tiles[1];
    field->cells.count = field->open[0].count = field->open[1].count = 0;
    if (!SPL_RESERVE(field->host, &field->firsts, tiles)) {
        field->tiles[0] = 0;
        return;
    }
    memset(field->firsts.items, 0xFF, tiles * sizeof *field->firsts.items);
    clear_route(field, problem);
    field->ends[0] = in_cells(field, route_point(problem, 0));
    field->ends[1] = in_cells(field, route_point(problem, problem->route_count - 1));
    for (size_t end = 0; end < 2; end++) {
        const uint32_t x = (uint32_t)(field->ends[end].x + 0.5);
        const uint32_t y = (uint32_t)(field->ends[end].y + 0.5);
        spl_field_cell *cell = cell_at(field, x, y);
        if (cell) {
            cell->distance[end] = 0;
            open_cell(field, end, x, y, 0);
        }
    }
}

static inline float weight_of(const spl_distance_field *field, spl_field_cell *cell, uint32_t x,
                              uint32_t y) {
    if (cell->surcharge < 0 && !isinf(cell->factor)) {
        const spl_vec at = spl_add(field->origin, spl_scale((spl_vec){x, y}, field->side));
        cell->surcharge =
            (float)spl_min(field->surcharge(field->context, at), SPL_MOST_FIELD_SURCHARGE);
    }
    return cell->factor + cell->surcharge;
}

static void close_next_cell(spl_distance_field *field, bool to_last) {
    const uint32_t id = (uint32_t)spl_heap_pop(&field->open[to_last]);
    const uint32_t x = id & 0xFFFF;
    const uint32_t y = id >> 16;
    spl_field_cell *cell = cell_at(field, x, y);
    if (!cell || cell->is_closed[to_last]) {
        return;
    }
    cell->is_closed[to_last] = true;
    const float weight = weight_of(field, cell, x, y);
    const float reached = cell->distance[to_last];
    const bool is_inner = x % TILE - 2 < TILE - 4 && y % TILE - 2 < TILE - 4;
    float factors[STEPS];
    for (int step = 0; step < STEPS; step++) {
        const uint32_t to_x = x + (uint32_t)STEP_X[step];
        const uint32_t to_y = y + (uint32_t)STEP_Y[step];
        spl_field_cell *to =
            is_inner ? &cell[STEP_Y[step] * (int)TILE + STEP_X[step]] : cell_at(field, to_x, to_y);
        factors[step] = to ? to->factor : INFINITY;
        /* A knight's move is only a short cut past two free cells. */
        if (!to || (step >= 8 && factors[(step - 7) / 2 % 4] + factors[step / 2] > 2)) {
            continue;
        }
        const float distance =
            reached + step_length(step) * (weight + weight_of(field, to, to_x, to_y)) / 2;
        if (distance < to->distance[to_last] && !to->is_closed[to_last]) {
            to->distance[to_last] = distance;
            to->step[to_last] = (uint8_t)step;
            open_cell(field, to_last, to_x, to_y, distance);
        }
    }
}

double spl_field_distance(spl_distance_field *field, spl_vec position, bool to_last) {
    const spl_vec at = in_cells(field, position);
    /* The nearest of the cells with the most room, among the four round it or else the sixteen. */
    uint32_t x = 0;
    uint32_t y = 0;
    double least = INFINITY;
    const double farthest_free = 1 + 2;
    for (uint32_t span = 2; span <= 4 && least > farthest_free; span += 2) {
        for (uint32_t k = 0; k < span * span; k++) {
            const uint32_t near_x =
                (uint32_t)spl_clamp(at.x, 0, UINT16_MAX) + k % span + 1 - span / 2;
            const uint32_t near_y =
                (uint32_t)spl_clamp(at.y, 0, UINT16_MAX) + k / span + 1 - span / 2;
            const spl_field_cell *cell = cell_at(field, near_x, near_y);
            const spl_vec gap = spl_sub(at, (spl_vec){near_x, near_y});
            if (cell && cell->factor + spl_dot(gap, gap) < least) {
                least = cell->factor + spl_dot(gap, gap);
                x = near_x;
                y = near_y;
            }
        }
    }
    for (uint32_t count = 1; least < INFINITY; count++) {
        const spl_field_cell *cell = cell_at(field, x, y);
        if (cell && cell->is_closed[to_last]) {
            const int step = cell->step[to_last];
            const double beyond =
                spl_dot(spl_sub(at, (spl_vec){x, y}), (spl_vec){STEP_X[step], STEP_Y[step]});
            return (cell->distance[to_last] + beyond / step_length(step)) * field->side;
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
