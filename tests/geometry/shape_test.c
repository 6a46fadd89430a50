/* Pieces and shapes, each taken alone. */
#include "core/geometry/piece.h"
#include "core/geometry/polygon.h"
#include "core/geometry/shape.h"
#include "tests/geometry/cases.h"
#include "tests/geometry/oracle.h"

#include <criterion/criterion.h>

enum { STEPS = 2000 };

Test(piece, has_the_length_and_bounds_of_its_points) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        case_maker maker = case_maker_for(seed, 2 + seed % 2, 3);
        const spl_piece piece = case_piece(&maker);
        spl_box sampled = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
        double length = 0;
        double places[2][3];
        for (size_t i = 0; i <= STEPS; i++) {
            oracle_carry(&piece, piece.from, (double)i / STEPS, places[i % 2]);
            spl_box_include(&sampled, places[i % 2], 3);
            length += i > 0 ? spl_distance(places[0], places[1], 3) : 0;
        }
        const spl_box bounds = spl_piece_bounds(&piece);
        cr_assert_leq(spl_distance(bounds.min, sampled.min, 3) +
                          spl_distance(bounds.max, sampled.max, 3),
                      2e-5 * maker.scale, "seed %d", (int)seed);
        cr_assert_float_eq(spl_piece_length(&piece), length, 2e-5 * maker.scale);
    }
}

Test(piece, has_parts_that_follow_it) {
    for (uint64_t seed = 0; seed < 600; seed++) {
        case_maker maker = case_maker_for(seed, 2 + seed % 2, 3);
        const spl_piece piece = case_piece(&maker);
        const spl_piece part = spl_piece_part(&piece, 0.2, 0.7);
        double got[3];
        double expected[3];
        spl_piece_point(&part, 0.4, got);
        oracle_carry(&piece, piece.from, 0.4, expected);
        cr_assert_leq(spl_distance(got, expected, 3), 1e-13 * maker.scale);
        cr_assert_float_eq(part.heading + 0.4 * part.turn, piece.heading + 0.4 * piece.turn, 1e-14);
    }
}

Test(shape, is_tidied_and_wound_counter_clockwise) {
    spl_shape shape = {.kind = SPL_SHAPE_POLYGON,
                       .vertex_count = 7,
                       .radius = 0.5,
                       .vertices = {{0, 1}, {0, 2}, {3, 2}, {3, 2}, {3, 0}, {0, 0}, {0, 1}}};
    cr_assert(spl_shape_complete(&shape));
    cr_expect_eq(shape.vertex_count, 4);
    cr_expect_eq(spl_polygon_area(spl_shape_polygon(&shape)), 6);
    cr_expect(shape.bounds.min[0] == -0.5 && shape.bounds.max[1] == 2.5);
}

Test(shape, with_no_area_keeps_its_two_ends) {
    spl_shape shape = {.vertex_count = 4, .vertices = {{1, 1}, {3, 3}, {2, 2}, {0, 0}}};
    cr_assert(spl_shape_complete(&shape));
    cr_expect_eq(shape.vertex_count, 2);
    cr_expect(shape.bounds.min[0] == 0 && shape.bounds.max[0] == 3);
}

Test(shape, is_refused_unless_finite_and_convex) {
    spl_shape bad[] = {
        {.vertex_count = 4, .vertices = {{0, 0}, {4, 0}, {1, 1}, {0, 4}}},
        {.vertex_count = 4, .vertices = {{0, 0}, {1, 1}, {1, 0}, {0, 1}}},
        {.vertex_count = 5, .vertices = {{0, 3}, {2, -3}, {-3, 1}, {3, 1}, {-2, -3}}},
        {.vertex_count = 0},
        {.vertex_count = 9},
        {.vertex_count = 1, .vertices = {{NAN, 0}}},
        {.vertex_count = 1, .radius = -1},
        {.kind = SPL_SHAPE_SEGMENT, .vertex_count = 3},
        {.kind = SPL_SHAPE_RECTANGLE, .bounds = {{1, 0, 0}, {0, 1, 0}}},
        {.kind = SPL_SHAPE_CUBOID, .bounds = {{0, 0, 0}, {1, 1, INFINITY}}},
        {.kind = 4},
    };
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        cr_expect_not(spl_shape_complete(&bad[i]), "shape %zu", i);
    }
}

/* Going back along the normal by the distance lands on the surface, from inside too. */
Test(shape, gives_the_distance_to_its_surface) {
    const spl_body point = {0};
    for (uint64_t seed = 0; seed < 4000; seed++) {
        case_maker maker = case_maker_for(seed, 2 + seed % 2, 1.4);
        const spl_shape shape = case_shape(&maker);
        const oracle_solid solid = oracle_solid_of(&shape);
        spl_piece at = case_piece(&maker);
        at.deviation = 0;
        double normal[3];
        const double distance = spl_shape_distance(&shape, at.from, normal);
        const double tolerance = 1e-13 * maker.scale;
        cr_assert_float_eq(fmax(distance, -shape.radius),
                           oracle_gap_at(&point, &at, 0, &solid).size, tolerance);
        for (size_t axis = 0; axis < 3; axis++) {
            at.from[axis] += (1e-3 * maker.scale - distance) * normal[axis];
        }
        cr_assert_float_eq(oracle_gap_at(&point, &at, 0, &solid).size, 1e-3 * maker.scale,
                           tolerance, "seed %d", (int)seed);
    }
}
