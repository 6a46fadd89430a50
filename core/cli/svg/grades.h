/* Shading the free space that a graded sensor charges for. */
#ifndef SPL_CLI_SVG_GRADES_H
#define SPL_CLI_SVG_GRADES_H

#include "core/cli/svg/view.h"

#include <sparseplan/planner.h>

/* The more a place costs, the darker. In space, it shows the middle of the view's depth. */
bool svg_put_grades(cli_text *text, const svg_view *view, spl_planner *planner, spl_error *error);

#endif
