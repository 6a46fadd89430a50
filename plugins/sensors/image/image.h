/* Images, whose format is told by their content: PGM, PPM, PNG, BMP, GIF or JPEG. */
#ifndef SPL_IMAGE_IMAGE_H
#define SPL_IMAGE_IMAGE_H

#include "plugins/sensors/input/text.h"

#define SPL_IMAGE_SIDE_LIMIT 100000
#define SPL_IMAGE_PIXEL_LIMIT 400000000

typedef struct spl_image {
    void *block;     /* holds the pixels; the caller's to release, even after a failure */
    uint8_t *pixels; /* rows from the top, with no gaps */
    size_t width;
    size_t height;
    size_t channels;  /* 1 is grey and 3 is RGB; 2 and 4 add alpha */
    uint32_t maximum; /* of a sample. Above 255 it takes two bytes, the high one first. */
    bool is_float;    /* a sample is a float instead, in the processor's byte order */
} spl_image;

bool spl_image_load(spl_image *image, spl_host *host, const spl_value *where, const char *path);

/* The same for a depth image, which may also be a PFM. */
bool spl_image_load_depth(spl_image *image, spl_host *host, const spl_value *where,
                          const char *path);

/* Whether a file begins as an image does. */
bool spl_image_begins(const spl_text *file);

static inline size_t spl_image_sample_size(const spl_image *image) {
    return image->is_float ? sizeof(float) : image->maximum > 255 ? 2 : 1;
}

static inline size_t spl_image_row_size(const spl_image *image) {
    return image->width * image->channels * spl_image_sample_size(image);
}

/* One of the whole-number samples, counted through channels, then columns, then rows. */
static inline uint32_t spl_image_sample(const spl_image *image, size_t index) {
    const uint8_t *bytes = image->pixels;
    return image->maximum > 255 ? (uint32_t)bytes[2 * index] << 8 | bytes[2 * index + 1]
                                : bytes[index];
}

#endif
