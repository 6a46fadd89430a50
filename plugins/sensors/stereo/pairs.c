/* Taking a pair into a shot: each image is made 8-bit grey, and turned into columns. */
#include "plugins/sensors/stereo/pairs.h"

/* Rows are turned this many at a time, in squares. */
enum { BAND = 16 };

/* One sample in this many may be too bright for the 8 bits that are kept of a 16-bit image. */
enum { SAMPLES_PER_OUTLIER = 1000 };

typedef uint8_t square_row __attribute__((vector_size(BAND)));

static size_t colours_of(const spl_exposure *image) { return image->pixels.channels < 3 ? 1 : 3; }

/* The low bits to drop from a 16-bit image, of which a camera may fill only 10 or 12. */
static int bits_to_drop(const spl_exposure *image) {
    const spl_pixels *pixels = &image->pixels;
    size_t needing[9] = {0}; /* by how many must be dropped for them */
    for (size_t v = 0; v < pixels->height; v++) {
        const uint8_t *row = spl_exposure_row(image, v);
        for (size_t u = 0; u < pixels->width; u++) {
            const size_t i = u * pixels->channels + colours_of(image) / 2;
            needing[24 - __builtin_clz(spl_exposure_word(image, row, i) | 0xFFU)]++;
        }
    }
    int dropped = 8;
    for (size_t spare = (size_t)pixels->width * pixels->height / SAMPLES_PER_OUTLIER;
         dropped > 0 && needing[dropped] <= spare; dropped--) {
        spare -= needing[dropped];
    }
    return dropped;
}

/* Green counts twice, and red and blue alike, so that their order does not matter. */
static void make_grey(const spl_exposure *image, size_t v, int dropped, uint8_t *grey) {
    const uint8_t *row = spl_exposure_row(image, v);
    const size_t width = image->pixels.width;
    const size_t channels = image->pixels.channels;
    const size_t next = colours_of(image) / 2;
    if (image->pixels.type == SPL_SAMPLE_UINT16) {
        for (size_t u = 0, i = 0; u < width; u++, i += channels) {
            const int sum = spl_exposure_word(image, row, i) +
                            2 * spl_exposure_word(image, row, i + next) +
                            spl_exposure_word(image, row, i + 2 * next);
            grey[u] = (uint8_t)spl_cell_min(sum >> (2 + dropped), UINT8_MAX);
        }
    } else if (channels == 1) {
        memcpy(grey, row, width);
    } else {
        for (size_t u = 0; u < width; u++, row += channels) {
            grey[u] = (uint8_t)((row[0] + 2 * row[next] + row[2 * next]) >> 2);
        }
    }
}

/* Four perfect shuffles of its rows transpose a square. */
static void transpose(square_row square[BAND]) {
#pragma GCC unroll 4
    for (int round = 0; round < 4; round++) {
        square_row mixed[BAND];
#pragma GCC unroll 8
        for (size_t i = 0; i < BAND / 2; i++) {
            mixed[2 * i] = __builtin_shufflevector(square[i], square[i + BAND / 2], 0, 16, 1, 17, 2,
                                                   18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
            mixed[2 * i + 1] =
                __builtin_shufflevector(square[i], square[i + BAND / 2], 8, 24, 9, 25, 10, 26, 11,
                                        27, 12, 28, 13, 29, 14, 30, 15, 31);
        }
        memcpy(square, mixed, sizeof mixed);
    }
}

/* `band` has room for BAND rows of `pitch`, a multiple of BAND that is at least the width. */
static void make_columns(const spl_exposure *image, uint8_t *band, size_t pitch, uint8_t *columns,
                         size_t column_size) {
    const size_t width = image->pixels.width;
    const size_t last_row = image->pixels.height - 1;
    const size_t rows = column_size - 2 * STEREO_BORDER;
    const int dropped = image->pixels.type == SPL_SAMPLE_UINT16 ? bits_to_drop(image) : 0;
    for (size_t top = 0; top < rows; top += BAND) {
        for (size_t i = 0; i < BAND; i++) {
            make_grey(image, top + i < last_row ? top + i : last_row, dropped, band + i * pitch);
        }
        for (size_t u = 0; u < width; u += BAND) {
            square_row square[BAND];
            for (size_t i = 0; i < BAND; i++) {
                memcpy(&square[i], band + i * pitch + u, BAND);
                square[i] ^= 0x80;
            }
            transpose(square);
            for (size_t i = 0; i < BAND && u + i < width; i++) {
                memcpy(columns + (u + i) * column_size + STEREO_BORDER + top, &square[i], BAND);
            }
        }
    }
    for (uint8_t *column = columns; column < columns + width * column_size; column += column_size) {
        memset(column, column[STEREO_BORDER], STEREO_BORDER);
        memset(column + STEREO_BORDER + rows, column[STEREO_BORDER + rows - 1], STEREO_BORDER);
    }
}

bool stereo_take_pair(const spl_rig *rig, spl_host *host, spl_exposure *images, spl_shot *shot) {
    const stereo_map *map = (const stereo_map *)rig;
    const size_t pitch = (size_t)stereo_tiles_along(rig, 0) * STEREO_TILE;
    uint8_t *band = spl_allocate(host, BAND, pitch);
    for (size_t i = 0; band && i < 2 && (i == 0 || shot->blocks[0]); i++) {
        shot->planes[i] = shot->blocks[i] =
            host->resize(host, NULL, images[i].pixels.width, stereo_column_size(rig));
        if (shot->blocks[i]) {
            make_columns(&images[i], band, pitch, shot->blocks[i], stereo_column_size(rig));
        }
    }
    spl_free(host, band);
    /* Below a pixel of disparity, a surface cannot be told from the sky. */
    shot->view.farthest = map->focal_baseline;
    shot->view.nearest =
        stereo_depth(map, (uint16_t)(1 + STEREO_STEPS * (map->disparity_count - 1)));
    return shot->blocks[1] != NULL;
}
