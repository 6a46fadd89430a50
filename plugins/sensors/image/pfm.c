/* PFM images: floats, in the byte order that the sign of the scale gives, in rows from the bottom.
 */
#include "plugins/sensors/image/formats.h"

#include <math.h>
#include <string.h>

static bool read_header(spl_image *image, spl_text *file, double *scale) {
    image->channels = file->at[1] == 'F' ? 3 : 1;
    image->is_float = true;
    file->at += 2;
    uint64_t width = 0;
    uint64_t height = 0;
    if (!spl_text_next(file) || !spl_text_count(file, &width) || !spl_text_next(file) ||
        !spl_text_count(file, &height) || !spl_text_next(file) || !spl_text_number(file, scale) ||
        *scale == 0) {
        return file->at == file->end
                   ? spl_text_refuse(file, "the file is cut off in its header")
                   : spl_text_refuse_line(file, "expected the image's width, height and scale");
    }
    spl_text_skip_line(file);
    return spl_image_set_size(image, file, width, height);
}

bool spl_image_from_pfm(spl_image *image, spl_text *file) {
    double scale = 0;
    if (!read_header(image, file, &scale)) {
        return false;
    }
    const size_t row_size = spl_image_row_size(image);
    if ((size_t)(file->end - file->at) / row_size < image->height) {
        return spl_text_refuse(file, "the file is cut off: it lacks some of its %zu x %zu pixels",
                               image->width, image->height);
    }
    if (!spl_image_allocate(image, file->host)) {
        return false;
    }
    if (fabs(scale) != 1) {
        file->host->warn(file->host, file->where,
                         "%s: the scale in its header is not 1 or -1, and is not applied",
                         file->path);
    }
    const bool is_swapped = (scale > 0) != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    for (size_t row = 0; row < image->height; row++) {
        const char *from = file->at + (image->height - 1 - row) * row_size;
        for (size_t i = 0; i < row_size; i += sizeof(uint32_t)) {
            uint32_t bits = 0;
            memcpy(&bits, from + i, sizeof bits);
            bits = is_swapped ? __builtin_bswap32(bits) : bits;
            memcpy(image->pixels + row * row_size + i, &bits, sizeof bits);
        }
    }
    return true;
}
