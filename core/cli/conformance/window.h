/* What the rules on sensors share: a small part of a sensor's world, and random sweeps within it.
 */
#ifndef SPL_CLI_CONFORMANCE_WINDOW_H
#define SPL_CLI_CONFORMANCE_WINDOW_H

#include "core/cli/conformance/gap.h"
#include "core/cli/conformance/harness.h"

enum { CLI_WINDOW_SHAPES = 256, CLI_SWEEP_PIECES = 2 };

/* A session, and the shapes in a small part of its world. */
typedef struct cli_window {
    cli_harness *harness;
    const spl_sensor *sensor;
    const void *self;
    const spl_sensor_info *info;
    size_t dimensions;
    void *session;
    double centre[3];
    double size; /* sweeps stay within this of the centre, along each axis */
    size_t shape_count;
    spl_shape shapes[CLI_WINDOW_SHAPES];
} cli_window;

typedef struct cli_sweep {
    spl_body body;
    double outline[4][2];
    spl_piece pieces[CLI_SWEEP_PIECES];
    size_t count;
    spl_sensed sensed;
    spl_hit hit;
} cli_sweep;

/* Opens a session, and narrows the window until survey() gives few enough shapes. Close it even if
 * this fails. */
bool cli_window_open(cli_harness *harness, cli_window *view);
void cli_window_close(cli_window *view);

spl_box cli_window_region(const cli_window *view);

/* An spl_shape_sink, whose context is the window. */
bool cli_window_take(void *context, const spl_shape *shape);

/* Whether a point is within a margin of the window's shapes, or where those cannot tell. */
bool cli_window_covers(const cli_window *view, const cli_pose *point, double margin);

/* These two are random. */
cli_pose cli_point_within(const cli_window *view, const spl_shape *shape);
void cli_window_sweep(const cli_window *view, cli_sweep *motion);

#endif
