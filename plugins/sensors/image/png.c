/* PNG images, through libpng. Samples are taken as they are stored, without gamma. */
#include "core/base/array.h"
#include "plugins/sensors/image/formats.h"

#include <png.h>

/* Deflate packs at most 258 bytes into two bits. */
enum { BEST_COMPRESSION = 258 * 4 };

/* The rows between asking the host whether to stop. */
enum { POLL_ROWS = 16 };

static void on_error(png_structp png, png_const_charp message) {
    spl_text_refuse(png_get_error_ptr(png), "bad PNG: %s", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp message) {
    (void)png;
    (void)message;
}

static png_voidp allocate(png_structp png, png_alloc_size_t size) {
    spl_host *host = png_get_mem_ptr(png);
    return host->resize(host, NULL, 1, size);
}

static void release(png_structp png, png_voidp block) { spl_free(png_get_mem_ptr(png), block); }

static void read_bytes(png_structp png, png_bytep bytes, size_t size) {
    spl_text *file = png_get_io_ptr(png);
    if ((size_t)(file->end - file->at) < size) {
        png_error(png, "the file is cut off");
    }
    memcpy(bytes, file->at, size);
    file->at += size;
}

static bool read_image(spl_image *image, spl_text *file, png_structp png, png_infop info) {
    png_set_read_fn(png, file, read_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* all but transparency */
    png_read_info(png, info);
    if (!spl_image_set_size(image, file, png_get_image_width(png, info),
                            png_get_image_height(png, info))) {
        return false;
    }
    /* A file too short for its pixels gets no memory for them. */
    if (png_get_rowbytes(png, info) * image->height / BEST_COMPRESSION >
        (size_t)(file->end - file->at)) {
        png_error(png, "the file is cut off");
    }
    png_set_expand(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    image->channels = png_get_channels(png, info);
    image->maximum = png_get_bit_depth(png, info) == 16 ? UINT16_MAX : UINT8_MAX;
    if (!spl_image_allocate(image, file->host)) {
        return false;
    }
    for (int pass = 0; pass < passes; pass++) {
        for (size_t row = 0; row < image->height; row++) {
            png_read_row(png, image->pixels + row * spl_image_row_size(image), NULL);
            if (row % POLL_ROWS == POLL_ROWS - 1 && file->host->should_stop(file->host)) {
                return false;
            }
        }
    }
    return true;
}

static bool try_reading(spl_image *image, spl_text *file, png_structp png, png_infop info) {
    if (setjmp(png_jmpbuf(png))) {
        return false;
    }
    return read_image(image, file, png, info);
}

bool spl_image_from_png(spl_image *image, spl_text *file) {
    png_structp png = png_create_read_struct_2(PNG_LIBPNG_VER_STRING, file, on_error, on_warning,
                                               file->host, allocate, release);
    png_infop info = png ? png_create_info_struct(png) : NULL;
    const bool decoded =
        info ? try_reading(image, file, png, info)
             : file->host->fail(file->host, SPL_SYSTEM_ERROR, file->where, "libpng did not start");
    png_destroy_read_struct(&png, &info, NULL);
    return decoded;
}
