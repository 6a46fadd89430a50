/* Depth in a view of space. A path that seems to cross an obstacle really passes before or behind
 * it, so a view shows the section along the path: what is level with it, apart from what is not. */
#ifndef SPL_CLI_SVG_SECTION_H
#define SPL_CLI_SVG_SECTION_H

#include "core/cli/svg/robot.h"

/* Laid over a line, this leaves dots of it. */
#define SVG_HIDDEN_STYLE                                                                           \
    "fill=\"none\" stroke=\"#fff\" stroke-width=\"4\" stroke-linecap=\"butt\" "                    \
    "stroke-dasharray=\"4 3\""

/* Of what is not level with the path. */
#define SVG_FAINT_OPACITY "0.3"

typedef struct svg_section {
    const svg_view *view;
    cli_text corners; /* the path's positions, without those in the middle of a straight */
    cli_text hidden;  /* for each leg between two, whether each short part of it is out of sight */
} svg_section;

/* If there was no memory, one of its texts has failed. Release it even then. */
svg_section svg_section_along(const svg_view *view, const svg_track *track);
void svg_section_release(svg_section *section);

/* Whether the box is level with the nearest part of the path, and so never under or over it. If it
 * hides any of the path, the section notes that. */
bool svg_section_cuts(svg_section *section, const spl_box *box);

/* Breaks the line of the path, which has been drawn, wherever it is hidden. */
void svg_put_hidden(cli_text *text, const svg_section *section);

#endif
