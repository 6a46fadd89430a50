/* Painting obstacles, in the fill and stroke of the group around them. */
#ifndef SPL_CLI_SVG_OBSTACLES_H
#define SPL_CLI_SVG_OBSTACLES_H

#include "core/cli/svg/raster.h"
#include "core/cli/svg/section.h"

typedef struct svg_shapes {
    size_t count;
    cli_text solids; /* path data */
    cli_text lines;
    cli_text elements;
    svg_raster raster; /* takes over when there are too many shapes to draw each */
} svg_shapes;

/* It takes shapes one at a time. Set the first two members, and zero the rest. */
typedef struct svg_obstacles {
    const svg_view *view;
    svg_section *section; /* NULL but for a path in space */
    svg_shapes plain;
    svg_shapes faint; /* those that the section does not cut */
} svg_obstacles;

/* An spl_layer_sink, whose context is the svg_obstacles. */
void svg_obstacles_add(void *context, const spl_shape *shape, const spl_piece *piece);

/* Puts what it has taken, and is then as if just started. */
void svg_obstacles_finish(svg_obstacles *obstacles, cli_text *text);

#endif
