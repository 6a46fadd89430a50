/* What the decoders share: the limits on an image's size, and its memory. */
#include "plugins/sensors/image/formats.h"

#include <inttypes.h>

bool spl_image_set_size(spl_image *image, const spl_text *file, uint64_t width, uint64_t height) {
    if (width == 0 || height == 0) {
        return spl_text_refuse(file, "the image has no pixels");
    }
    if (width > SPL_IMAGE_SIDE_LIMIT || height > SPL_IMAGE_SIDE_LIMIT ||
        width * height > SPL_IMAGE_PIXEL_LIMIT) {
        return spl_text_refuse(file,
                               "the image is %" PRIu64 " x %" PRIu64
                               ", over the limit of %d pixels a side and %d in all",
                               width, height, SPL_IMAGE_SIDE_LIMIT, SPL_IMAGE_PIXEL_LIMIT);
    }
    image->width = (size_t)width;
    image->height = (size_t)height;
    return true;
}

bool spl_image_allocate(spl_image *image, spl_host *host) {
    image->block = host->resize(host, NULL, image->height, spl_image_row_size(image));
    image->pixels = image->block;
    return image->block != NULL;
}
