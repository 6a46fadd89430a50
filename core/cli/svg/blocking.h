/* Painting what blocks a start or a goal. */
#ifndef SPL_CLI_SVG_BLOCKING_H
#define SPL_CLI_SVG_BLOCKING_H

#include "core/cli/svg/view.h"

#include <sparseplan/planner.h>

/* A ring round the origin, which is wide enough to show round an end's own mark. */
#define SVG_CONTACT_MARK                                                                           \
    "<path fill=\"none\" stroke=\"" SVG_INK "\" stroke-width=\"1.5\" "                             \
    "d=\"M-8 0a8 8 0 1 0 16 0 8 8 0 1 0-16 0h-3M8 0h3M0-8v-3M0 8v3\"/>"

/* These put the obstacle, and a mark where the body touches it; or nothing, if neither end is
 * blocked. */
bool svg_put_blocker(cli_text *text, const svg_view *view, spl_planner *planner, spl_error *error);
bool svg_put_contact(cli_text *text, const svg_view *view, spl_planner *planner, spl_error *error);

#endif
