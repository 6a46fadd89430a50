/* The rules on sensors. What sense() says is checked against what survey() says is there. */
#include "core/cli/conformance/gap.h"
#include "core/cli/conformance/rules.h"

#include <stdlib.h>
#include <string.h>

enum { SHAPE_LIMIT = 256, PIECE_LIMIT = 2, SWEEPS = 6, ADVANCES = 200 };

/* A session, and the shapes in a small part of its world. */
typedef struct window {
    cli_harness *harness;
    const spl_sensor *sensor;
    const void *self;
    const spl_sensor_info *info;
    size_t dimensions;
    void *session;
    double centre[3];
    double size; /* sweeps stay within this of the centre, along each axis */
    size_t shape_count;
    spl_shape shapes[SHAPE_LIMIT];
} window;

typedef struct sweep {
    spl_body body;
    double outline[4][2];
    spl_piece pieces[PIECE_LIMIT];
    size_t count;
    spl_sensed sensed;
    spl_hit hit;
} sweep;

static bool take_shape(void *context, const spl_shape *shape) {
    window *view = context;
    const char *fault = cli_shape_fault(shape, view->dimensions);
    cli_require(view->harness, view->shape_count <= SHAPE_LIMIT,
                "survey() went on after the sink returned false");
    cli_require(view->harness, !fault, "survey() gave a shape that is malformed: %s",
                fault ? fault : "");
    if (view->shape_count < SHAPE_LIMIT) {
        view->shapes[view->shape_count] = *shape;
    }
    return ++view->shape_count <= SHAPE_LIMIT && !view->harness->broken;
}

/* False if there are too many shapes, or after a failure. */
static bool survey(window *view) {
    cli_harness *harness = view->harness;
    spl_box region = {0};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        region.min[axis] = view->centre[axis] - view->size;
        region.max[axis] = view->centre[axis] + view->size;
    }
    cli_harness_describe_numbers(harness, "survey from", region.min, view->dimensions);
    cli_harness_describe_numbers(harness, "to", region.max, view->dimensions);
    cli_harness_announce(harness);
    view->shape_count = 0;
    const bool done = view->sensor->survey(view->self, view->session, &region, take_shape, view);
    cli_require(harness, done || view->shape_count > SHAPE_LIMIT || harness->allocations_left == 0,
                "survey() failed");
    return done && view->shape_count <= SHAPE_LIMIT && !harness->broken;
}

static void choose_place(window *view) {
    const spl_box *extent = &view->info->extent;
    const spl_box *range = &view->info->range;
    const double across = cli_distance(extent->min, extent->max, view->dimensions);
    view->size = view->info->resolution > 0 ? 16 * view->info->resolution : across > 0 ? across : 1;
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        view->size = fmin(view->size, (range->max[axis] - range->min[axis]) / 2);
    }
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        const double place =
            cli_harness_uniform(view->harness, extent->min[axis], extent->max[axis]);
        view->centre[axis] =
            fmin(fmax(place, range->min[axis] + view->size), range->max[axis] - view->size);
    }
}

/* Opens a session, and narrows the window until it has few enough shapes. */
static bool open_window(cli_harness *harness, window *view) {
    const spl_specimen *instance = harness->instance;
    *view = (window){.harness = harness,
                     .sensor = (const spl_sensor *)instance->plugin,
                     .self = instance->self,
                     .info = instance->sensor_info,
                     .dimensions = instance->sensor_info->dimensions == 3 ? 3 : 2};
    if (view->sensor->open && !view->sensor->open(view->self, &harness->host, &view->session)) {
        cli_require(harness, harness->allocations_left == 0, "open() failed");
        return false;
    }
    choose_place(view);
    for (int halvings = 0; halvings < 20 && !harness->broken && !harness->failure.status;
         halvings++) {
        if (survey(view)) {
            return true;
        }
        view->size /= 2;
    }
    return false;
}

static void close_window(window *view) {
    if (view->session && view->sensor->close) {
        view->sensor->close(view->self, &view->harness->host, view->session);
    }
}

static spl_piece make_piece(const window *view, const cli_pose *start) {
    cli_harness *harness = view->harness;
    const uint32_t kind = cli_harness_pick(harness, 8);
    const bool turns = view->dimensions == 2 && kind >= 5;
    const double most = view->size / 4;
    spl_piece piece = {.heading = start->heading, .until = 1, .direction = 1};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        const bool stays = kind == 0 || kind == 5 || (kind == 1 && axis == 0);
        const double step = stays ? 0 : cli_harness_uniform(harness, -most, most);
        piece.from[axis] = start->position[axis];
        piece.to[axis] = start->position[axis] + step;
        if (turns) {
            piece.centre[axis] = start->position[axis] + step / 3;
        }
    }
    piece.deviation = cli_harness_pick(harness, 8) == 0 ? view->size / 64 : 0;
    if (turns) {
        piece.turn = cli_harness_uniform(harness, -6, 6);
        const cli_pose end = cli_pose_along(&piece, 1);
        memcpy(piece.to, end.position, sizeof piece.to);
    }
    return piece;
}

static void describe_piece(const window *view, const spl_piece *piece) {
    cli_harness *harness = view->harness;
    cli_harness_describe_numbers(harness, "piece from", piece->from, view->dimensions);
    cli_harness_describe_numbers(harness, "to", piece->to, view->dimensions);
    if (piece->turn != 0) {
        cli_harness_describe_numbers(harness, "centre", piece->centre, 2);
    }
    cli_harness_describe(harness, ", heading %.17g, turn %.17g, deviation %g", piece->heading,
                         piece->turn, piece->deviation);
}

static void make_sweep(const window *view, sweep *motion) {
    cli_harness *harness = view->harness;
    motion->body =
        cli_harness_body(harness, view->size / 16, view->dimensions == 2, motion->outline);
    cli_pose pose = {.heading = cli_harness_uniform(harness, -3, 3)};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        pose.position[axis] =
            view->centre[axis] + view->size * cli_harness_uniform(harness, -0.3, 0.3);
        motion->body.margin = fmax(motion->body.margin, 1e-12 * fabs(pose.position[axis]));
    }
    cli_harness_describe_body(harness, &motion->body);
    motion->count = 1 + cli_harness_pick(harness, PIECE_LIMIT);
    for (size_t i = 0; i < motion->count; i++) {
        motion->pieces[i] = make_piece(view, &pose);
        pose = cli_pose_along(&motion->pieces[i], 1);
        describe_piece(view, &motion->pieces[i]);
    }
    cli_harness_announce(harness);
}

/* False if there is no answer to check. A sensor may refuse a kind of body as bad input. */
static bool sense(const window *view, sweep *motion) {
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

static double gap_along(const sweep *motion, size_t i, double fraction, const spl_shape *shape) {
    const cli_pose pose = cli_pose_along(&motion->pieces[i], fraction);
    return cli_gap(&motion->body, &pose, shape) - motion->pieces[i].deviation;
}

/* Steps on by as much as the gap allows, and gives a fraction below `end` at which the body is well
 * within its margin, if it finds one. */
static double find_touch(const sweep *motion, size_t i, double end, const spl_shape *shape) {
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

static void check_clearance(const window *view, const sweep *motion) {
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

static bool is_surveyed(const window *view, const cli_pose *point, double margin) {
    const spl_box *extent = &view->info->extent;
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        const double place = point->position[axis];
        const bool beyond =
            place < extent->min[axis] + margin || place > extent->max[axis] - margin;
        if (fabs(place - view->centre[axis]) > view->size ||
            (beyond && view->info->flags & SPL_SENSOR_WALLED)) {
            return true; /* for all that the survey can tell */
        }
    }
    const spl_body bare = {0};
    for (size_t i = 0; i < view->shape_count; i++) {
        if (cli_gap(&bare, point, &view->shapes[i]) <= margin) {
            return true;
        }
    }
    return false;
}

static cli_pose point_within(const window *view, const spl_shape *shape) {
    cli_pose point = {0};
    const double share = cli_harness_uniform(view->harness, 0, 1);
    const double *a = shape->vertices[cli_harness_pick(view->harness, shape->vertex_count)];
    const double *b = shape->vertices[cli_harness_pick(view->harness, shape->vertex_count)];
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        point.position[axis] =
            shape->vertex_count == 0
                ? cli_harness_uniform(view->harness, shape->bounds.min[axis],
                                      shape->bounds.max[axis])
                : a[axis] + share * (b[axis] - a[axis]) +
                      shape->radius * cos(share * CLI_TAU - (double)axis * CLI_TAU / 4);
    }
    return point;
}

static void check_hit(const window *view, const sweep *motion) {
    const spl_hit *hit = &motion->hit;
    if (motion->sensed != SPL_SENSED_HIT) {
        return;
    }
    const double gap = gap_along(motion, hit->piece, hit->fraction, &hit->shape);
    cli_require(view->harness, gap <= 2.1 * motion->body.margin,
                "at fraction %.17g of piece %u the body is %g from the shape that it hit",
                hit->fraction, hit->piece, gap);
    for (int i = 0; i < 8; i++) {
        const cli_pose point = point_within(view, &hit->shape);
        cli_require(view->harness, is_surveyed(view, &point, 2 * motion->body.margin),
                    "the hit's shape holds [%g, %g, %g], where survey() gave no obstacle",
                    point.position[0], point.position[1], point.position[2]);
    }
}

typedef void (*sweep_check)(const window *view, const sweep *motion);

static void test_sweeps(cli_harness *harness, sweep_check check) {
    window view;
    const bool opened = open_window(harness, &view);
    for (int i = 0; opened && i < SWEEPS && !harness->broken && !harness->failure.status; i++) {
        sweep motion;
        make_sweep(&view, &motion);
        if (sense(&view, &motion)) {
            check(&view, &motion);
        }
    }
    close_window(&view);
}

static void test_clearance(cli_harness *harness, uint64_t number) {
    (void)number;
    test_sweeps(harness, check_clearance);
}

/* It is asked after sense() has read its data, and again once that is forgotten. */
static void check_any(const window *view, const sweep *motion) {
    for (int turn = 0; turn < 2 && view->sensor->sense_any; turn++) {
        sweep any = *motion;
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

static void check_hits(const window *view, const sweep *motion) {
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

static void check_counts(const window *view) {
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
    window view;
    spl_hit hits[SWEEPS];
    size_t count = 0;
    const bool opened = open_window(harness, &view);
    for (int i = 0; opened && i < SWEEPS && !harness->broken; i++) {
        sweep motion;
        make_sweep(&view, &motion);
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
    close_window(&view);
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
