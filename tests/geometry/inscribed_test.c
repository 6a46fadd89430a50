/* Discs within bodies, against closed forms and the oracle. */
#include "core/geometry/inscribed.h"
#include "tests/geometry/cases.h"
#include "tests/geometry/oracle.h"

#include <criterion/criterion.h>

static spl_body body_of(const double (*outline)[2], size_t count) {
    spl_body body = {.outline = outline, .outline_count = count};
    for (size_t i = 0; i < count; i++) {
        body.reach = fmax(body.reach, hypot(outline[i][0], outline[i][1]));
    }
    return body;
}

Test(inscribed, a_disc_or_a_point_is_its_own) {
    for (int i = 0; i < 2; i++) {
        const spl_body body = {.radius = 0.3 * i, .reach = 0.3 * i};
        const spl_disc disc = spl_widest_disc(&body);
        cr_expect(spl_disc_is_centred(&disc) && disc.radius == body.radius);
        cr_expect_eq(spl_disc_about(&body, (spl_vec){0, 0}).radius, body.radius);
    }
}

Test(inscribed, a_rectangle_holds_a_disc_of_its_width_near_the_reference_point) {
    static const double outline[4][2] = {{2, 0.5}, {-0.1, 0.5}, {-0.1, -0.5}, {2, -0.5}};
    const spl_body body = body_of(outline, 4);
    cr_expect_float_eq(spl_disc_about(&body, (spl_vec){0, 0}).radius, 0.1, 1e-12);
    cr_expect_float_eq(spl_disc_about(&body, (spl_vec){1, 0.2}).radius, 0.3, 1e-12);
    cr_expect_lt(spl_disc_about(&body, (spl_vec){1, 0.6}).radius, 0);
    const spl_disc disc = spl_widest_disc(&body);
    cr_expect_float_eq(disc.radius, 0.5, 0.01);
    cr_expect(disc.offset.x < 0.6 && disc.offset.y == 0, "%g, %g", disc.offset.x, disc.offset.y);
}

Test(inscribed, the_disc_stays_at_the_reference_point_if_none_is_wider) {
    static const double outline[4][2] = {{2, 0.5}, {-1, 0.5}, {-1, -0.5}, {2, -0.5}};
    const spl_body body = body_of(outline, 4);
    const spl_disc disc = spl_widest_disc(&body);
    cr_expect(spl_disc_is_centred(&disc));
    cr_expect_float_eq(disc.radius, 0.5, 1e-12);
}

/* Sides of 3, 4 and 5 touch a circle of radius 1. */
Test(inscribed, a_triangle_holds_nearly_its_incircle) {
    static const double outline[3][2] = {{0, 0}, {4, 0}, {0, 3}};
    const spl_body body = body_of(outline, 3);
    const double radius = spl_widest_disc(&body).radius;
    cr_expect(radius > 0.9 && radius <= 1 + 1e-12, "%g", radius);
}

static void expect_within(const spl_body *body, spl_disc disc) {
    cr_assert_geq(disc.radius, 0);
    const double centre[2][2] = {{disc.offset.x, disc.offset.y}, {disc.offset.x, disc.offset.y}};
    const oracle_solid point = {.vertices = centre, .count = 1};
    const double rounding = 1e-12 * body->reach;
    cr_assert_leq(oracle_polygon_gap(body->outline, body->outline_count, &point), rounding);
    for (size_t i = 0; i < body->outline_count; i++) {
        const double *a = body->outline[i];
        const double *b = body->outline[(i + 1) % body->outline_count];
        const double side[2][2] = {{a[0], a[1]}, {b[0], b[1]}};
        cr_assert_geq(oracle_polygon_gap(side, 2, &point), disc.radius - rounding);
    }
}

Test(inscribed, a_sliver_far_from_the_reference_point_still_gets_a_disc) {
    static const double outline[3][2] = {{5, 0.41}, {5.01, 0.41}, {5, 0.42}};
    const spl_body body = body_of(outline, 3);
    cr_expect_lt(spl_disc_about(&body, (spl_vec){0, 0}).radius, 0);
    expect_within(&body, spl_widest_disc(&body));
}

Test(inscribed, the_widest_disc_lies_within_boxes_and_hooks) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        case_maker maker = case_maker_for(seed, 2, 1);
        double outline[6][2];
        const spl_body body = case_body(&maker, seed % 2 ? CASE_BOX : CASE_HOOK, outline);
        expect_within(&body, spl_widest_disc(&body));
    }
}
