/* Surveying a window, and making sweeps. */
#include "core/cli/conformance/window.h"

#include <string.h>

bool cli_window_take(void *context, const spl_shape *shape) {
    cli_window *view = context;
    const char *fault = cli_shape_fault(shape, view->dimensions);
    cli_require(view->harness, view->shape_count <= CLI_WINDOW_SHAPES,
                "survey() went on after the sink returned false");
    cli_require(view->harness, !fault, "survey() gave a shape that is malformed: %s",
                fault ? fault : "");
    if (view->shape_count < CLI_WINDOW_SHAPES) {
        view->shapes[view->shape_count] = *shape;
    }
    return ++view->shape_count <= CLI_WINDOW_SHAPES && !view->harness->broken;
}

spl_box cli_window_region(const cli_window *view) {
    spl_box region = {0};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        region.min[axis] = view->centre[axis] - view->size;
        region.max[axis] = view->centre[axis] + view->size;
    }
    return region;
}

/* False if there are too many shapes, or after a failure. */
static bool survey(cli_window *view) {
    cli_harness *harness = view->harness;
    const spl_box region = cli_window_region(view);
    cli_harness_describe_numbers(harness, "survey from", region.min, view->dimensions);
    cli_harness_describe_numbers(harness, "to", region.max, view->dimensions);
    cli_harness_announce(harness);
    view->shape_count = 0;
    const bool done =
        view->sensor->survey(view->self, view->session, &region, cli_window_take, view);
    cli_require(harness,
                done || view->shape_count > CLI_WINDOW_SHAPES || harness->allocations_left == 0,
                "survey() failed");
    return done && view->shape_count <= CLI_WINDOW_SHAPES && !harness->broken;
}

static void choose_place(cli_window *view) {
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

bool cli_window_open(cli_harness *harness, cli_window *view) {
    const spl_specimen *instance = harness->instance;
    *view = (cli_window){.harness = harness,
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

void cli_window_close(cli_window *view) {
    if (view->session && view->sensor->close) {
        view->sensor->close(view->self, &view->harness->host, view->session);
    }
}

static spl_piece make_piece(const cli_window *view, const cli_pose *start) {
    cli_harness *harness = view->harness;
    const uint32_t kind = cli_harness_pick(harness, 8);
    const bool turns = kind >= 5;
    const double most = view->size / 4;
    spl_piece piece = {.heading = start->heading, .until = 1, .direction = 1};
    for (size_t axis = 0; axis < view->dimensions; axis++) {
        const bool stays = kind == 0 || kind == 5 || (kind == 1 && axis == 0);
        const double step = stays ? 0 : cli_harness_uniform(harness, -most, most);
        piece.from[axis] = start->position[axis];
        /* A sensor is given no helix. */
        piece.to[axis] = start->position[axis] + (turns ? 0 : step);
        if (turns && axis < 2) {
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

static void describe_piece(const cli_window *view, const spl_piece *piece) {
    cli_harness *harness = view->harness;
    cli_harness_describe_numbers(harness, "piece from", piece->from, view->dimensions);
    cli_harness_describe_numbers(harness, "to", piece->to, view->dimensions);
    if (piece->turn != 0) {
        cli_harness_describe_numbers(harness, "centre", piece->centre, 2);
    }
    cli_harness_describe(harness, ", heading %.17g, turn %.17g, deviation %g", piece->heading,
                         piece->turn, piece->deviation);
}

void cli_window_sweep(const cli_window *view, cli_sweep *motion) {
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
    motion->count = 1 + cli_harness_pick(harness, CLI_SWEEP_PIECES);
    for (size_t i = 0; i < motion->count; i++) {
        motion->pieces[i] = make_piece(view, &pose);
        pose = cli_pose_along(&motion->pieces[i], 1);
        describe_piece(view, &motion->pieces[i]);
    }
    cli_harness_announce(harness);
}

bool cli_window_covers(const cli_window *view, const cli_pose *point, double margin) {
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

cli_pose cli_point_within(const cli_window *view, const spl_shape *shape) {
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
