/* Offset polygons, against the distances of points. */
#include "core/base/services.h"
#include "core/geometry/offset.h"
#include "core/geometry/simple_polygon.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

enum { CAPACITY = 2048 };

static double vertices[CAPACITY][2];

static spl_polygon offset_of(spl_polygon polygon, double distance, double excess) {
    spl_services services = {0};
    spl_services_init(&services);
    const size_t count =
        spl_polygon_offset(&services.host, polygon, distance, excess, vertices, CAPACITY);
    cr_assert_geq(count, 3, "%zu vertices, by %g", polygon.count, distance);
    cr_assert_eq(services.memory, 0);
    return (spl_polygon){(const double(*)[2])vertices, count};
}

/* Every point that is near enough is held, and no vertex stands out too far. */
static void expect_offset(spl_polygon polygon, double distance, test_random *random) {
    const double excess = 0.01 * (1 + distance);
    const spl_polygon grown = offset_of(polygon, distance, excess);
    cr_assert_gt(spl_polygon_area(grown), 0);
    for (size_t i = 0; i < grown.count; i++) {
        cr_assert_geq(spl_polygon_depth(polygon, spl_polygon_at(grown, i)),
                      -distance - excess - 1e-9);
    }
    for (size_t i = 0; i < 20 * polygon.count; i++) {
        const spl_vec a = spl_polygon_at(polygon, i % polygon.count);
        const spl_vec side = spl_sub(spl_polygon_at(polygon, (i + 1) % polygon.count), a);
        const spl_vec on = spl_add(a, spl_scale(side, spl_max(test_uniform(random, -1, 1), 0)));
        const double angle = test_uniform(random, 0, SPL_TAU);
        const spl_vec point = spl_add(on, spl_scale((spl_vec){cos(angle), sin(angle)}, distance));
        cr_assert_geq(spl_polygon_depth(grown, point), -1e-9);
    }
}

Test(offset, a_thin_padding_leaves_a_rectangle_a_rectangle) {
    static const double corners[4][2] = {{0, 0}, {2, 0}, {2, 1}, {0, 1}};
    const spl_polygon grown = offset_of((spl_polygon){corners, 4}, 0.01, 0.01);
    cr_expect_eq(grown.count, 4);
    cr_expect_float_eq(spl_polygon_area(grown), 2.02 * 1.02, 1e-12);
}

Test(offset, the_area_tends_to_that_of_round_corners) {
    static const double corners[3][2] = {{0, 0}, {4, 0}, {0, 3}};
    cr_expect_float_eq(spl_polygon_area(offset_of((spl_polygon){corners, 3}, 1, 1e-4)),
                       6 + 12 + SPL_PI, 1e-3);
}

Test(offset, a_fork_stays_open_until_its_prongs_meet) {
    static const double fork[8][2] = {{0, 0}, {3, 0}, {3, 1}, {1, 1},
                                      {1, 2}, {3, 2}, {3, 3}, {0, 3}};
    static const double distances[] = {1e-13, 1e-6, 0.25, 0.499, 0.5, 0.501, 1, 2, 50};
    for (size_t i = 0; i < sizeof distances / sizeof *distances; i++) {
        const spl_polygon polygon = {fork, 8};
        expect_offset(polygon, distances[i], &(test_random){i});
        const spl_polygon grown = offset_of(polygon, distances[i], 10);
        cr_expect_eq(spl_polygon_holds(grown, (spl_vec){2, 1.5}), distances[i] >= 0.5, "%g",
                     distances[i]);
    }
}

/* Half of them are on round coordinates, so that their offset sides line up and touch. */
Test(offset, any_star_is_grown_by_any_distance) {
    test_random random = {1};
    for (int round = 0; round < 1500; round++) {
        double star[24][2];
        size_t count = (size_t)test_integer(&random, 3, 24);
        for (size_t i = 0; i < count; i++) {
            const double angle = SPL_TAU * (double)i / (double)count;
            const double radius = test_uniform(&random, 0.1, 1);
            const double at[2] = {radius * cos(angle), radius * sin(angle)};
            for (size_t axis = 0; axis < 2; axis++) {
                star[i][axis] = round % 2 ? rint(5 * at[axis]) / 5 : at[axis];
            }
        }
        count = spl_polygon_drop_collinear(star, count);
        const spl_polygon polygon = {(const double(*)[2])star, count};
        if (count > 2 && !spl_polygon_touches_itself(polygon) && spl_polygon_area(polygon) > 0) {
            expect_offset(polygon,
                          round % 4 < 2 ? 0.05 * test_integer(&random, 1, 8)
                                        : exp(test_uniform(&random, -12, 2)),
                          &random);
        }
    }
}
