/* PLY files. The vertices are the points. The other elements are read only to see that they are
 * whole. */
#include "plugins/sensors/cloud/formats.h"

#include <inttypes.h>

enum { ELEMENT_LIMIT = 256 };

typedef struct ply_header {
    cloud_field fields[CLOUD_FIELD_LIMIT];
    size_t field_count;
    cloud_table elements[ELEMENT_LIMIT];
    size_t element_count;
    const cloud_table *vertices;
    uint64_t faces;
    bool has_format;
    cloud_encoding encoding;
} ply_header;

static bool read_type(spl_text *text, cloud_type *type) {
    static const struct {
        const char *names[2];
        cloud_type type;
    } types[] = {{{"char", "int8"}, {'I', 1}},     {{"uchar", "uint8"}, {'U', 1}},
                 {{"short", "int16"}, {'I', 2}},   {{"ushort", "uint16"}, {'U', 2}},
                 {{"int", "int32"}, {'I', 4}},     {{"uint", "uint32"}, {'U', 4}},
                 {{"int64", "int64"}, {'I', 8}},   {{"uint64", "uint64"}, {'U', 8}},
                 {{"float", "float32"}, {'F', 4}}, {{"double", "float64"}, {'F', 8}}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++) {
        if (spl_text_word(text, types[i].names[0]) || spl_text_word(text, types[i].names[1])) {
            *type = types[i].type;
            return true;
        }
    }
    return spl_text_refuse_line(text, "expected a type, such as float, double, uchar or int32");
}

static bool read_format(ply_header *header, spl_text *text) {
    static const char *const names[] = {[CLOUD_ASCII] = "ascii",
                                        [CLOUD_LITTLE_ENDIAN] = "binary_little_endian",
                                        [CLOUD_BIG_ENDIAN] = "binary_big_endian"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (spl_text_word(text, names[i])) {
            header->encoding = (cloud_encoding)i;
            header->has_format = true;
            return true;
        }
    }
    return spl_text_refuse_line(text,
                                "the format is ascii, binary_little_endian or binary_big_endian");
}

static bool read_element(ply_header *header, cloud_stream *stream) {
    spl_text *text = &stream->text;
    if (header->element_count == ELEMENT_LIMIT) {
        return spl_text_refuse_line(text, "over the limit of %d elements", ELEMENT_LIMIT);
    }
    const bool is_vertex = spl_text_word(text, "vertex");
    const bool is_face =
        !is_vertex && (spl_text_word(text, "face") || spl_text_word(text, "tristrips"));
    const char *name = NULL;
    if (!is_vertex && !is_face) {
        cloud_stream_word(stream, &name);
    }
    cloud_table *element = &header->elements[header->element_count++];
    *element = (cloud_table){.fields = header->fields + header->field_count,
                             .noun = is_vertex ? "vertices"
                                     : is_face ? "faces"
                                               : "other elements"};
    if (!spl_text_count(text, &element->count) || !spl_text_ends_line(text)) {
        return spl_text_refuse_line(text, "expected an element's name and its count, a whole "
                                          "number that is not negative");
    }
    if (is_vertex && header->vertices) {
        return spl_text_refuse_line(text, "the header has the element vertex twice");
    }
    header->vertices = is_vertex ? element : header->vertices;
    header->faces += is_face ? element->count : 0;
    return true;
}

static bool read_property(ply_header *header, cloud_stream *stream) {
    spl_text *text = &stream->text;
    if (header->element_count == 0) {
        return spl_text_refuse_line(text, "a property comes before any element");
    }
    if (header->field_count == CLOUD_FIELD_LIMIT) {
        return spl_text_refuse_line(text, "over the limit of %d properties", CLOUD_FIELD_LIMIT);
    }
    cloud_field *field = &header->fields[header->field_count++];
    header->elements[header->element_count - 1].field_count++;
    if ((spl_text_word(text, "list") && !read_type(text, &field->list_type)) ||
        !read_type(text, &field->type)) {
        return false;
    }
    const char *name = NULL;
    const size_t length = cloud_stream_word(stream, &name);
    field->name = cloud_field_name(name, length);
    field->count = 1;
    return (field->list_type.kind != 'F' && field->list_type.size <= sizeof(uint32_t)) ||
           spl_text_refuse_line(text, "the length of a list is a whole number of up to 32 bits");
}

static bool read_line(ply_header *header, cloud_stream *stream) {
    spl_text *text = &stream->text;
    if (spl_text_word(text, "format")) {
        return read_format(header, text);
    }
    if (spl_text_word(text, "element")) {
        return read_element(header, stream);
    }
    if (spl_text_word(text, "property")) {
        return read_property(header, stream);
    }
    return spl_text_word(text, "comment") || spl_text_word(text, "obj_info") ||
           spl_text_refuse_line(text, "expected a line of a PLY's header, up to end_header");
}

static bool read_header(ply_header *header, cloud_stream *stream) {
    spl_text *text = &stream->text;
    for (cloud_stream_end_line(stream); cloud_stream_line(stream); cloud_stream_end_line(stream)) {
        if (spl_text_word(text, "end_header")) {
            cloud_stream_end_line(stream);
            return (header->has_format && header->vertices) ||
                   spl_text_refuse(text, "its header has no %s",
                                   header->has_format ? "element vertex" : "format");
        }
        if (*stream->line_end == 0) {
            break;
        }
        if (!read_line(header, stream)) {
            return false;
        }
    }
    return spl_text_refuse(text, "the file is cut off: its header has no end_header");
}

static bool read_file(ply_header *header, cloud_stream *stream, cloud_index *index) {
    if (!read_header(header, stream)) {
        return false;
    }
    for (size_t i = 0; i < header->element_count; i++) {
        cloud_table *element = &header->elements[i];
        const bool is_vertex = element == header->vertices;
        element->encoding = header->encoding;
        if ((is_vertex && !cloud_table_begin(element, stream, index)) ||
            !cloud_table_read(element, stream, is_vertex ? index : NULL)) {
            return false;
        }
    }
    const spl_text *text = &stream->text;
    if (header->faces > 0) {
        text->host->warn(text->host, text->where,
                         "%s: it is a mesh, and only its vertices are obstacles, not its %" PRIu64
                         " faces; sample its surface to plan round it",
                         text->path, header->faces);
    }
    return cloud_check_rest(stream, header->encoding == CLOUD_ASCII);
}

bool cloud_read_ply(cloud_stream *stream, cloud_index *index) {
    ply_header *header = spl_allocate(stream->text.host, 1, sizeof *header);
    const bool is_read = header && read_file(header, stream, index);
    spl_free(stream->text.host, header);
    return is_read;
}
