/* BMP, GIF and JPEG images, through stb_image. It reads zeros past the end of a file and calls the
 * result a success, so it is fed through callbacks that notice. */
#include "plugins/sensors/image/formats.h"

#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

/* The most pixels in a byte of a file. A BMP has at least a bit for each, and the longest run in a
 * GIF is as long as its dictionary. */
enum { BMP_PIXELS_PER_BYTE = 8, COMPRESSED_PIXELS_PER_BYTE = 4096 };

typedef struct byte_source {
    const char *at;
    const char *end;
    bool truncated;
} byte_source;

static size_t advance(byte_source *source, int wanted) {
    const size_t left = (size_t)(source->end - source->at);
    const size_t size = (size_t)wanted < left ? (size_t)wanted : left;
    source->truncated = source->truncated || (wanted > 0 && left == 0);
    source->at += size;
    return size;
}

static int read_bytes(void *context, char *bytes, int wanted) {
    byte_source *source = context;
    const size_t size = advance(source, wanted);
    memcpy(bytes, source->at - size, size);
    return (int)size;
}

static void skip_bytes(void *context, int count) { advance(context, count); }

static int is_at_end(void *context) {
    const byte_source *source = context;
    return source->at == source->end;
}

static const stbi_io_callbacks callbacks = {read_bytes, skip_bytes, is_at_end};

static bool refuse(const spl_text *file, const byte_source *source) {
    const char *reason = stbi_failure_reason();
    if (!source->truncated && reason && strcmp(reason, "outofmem") == 0) {
        return file->host->fail(file->host, SPL_SYSTEM_ERROR, file->where,
                                "out of memory for the pixels of %s", file->path);
    }
    return source->truncated ? spl_text_refuse(file, "the file is cut off")
                             : spl_text_refuse(file, "bad image: %s", reason ? reason : "corrupt");
}

bool spl_image_from_stb(spl_image *image, spl_text *file) {
    int width = 0;
    int height = 0;
    int channels = 0;
    byte_source source = {file->at, file->end, false};
    if (!stbi_info_from_callbacks(&callbacks, &source, &width, &height, &channels)) {
        return refuse(file, &source);
    }
    /* A BMP that is stored from the top gives its height as negative. */
    if (!spl_image_set_size(image, file, (uint64_t)llabs(width), (uint64_t)llabs(height))) {
        return false;
    }
    /* No such file packs its pixels more tightly, and the decoder would fill them all in. */
    const size_t most_pixels_per_byte =
        file->at[0] == 'B' ? BMP_PIXELS_PER_BYTE : COMPRESSED_PIXELS_PER_BYTE;
    source = (byte_source){file->at, file->end,
                           image->width * image->height / most_pixels_per_byte >
                               (size_t)(file->end - file->at)};
    stbi_uc *pixels = source.truncated ? NULL
                                       : stbi_load_from_callbacks(&callbacks, &source, &width,
                                                                  &height, &channels, 0);
    image->channels = (size_t)channels;
    image->maximum = UINT8_MAX;
    bool decoded = false;
    if (!pixels || source.truncated) {
        refuse(file, &source);
    } else if (spl_image_set_size(image, file, (uint64_t)width, (uint64_t)height) &&
               spl_image_allocate(image, file->host)) {
        memcpy(image->pixels, pixels, spl_image_row_size(image) * image->height);
        decoded = true;
    }
    stbi_image_free(pixels);
    return decoded;
}
