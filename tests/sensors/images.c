/* Writing images. */
#include "tests/sensors/images.h"

#include "tests/sensors/streams.h"

#include <criterion/criterion.h>

#include <png.h>
#include <stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>

static int sample_count(const picture *image) {
    return image->width * image->height * image->channels;
}

static size_t row_size(const picture *image) {
    return (size_t)image->width * (size_t)image->channels * (image->bits > 8 ? 2 : 1);
}

/* A byte a sample, or two with the high one first. The caller frees them. */
static uint8_t *bytes_of(const picture *image) {
    uint8_t *bytes = calloc((size_t)image->height, row_size(image));
    if (!bytes) {
        abort();
    }
    uint8_t *out = bytes;
    for (int i = 0; i < sample_count(image); i++) {
        if (image->bits > 8) {
            *out++ = (uint8_t)(image->samples[i] >> 8);
        }
        *out++ = (uint8_t)image->samples[i];
    }
    return bytes;
}

const char *write_raw_pnm(const char *name, const picture *image, const char *header) {
    FILE *file = stream_create(name);
    if (header) {
        fputs(header, file);
    } else {
        fprintf(file, "P%d\n%d %d\n%d\n", image->channels == 1 ? 5 : 6, image->width, image->height,
                (1 << image->bits) - 1);
    }
    uint8_t *bytes = bytes_of(image);
    fwrite(bytes, row_size(image), (size_t)image->height, file);
    free(bytes);
    return stream_finish(file, name);
}

const char *write_plain_pnm(const char *name, const picture *image) {
    FILE *file = stream_create(name);
    fprintf(file, "P%d\n# a comment\n%d %d\n%d", image->channels == 1 ? 2 : 3, image->width,
            image->height, (1 << image->bits) - 1);
    for (int i = 0; i < sample_count(image); i++) {
        fprintf(file, "%c%d", i % 12 ? ' ' : '\n', image->samples[i]);
    }
    return stream_finish(file, name);
}

static void set_palette(png_structp png, png_infop info, const png_options *options) {
    png_color colours[256];
    png_byte alphas[256];
    for (int i = 0; i < options->colours; i++) {
        const uint8_t *entry = options->palette[i];
        colours[i] = (png_color){entry[0], entry[1], entry[2]};
        alphas[i] = entry[3];
    }
    png_set_PLTE(png, info, colours, options->colours);
    png_set_tRNS(png, info, alphas, options->colours, NULL);
}

const char *write_png(const char *name, const picture *image, png_options options) {
    static const int types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                                PNG_COLOR_TYPE_RGB_ALPHA};
    FILE *file = stream_create(name);
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, image->bits,
                 options.colours ? PNG_COLOR_TYPE_PALETTE : types[image->channels - 1],
                 options.interlaced, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_gAMA(png, info, 1); /* which a reader of maps must not apply */
    if (options.colours) {
        set_palette(png, info, &options);
    }
    png_write_info(png, info);
    png_set_packing(png);
    uint8_t *bytes = bytes_of(image);
    for (int pass = png_set_interlace_handling(png); pass > 0; pass--) {
        for (int row = 0; row < image->height; row++) {
            png_write_row(png, bytes + (size_t)row * row_size(image));
        }
    }
    free(bytes);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return stream_finish(file, name);
}

const char *write_bmp(const char *name, const picture *image) {
    uint8_t *bytes = bytes_of(image);
    cr_expect(stbi_write_bmp(test_path(name), image->width, image->height, image->channels, bytes));
    free(bytes);
    return test_path(name);
}

const char *write_jpeg(const char *name, const picture *image) {
    uint8_t *bytes = bytes_of(image);
    cr_expect(
        stbi_write_jpg(test_path(name), image->width, image->height, image->channels, bytes, 100));
    free(bytes);
    return test_path(name);
}

/* With 128 greys each code is a byte, and clearing the dictionary often keeps it so. */
const char *write_gif(const char *name, const picture *image) {
    enum { CLEAR = 128, END = 129 };
    const uint8_t size[4] = {(uint8_t)image->width, (uint8_t)(image->width >> 8),
                             (uint8_t)image->height, (uint8_t)(image->height >> 8)};
    FILE *file = stream_create(name);
    fputs("GIF89a", file);
    fwrite(size, 1, sizeof size, file);
    fwrite("\xF6\0\0", 1, 3, file);
    for (int i = 0; i < 3 * CLEAR; i++) {
        fputc(i / 3 * 2 + 1, file);
    }
    fwrite(",\0\0\0\0", 1, 5, file);
    fwrite(size, 1, sizeof size, file);
    fwrite("\0\7", 1, 2, file);
    for (int i = 0; i < sample_count(image); i++) {
        fwrite((uint8_t[]){2, CLEAR, (uint8_t)(image->samples[i] / 2)}, 1, 3, file);
    }
    fwrite((uint8_t[]){1, END, 0, ';'}, 1, 4, file);
    return stream_finish(file, name);
}
