/* PGM and PPM images, plain and raw. A raw image is used where it lies in the file's bytes. */
#include "plugins/sensors/image/formats.h"

static bool next_count(spl_text *file, uint64_t *count) {
    return spl_text_next(file) && spl_text_count(file, count);
}

static bool read_header(spl_image *image, spl_text *file) {
    image->channels = file->at[1] == '3' || file->at[1] == '6' ? 3 : 1;
    file->at += 2;
    uint64_t width = 0;
    uint64_t height = 0;
    uint64_t maximum = 0;
    if (!next_count(file, &width) || !next_count(file, &height) || !next_count(file, &maximum)) {
        return spl_text_refuse_line(file, "expected the image's width, height and largest value");
    }
    if (maximum == 0 || maximum > UINT16_MAX) {
        return spl_text_refuse_line(file, "the largest value must be from 1 to 65535");
    }
    image->maximum = (uint32_t)maximum;
    return spl_image_set_size(image, file, width, height);
}

bool spl_image_check_netpbm(spl_text *start) {
    if (start->at[0] != 'P' || start->end - start->at < 2) {
        return true;
    }
    start->at += 2;
    uint64_t width = 0;
    uint64_t height = 0;
    spl_image image;
    return !next_count(start, &width) || !next_count(start, &height) || start->at == start->end ||
           spl_image_set_size(&image, start, width, height);
}

static bool cut_off(const spl_image *image, const spl_text *file) {
    return spl_text_refuse(file, "the file is cut off: it lacks some of its %zu x %zu pixels",
                           image->width, image->height);
}

static bool take_raw(spl_image *image, spl_text *file) {
    const size_t size = spl_image_row_size(image) * image->height;
    const size_t left = (size_t)(file->end - file->at);
    if (left <= size) {
        return cut_off(image, file);
    }
    /* One blank ends the header, but some writers end it with a comment or with CR LF. */
    if (*file->at == '#' || (file->at[0] == '\r' && file->at[1] == '\n' && left > size + 1)) {
        spl_text_skip_line(file);
    } else {
        file->at++;
    }
    if ((size_t)(file->end - file->at) < size) {
        return cut_off(image, file);
    }
    image->block = file->bytes;
    image->pixels = (uint8_t *)file->at;
    file->bytes = NULL;
    return true;
}

static bool read_plain(spl_image *image, spl_text *file) {
    const size_t samples = image->width * image->height * image->channels;
    if ((size_t)(file->end - file->at) / 2 < samples) {
        return cut_off(image, file);
    }
    if (!spl_image_allocate(image, file->host)) {
        return false;
    }
    uint8_t *out = image->pixels;
    for (size_t i = 0; i < samples; i++) {
        uint64_t sample = 0;
        if (!spl_text_next(file)) {
            return cut_off(image, file);
        }
        if (!spl_text_count(file, &sample) || sample > image->maximum) {
            return spl_text_refuse_line(file, "expected a value from 0 to %u", image->maximum);
        }
        if (image->maximum > 255) {
            *out++ = (uint8_t)(sample >> 8);
        }
        *out++ = (uint8_t)sample;
    }
    return true;
}

bool spl_image_from_netpbm(spl_image *image, spl_text *file) {
    const bool raw = file->at[1] >= '5';
    return read_header(image, file) && (raw ? take_raw(image, file) : read_plain(image, file));
}
