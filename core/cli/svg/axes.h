/* A panel's axes, from which coordinates can be read. */
#ifndef SPL_CLI_SVG_AXES_H
#define SPL_CLI_SVG_AXES_H

#include "core/cli/svg/view.h"

/* What they take below a panel, in pixels. */
#define SVG_AXES_HEIGHT 22.0

/* What they take to its left. */
double svg_axes_width(const svg_view *view);

/* A faint line across the panel at each tick. */
void svg_put_grid(cli_text *text, const svg_view *view);

/* The panel's border, its ticks, their coordinates and the axes' names. */
void svg_put_axes(cli_text *text, const svg_view *view);

#endif
