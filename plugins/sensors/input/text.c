/* A cursor over a map file's text. */
#include "plugins/sensors/input/text.h"

#include "core/base/number.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { CAUSE_SIZE = 256 };

bool spl_text_open(spl_text *text, spl_host *host, const spl_value *where, const char *path) {
    size_t size = 0;
    char *bytes = host->read_file(host, where, path, &size);
    *text = (spl_text){host, where, path, bytes, bytes, bytes ? bytes + size : NULL, 1};
    return bytes != NULL;
}

void spl_text_decode(spl_text *text) {
    const size_t size = (size_t)(text->end - text->at);
    if (strncmp(text->at, "\xEF\xBB\xBF", 3) == 0) {
        text->at += 3;
        return;
    }
    const bool big_mark = strncmp(text->at, "\xFE\xFF", 2) == 0;
    const bool marked = big_mark || strncmp(text->at, "\xFF\xFE", 2) == 0;
    if (!marked && (size < 2 || (text->at[0] && text->at[1]))) {
        return;
    }
    const size_t low = big_mark || text->at[0] == 0 ? 1 : 0;
    text->end = text->at;
    for (size_t i = marked ? 2 : 0; i + 1 < size; i += 2) {
        *text->end++ = (char)(text->at[i + 1 - low] ? '?' : text->at[i + low]);
    }
    *text->end = 0;
}

bool spl_text_ends_line(spl_text *text) {
    while (*text->at == ' ' || *text->at == '\t' || *text->at == '\v' || *text->at == '\f') {
        text->at++;
    }
    return text->at == text->end || *text->at == '\n' || *text->at == '\r' || *text->at == '#';
}

void spl_text_skip_line(spl_text *text) {
    while (text->at < text->end && *text->at != '\n' && *text->at != '\r') {
        text->at++;
    }
    if (text->at < text->end) {
        text->at += text->at[0] == '\r' && text->at[1] == '\n' ? 2 : 1;
        text->line++;
    }
}

bool spl_text_next(spl_text *text) {
    while (spl_text_ends_line(text) && text->at < text->end) {
        spl_text_skip_line(text);
    }
    return text->at < text->end;
}

static bool ends_word(char next) { return (unsigned char)next <= ' ' || next == '#'; }

static int lower_case(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool spl_text_word(spl_text *text, const char *word) {
    spl_text_ends_line(text);
    char *at = text->at;
    for (; *word && lower_case(*at) == lower_case(*word); word++) {
        at++;
    }
    if (*word || !ends_word(*at)) {
        return false;
    }
    text->at = at;
    return true;
}

bool spl_text_count(spl_text *text, uint64_t *count) {
    spl_text_ends_line(text);
    char *at = text->at;
    uint64_t value = 0;
    for (; *at >= '0' && *at <= '9'; at++) {
        value = 10 * value + (uint64_t)(*at - '0');
        value = value >> 32 ? UINT64_C(1) << 32 : value;
    }
    if (at == text->at || !ends_word(*at)) {
        return false;
    }
    text->at = at;
    *count = value;
    return true;
}

bool spl_text_number(spl_text *text, double *number) {
    spl_text_ends_line(text);
    const char *end = spl_parse_number(text->at, text->end, number);
    if (!end || !(ends_word(*end) || *end == ',')) {
        return false;
    }
    text->at += end - text->at + (*end == ',');
    return true;
}

SPL_PRINTF(3, 0)
static void refuse(const spl_text *text, bool with_line, const char *format, va_list arguments) {
    char cause[CAUSE_SIZE];
    (void)vsnprintf(cause, sizeof cause, format, arguments);
    spl_host *host = text->host;
    if (with_line) {
        host->fail(host, SPL_BAD_INPUT, text->where, "%s:%zu: %s", text->path, text->line, cause);
    } else {
        host->fail(host, SPL_BAD_INPUT, text->where, "%s: %s", text->path, cause);
    }
}

bool spl_text_refuse(const spl_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    refuse(text, false, format, arguments);
    va_end(arguments);
    return false;
}

bool spl_text_refuse_line(const spl_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    refuse(text, true, format, arguments);
    va_end(arguments);
    return false;
}
