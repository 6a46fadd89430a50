/* Moving AI's .map: a header, then a row of letters for each y, from the top. */
#include "plugins/sensors/grid/grid.h"
#include "plugins/sensors/image/image.h"

typedef char letters __attribute__((vector_size(16)));

static bool read_header(spl_text *text, uint64_t *width, uint64_t *height) {
    while (spl_text_next(text) && !spl_text_word(text, "map")) {
        if (spl_text_word(text, "type")) {
            spl_text_skip_line(text);
        } else if (!((spl_text_word(text, "width") && spl_text_count(text, width)) ||
                     (spl_text_word(text, "height") && spl_text_count(text, height))) ||
                   !spl_text_ends_line(text)) {
            return spl_text_refuse_line(text, "expected \"height H\", \"width W\" or \"map\"");
        }
    }
    if (*width == 0 || *height == 0) {
        return spl_text_refuse_line(text, "the header needs a width and a height above 0");
    }
    if (*width > SPL_IMAGE_SIDE_LIMIT || *height > SPL_IMAGE_SIDE_LIMIT ||
        *width * *height > SPL_IMAGE_PIXEL_LIMIT) {
        return spl_text_refuse(text, "the map is over the limit of %d cells a side and %d in all",
                               SPL_IMAGE_SIDE_LIMIT, SPL_IMAGE_PIXEL_LIMIT);
    }
    return true;
}

/* Decodes up to 16 letters, to 0 where they are free. It gives how many, from the first, are cells,
 * and writes nothing unless all are. */
static inline size_t decode(const char *in, size_t count, char *out) {
    letters cells = (letters){0} + '.';
    memcpy(&cells, in, count);
    const letters free = (letters)((cells == '.') | (cells == 'G') | (cells == 'S'));
    const letters blocked =
        (letters)((cells == '@') | (cells == 'O') | (cells == 'T') | (cells == 'W'));
    const letters known = free | blocked;
    uint64_t halves[2];
    memcpy(halves, &known, sizeof halves);
    if ((halves[0] & halves[1]) != UINT64_MAX) {
        size_t good = 0;
        while (known[good]) {
            good++;
        }
        return good;
    }
    memcpy(out, &blocked, count);
    return count;
}

static bool read_row(spl_text *text, size_t width, char *out) {
    const size_t left = (size_t)(text->end - text->at);
    const size_t length = width < left ? width : left;
    size_t done = 0;
    while (done + sizeof(letters) <= length &&
           decode(text->at + done, sizeof(letters), out + done) == sizeof(letters)) {
        done += sizeof(letters);
    }
    const size_t rest = length - done < sizeof(letters) ? length - done : sizeof(letters);
    done += decode(text->at + done, rest, out + done);
    text->at += done;
    const bool ended = spl_text_ends_line(text) && *text->at != '#';
    if (ended) {
        return done == width ||
               spl_text_refuse_line(text, "the row is cut off at %zu cells of %zu", done, width);
    }
    if (done == width) {
        return spl_text_refuse_line(text, "the row is longer than the width, %zu", width);
    }
    return spl_text_refuse_line(text, "column %zu is not one of . G S (free) or @ O T W (blocked)",
                                done + 1);
}

bool grid_load_octile(grid_map *map, spl_text *text) {
    uint64_t width = 0;
    uint64_t height = 0;
    if (!read_header(text, &width, &height)) {
        return false;
    }
    /* The rows close up over the header, so that writing never overtakes reading. */
    for (size_t row = 0; row < height; row++) {
        if (!spl_text_next(text)) {
            return spl_text_refuse(text, "the file is cut off after %zu rows of %zu", row,
                                   (size_t)height);
        }
        if (!read_row(text, width, text->bytes + row * width)) {
            return false;
        }
    }
    if (spl_text_next(text)) {
        return spl_text_refuse_line(text, "there are more rows than the height, %zu",
                                    (size_t)height);
    }
    const grid_raster raster = {(const uint8_t *)text->bytes, (ptrdiff_t)width, 0, 1};
    grid_use_raster(map, raster, width, height);
    map->cells.flags |= SPL_SENSOR_Y_DOWN;
    map->block = text->bytes;
    text->bytes = NULL;
    return true;
}
