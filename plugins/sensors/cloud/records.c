/* Reading records into the index. Memory is taken as points come, never on a header's word. */
#include "plugins/sensors/cloud/records.h"

#include "core/base/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* Points are handed to the index this many at a time. */
enum { BATCH = 256 };

/* Text that is declared a 32-bit float is rounded to one, so that it gives the voxels that the
 * binary form does, unless that would move it by more than this share of a voxel. */
#define FLOAT_SHIFT 1e-3

static bool is_coordinate(const cloud_field *field) { return field->name >= 'x'; }

char cloud_field_name(const char *word, size_t length) {
    const char lower = (char)(word[0] >= 'X' && word[0] <= 'Z' ? word[0] - 'X' + 'x' : word[0]);
    return (char)(length == 1 && lower && strchr("xyz_", lower) ? lower : 0);
}

bool cloud_table_begin(const cloud_table *table, const cloud_stream *stream, cloud_index *index) {
    const spl_text *text = &stream->text;
    for (const char *name = "xyz"; *name; name++) {
        size_t found = 0;
        for (const cloud_field *field = table->fields; field < table->fields + table->field_count;
             field++) {
            if (field->name == *name) {
                found += field->list_type.size == 0 && field->count == 1 ? 1 : 2;
                index->is_single |= table->encoding != CLOUD_ASCII && field->type.kind == 'F' &&
                                    field->type.size == sizeof(float);
            }
        }
        if (found != 1) {
            return spl_text_refuse(text, "its points have %s %c", found ? "more than one" : "no",
                                   *name);
        }
    }
    return cloud_index_begin(index, text->host, table->count);
}

static bool cut_off(const cloud_table *table, const cloud_stream *stream, uint64_t done) {
    return spl_text_refuse(&stream->text,
                           "the file is cut off: it holds %" PRIu64 " of the %" PRIu64
                           "%s %s that its header counts",
                           done, table->count, table->count >> 32 ? " or more" : "", table->noun);
}

SPL_INLINE double decode(const char *bytes, cloud_type type, bool is_big_endian) {
    const bool is_swapped = is_big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    if (type.kind == 'F' && type.size == sizeof(float)) {
        union {
            uint32_t bits;
            float number;
        } single;
        memcpy(&single.bits, bytes, sizeof single.bits);
        single.bits = is_swapped ? __builtin_bswap32(single.bits) : single.bits;
        return single.number;
    }
    union {
        uint64_t bits;
        double number;
    } wide = {0};
    if (type.size == sizeof wide.bits) {
        memcpy(&wide.bits, bytes, sizeof wide.bits);
        wide.bits = is_swapped ? __builtin_bswap64(wide.bits) : wide.bits;
    } else {
        for (size_t i = 0; i < type.size; i++) {
            wide.bits = wide.bits << 8 | (uint8_t)bytes[is_big_endian ? i : type.size - 1 - i];
        }
    }
    const uint64_t sign = UINT64_C(1) << (8U * type.size - 1) % 64;
    return type.kind == 'F'   ? wide.number
           : type.kind == 'I' ? (double)(int64_t)((wide.bits ^ sign) - sign)
                              : (double)wide.bits;
}

SPL_INLINE void decode_column(const cloud_column *column, cloud_type type, bool is_big_endian,
                              size_t count, size_t axis, double points[][3]) {
    for (size_t i = 0; i < count; i++) {
        points[i][axis] = decode(column->first + i * column->stride, type, is_big_endian);
    }
}

bool cloud_columns_read(const cloud_column columns[3], size_t count, bool is_big_endian,
                        spl_host *host, const spl_value *where, cloud_index *index) {
    double points[BATCH][3];
    for (size_t done = 0; done < count; done += BATCH) {
        const size_t part = count - done < BATCH ? count - done : BATCH;
        for (size_t axis = 0; axis < 3; axis++) {
            cloud_column column = columns[axis];
            column.first += done * column.stride;
            /* The usual types each get a loop of their own. */
            if (column.type.kind != 'F' || is_big_endian) {
                decode_column(&column, column.type, is_big_endian, part, axis, points);
            } else if (column.type.size == sizeof(float)) {
                decode_column(&column, (cloud_type){'F', sizeof(float)}, false, part, axis, points);
            } else {
                decode_column(&column, (cloud_type){'F', sizeof(double)}, false, part, axis,
                              points);
            }
        }
        if (!cloud_index_add(index, host, where, (const double *)points, part)) {
            return false;
        }
    }
    return true;
}

/* Binary records of one size. */
static bool read_fixed(const cloud_table *table, cloud_stream *stream, size_t size,
                       cloud_index *index) {
    spl_text *text = &stream->text;
    if (!index) {
        return cloud_stream_take(stream, NULL, table->count * size);
    }
    for (uint64_t done = 0; done < table->count;) {
        if (!cloud_stream_need(stream, size)) {
            return cut_off(table, stream, done);
        }
        cloud_column columns[3] = {0};
        const char *at = text->at;
        for (const cloud_field *field = table->fields; field < table->fields + table->field_count;
             at += field->type.size * field->count, field++) {
            if (is_coordinate(field)) {
                columns[field->name - 'x'] = (cloud_column){at, size, field->type};
            }
        }
        const size_t held = (size_t)(text->end - text->at) / size;
        const size_t part = held < table->count - done ? held : (size_t)(table->count - done);
        if (!cloud_columns_read(columns, part, table->encoding == CLOUD_BIG_ENDIAN, text->host,
                                text->where, index)) {
            return false;
        }
        text->at += part * size;
        done += part;
    }
    return true;
}

/* One binary record that has lists. */
static bool read_bytes(const cloud_table *table, cloud_stream *stream, uint64_t done,
                       double point[3]) {
    for (size_t i = 0; i < table->field_count; i++) {
        const cloud_field *field = &table->fields[i];
        const cloud_type first = field->list_type.size ? field->list_type : field->type;
        if (!cloud_stream_need(stream, first.size)) {
            return cut_off(table, stream, done);
        }
        const double number = decode(stream->text.at, first, table->encoding == CLOUD_BIG_ENDIAN);
        stream->text.at += first.size;
        if (is_coordinate(field)) {
            point[field->name - 'x'] = number;
        }
        if (field->list_type.size && number < 0) {
            return spl_text_refuse(&stream->text, "one of its %s has a list of negative length",
                                   table->noun);
        }
        if (field->list_type.size &&
            !cloud_stream_take(stream, NULL, (uint64_t)number * field->type.size)) {
            return cut_off(table, stream, done);
        }
    }
    return true;
}

/* As C's libraries print NaN and infinity: "nan", "-nan(ind)", "Inf", "1.#QNAN" and the like. */
static bool is_no_number(const char *word, size_t length) {
    const size_t sign = word[0] == '-' || word[0] == '+';
    char start[4] = "";
    for (size_t i = 0; i < 3 && sign + i < length; i++) {
        start[i] = (char)(word[sign + i] | 0x20);
    }
    return strcmp(start, "nan") == 0 || strcmp(start, "inf") == 0 || strcmp(start, "1.#") == 0;
}

static bool read_coordinate(const cloud_stream *stream, const cloud_field *field, const char *word,
                            size_t length, double resolution, double *number) {
    if (spl_parse_number(word, word + length, number) != word + length) {
        *number = NAN;
        return is_no_number(word, length) ||
               spl_text_refuse_line(&stream->text, "%c is '%.*s', which is not a number%s",
                                    field->name, length < 40 ? (int)length : 40, word,
                                    memchr(word, ',', length)
                                        ? "; decimals take a point, and blanks separate numbers"
                                        : "");
    }
    const spl_text *text = &stream->text;
    if (word[length] == 0) {
        text->host->warn(text->host, text->where,
                         "%s: its last line has no end, so its last number may be cut off",
                         text->path);
    }
    if (field->type.kind == 'F' && field->type.size == sizeof(float) && fabs(*number) < FLT_MAX &&
        fabs((float)*number - *number) < FLOAT_SHIFT * resolution) {
        *number = (float)*number;
    }
    return true;
}

static bool refuse_short(const cloud_table *table, const cloud_stream *stream, uint64_t done) {
    return *stream->line_end == 0
               ? cut_off(table, stream, done)
               : spl_text_refuse_line(&stream->text,
                                      "the line has fewer numbers than the header names");
}

/* One line. With a `resolution` of 0, its numbers are not looked at. */
static bool read_words(const cloud_table *table, cloud_stream *stream, uint64_t done,
                       double resolution, double point[3]) {
    spl_text *text = &stream->text;
    if (!cloud_stream_line(stream)) {
        return cut_off(table, stream, done);
    }
    for (size_t i = 0; i < table->field_count; i++) {
        const cloud_field *field = &table->fields[i];
        uint64_t count = field->count;
        if (field->list_type.size && !spl_text_count(text, &count)) {
            return spl_text_ends_line(text)
                       ? refuse_short(table, stream, done)
                       : spl_text_refuse_line(text, "expected the length of a list");
        }
        for (; count > 0; count--) {
            const char *word = NULL;
            const size_t length = cloud_stream_word(stream, &word);
            if (length == 0) {
                return refuse_short(table, stream, done);
            }
            if (resolution > 0 && is_coordinate(field) &&
                !read_coordinate(stream, field, word, length, resolution,
                                 &point[field->name - 'x'])) {
                return false;
            }
        }
    }
    if (!spl_text_ends_line(text) && text->at < stream->line_end) {
        return spl_text_refuse_line(text, "the line has more numbers than the header names");
    }
    cloud_stream_end_line(stream);
    return true;
}

bool cloud_table_read(const cloud_table *table, cloud_stream *stream, cloud_index *index) {
    const spl_text *text = &stream->text;
    const bool is_text = table->encoding == CLOUD_ASCII;
    uint64_t least = 0; /* bytes in a record */
    bool has_lists = false;
    for (size_t i = 0; i < table->field_count; i++) {
        const cloud_field *field = &table->fields[i];
        has_lists |= field->list_type.size > 0;
        least += is_text                 ? 2 * (uint64_t)field->count
                 : field->list_type.size ? field->list_type.size
                                         : (uint64_t)field->type.size * field->count;
    }
    if (least == 0) {
        return true;
    }
    if (least > CLOUD_RECORD_LIMIT) {
        return spl_text_refuse(text, "each of its %s is over the limit of %d bytes", table->noun,
                               CLOUD_RECORD_LIMIT);
    }
    if (table->count > (cloud_stream_left(stream) + is_text) / least) {
        return spl_text_refuse(text,
                               "the file is cut off, or its count is wrong: %" PRIu64
                               " bytes cannot hold %" PRIu64 "%s %s",
                               cloud_stream_left(stream), table->count,
                               table->count >> 32 ? " or more" : "", table->noun);
    }
    if (index && table->count > CLOUD_POINT_LIMIT) {
        return spl_text_refuse(text, "it is over the limit of %d points", CLOUD_POINT_LIMIT);
    }
    if (!is_text && !has_lists) {
        return read_fixed(table, stream, (size_t)least, index) || cut_off(table, stream, 0);
    }
    const double resolution = index ? index->voxels.cells.resolution : 0;
    for (uint64_t done = 0; done < table->count; done++) {
        double point[3] = {0};
        if (!(is_text ? read_words(table, stream, done, resolution, point)
                      : read_bytes(table, stream, done, point)) ||
            (index && !cloud_index_add(index, text->host, text->where, point, 1))) {
            return false;
        }
    }
    return true;
}

bool cloud_check_rest(cloud_stream *stream, bool is_text) {
    spl_text *text = &stream->text;
    bool has_more = is_text && cloud_stream_line(stream);
    for (; !has_more && cloud_stream_need(stream, 1); text->at++) {
        has_more = !memchr(" \t\r\n\x1A", *text->at, 6);
    }
    if (has_more) {
        text->host->warn(text->host, text->where,
                         "%s: it holds more than its header counts, and the rest is ignored",
                         text->path);
    }
    return !stream->has_failed;
}
