/* Obstacles as pixels, so that a picture's size does not grow with the map's. In 3D, a pixel is
 * darker the more lies behind it. A zeroed raster is empty and ready for use. */
#ifndef SPL_CLI_SVG_RASTER_H
#define SPL_CLI_SVG_RASTER_H

#include "core/cli/svg/view.h"

typedef struct svg_raster {
    /* Each cell's difference from those before it, so that a box of any size is four additions. */
    int64_t *cells;
    size_t columns;
    size_t rows;
    bool failed;
} svg_raster;

void svg_raster_add(svg_raster *raster, const svg_view *view, const spl_shape *shape);

/* Puts it as path elements. It takes no more shapes afterwards. */
void svg_raster_put(svg_raster *raster, const svg_view *view, cli_text *text);

void svg_raster_release(svg_raster *raster);

#endif
