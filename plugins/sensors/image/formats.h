/* The decoders of images. One that keeps the file's bytes takes them from `file->bytes`. */
#ifndef SPL_IMAGE_FORMATS_H
#define SPL_IMAGE_FORMATS_H

#include "plugins/sensors/image/image.h"

bool spl_image_from_netpbm(spl_image *image, spl_text *file);
bool spl_image_from_pfm(spl_image *image, spl_text *file);
bool spl_image_from_png(spl_image *image, spl_text *file);
bool spl_image_from_stb(spl_image *image, spl_text *file);

/* Fails only if the start of a file is the header of a PGM or PPM that is beyond the limits. */
bool spl_image_check_netpbm(spl_text *start);

/* Sets the width and height, unless they are beyond the limits. */
bool spl_image_set_size(spl_image *image, const spl_text *file, uint64_t width, uint64_t height);

/* Allocates the pixels, once the rest of the image is set. */
bool spl_image_allocate(spl_image *image, spl_host *host);

#endif
