/* The distance field, against exact distances in the open and round the end of a wall. */
#include "core/base/services.h"
#include "core/geometry/distance_field.h"
#include "core/geometry/shape.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

#define RADIUS 0.3
#define CELL 0.2

static spl_services services;
static spl_shape_set shapes;
static spl_distance_field field;

static void set_up(void) { spl_services_init(&services); }

static void tear_down(void) {
    spl_field_release(&field, &services.host);
    spl_shape_set_release(&shapes, &services.host);
    cr_expect_eq(services.memory, 0);
}

TestSuite(distance_field, .init = set_up, .fini = tear_down);

static void add_wall(spl_vec from, spl_vec to) {
    spl_shape wall = {
        .kind = SPL_SHAPE_SEGMENT, .vertex_count = 2, .vertices = {{from.x, from.y}, {to.x, to.y}}};
    cr_assert(spl_shape_complete(&wall));
    cr_assert_neq(spl_shape_set_add(&shapes, &services.host, &wall), SPL_ABSENT);
}

static void begin(const double *route, size_t count) {
    spl_field_begin(&field, &(spl_field_problem){.host = &services.host,
                                                 .dimensions = 2,
                                                 .shapes = &shapes,
                                                 .region = {{-10, -10}, {10, 10}},
                                                 .radius = RADIUS,
                                                 .side = CELL,
                                                 .route = route,
                                                 .route_count = count,
                                                 .is_route_clear = true});
}

/* A few percent, and the cells in which the ends lie. */
static void expect_distance(spl_vec at, bool to_last, double exact) {
    const double distance = spl_field_distance(&field, (double[]){at.x, at.y}, to_last);
    cr_expect_leq(fabs(distance - exact), 0.04 * exact + 2 * field.side,
                  "at %g, %g: %g, against %g", at.x, at.y, distance, exact);
}

Test(distance_field, is_the_straight_line_in_the_open) {
    const double route[] = {-2.03, 1.01, 3.1, -0.77};
    begin(route, 2);
    cr_assert_leq(field.side, CELL);
    test_random random = {1};
    for (int i = 0; i < 500; i++) {
        const spl_vec at = {test_uniform(&random, -10, 10), test_uniform(&random, -10, 10)};
        const double *end = i % 2 ? &route[2] : route;
        expect_distance(at, i % 2, hypot(at.x - end[0], at.y - end[1]));
    }
}

/* Between points below the origin, to either side of a wall that hangs from it. */
static double round_the_end(spl_vec a, spl_vec b) {
    const double from = hypot(a.x, a.y);
    const double to = hypot(b.x, b.y);
    const double angle = atan2(fabs(a.x), a.y) + atan2(fabs(b.x), b.y);
    return sqrt(from * from - RADIUS * RADIUS) + sqrt(to * to - RADIUS * RADIUS) +
           RADIUS * (angle - acos(RADIUS / from) - acos(RADIUS / to));
}

/* The wall has no thickness, and lies at many angles to the grid. */
Test(distance_field, goes_round_a_wall_and_never_through_it) {
    test_random random = {2};
    const spl_vec ends[2] = {{-2, -2}, {2, -2}};
    for (int turn = 0; turn < 24; turn++) {
        const spl_vec facing = {cos(turn * acos(-1) / 12), sin(turn * acos(-1) / 12)};
        const spl_vec bends[4] = {ends[0], {-RADIUS, RADIUS}, {RADIUS, RADIUS}, ends[1]};
        double route[8];
        for (size_t i = 0; i < 4; i++) {
            route[2 * i] = spl_rotate(bends[i], facing).x;
            route[2 * i + 1] = spl_rotate(bends[i], facing).y;
        }
        spl_shape_set_clear(&shapes);
        add_wall((spl_vec){0, 0}, spl_rotate((spl_vec){0, -30}, facing));
        begin(route, 4);
        for (int i = 0; i < 40; i++) {
            const bool to_last = i % 2;
            const spl_vec at = {test_uniform(&random, RADIUS, 6) * (to_last ? -1 : 1),
                                test_uniform(&random, -7, -1)};
            expect_distance(spl_rotate(at, facing), to_last, round_the_end(at, ends[to_last]));
            expect_distance(spl_rotate(at, facing), !to_last,
                            spl_norm(spl_sub(at, ends[!to_last])));
        }
    }
}

Test(distance_field, passes_a_door_that_just_fits_if_the_route_does) {
    add_wall((spl_vec){0.05, -30}, (spl_vec){0.05, 0.07 - RADIUS - 1e-6});
    add_wall((spl_vec){0.05, 30}, (spl_vec){0.05, 0.07 + RADIUS + 1e-6});
    begin((const double[]){-3, 0.07, 3, 0.07}, 2);
    expect_distance((spl_vec){-8, 0.07}, true, 11);
    expect_distance((spl_vec){8, 0.07}, false, 11);
}

Test(distance_field, is_zero_where_there_is_no_way) {
    add_wall((spl_vec){5, -30}, (spl_vec){5, 0});
    add_wall((spl_vec){5, 30}, (spl_vec){5, RADIUS});
    begin((const double[]){-3, 0, 3, 0}, 2);
    cr_expect_eq(spl_field_distance(&field, (double[]){8, 0}, true), 0);
    cr_expect_eq(spl_field_distance(&field, (double[]){1e9, 0}, false), 0);
    expect_distance((spl_vec){-8, 0}, true, 11);
}

Test(distance_field, takes_a_route_of_one_point) {
    begin((const double[]){1, 1}, 1);
    expect_distance((spl_vec){4, 5}, false, 5);
    expect_distance((spl_vec){1, 1}, true, 0);
}

Test(distance_field, leaves_a_lack_of_memory_in_the_host) {
    for (size_t limit = 1; limit < 50000; limit *= 2) {
        spl_field_release(&field, &services.host);
        spl_services_begin(&services, INFINITY, limit);
        begin((const double[]){-3, 0, 3, 0}, 2);
        cr_expect(isfinite(spl_field_distance(&field, (double[]){-9, 9}, true)));
        cr_expect_eq(services.error.status, SPL_MEMORY_LIMIT, "%zu bytes", limit);
    }
}

/* The wall spans the region but for its top, so the way is over it. */
Test(distance_field, climbs_over_a_wall_in_space) {
    spl_shape wall;
    spl_shape_from_box(&wall, &(spl_box){{-0.5, -11, -1}, {0.5, 11, 4}}, 3);
    cr_assert_neq(spl_shape_set_add(&shapes, &services.host, &wall), SPL_ABSENT);
    spl_field_begin(&field, &(spl_field_problem){.host = &services.host,
                                                 .dimensions = 3,
                                                 .shapes = &shapes,
                                                 .region = {{-10, -10, 0}, {10, 10, 8}},
                                                 .side = 0.1,
                                                 .climb = 1,
                                                 .route = (const double[]){-4.5, 0, 1, 4.5, 0, 1},
                                                 .route_count = 2});
    cr_expect_float_eq(spl_field_distance(&field, (double[]){-4.5, 0, 1}, true), 11, 0.8);
    cr_expect_float_eq(spl_field_distance(&field, (double[]){-4.5, 4, 4}, false), 5, 0.5);
}
