/* Turns YAML as people save it into the plain UTF-8 that libyaml reads. */
#include "core/config/encoding.h"

#include "core/base/array.h"
#include "core/base/utf8.h"

enum { REPLACEMENT_CODE = 0xfffd, HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00 };

/* Writes a rewritten text or, while `bytes` is NULL, only measures it. */
typedef struct output {
    char *bytes;
    size_t size;
    bool changed;
    bool replaced;
} output;

typedef void (*rewriter)(const char *text, const char *end, output *out);

static void put(output *out, const char *bytes, size_t size) {
    if (out->bytes) {
        memcpy(out->bytes + out->size, bytes, size);
    }
    out->size += size;
}

static void put_code(output *out, uint32_t code) {
    static const unsigned char leads[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
    if (!spl_is_character(code)) {
        code = REPLACEMENT_CODE;
        out->replaced = true;
    }
    const size_t size = spl_utf8_encoded_size(code);
    char bytes[4];
    for (size_t i = size - 1; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3f));
    }
    bytes[0] = (char)(leads[size] | code);
    put(out, bytes, size);
    out->changed = true;
}

static uint32_t code_unit(const char *text, size_t width, bool big_endian) {
    uint32_t code = 0;
    for (size_t i = 0; i < width; i++) {
        code = code << 8 | (unsigned char)text[big_endian ? i : width - 1 - i];
    }
    return code;
}

/* As YAML prescribes, a text begins with a byte-order mark or an ASCII character. */
static bool is_encoded(const char *text, const char *end, size_t width, bool big_endian) {
    const uint32_t first = (size_t)(end - text) >= width ? code_unit(text, width, big_endian) : 0;
    return first == 0xfeff || (first > 0 && first < 0x80);
}

static void decode(const char *text, const char *end, size_t width, bool big_endian, output *out) {
    for (; (size_t)(end - text) >= width; text += width) {
        uint32_t code = code_unit(text, width, big_endian);
        const uint32_t next = end - text >= 4 ? code_unit(text + 2, 2, big_endian) : 0;
        if (width == 2 && (code & ~0x3ffU) == HIGH_SURROGATES &&
            (next & ~0x3ffU) == LOW_SURROGATES) {
            code = 0x10000 + ((code - HIGH_SURROGATES) << 10) + (next - LOW_SURROGATES);
            text += 2;
        }
        put_code(out, code);
    }
    if (text < end) {
        put_code(out, UINT32_MAX);
    }
}

static void decode_wide(const char *text, const char *end, output *out) {
    for (size_t width = 4; width >= 2; width -= 2) {
        for (int big_endian = 0; big_endian < 2; big_endian++) {
            if (is_encoded(text, end, width, big_endian)) {
                decode(text, end, width, big_endian, out);
                return;
            }
        }
    }
}

static void replace_stray_bytes(const char *text, const char *end, output *out) {
    while (text < end) {
        const char *run = text;
        for (size_t size = 0; text < end && (size = spl_utf8_size(text, end)) > 0;) {
            text += size;
        }
        put(out, run, (size_t)(text - run));
        if (text < end) {
            put_code(out, UINT32_MAX);
            text++;
        }
    }
}

static const char *next_line(const char *text, const char *end) {
    const char *newline = memchr(text, '\n', (size_t)(end - text));
    return newline ? newline + 1 : end;
}

static const char *skip_blanks(const char *text, const char *end) {
    while (text < end && (*text == ' ' || *text == '\t')) {
        text++;
    }
    return text;
}

static bool has_content(const char *line, const char *end) {
    const char *first = skip_blanks(line, end);
    return first < end && *first != '#' && *first != '\r' && *first != '\n';
}

/* Indenting with tabs alone is unambiguous. Mixed with spaces it depends on the tabs' width. */
static void expand_tabs(const char *text, const char *end, output *out) {
    if (!memchr(text, '\t', (size_t)(end - text))) {
        return;
    }
    bool mixed = false;
    for (const char *line = text; line < end; line = next_line(line, end)) {
        mixed |= *line == ' ' && has_content(line, end);
    }
    while (text < end) {
        const char *next = next_line(text, end);
        if (!mixed || !has_content(text, end)) {
            for (const char *first = skip_blanks(text, end); text < first; text++) {
                put(out, "  ", *text == '\t' ? 2 : 1);
                out->changed = true;
            }
        }
        put(out, text, (size_t)(next - text));
        text = next;
    }
}

static bool starts_with(const char *text, const char *end, const char *prefix) {
    return (size_t)(end - text) >= strlen(prefix) && memcmp(text, prefix, strlen(prefix)) == 0;
}

/* Lines that are not YAML, and mean nothing: OpenCV's directive, the fence of a block copied from
 * Markdown, and a comment as people add them to JSON. */
static bool is_foreign(const char *line, const char *end) {
    const char *first = skip_blanks(line, end);
    return starts_with(line, end, "%YAML:") || starts_with(line, end, "%YAML 1.0") ||
           starts_with(first, end, "```") || starts_with(first, end, "// ");
}

static void comment_out_foreign_lines(const char *text, const char *end, output *out) {
    for (const char *next = text; text < end; text = next) {
        next = next_line(text, end);
        if (is_foreign(text, next)) {
            put_code(out, '#');
        }
        put(out, text, (size_t)(next - text));
    }
}

/* Text from a web page has no-break spaces. One within a word stays: it may be in a file name. */
static void replace_no_break_spaces(const char *text, const char *end, output *out) {
    static const char space[] = "\xc2\xa0";
    if (!memchr(text, space[0], (size_t)(end - text))) {
        return;
    }
    for (char before = '\n'; text < end;) {
        if (starts_with(text, end, space) && strchr("\n\r\t :,-[{", before)) {
            put_code(out, ' ');
            text += strlen(space);
        } else {
            before = *text++;
            put(out, &before, 1);
        }
    }
}

static bool rewrite(spl_yaml_text *text, spl_host *host, rewriter step) {
    output out = {0};
    step(text->bytes, text->bytes + text->size, &out);
    if (!out.changed) {
        return true;
    }
    out = (output){.bytes = host->resize(host, NULL, out.size + 1, 1)};
    if (!out.bytes) {
        return false;
    }
    step(text->bytes, text->bytes + text->size, &out);
    spl_free(host, text->owned);
    *text = (spl_yaml_text){out.bytes, out.size, out.bytes, text->replaced || out.replaced};
    return true;
}

bool spl_yaml_normalise(spl_yaml_text *text, spl_host *host) {
    static const char mark[] = "\xef\xbb\xbf";
    if (!rewrite(text, host, decode_wide)) {
        return false;
    }
    while (starts_with(text->bytes, text->bytes + text->size, mark)) {
        text->bytes += strlen(mark);
        text->size -= strlen(mark);
    }
    /* DOS ends a text with Ctrl-Z. */
    if (text->size > 0 && text->bytes[text->size - 1] == '\x1a') {
        text->size--;
    }
    return rewrite(text, host, replace_stray_bytes) &&
           rewrite(text, host, replace_no_break_spaces) &&
           rewrite(text, host, comment_out_foreign_lines) && rewrite(text, host, expand_tabs);
}
