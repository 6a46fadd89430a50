/* Text that grows in memory. */
#include "core/cli/io/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { LINE_WIDTH = 79, USUAL_SIZE = 256 };

char *cli_text_room(cli_text *text, size_t size) {
    if (text->failed) {
        return NULL;
    }
    if (!text->bytes || size > text->capacity - text->size) {
        const size_t capacity = text->size + (size > text->size ? size : text->size) + USUAL_SIZE;
        char *bytes = capacity > size ? realloc(text->bytes, capacity) : NULL;
        if (!bytes) {
            text->failed = true;
            return NULL;
        }
        text->bytes = bytes;
        text->capacity = capacity;
    }
    return text->bytes + text->size;
}

void cli_text_release(cli_text *text) {
    free(text->bytes);
    *text = (cli_text){0};
}

void cli_put_bytes(cli_text *text, const void *bytes, size_t size) {
    char *room = size > 0 ? cli_text_room(text, size) : NULL;
    if (room) {
        memcpy(room, bytes, size);
        text->size += size;
    }
}

void cli_put_text(cli_text *text, const cli_text *more) {
    cli_put_bytes(text, more->bytes, more->size);
    text->failed |= more->failed;
}

void cli_putf(cli_text *text, const char *format, ...) {
    for (size_t size = USUAL_SIZE; cli_text_room(text, size);) {
        va_list arguments;
        va_start(arguments, format);
        const int length = vsnprintf(text->bytes + text->size, size, format, arguments);
        va_end(arguments);
        if (length >= 0 && (size_t)length < size) {
            text->size += (size_t)length;
            return;
        }
        text->failed = length < 0;
        size = (size_t)length + 1;
    }
}

void cli_put_wrapped(cli_text *text, const char *words, int indent) {
    size_t column = (size_t)indent;
    while (*words) {
        const size_t length = strcspn(words, " ");
        if (column > (size_t)indent && column + 1 + length > LINE_WIDTH) {
            cli_putf(text, "\n%*s", indent, "");
            column = (size_t)indent;
        } else if (column > (size_t)indent) {
            cli_put(text, " ");
            column++;
        }
        cli_put_bytes(text, words, length);
        column += length;
        words += length + strspn(words + length, " ");
    }
    cli_put(text, "\n");
}
