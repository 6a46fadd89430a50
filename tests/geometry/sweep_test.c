/* Sweeps, against distances found by brute force. */
#include "core/geometry/piece.h"
#include "core/geometry/shape.h"
#include "core/geometry/sweep.h"
#include "tests/geometry/cases.h"
#include "tests/geometry/oracle.h"

#include <criterion/criterion.h>

typedef struct sweep_tally {
    size_t touches;
    size_t grazes;
} sweep_tally;

/* The body is within two margins where it is said to touch, and not within one before that. */
static bool judge(const spl_body *body, const spl_piece *piece, const spl_shape *shape,
                  uint64_t seed) {
    const oracle_solid solid = oracle_solid_of(shape);
    const double first = spl_sweep_first(body, piece, shape);
    const bool touches = first < INFINITY;
    const spl_box bounds = spl_sweep_bounds(body, piece);
    const double there = touches ? oracle_gap_at(body, piece, first, &solid).size : 0;
    const double before =
        first > 0 ? oracle_least_gap(body, piece, 0, fmin(first, 1), &solid, body->margin).size
                  : INFINITY;
    if (touches != spl_sweep_touches(body, piece, shape) || !(there <= 2 * body->margin) ||
        !(before > body->margin) ||
        (touches && (first < 0 || first > 1 || !spl_boxes_meet(&bounds, &shape->bounds)))) {
        cr_assert_fail("seed %llu: at fraction %.17g the gap is %g margins, and before it %g",
                       (unsigned long long)seed, first, there / body->margin,
                       before / body->margin);
    }
    return touches;
}

/* Brings the shape to a few margins from the body's way, and to just within it. */
static void graze(const spl_body *body, const spl_piece *piece, const spl_shape *shape,
                  uint64_t seed) {
    static const double margins[] = {8, 2.05, 1.5, 1.25, 0.95, 0};
    const oracle_solid solid = oracle_solid_of(shape);
    const oracle_gap gap = oracle_least_gap(body, piece, 0, 1, &solid, INFINITY);
    for (size_t i = 0; i < sizeof margins / sizeof *margins; i++) {
        const double way = gap.size - margins[i] * body->margin;
        spl_shape moved = *shape;
        spl_shape_translate(
            &moved, (double[]){way * gap.toward[0], way * gap.toward[1], way * gap.toward[2]});
        const bool touches = judge(body, piece, &moved, seed);
        if (margins[i] < 1 && !touches) {
            cr_assert_fail("seed %llu: missed at %g margins", (unsigned long long)seed, margins[i]);
        }
    }
}

static void try_many(case_body_kind kind, size_t dimensions, uint64_t count) {
    sweep_tally seen = {0};
    for (uint64_t seed = 0; seed < count; seed++) {
        case_maker maker = case_maker_for(seed, dimensions, 3);
        double outline[6][2];
        const spl_body body = case_body(&maker, kind, outline);
        const spl_piece piece = case_piece(&maker);
        const spl_shape shape = case_shape(&maker);
        if (judge(&body, &piece, &shape, seed)) {
            seen.touches++;
        } else {
            graze(&body, &piece, &shape, seed);
            seen.grazes++;
        }
    }
    cr_expect_gt(seen.touches, count / 100);
    cr_expect_gt(seen.grazes, count / 10);
}

Test(sweep, of_a_point) { try_many(CASE_POINT, 2, 4000); }
Test(sweep, of_a_disc) { try_many(CASE_DISC, 2, 3000); }
Test(sweep, of_a_convex_footprint) { try_many(CASE_BOX, 2, 800); }
Test(sweep, of_a_hooked_footprint) { try_many(CASE_HOOK, 2, 800); }
Test(sweep, of_a_point_in_space) { try_many(CASE_POINT, 3, 4000); }
Test(sweep, of_a_sphere) { try_many(CASE_DISC, 3, 4000); }

static const spl_body point = {.margin = 1e-8};

static spl_shape segment(double x1, double y1, double x2, double y2) {
    spl_shape shape = {
        .kind = SPL_SHAPE_SEGMENT, .vertex_count = 2, .vertices = {{x1, y1}, {x2, y2}}};
    cr_assert(spl_shape_complete(&shape));
    return shape;
}

Test(sweep, meets_a_collinear_wall_at_its_near_end) {
    const spl_shape wall = segment(0.3, 0.7, 0.6, 1.4);
    const spl_piece through = spl_piece_line((double[]){0, 0}, (double[]){0.9, 2.1}, 2);
    const spl_piece short_of = spl_piece_line((double[]){0, 0}, (double[]){0.27, 0.63}, 2);
    cr_expect_float_eq(spl_sweep_first(&point, &through, &wall), 1.0 / 3, 1e-8);
    cr_expect_not(spl_sweep_touches(&point, &short_of, &wall));
}

Test(sweep, follows_an_arc_just_outside_a_concentric_circle) {
    spl_shape circle = {.kind = SPL_SHAPE_POLYGON, .vertex_count = 1, .radius = 1};
    cr_assert(spl_shape_complete(&circle));
    const spl_piece arc = {.from = {1 + 1e-7, 0}, .to = {-1 - 1e-7, 0}, .turn = SPL_PI};
    cr_expect_not(spl_sweep_touches(&point, &arc, &circle));
    const spl_body disc = {.radius = 1e-7, .reach = 1e-7, .margin = 1e-8};
    cr_expect_eq(spl_sweep_first(&disc, &arc, &circle), 0);
}

Test(sweep, finds_a_tiny_obstacle_that_only_the_side_of_a_turning_footprint_meets) {
    static const double outline[4][2] = {{-2, -0.5}, {2, -0.5}, {2, 0.5}, {-2, 0.5}};
    const spl_body body = {.outline = outline, .outline_count = 4, .reach = 2.1, .margin = 1e-8};
    const spl_shape speck = segment(0, 1, 0, 1);
    const spl_piece spin = {.turn = SPL_PI};
    cr_expect_float_eq(spl_sweep_first(&body, &spin, &speck), 1.0 / 3, 1e-7);
}
