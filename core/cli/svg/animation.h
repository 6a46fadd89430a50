/* The moving parts of a drive's picture. A viewer that cannot animate shows how the drive ended. */
#ifndef SPL_CLI_SVG_ANIMATION_H
#define SPL_CLI_SVG_ANIMATION_H

#include "core/cli/svg/picture.h"
#include "core/cli/svg/section.h"

/* The circle that the robot perceives, which goes under the obstacles. */
void svg_put_range(cli_text *text, const svg_picture *picture, const svg_view *view);

/* The perceived obstacles, each from when it was perceived. */
bool svg_put_perceived(cli_text *text, const svg_picture *picture, const svg_view *view,
                       svg_section *section, spl_error *error);

/* Each plan for as long as it was followed, the path that grows behind the robot, and the robot. */
void svg_put_drive(cli_text *text, const svg_picture *picture, const svg_view *view);

#endif
