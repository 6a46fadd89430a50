/* Writing images, in the forms that maps and depth cameras use. Each gives the file's path. */
#ifndef TESTS_SENSORS_IMAGES_H
#define TESTS_SENSORS_IMAGES_H

#include <stdbool.h>
#include <stdint.h>

typedef struct picture {
    int width;
    int height;
    int channels;            /* grey, grey and alpha, RGB or RGBA */
    int bits;                /* of a sample */
    const uint16_t *samples; /* by row from the top, then column, then channel */
} picture;

/* A raw PGM or PPM after the given header; NULL stands for the usual one. */
const char *write_raw_pnm(const char *name, const picture *image, const char *header);
const char *write_plain_pnm(const char *name, const picture *image);

typedef struct png_options {
    bool interlaced;
    int colours; /* if not 0, the samples index the palette */
    const uint8_t (*palette)[4];
} png_options;

const char *write_png(const char *name, const picture *image, png_options options);

/* These take 8 bits a sample, and a GIF only grey. */
const char *write_bmp(const char *name, const picture *image);
const char *write_jpeg(const char *name, const picture *image);
const char *write_gif(const char *name, const picture *image);

#endif
