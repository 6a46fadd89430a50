/* The rules on sensors. What sense() says is checked against what survey() says is there. */
#include "core/cli/conformance/rules.h"
#include "core/cli/conformance/window.h"

#include <stdlib.h>
#include <string.h>

enum { SWEEPS = 6, ADVANCES = 200 };

/* False if there is no answer to check. A sensor may refuse a kind of body as bad input. */
static bool sense(const cli_window *view, cli_sweep *motion) {
    cli_harness *harness = view->harness;
    memset(&motion->hit, 0xA5, sizeof motion->hit);
    motion->sensed = view->sensor->sense(view->self, view->session, &motion->body, motion->pieces,
                                         motion->count, &motion->hit);
    if (motion->sensed == SPL_SENSED_FAILURE) {
        const bool refused = harness->failure.status == SPL_BAD_INPUT && motion->body.reach > 0;
        cli_require(harness, refused || harness->allocations_left == 0, "sense() failed: %s",
                    harness->failure.status ? harness->failure.message : "it gave no cause");
        harness->failure.status = refused ? SPL_OK : harness->failure.status;
        return false;
    }
    if (motion->sensed == SPL_SENSED_CLEAR) {
        return true;
    }
    const spl_hit *hit = &motion->hit;
    const char *fault = cli_shape_fault(&hit->shape, view->dimensions);
    cli_require(harness, motion->sensed == SPL_SENSED_HIT, "sense() returned %d",
                (int)motion->sensed);
    cli_require(harness, hit->piece < motion->count && hit->fraction >= 0 && hit->fraction <= 1,
                "the hit is on piece %u, at fraction %g", hit->piece, hit->fraction);
    cli_require(harness, hit->key >> 63 == 0, "the key's top bit is set");
    return cli_require(harness, !fault, "the hit's shape is malformed: %s", fault ? fault : "");
}

static double gap_along(const cli_sweep *motion, size_t i, double fraction,
                        const spl_shape *shape) {
    const cli_pose pose = cli_pose_along(&motion->pieces[i], fraction);
    return cli_gap(&motion->body, &pose, shape) - motion->pieces[i].deviation;
}

/* Steps on by as much as the gap allows, and gives a fraction below `end` at which the body is well
 * within its margin, if it finds one. */
static double find_touch(const cli_sweep *motion, size_t i, double end, const spl_shape *shape) {
    const double travel =
        cli_piece_travel(&motion->pieces[i], motion->body.outline ? motion->body.reach : 0);
    double fraction = 0;
    for (int step = 0; step < ADVANCES && fraction < end; step++) {
        const double gap = gap_along(motion, i, fraction, shape);
        if (gap < motion->body.margin / 2) {
            return fraction;
        }
        /* A body that grazes would otherwise creep. */
        fraction += fmax(gap / travel, step < ADVANCES / 2 ? 0 : 2.0 / ADVANCES);
    }
    return INFINITY;
}

static void check_clearance(const cli_window *view, const cli_sweep *motion) {
    const bool is_hit = motion->sensed == SPL_SENSED_HIT;
    for (size_t i = 0; i < (is_hit ? motion->hit.piece + 1 : motion->count); i++) {
        const double end = is_hit && i == motion->hit.piece ? motion->hit.fraction : 1;
        for (size_t j = 0; j < view->shape_count; j++) {
            const double touch = find_touch(motion, i, end, &view->shapes[j]);
            cli_require(view->harness, isinf(touch),
                        "sense() %s, but at fraction %.9g of piece %zu the body touches a shape "
                        "that survey() gave",
                        is_hit ? "gave a later hit" : "said clear", touch, i);
        }
    }
}

static void check_hit(const cli_window *view, const cli_sweep *motion) {
    const spl_hit *hit = &motion->hit;
    if (motion->sensed != SPL_SENSED_HIT) {
        return;
    }
    const double gap = gap_along(motion, hit->piece, hit->fraction, &hit->shape);
    cli_require(view->harness, gap <= 2.1 * motion->body.margin,
                "at fraction %.17g of piece %u the body is %g from the shape that it hit",
                hit->fraction, hit->piece, gap);
    for (int i = 0; i < 8; i++) {
        const cli_pose point = cli_point_within(view, &hit->shape);
        cli_require(view->harness, cli_window_covers(view, &point, 2 * motion->body.margin),
                    "the hit's shape holds [%g, %g, %g], where survey() gave no obstacle",
                    point.position[0], point.position[1], point.position[2]);
    }
}

typedef void (*sweep_check)(const cli_window *view, const cli_sweep *motion);

static void test_sweeps(cli_harness *harness, sweep_check check) {
    cli_window view;
    const bool opened = cli_window_open(harness, &view);
    for (int i = 0; opened && i < SWEEPS && !harness->broken && !harness->failure.status; i++) {
        cli_sweep motion;
        cli_window_sweep(&view, &motion);
        if (sense(&view, &motion)) {
            check(&view, &motion);
        }
    }
    cli_window_close(&view);
}

static void test_clearance(cli_harness *harness, uint64_t number) {
    (void)number;
    test_sweeps(harness, check_clearance);
}

/* It is asked after sense() has read its data, and again once that is forgotten. */
static void check_any(const cli_window *view, const cli_sweep *motion) {
    for (int turn = 0; turn < 2 && view->sensor->sense_any; turn++) {
        cli_sweep any = *motion;
        if (turn == 1 && view->sensor->forget) {
            view->sensor->forget(view->self, view->session, NULL);
        }
        any.sensed = view->sensor->sense_any(view->self, view->session, &any.body, any.pieces,
                                             any.count, &any.hit);
        if (cli_require(view->harness,
                        any.sensed == motion->sensed &&
                            (any.sensed == SPL_SENSED_CLEAR ||
                             (any.hit.piece < any.count &&
                              !cli_shape_fault(&any.hit.shape, view->dimensions))),
                        "sense_any() disagrees with sense(), or its hit is malformed")) {
            check_hit(view, &any);
        }
    }
}

static void check_hits(const cli_window *view, const cli_sweep *motion) {
    check_hit(view, motion);
    check_any(view, motion);
}

static void test_hits(cli_harness *harness, uint64_t number) {
    (void)number;
    test_sweeps(harness, check_hits);
}

static void test_out_of_memory(cli_harness *harness, uint64_t number) {
    cli_harness_limit_memory(harness, number % 12);
    test_sweeps(harness, check_clearance);
}

static bool are_equal(const spl_shape *a, const spl_shape *b) {
    return a->kind == b->kind && a->vertex_count == b->vertex_count && a->radius == b->radius &&
           cli_distance(a->bounds.min, b->bounds.min, 3) == 0 &&
           cli_distance(a->bounds.max, b->bounds.max, 3) == 0 &&
           cli_distance((const double *)a->vertices, (const double *)b->vertices,
                        2 * (size_t)a->vertex_count) == 0;
}

static void check_counts(const cli_window *view) {
    const spl_sensor *sensor = view->sensor;
    if (sensor->data_read) {
        cli_require(view->harness,
                    sensor->data_read(view->self, view->session) <= view->info->data_total,
                    "data_read() is above data_total");
    }
    if (sensor->forget) {
        sensor->forget(view->self, view->session, NULL);
        cli_require(view->harness,
                    !sensor->data_read || sensor->data_read(view->self, view->session) == 0,
                    "data_read() is not 0 after everything was forgotten");
    }
}

static void test_keys(cli_harness *harness, uint64_t number) {
    (void)number;
    cli_window view;
    spl_hit hits[SWEEPS];
    size_t count = 0;
    const bool opened = cli_window_open(harness, &view);
    for (int i = 0; opened && i < SWEEPS && !harness->broken; i++) {
        cli_sweep motion;
        cli_window_sweep(&view, &motion);
        if (!sense(&view, &motion) || motion.sensed != SPL_SENSED_HIT) {
            continue;
        }
        hits[count++] = motion.hit;
        cli_require(harness, sense(&view, &motion) && motion.sensed == SPL_SENSED_HIT,
                    "the same sweep was a hit, and then was not");
        for (size_t j = 0; j < count && !harness->broken; j++) {
            cli_require(
                harness,
                hits[j].key != motion.hit.key || are_equal(&hits[j].shape, &motion.hit.shape),
                "the key %llu came before with another shape", (unsigned long long)motion.hit.key);
        }
    }
    if (opened) {
        check_counts(&view);
    }
    cli_window_close(&view);
}

void cli_test_sensor(cli_harness *harness) {
    static const cli_rule rules[] = {
        {"sense() finds the first obstacle that the body touches", test_clearance},
        {"a hit's shape is touched there, and lies within the obstacles", test_hits},
        {"equal keys mean equal shapes, and data_read() keeps count", test_keys},
        {"it fails cleanly when memory runs out", test_out_of_memory}};
    const spl_box *extent = &harness->instance->sensor_info->extent;
    if (cli_distance(extent->min, extent->max, 3) == 0) {
        cli_harness_send(harness, CLI_NOTE_REMARK, SPL_OK,
                         "its world is empty; give it one with --set");
    }
    cli_harness_run(harness, rules, sizeof rules / sizeof *rules);
}
