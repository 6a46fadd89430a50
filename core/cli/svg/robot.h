/* Painting the robot: its path, its body along the path, and its start and goal. */
#ifndef SPL_CLI_SVG_ROBOT_H
#define SPL_CLI_SVG_ROBOT_H

#include "core/cli/svg/view.h"

#include <sparseplan/world.h>

/* A stretch of a path. */
typedef struct svg_track {
    const spl_world_info *info;
    const double *states;
    const int8_t *directions; /* NULL to draw all of it as forward */
    size_t count;
} svg_track;

/* The data of a path element, for the steps in one direction; or for all, if that is 0. */
void svg_put_steps(cli_text *data, const svg_view *view, const svg_track *track, int direction);

/* The line of the path, with reverse stretches set apart. */
void svg_put_track(cli_text *text, const svg_view *view, const svg_track *track);

/* The band that a disc sweeps, or the footprint at intervals and at each cusp. */
void svg_put_swept_area(cli_text *text, const svg_view *view, const svg_track *track);

/* The robot at the origin, facing +x, in the fill and stroke of the group around it. */
void svg_put_robot(cli_text *text, const svg_view *view, const spl_world_info *info,
                   bool with_heading);

/* The start or the goal, with its label. `size` is less than a state's if it has no heading. */
void svg_put_end(cli_text *text, const svg_view *view, const spl_world_info *info,
                 const double *state, size_t size, const char *label, const char *colour);

#endif
