/* The rules on sensors. What sense() says is judged by what survey() says is there. */
#include "core/cli/conformance/gap.h"
#include "core/cli/conformance/rules.h"

#include <stdlib.h>
#include <string.h>

enum { SHAPE_LIMIT = 256, PIECE_LIMIT = 2, SWEEPS = 6, ADVANCES = 200 };

/* A session, and the shapes in a small part of its world. */
typedef struct window {
    cli_trial *trial;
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
    cli_require(view->trial, view->shape_count <= SHAPE_LIMIT,
                "survey() went on after the sink returned false");
    cli_require(view->trial, !fault, "survey() gave a shape that is malformed: %s",
                fault ? fault : "");
    if (view->shape_count < SHAPE_LIMIT) {
        view->shapes[view->shape_count] = *shape;
    }
    return ++view->shape_count <= SHAPE_LIMIT && !view->trial->broken;
}

/* False if there are too many shapes, or after a failure. */
static bool survey(window *view) {
    cli_trial *trial = view->trial;
    spl_box region = {0};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        region.min[axis] = view->centre[axis] - view->size;
        region.max[axis] = view->centre[axis] + view->size;
    }
    cli_trial_describe_numbers(trial, "survey from", region.min, view->dimensions);
    cli_trial_describe_numbers(trial, "to", region.max, view->dimensions);
    cli_trial_announce(trial);
    view->shape_count = 0;
    const bool done = view->sensor->survey(view->self, view->session, &region, take_shape, view);
    cli_require(trial, done || view->shape_count > SHAPE_LIMIT || trial->allowance == 0,
                "survey() failed");
    return done && view->shape_count <= SHAPE_LIMIT && !trial->broken;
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
        const double place = cli_trial_uniform(view->trial, extent->min[axis], extent->max[axis]);
        view->centre[axis] =
            fmin(fmax(place, range->min[axis] + view->size), range->max[axis] - view->size);
    }
}

/* Opens a session, and narrows the window until it has few enough shapes. */
static bool open_window(cli_trial *trial, window *view) {
    const spl_specimen *specimen = trial->specimen;
    *view = (window){.trial = trial,
                     .sensor = (const spl_sensor *)specimen->plugin,
                     .self = specimen->self,
                     .info = specimen->sensor_info,
                     .dimensions = specimen->sensor_info->dimensions == 3 ? 3 : 2};
    if (view->sensor->open && !view->sensor->open(view->self, &trial->host, &view->session)) {
        cli_require(trial, trial->allowance == 0, "open() failed");
        return false;
    }
    choose_place(view);
    for (int halvings = 0; halvings < 20 && !trial->broken && !trial->failure.status; halvings++) {
        if (survey(view)) {
            return true;
        }
        view->size /= 2;
    }
    return false;
}

static void close_window(window *view) {
    if (view->session && view->sensor->close) {
        view->sensor->close(view->self, &view->trial->host, view->session);
    }
}

static spl_piece make_piece(const window *view, const cli_pose *start) {
    cli_trial *trial = view->trial;
    const uint32_t kind = cli_trial_pick(trial, 8);
    const bool turns = view->dimensions == 2 && kind >= 5;
    const double most = view->size / 4;
    spl_piece piece = {.heading = start->heading, .until = 1, .direction = 1};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        const bool stays = kind == 0 || kind == 5 || (kind == 1 && axis == 0);
        const double step = stays ? 0 : cli_trial_uniform(trial, -most, most);
        piece.from[axis] = start->position[axis];
        piece.to[axis] = start->position[axis] + step;
        if (turns) {
            piece.centre[axis] = start->position[axis] + step / 3;
        }
    }
    piece.deviation = cli_trial_pick(trial, 8) == 0 ? view->size / 64 : 0;
    if (turns) {
        piece.turn = cli_trial_uniform(trial, -6, 6);
        const cli_pose end = cli_pose_along(&piece, 1);
        memcpy(piece.to, end.position, sizeof piece.to);
    }
    return piece;
}

static void describe_piece(const window *view, const spl_piece *piece) {
    cli_trial *trial = view->trial;
    cli_trial_describe_numbers(trial, "piece from", piece->from, view->dimensions);
    cli_trial_describe_numbers(trial, "to", piece->to, view->dimensions);
    if (piece->turn != 0) {
        cli_trial_describe_numbers(trial, "centre", piece->centre, 2);
    }
    cli_trial_describe(trial, ", heading %.17g, turn %.17g, deviation %g", piece->heading,
                       piece->turn, piece->deviation);
}

static void make_sweep(const window *view, sweep *made) {
    cli_trial *trial = view->trial;
    made->body = cli_trial_body(trial, view->size / 16, view->dimensions == 2, made->outline);
    cli_pose pose = {.heading = cli_trial_uniform(trial, -3, 3)};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        pose.position[axis] = view->centre[axis] + view->size * cli_trial_uniform(trial, -0.3, 0.3);
        made->body.margin = fmax(made->body.margin, 1e-12 * fabs(pose.position[axis]));
    }
    cli_trial_describe_body(trial, &made->body);
    made->count = 1 + cli_trial_pick(trial, PIECE_LIMIT);
    for (size_t i = 0; i < made->count; i++) {
        made->pieces[i] = make_piece(view, &pose);
        pose = cli_pose_along(&made->pieces[i], 1);
        describe_piece(view, &made->pieces[i]);
    }
    cli_trial_announce(trial);
}

/* False if there is no answer to judge. A sensor may refuse a kind of body as bad input. */
static bool sense(const window *view, sweep *made) {
    cli_trial *trial = view->trial;
    memset(&made->hit, 0xA5, sizeof made->hit);
    made->sensed = view->sensor->sense(view->self, view->session, &made->body, made->pieces,
                                       made->count, &made->hit);
    if (made->sensed == SPL_SENSED_FAILURE) {
        const bool refused = trial->failure.status == SPL_BAD_INPUT && made->body.reach > 0;
        cli_require(trial, refused || trial->allowance == 0, "sense() failed: %s",
                    trial->failure.status ? trial->failure.message : "it gave no cause");
        trial->failure.status = refused ? SPL_OK : trial->failure.status;
        return false;
    }
    if (made->sensed == SPL_SENSED_CLEAR) {
        return true;
    }
    const spl_hit *hit = &made->hit;
    const char *fault = cli_shape_fault(&hit->shape, view->dimensions);
    cli_require(trial, made->sensed == SPL_SENSED_HIT, "sense() returned %d", (int)made->sensed);
    cli_require(trial, hit->piece < made->count && hit->fraction >= 0 && hit->fraction <= 1,
                "the hit is on piece %u, at fraction %g", hit->piece, hit->fraction);
    cli_require(trial, hit->key >> 63 == 0, "the key's top bit is set");
    return cli_require(trial, !fault, "the hit's shape is malformed: %s", fault ? fault : "");
}

static double gap_along(const sweep *made, size_t i, double fraction, const spl_shape *shape) {
    const cli_pose pose = cli_pose_along(&made->pieces[i], fraction);
    return cli_gap(&made->body, &pose, shape) - made->pieces[i].deviation;
}

/* Steps on by as much as the gap allows, and gives a fraction below `end` at which the body is well
 * within its margin, if it finds one. */
static double find_touch(const sweep *made, size_t i, double end, const spl_shape *shape) {
    const double travel =
        cli_piece_travel(&made->pieces[i], made->body.outline ? made->body.reach : 0);
    double fraction = 0;
    for (int step = 0; step < ADVANCES && fraction < end; step++) {
        const double gap = gap_along(made, i, fraction, shape);
        if (gap < made->body.margin / 2) {
            return fraction;
        }
        /* A body that grazes would otherwise creep. */
        fraction += fmax(gap / travel, step < ADVANCES / 2 ? 0 : 2.0 / ADVANCES);
    }
    return INFINITY;
}

static void judge_clearance(const window *view, const sweep *made) {
    const bool is_hit = made->sensed == SPL_SENSED_HIT;
    for (size_t i = 0; i < (is_hit ? made->hit.piece + 1 : made->count); i++) {
        const double end = is_hit && i == made->hit.piece ? made->hit.fraction : 1;
        for (size_t j = 0; j < view->shape_count; j++) {
            const double touch = find_touch(made, i, end, &view->shapes[j]);
            cli_require(view->trial, isinf(touch),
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
    const double share = cli_trial_uniform(view->trial, 0, 1);
    const double *a = shape->vertices[cli_trial_pick(view->trial, shape->vertex_count)];
    const double *b = shape->vertices[cli_trial_pick(view->trial, shape->vertex_count)];
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        point.position[axis] =
            shape->vertex_count == 0
                ? cli_trial_uniform(view->trial, shape->bounds.min[axis], shape->bounds.max[axis])
                : a[axis] + share * (b[axis] - a[axis]) +
                      shape->radius * cos(share * CLI_TAU - (double)axis * CLI_TAU / 4);
    }
    return point;
}

static void judge_hit(const window *view, const sweep *made) {
    const spl_hit *hit = &made->hit;
    if (made->sensed != SPL_SENSED_HIT) {
        return;
    }
    const double gap = gap_along(made, hit->piece, hit->fraction, &hit->shape);
    cli_require(view->trial, gap <= 2.1 * made->body.margin,
                "at fraction %.17g of piece %u the body is %g from the shape that it hit",
                hit->fraction, hit->piece, gap);
    for (int i = 0; i < 8; i++) {
        const cli_pose point = point_within(view, &hit->shape);
        cli_require(view->trial, is_surveyed(view, &point, 2 * made->body.margin),
                    "the hit's shape holds [%g, %g, %g], where survey() gave no obstacle",
                    point.position[0], point.position[1], point.position[2]);
    }
}

typedef void (*sweep_judge)(const window *view, const sweep *made);

static void try_sweeps(cli_trial *trial, sweep_judge judge) {
    window view;
    const bool opened = open_window(trial, &view);
    for (int i = 0; opened && i < SWEEPS && !trial->broken && !trial->failure.status; i++) {
        sweep made;
        make_sweep(&view, &made);
        if (sense(&view, &made)) {
            judge(&view, &made);
        }
    }
    close_window(&view);
}

static void try_clearance(cli_trial *trial, uint64_t number) {
    (void)number;
    try_sweeps(trial, judge_clearance);
}

static void try_hits(cli_trial *trial, uint64_t number) {
    (void)number;
    try_sweeps(trial, judge_hit);
}

static void try_starving(cli_trial *trial, uint64_t number) {
    cli_trial_starve(trial, number % 12);
    try_sweeps(trial, judge_clearance);
}

static bool are_equal(const spl_shape *a, const spl_shape *b) {
    return a->kind == b->kind && a->vertex_count == b->vertex_count && a->radius == b->radius &&
           cli_distance(a->bounds.min, b->bounds.min, 3) == 0 &&
           cli_distance(a->bounds.max, b->bounds.max, 3) == 0 &&
           cli_distance((const double *)a->vertices, (const double *)b->vertices,
                        2 * (size_t)a->vertex_count) == 0;
}

static void judge_counts(const window *view) {
    const spl_sensor *sensor = view->sensor;
    if (sensor->data_read) {
        cli_require(view->trial,
                    sensor->data_read(view->self, view->session) <= view->info->data_total,
                    "data_read() is above data_total");
    }
    if (sensor->forget) {
        sensor->forget(view->self, view->session, NULL);
        cli_require(view->trial,
                    !sensor->data_read || sensor->data_read(view->self, view->session) == 0,
                    "data_read() is not 0 after everything was forgotten");
    }
}

static void try_memory(cli_trial *trial, uint64_t number) {
    (void)number;
    window view;
    spl_hit hits[SWEEPS];
    size_t count = 0;
    const bool opened = open_window(trial, &view);
    for (int i = 0; opened && i < SWEEPS && !trial->broken; i++) {
        sweep made;
        make_sweep(&view, &made);
        if (!sense(&view, &made) || made.sensed != SPL_SENSED_HIT) {
            continue;
        }
        hits[count++] = made.hit;
        cli_require(trial, sense(&view, &made) && made.sensed == SPL_SENSED_HIT,
                    "the same sweep was a hit, and then was not");
        for (size_t j = 0; j < count && !trial->broken; j++) {
            cli_require(
                trial, hits[j].key != made.hit.key || are_equal(&hits[j].shape, &made.hit.shape),
                "the key %llu came before with another shape", (unsigned long long)made.hit.key);
        }
    }
    if (opened) {
        judge_counts(&view);
    }
    close_window(&view);
}

void cli_try_sensor(cli_trial *trial) {
    static const cli_rule rules[] = {
        {"sense() finds the first obstacle that the body touches", try_clearance},
        {"a hit's shape is touched there, and lies within the obstacles", try_hits},
        {"equal keys mean equal shapes, and data_read() keeps count", try_memory},
        {"it fails cleanly when memory runs out", try_starving}};
    const spl_box *extent = &trial->specimen->sensor_info->extent;
    if (cli_distance(extent->min, extent->max, 3) == 0) {
        cli_trial_send(trial, CLI_NOTE_REMARK, SPL_OK,
                       "its world is empty; give it one with --set");
    }
    cli_trial_run(trial, rules, sizeof rules / sizeof *rules);
}
