/* PCD files, as the Point Cloud Library and its imitators write them. */
#include "plugins/sensors/cloud/formats.h"

#include <inttypes.h>
#include <lzf.h>

/* LZF packs at most 264 bytes into three. */
enum { BEST_COMPRESSION = 88 };

enum { SIZE, TYPE, COUNT, FIELDS, COLUMNS, WIDTH, HEIGHT, POINTS, EDITION, VIEWPOINT, DATA, KEYS };

static const char *const keys[KEYS] = {"SIZE",    "TYPE",      "COUNT",  "FIELDS",
                                       "COLUMNS", "WIDTH",     "HEIGHT", "POINTS",
                                       "VERSION", "VIEWPOINT", "DATA"};

typedef struct pcd_header {
    cloud_field fields[CLOUD_FIELD_LIMIT];
    uint64_t numbers[KEYS]; /* each line's own, or else how many words it has */
    bool has[KEYS];
} pcd_header;

static size_t take_key(spl_text *text) {
    size_t key = 0;
    while (key < KEYS && !spl_text_word(text, keys[key])) {
        key++;
    }
    return key == COLUMNS ? FIELDS : key;
}

bool cloud_is_pcd(const cloud_stream *stream) {
    spl_text ahead = stream->text;
    return take_key(&ahead) < KEYS;
}

static bool read_field(cloud_stream *stream, size_t key, cloud_field *field) {
    spl_text *text = &stream->text;
    uint64_t number = 0;
    if (key == FIELDS) {
        const char *word = NULL;
        const size_t length = cloud_stream_word(stream, &word);
        field->name = cloud_field_name(word, length);
        return length > 0 || spl_text_refuse_line(text, "expected a field's name");
    }
    if (key == TYPE) {
        field->type.kind = (char)(spl_text_word(text, "F")   ? 'F'
                                  : spl_text_word(text, "I") ? 'I'
                                  : spl_text_word(text, "U") ? 'U'
                                                             : 0);
        return field->type.kind || spl_text_refuse_line(text, "a TYPE is F, I or U");
    }
    if (key == COUNT) {
        const bool is_count = spl_text_count(text, &number) && number <= CLOUD_RECORD_LIMIT;
        field->count = (uint32_t)number;
        return is_count ||
               spl_text_refuse_line(text, "a COUNT is a whole number, up to the limit of %d",
                                    CLOUD_RECORD_LIMIT);
    }
    const bool is_size =
        spl_text_count(text, &number) && (number == 1 || number == 2 || number == 4 || number == 8);
    field->type.size = (uint8_t)number;
    return is_size || spl_text_refuse_line(text, "a SIZE is 1, 2, 4 or 8");
}

static bool read_line(pcd_header *header, cloud_stream *stream, size_t key) {
    spl_text *text = &stream->text;
    if (key == KEYS || header->has[key]) {
        return spl_text_refuse_line(text, key == KEYS
                                              ? "expected a line of a PCD's header, up to DATA"
                                              : "the header has this line twice");
    }
    header->has[key] = true;
    uint64_t *number = &header->numbers[key];
    for (; key <= FIELDS && !spl_text_ends_line(text); ++*number) {
        if (*number == CLOUD_FIELD_LIMIT) {
            return spl_text_refuse_line(text, "over the limit of %d fields", CLOUD_FIELD_LIMIT);
        }
        if (!read_field(stream, key, &header->fields[*number])) {
            return false;
        }
    }
    return key < WIDTH || key > POINTS ||
           (spl_text_count(text, number) && spl_text_ends_line(text)) ||
           spl_text_refuse_line(text, "%s is a count: a whole number that is not negative",
                                keys[key]);
}

/* Stops after the word DATA. */
static bool read_header(pcd_header *header, cloud_stream *stream) {
    do {
        const size_t key = take_key(&stream->text);
        if (key == DATA) {
            return true;
        }
        if (*stream->line_end == 0) {
            break;
        }
        if (!read_line(header, stream, key)) {
            return false;
        }
        cloud_stream_end_line(stream);
    } while (cloud_stream_line(stream));
    return spl_text_refuse(&stream->text, "the file is cut off: its header has no DATA");
}

/* What a header leaves out stands for one 32-bit float. */
static bool complete(pcd_header *header, const spl_text *text, cloud_table *table) {
    const bool *has = header->has;
    const uint64_t *numbers = header->numbers;
    if (!has[FIELDS] || !(has[POINTS] || has[WIDTH])) {
        return spl_text_refuse(text, "its header has no %s", has[FIELDS] ? "POINTS" : "FIELDS");
    }
    for (size_t key = 0; key < FIELDS; key++) {
        if (has[key] && numbers[key] != numbers[FIELDS]) {
            return spl_text_refuse(text, "its header has %" PRIu64 " FIELDS, and %" PRIu64 " of %s",
                                   numbers[FIELDS], numbers[key], keys[key]);
        }
    }
    for (cloud_field *field = header->fields; field < header->fields + numbers[FIELDS]; field++) {
        field->type.size = has[SIZE] ? field->type.size : sizeof(float);
        field->type.kind = (char)(has[TYPE] ? field->type.kind : 'F');
        field->count = has[COUNT] ? field->count : 1;
        if (field->name >= 'x' && field->type.kind == 'F' && field->type.size < sizeof(float)) {
            return spl_text_refuse(text, "%c is a float whose SIZE is not 4 or 8", field->name);
        }
    }
    table->fields = header->fields;
    table->field_count = (size_t)numbers[FIELDS];
    table->count = numbers[POINTS];
    if (!has[POINTS] &&
        __builtin_mul_overflow(numbers[WIDTH], has[HEIGHT] ? numbers[HEIGHT] : 1, &table->count)) {
        table->count = UINT64_MAX;
    }
    return true;
}

/* The bytes of a point in the compressed form, which has no padding. */
static uint64_t plain_size_of(const cloud_field *field) {
    return field->name == '_' ? 0 : (uint64_t)field->type.size * field->count;
}

/* NULL after a failure. */
static char *unpack(const cloud_table *table, cloud_stream *stream) {
    const spl_text *text = &stream->text;
    uint8_t sizes[8] = {0};
    const bool has_sizes = cloud_stream_take(stream, sizes, sizeof sizes);
    uint32_t packed_size = 0;
    uint32_t plain_size = 0;
    for (size_t i = 4; i-- > 0;) {
        packed_size = packed_size << 8 | sizes[i];
        plain_size = plain_size << 8 | sizes[4 + i];
    }
    uint64_t point_size = 0;
    for (size_t i = 0; i < table->field_count; i++) {
        point_size += plain_size_of(&table->fields[i]);
    }
    if (!has_sizes || packed_size > cloud_stream_left(stream)) {
        spl_text_refuse(text, "the file is cut off in its compressed data");
        return NULL;
    }
    if (table->count > CLOUD_POINT_LIMIT || table->count * point_size != plain_size ||
        plain_size > (uint64_t)packed_size * BEST_COMPRESSION || plain_size == 0) {
        spl_text_refuse(text,
                        "its count is wrong, or its data corrupt: %" PRIu32
                        " bytes, compressed from "
                        "%" PRIu32 ", cannot hold %" PRIu64 " points of %" PRIu64,
                        packed_size, plain_size, table->count, point_size);
        return NULL;
    }
    char *packed = text->host->resize(text->host, NULL, packed_size, 1);
    char *plain = packed ? text->host->resize(text->host, NULL, plain_size, 1) : NULL;
    if (plain && !(cloud_stream_take(stream, packed, packed_size) &&
                   lzf_decompress(packed, packed_size, plain, plain_size) == plain_size)) {
        spl_text_refuse(text, "its compressed data is corrupt");
        spl_free(text->host, plain);
        plain = NULL;
    }
    spl_free(text->host, packed);
    return plain;
}

/* Each field is a plane of its own. */
static bool read_compressed(const cloud_table *table, cloud_stream *stream, cloud_index *index) {
    if (table->count == 0) {
        return true;
    }
    char *plain = unpack(table, stream);
    if (!plain) {
        return false;
    }
    cloud_column columns[3] = {0};
    const char *plane = plain;
    for (const cloud_field *field = table->fields; field < table->fields + table->field_count;
         plane += table->count * plain_size_of(field), field++) {
        if (field->name >= 'x') {
            columns[field->name - 'x'] = (cloud_column){plane, field->type.size, field->type};
        }
    }
    const spl_text *text = &stream->text;
    const bool is_read =
        cloud_columns_read(columns, (size_t)table->count, false, text->host, text->where, index);
    spl_free(text->host, plain);
    return is_read;
}

static bool read_file(pcd_header *header, cloud_stream *stream, cloud_index *index) {
    spl_text *text = &stream->text;
    cloud_table table = {.encoding = CLOUD_LITTLE_ENDIAN, .noun = "points"};
    if (!read_header(header, stream) || !complete(header, text, &table)) {
        return false;
    }
    const bool is_compressed = spl_text_word(text, "binary_compressed");
    if (!is_compressed && spl_text_word(text, "ascii")) {
        table.encoding = CLOUD_ASCII;
    } else if (!is_compressed && !spl_text_word(text, "binary")) {
        return spl_text_refuse_line(text, "%sDATA is ascii, binary or binary_compressed",
                                    *stream->line_end ? "" : "the file is cut off: ");
    }
    cloud_stream_end_line(stream);
    return cloud_table_begin(&table, stream, index) &&
           (is_compressed ? read_compressed : cloud_table_read)(&table, stream, index) &&
           cloud_check_rest(stream, table.encoding == CLOUD_ASCII);
}

bool cloud_read_pcd(cloud_stream *stream, cloud_index *index) {
    pcd_header *header = spl_allocate(stream->text.host, 1, sizeof *header);
    const bool is_read = header && read_file(header, stream, index);
    spl_free(stream->text.host, header);
    return is_read;
}
