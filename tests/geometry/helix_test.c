/* Sweeps along arcs that climb, against sampling. */
#include "core/geometry/shape.h"
#include "core/geometry/sweep.h"
#include "tests/support/random.h"

#include <criterion/criterion.h>

static spl_piece draw_helix(test_random *random) {
    spl_piece helix = {.turn = test_uniform(random, -6, 6), .until = 1, .direction = 1};
    const double radius = test_uniform(random, 0.2, 2);
    helix.centre[0] = test_uniform(random, -1, 1);
    helix.from[0] = helix.centre[0] + radius;
    helix.from[2] = test_uniform(random, -3, 3);
    helix.to[0] = helix.centre[0] + radius * cos(helix.turn);
    helix.to[1] = radius * sin(helix.turn);
    helix.to[2] = test_uniform(random, -3, 3);
    return helix;
}

static double gap_at(const spl_piece *helix, const spl_box *box, double fraction) {
    const double radius = helix->from[0] - helix->centre[0];
    const double at[3] = {helix->centre[0] + radius * cos(fraction * helix->turn),
                          radius * sin(fraction * helix->turn),
                          helix->from[2] + fraction * (helix->to[2] - helix->from[2])};
    double square = 0;
    for (size_t axis = 0; axis < 3; axis++) {
        square += pow(fmax(fmax(box->min[axis] - at[axis], at[axis] - box->max[axis]), 0), 2);
    }
    return sqrt(square);
}

Test(helix, touches_a_box_first_where_sampling_says) {
    enum { CASES = 2000, SAMPLES = 1000 };
    test_random random = {1};
    spl_shape shape;
    spl_shape_from_box(&shape, &(spl_box){{-0.5, -1, -0.5}, {1, 0.5, 0.5}}, 3);
    int hits = 0;
    for (int i = 0; i < CASES; i++) {
        const spl_piece helix = draw_helix(&random);
        const spl_body body = {.radius = i % 2 * 0.4, .reach = i % 2 * 0.4, .margin = 1e-8};
        const double first = spl_sweep_first(&body, &helix, &shape);
        cr_assert_eq(spl_sweep_touches(&body, &helix, &shape), first <= 1);
        hits += first <= 1;
        cr_assert(first > 1 ||
                      gap_at(&helix, &shape.bounds, first) <= body.radius + 2 * body.margin,
                  "case %d", i);
        for (int k = 0; k <= SAMPLES && k < first * SAMPLES; k++) {
            cr_assert_gt(gap_at(&helix, &shape.bounds, (double)k / SAMPLES), body.radius, "case %d",
                         i);
        }
    }
    cr_expect(hits > CASES / 5 && hits < CASES - CASES / 5);
}
