/* What a sensor's cameras saw: each one's image, the tiles of it that were read, and the path. */
#ifndef SPL_CLI_SVG_CAMERA_H
#define SPL_CLI_SVG_CAMERA_H

#include "core/cli/svg/picture.h"
#include "core/cli/svg/view.h"

enum { SVG_CAMERA_LIMIT = 4 };

/* The frames that a picture shows, which are those that were read most, and where they go. */
typedef struct svg_cameras {
    size_t count;
    size_t numbers[SVG_CAMERA_LIMIT];
    uint64_t data_read[SVG_CAMERA_LIMIT];
    size_t total;   /* shown or not */
    double aspect;  /* the greatest height over width */
    svg_point size; /* of each one's place, in rows from `corner` */
    svg_point corner;
    double bottom;
} svg_cameras;

/* Within a strip of the picture. It takes no height if there is no camera. */
svg_cameras svg_place_cameras(const svg_picture *picture, svg_point corner, double width);

void svg_put_cameras(cli_text *text, const svg_picture *picture, const svg_cameras *cameras);

#endif
