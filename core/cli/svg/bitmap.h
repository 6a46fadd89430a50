/* An image within a picture. */
#ifndef SPL_CLI_SVG_BITMAP_H
#define SPL_CLI_SVG_BITMAP_H

#include "core/cli/io/text.h"

/* Puts the data URL of a grey image, whose rows run from the top. */
void svg_put_bitmap(cli_text *text, const uint8_t *greys, uint32_t width, uint32_t height);

#endif
