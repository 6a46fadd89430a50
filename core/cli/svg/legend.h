/* The words of a picture: its title, its captions and its legend. */
#ifndef SPL_CLI_SVG_LEGEND_H
#define SPL_CLI_SVG_LEGEND_H

#include "core/cli/svg/layout.h"

/* Below the last panel, in pixels. */
#define SVG_LEGEND_HEIGHT 42.0

void svg_put_legend(cli_text *text, const svg_picture *picture, const svg_layout *layout);

#endif
