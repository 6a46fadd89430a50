/* The rules on what a sensor gives for soft costs: its regions, and its grades. */
#include "core/cli/conformance/rules.h"
#include "core/cli/conformance/window.h"

#include <string.h>

/* As a share of a window's size. */
#define SAME_PLACE 1e-7

/* The share of a unit's whole cost by which a sensor may err, as it may follow an arc by chords. */
#define RATE_TOLERANCE 0.05

/* Requires that the shapes of one window lie within those of another. */
static void check_covers(const cli_window *outer, const cli_window *inner, const char *fault) {
    for (size_t i = 0; i < inner->shape_count; i++) {
        const cli_pose point = cli_point_within(inner, &inner->shapes[i]);
        cli_require(outer->harness, cli_window_covers(outer, &point, SAME_PLACE * outer->size),
                    "%s at [%g, %g, %g]", fault, point.position[0], point.position[1],
                    point.position[2]);
    }
}

static void test_regions(cli_harness *harness, uint64_t number) {
    (void)number;
    cli_window view;
    if (cli_window_open(harness, &view)) {
        const spl_box region = cli_window_region(&view);
        cli_window sensed = view;
        sensed.shape_count = 0;
        const bool is_done =
            view.sensor->sense_region(view.self, view.session, &region, cli_window_take, &sensed);
        if (sensed.shape_count <= CLI_WINDOW_SHAPES &&
            cli_require(harness, is_done, "sense_region() failed")) {
            check_covers(&view, &sensed, "sense_region() gave an obstacle, and survey() none,");
            check_covers(&sensed, &view, "survey() gave an obstacle, and sense_region() none,");
        }
    }
    cli_window_close(&view);
}

static double rate_along(const cli_window *view, const spl_piece *piece) {
    double rate = NAN;
    cli_require(view->harness, view->sensor->cost_rate(view->self, view->session, piece, &rate),
                "cost_rate() failed");
    cli_require(view->harness, rate >= 0 && rate < INFINITY, "cost_rate() gave %g", rate);
    return rate;
}

/* The mean over a piece is that of its two halves. */
static void test_cost_rates(cli_harness *harness, uint64_t number) {
    (void)number;
    cli_window view;
    if (cli_window_open(harness, &view)) {
        cli_sweep motion;
        cli_window_sweep(&view, &motion);
        const spl_piece *whole = &motion.pieces[0];
        const cli_pose middle = cli_pose_along(whole, 0.5);
        spl_piece halves[2] = {*whole, *whole};
        halves[0].turn = halves[1].turn = whole->turn / 2;
        halves[1].heading = middle.heading;
        memcpy(halves[0].to, middle.position, sizeof middle.position);
        memcpy(halves[1].from, middle.position, sizeof middle.position);
        const double mean = rate_along(&view, whole);
        const double parts = (rate_along(&view, &halves[0]) + rate_along(&view, &halves[1])) / 2;
        cli_require(harness, fabs(mean - parts) <= RATE_TOLERANCE * (1 + mean),
                    "it is %g along piece 0, but %g along its halves", mean, parts);
    }
    cli_window_close(&view);
}

void cli_test_sensor_costs(cli_harness *harness) {
    static const cli_rule regions = {"sense_region() gives what survey() does", test_regions};
    static const cli_rule rates = {"cost_rate() gives a mean that is finite and not negative",
                                   test_cost_rates};
    if (((const spl_sensor *)harness->instance->plugin)->sense_region) {
        cli_harness_run(harness, &regions, 1);
    }
    if (harness->instance->sensor_info->flags & SPL_SENSOR_GRADED) {
        cli_harness_run(harness, &rates, 1);
    }
}
