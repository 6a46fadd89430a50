/* What a picture shows of the world, and where its panels go. */
#ifndef SPL_CLI_SVG_LAYOUT_H
#define SPL_CLI_SVG_LAYOUT_H

#include "core/cli/svg/camera.h"
#include "core/cli/svg/picture.h"
#include "core/cli/svg/view.h"

/* In pixels. */
#define SVG_WIDTH 1000.0
#define SVG_MARGIN 20.0

typedef struct svg_layout {
    svg_cameras cameras;
    svg_view views[2]; /* from above and, in 3D, from the side; both at one scale */
    size_t count;
    double bottom; /* of the last, with its axes */
} svg_layout;

svg_layout svg_lay_out(const svg_picture *picture);

#endif
