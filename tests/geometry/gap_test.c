/* The distance between two shapes, against the oracle. */
#include "core/geometry/shape.h"
#include "tests/geometry/cases.h"
#include "tests/geometry/oracle.h"

#include <criterion/criterion.h>

Test(gap, agrees_with_brute_force_for_shapes_that_are_apart) {
    int apart = 0;
    int rectangles = 0;
    for (uint64_t seed = 0; seed < 5000; seed++) {
        case_maker maker = case_maker_for(seed, 2, 6);
        const spl_shape a = case_shape(&maker);
        const spl_shape b = case_shape(&maker);
        const oracle_solid solid = oracle_solid_of(&b);
        const double gap = oracle_polygon_gap(a.vertices, a.vertex_count, &solid) - a.radius;
        if (gap > 1e-9 * maker.scale) {
            cr_assert_float_eq(spl_shape_gap(&a, &b), gap, 1e-9 * maker.scale, "seed %d",
                               (int)seed);
            cr_assert_float_eq(spl_shape_gap(&b, &a), gap, 1e-9 * maker.scale, "seed %d",
                               (int)seed);
            apart++;
            rectangles += a.kind == SPL_SHAPE_RECTANGLE && b.kind == SPL_SHAPE_RECTANGLE;
        }
    }
    cr_expect(apart > 1000 && rectangles > 20, "%d, %d", apart, rectangles);
}

Test(gap, is_zero_for_cells_that_share_a_side_or_a_corner) {
    spl_shape cells[3];
    spl_shape_from_box(&cells[0], &(spl_box){{0, 0}, {1, 1}}, 2);
    spl_shape_from_box(&cells[1], &(spl_box){{1, 0}, {2, 1}}, 2);
    spl_shape_from_box(&cells[2], &(spl_box){{1, 1}, {2, 2}}, 2);
    cr_expect_eq(spl_shape_gap(&cells[0], &cells[1]), 0);
    cr_expect_eq(spl_shape_gap(&cells[2], &cells[0]), 0);
}
