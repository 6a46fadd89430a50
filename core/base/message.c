/* Messages for the user, built up in a buffer of fixed size. */
#include "core/base/message.h"

#include "core/base/utf8.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

static void print_in_c_locale(char *text, size_t size, const char *format, va_list arguments)
    SPL_PRINTF(3, 0);

static void print_in_c_locale(char *text, size_t size, const char *format, va_list arguments) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    const locale_t previous = uselocale(plain);
    if (vsnprintf(text, size, format, arguments) < 0) {
        text[0] = '\0';
    }
    uselocale(previous);
    if (plain) {
        freelocale(plain);
    }
}

void spl_message_add_list(spl_message *message, const char *format, va_list arguments) {
    char *text = message->text + message->length;
    print_in_c_locale(text, sizeof message->text - message->length, format, arguments);
    const char *end = text + strlen(text);
    while (text < end) {
        const size_t size = spl_utf8_size(text, end);
        if (size == 0 || (unsigned char)*text < ' ' || *text == '\x7f') {
            *text = '?';
        }
        text += size ? size : 1;
    }
    message->length = (size_t)(end - message->text);
}

void spl_message_add(spl_message *message, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    spl_message_add_list(message, format, arguments);
    va_end(arguments);
}

void spl_message_add_position(spl_message *message, const char *file, const spl_value *value) {
    if (file && value->line > 0) {
        spl_message_add(message, "%s:%u:%u: ", file, value->line, value->column);
    }
}

void spl_message_add_step(spl_message *path, uint32_t kind, const spl_value *items, size_t index) {
    if (kind == SPL_VALUE_LIST) {
        spl_message_add(path, "[%zu]", index);
    } else {
        spl_message_add(path, "%s%.80s", path->length ? "." : "", items[index - index % 2].text);
    }
}
