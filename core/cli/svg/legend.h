/* The words of a picture: its title, its captions, its legend and its scale. */
#ifndef SPL_CLI_SVG_LEGEND_H
#define SPL_CLI_SVG_LEGEND_H

#include "core/cli/svg/layout.h"

/* Below the last panel, in pixels. */
#define SVG_LEGEND_HEIGHT 48.0

void svg_put_legend(cli_text *text, const svg_picture *picture, const svg_layout *layout);

#endif
