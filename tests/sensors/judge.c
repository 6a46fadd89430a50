/* Judging a sensor by brute force. */
#include "tests/sensors/judge.h"

#include "tests/geometry/oracle.h"

#include <criterion/criterion.h>

#include <math.h>
#include <string.h>

static const double *origin_of(const probe *sensor) { return sensor->world->sensor_info.origin; }

void judge_cells(probe *sensor, const dense_map *map) {
    const int rim = map->dimensions == 3 ? 1 : 0;
    const int low[3] = {-1, -1, -rim};
    const int high[3] = {map->size[0] + 1, map->size[1] + 1, map->size[2] + rim};
    int cell[3];
    DENSE_EACH(cell, low, high) {
        double centre[3];
        dense_centre(map, cell, centre);
        dense_to_world(map, (double[3]){0}, centre);
        const bool blocked = dense_is_blocked(map, cell);
        if (probe_is_blocked(sensor, centre[0], centre[1], centre[2]) != blocked) {
            cr_assert_fail("cell (%d, %d, %d) should be %s", cell[0], cell[1], cell[2],
                           blocked ? "blocked" : "free");
        }
    }
}

/* The cells from `low` up to, but not including, `high`. */
typedef struct cell_block {
    int low[3];
    int high[3];
} cell_block;

/* The solid lives in `corners`. */
static oracle_solid solid_of(const dense_map *map, const cell_block *cells, double corners[4][2]) {
    oracle_solid solid = {(const double(*)[2])corners, map->dimensions == 2 ? 4 : 0, 0, {{0}, {0}}};
    for (size_t axis = 0; axis < map->dimensions; axis++) {
        solid.cuboid.min[axis] = cells->low[axis] * map->resolution;
        solid.cuboid.max[axis] = cells->high[axis] * map->resolution;
    }
    for (size_t i = 0; i < 4; i++) {
        corners[i][0] = i == 1 || i == 2 ? solid.cuboid.max[0] : solid.cuboid.min[0];
        corners[i][1] = i >= 2 ? solid.cuboid.max[1] : solid.cuboid.min[1];
    }
    return solid;
}

/* The cells that make a shape. */
static cell_block block_of(const probe *sensor, const dense_map *map, const spl_shape *shape) {
    double ends[2][3];
    memcpy(ends[0], shape->bounds.min, sizeof ends[0]);
    memcpy(ends[1], shape->bounds.max, sizeof ends[1]);
    cell_block cells = {{0}, {1, 1, 1}};
    for (size_t end = 0; end < 2; end++) {
        if (map->dimensions == 2) {
            memcpy(ends[end], shape->vertices[2 * end], sizeof shape->vertices[0]);
        }
        dense_from_world(map, origin_of(sensor), ends[end]);
        for (size_t axis = 0; axis < map->dimensions; axis++) {
            const double at = ends[end][axis] / map->resolution;
            (end ? cells.high : cells.low)[axis] = (int)round(at);
            if (fabs(at - round(at)) > 1e-9) {
                cr_assert_fail("a shape ends at %.17g cells", at);
            }
        }
    }
    return cells;
}

static void expect_blocked(const dense_map *map, const cell_block *cells) {
    int cell[3];
    DENSE_EACH(cell, cells->low, cells->high) {
        if (!dense_is_blocked(map, cell)) {
            cr_assert_fail("a shape holds the free cell (%d, %d, %d)", cell[0], cell[1], cell[2]);
        }
    }
}

/* No more than the distance from a point to the way of the reference point. */
static double distance_to_way(const spl_piece *piece, const double point[3]) {
    if (piece->turn != 0) {
        return fabs(hypot(point[0] - piece->centre[0], point[1] - piece->centre[1]) -
                    hypot(piece->from[0] - piece->centre[0], piece->from[1] - piece->centre[1]));
    }
    double along = 0;
    double length = 1e-300;
    for (size_t axis = 0; axis < 3; axis++) {
        const double travel = piece->to[axis] - piece->from[axis];
        along += travel * (point[axis] - piece->from[axis]);
        length += travel * travel;
    }
    double at[3];
    oracle_carry(piece, piece->from, fmin(fmax(along / length, 0), 1), at);
    return hypot(hypot(at[0] - point[0], at[1] - point[1]), at[2] - point[2]);
}

static double gap_to(const dense_map *map, const cell_block *cells, const spl_body *body,
                     const spl_piece *piece, double until) {
    double corners[4][2];
    const oracle_solid solid = solid_of(map, cells, corners);
    return oracle_least_gap(body, piece, 0, until, &solid, body->margin).size;
}

static double gap_to_walls(const dense_map *map, const spl_body *body, const spl_piece *piece,
                           double until) {
    const int far = 10000 + map->size[0];
    double least = INFINITY;
    for (size_t side = 0; map->walled && side < 2 * map->dimensions; side++) {
        cell_block wall = {{-far, -far, -far}, {far, far, far}};
        if (side % 2) {
            wall.low[side / 2] = map->size[side / 2];
        } else {
            wall.high[side / 2] = 0;
        }
        least = fmin(least, gap_to(map, &wall, body, piece, until));
    }
    return least;
}

/* How near the body comes to any obstacle, up to a fraction of the piece. */
static double least_gap(const dense_map *map, const spl_body *body, const spl_piece *piece,
                        double until) {
    const double reach = body->reach + piece->deviation + map->resolution;
    const double travel = fabs(piece->turn) * hypot(piece->from[0] - piece->centre[0],
                                                    piece->from[1] - piece->centre[1]);
    cell_block near = {{0}, {1, 1, 1}};
    for (size_t axis = 0; axis < map->dimensions; axis++) {
        const double low = fmin(piece->from[axis], piece->to[axis]) - travel / 2 - reach;
        const double high = fmax(piece->from[axis], piece->to[axis]) + travel / 2 + reach;
        near.low[axis] = (int)fmax(low / map->resolution, 0);
        near.high[axis] = (int)fmin(high / map->resolution + 1, map->size[axis]);
    }
    double least = gap_to_walls(map, body, piece, until);
    int cell[3];
    DENSE_EACH(cell, near.low, near.high) {
        if (!*dense_at(map, cell)) {
            continue;
        }
        double centre[3];
        dense_centre(map, cell, centre);
        if (distance_to_way(piece, centre) <= reach) {
            const cell_block one = {{cell[0], cell[1], cell[2]},
                                    {cell[0] + 1, cell[1] + 1, cell[2] + 1}};
            least = fmin(least, gap_to(map, &one, body, piece, until));
        }
    }
    return least;
}

static spl_piece in_sensor_frame(const probe *sensor, const dense_map *map, spl_piece piece) {
    double centre[3] = {piece.centre[0], piece.centre[1], 0};
    dense_to_world(map, origin_of(sensor), piece.from);
    dense_to_world(map, origin_of(sensor), piece.to);
    dense_to_world(map, origin_of(sensor), centre);
    memcpy(piece.centre, centre, sizeof piece.centre);
    piece.heading += map->yaw;
    return piece;
}

bool judge_sweep(probe *sensor, const dense_map *map, const spl_body *body, const spl_piece *piece,
                 uint64_t seed) {
    const spl_piece asked = in_sensor_frame(sensor, map, *piece);
    spl_hit hit;
    const spl_sensed sensed = probe_sense(sensor, body, &asked, 1, &hit);
    const double until = sensed == SPL_SENSED_HIT ? hit.fraction : 1;
    double there = 0;
    if (sensed == SPL_SENSED_HIT) {
        const cell_block cells = block_of(sensor, map, &hit.shape);
        expect_blocked(map, &cells);
        double corners[4][2];
        const oracle_solid solid = solid_of(map, &cells, corners);
        there = oracle_gap_at(body, piece, until, &solid).size;
    }
    const double before = until > 0 ? least_gap(map, body, piece, until) : INFINITY;
    if (sensed == SPL_SENSED_FAILURE || !(until >= 0 && until <= 1) ||
        !(there <= 2 * body->margin) || !(before > body->margin)) {
        cr_assert_fail("seed %llu: answer %d at %.17g; the gap is %g margins, and before it %g",
                       (unsigned long long)seed, sensed, until, there / body->margin,
                       before / body->margin);
    }
    return sensed == SPL_SENSED_HIT;
}

/* Moves a piece to a corner of some cell in or near the map, or a few margins from one. */
static void place(spl_piece *piece, const dense_map *map, test_random *random, double margin) {
    static const double margins[] = {0, 0, 0, 0.9, -0.9, 2.1, -2.1, 8, -8};
    for (size_t axis = 0; axis < map->dimensions; axis++) {
        const double shift = test_integer(random, -1, map->size[axis] + 1) * map->resolution +
                             margins[test_integer(random, 0, 8)] * margin;
        piece->from[axis] += shift;
        piece->to[axis] += shift;
        if (axis < 2) {
            piece->centre[axis] += shift;
        }
    }
}

void judge_sweeps(probe *sensor, const dense_map *map, case_body_kind kind, uint64_t count) {
    const double strides[] = {0.5, 1, 1, 3, floor(map->size[0] / 8.0)}; /* in cells */
    const double sizes[] = {0.5, 1, 2.5};
    uint64_t hits = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        case_maker maker = {{seed}, map->resolution, 0.5, seed % 2 == 0, map->dimensions};
        maker.scale = map->resolution * sizes[seed % 3];
        double outline[6][2];
        const spl_body body = case_body(&maker, kind, outline);
        maker.scale = map->resolution * strides[seed % 5];
        spl_piece piece = case_piece(&maker);
        piece.deviation = fmin(piece.deviation, map->resolution);
        place(&piece, map, &maker.random, body.margin);
        hits += judge_sweep(sensor, map, &body, &piece, seed);
        if (seed % 97 == 96) {
            probe_forget(sensor, NULL);
        }
    }
    cr_expect(hits > 0 && hits < count, "%d hits in %d", (int)hits, (int)count);
}

void judge_rays_around(probe *sensor, const dense_map *map, const int cell[3]) {
    static const double stops[] = {-1, 0, 0.5, 1, 2};
    const spl_body point = {.margin = 1e-8 * map->resolution};
    const uint64_t points = map->dimensions == 2 ? 5 * 5 : 5 * 5 * 5;
    for (uint64_t pair = 0; pair < points * points; pair++) {
        spl_piece ray = {.until = 1, .direction = 1};
        uint64_t digits = pair;
        for (size_t axis = 0; axis < map->dimensions; axis++, digits /= 25) {
            ray.from[axis] = (cell[axis] + stops[digits % 5]) * map->resolution;
            ray.to[axis] = (cell[axis] + stops[digits / 5 % 5]) * map->resolution;
        }
        judge_sweep(sensor, map, &point, &ray, pair);
    }
}

static const spl_box everything = {{-INFINITY, -INFINITY, -INFINITY},
                                   {INFINITY, INFINITY, INFINITY}};

typedef struct survey_coverage {
    const probe *sensor;
    const dense_map *map; /* that the shapes must lie within; NULL if any will do */
    dense_map *covered;
} survey_coverage;

static bool cover(void *context, const spl_shape *shape) {
    survey_coverage *survey = context;
    const cell_block cells = block_of(survey->sensor, survey->covered, shape);
    if (survey->map) {
        expect_blocked(survey->map, &cells);
    }
    int cell[3];
    DENSE_EACH(cell, cells.low, cells.high) {
        uint8_t *mark = dense_at(survey->covered, cell);
        if (mark) {
            *mark = 1;
        }
    }
    return true;
}

static void run_survey(survey_coverage survey, const spl_box *region) {
    const spl_world *world = survey.sensor->world;
    cr_assert(
        world->sensor.survey(world->sensor_self, survey.sensor->session, region, cover, &survey));
}

void judge_copy(probe *sensor, dense_map *map) {
    run_survey((survey_coverage){sensor, NULL, map}, &everything);
}

static void judge_survey(probe *sensor, const dense_map *map, const spl_box *region) {
    dense_map covered = *map;
    covered.cells = dense_new(map->size[0], map->size[1], map->size[2]).cells;
    run_survey((survey_coverage){sensor, map, &covered}, region);
    int cell[3];
    DENSE_ALL(cell, map) {
        if (!*dense_at(map, cell) || *dense_at(&covered, cell)) {
            continue;
        }
        double centre[3];
        dense_centre(map, cell, centre);
        dense_to_world(map, origin_of(sensor), centre);
        bool inside = true;
        for (size_t axis = 0; axis < map->dimensions; axis++) {
            inside &= fabs(fmin(fmax(centre[axis], region->min[axis]), region->max[axis]) -
                           centre[axis]) < 0.3 * map->resolution;
        }
        if (inside) {
            cr_assert_fail("cell (%d, %d, %d) is not covered", cell[0], cell[1], cell[2]);
        }
    }
    dense_release(&covered);
}

void judge_surveys(probe *sensor, const dense_map *map) {
    const uint64_t read = probe_data_read(sensor);
    judge_survey(sensor, map, &everything);
    test_random random = {1};
    for (int i = 0; i < 6; i++) {
        spl_box region = {{0}, {0}};
        for (size_t axis = 0; axis < map->dimensions; axis++) {
            region.min[axis] = test_uniform(&random, -3, map->size[axis]) * map->resolution;
        }
        dense_to_world(map, origin_of(sensor), region.min);
        for (size_t axis = 0; axis < map->dimensions; axis++) {
            region.max[axis] = region.min[axis] + test_uniform(&random, 0, 25) * map->resolution;
        }
        judge_survey(sensor, map, &region);
    }
    cr_expect_eq(probe_data_read(sensor), read, "a survey counted as sensing");
}

double judge_clearance(const dense_map *map, const spl_result *result, size_t size, double enough) {
    const spl_body point = {.reach = enough, .margin = enough};
    double least = INFINITY;
    for (size_t i = 1; i < result->state_count; i++) {
        spl_piece line = {.until = 1, .direction = 1};
        memcpy(line.from, &result->states[(i - 1) * size], map->dimensions * sizeof(double));
        memcpy(line.to, &result->states[i * size], map->dimensions * sizeof(double));
        dense_from_world(map, (double[3]){0}, line.from);
        dense_from_world(map, (double[3]){0}, line.to);
        least = fmin(least, least_gap(map, &point, &line, 1));
    }
    return least;
}
