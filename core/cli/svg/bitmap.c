/* A PNG, through libpng, in Base64. */
#include "core/cli/svg/bitmap.h"

#include <png.h>
#include <stdlib.h>

static void put_base64(cli_text *text, const uint8_t *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        const size_t count = size - i < 3 ? size - i : 3;
        uint32_t bits = 0;
        for (size_t j = 0; j < count; j++) {
            bits |= (uint32_t)bytes[i + j] << (16 - 8 * j);
        }
        char group[4] = {'=', '=', '=', '='};
        for (size_t j = 0; j <= count; j++) {
            group[j] = digits[bits >> (18 - 6 * j) & 63];
        }
        cli_put_bytes(text, group, sizeof group);
    }
}

void svg_put_bitmap(cli_text *text, const uint8_t *greys, uint32_t width, uint32_t height) {
    png_image image = {
        .version = PNG_IMAGE_VERSION, .width = width, .height = height, .format = PNG_FORMAT_GRAY};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    uint8_t *bytes = malloc(size);
    if (bytes && png_image_write_to_memory(&image, bytes, &size, 0, greys, 0, NULL)) {
        cli_put(text, "data:image/png;base64,");
        put_base64(text, bytes, size);
    } else {
        text->failed = true;
    }
    free(bytes);
}
