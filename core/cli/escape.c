/* Users' text, made safe for each format. */
#include "core/cli/escape.h"

#include <ctype.h>

static const char REPLACEMENT[] = "\xEF\xBF\xBD";

/* The length of the UTF-8 sequence here, or 0 if it is malformed or is no character in XML. */
static size_t sequence_length(const unsigned char *at) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    if (at[0] < 0xC0 || at[0] > 0xF7) {
        return 0;
    }
    const size_t length = 2U + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    uint32_t code = at[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code <= 0xDFFF;
    const bool reserved = code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code < smallest[length] || surrogate || reserved ? 0 : length;
}

static void put_escaped(cli_text *text, const char *string, void (*put_ascii)(cli_text *, char)) {
    while (*string) {
        const size_t length = sequence_length((const unsigned char *)string);
        if (length > 0) {
            cli_put_bytes(text, string, length);
        } else if ((unsigned char)*string < 0x80) {
            put_ascii(text, *string);
        } else {
            cli_put(text, REPLACEMENT);
        }
        string += length > 0 ? length : 1;
    }
}

static void put_plain_ascii(cli_text *text, char ascii) {
    if (iscntrl((unsigned char)ascii)) {
        cli_put(text, REPLACEMENT);
    } else {
        cli_put_bytes(text, &ascii, 1);
    }
}

static void put_json_ascii(cli_text *text, char ascii) {
    if (iscntrl((unsigned char)ascii)) {
        cli_putf(text, "\\u%04x", (unsigned)ascii);
    } else {
        cli_put(text, ascii == '"' || ascii == '\\' ? "\\" : "");
        cli_put_bytes(text, &ascii, 1);
    }
}

static void put_csv_ascii(cli_text *text, char ascii) {
    cli_put(text, ascii == '"' ? "\"" : "");
    cli_put_bytes(text, &ascii, 1);
}

static void put_xml_ascii(cli_text *text, char ascii) {
    if (strchr("<>&\"'", ascii)) {
        cli_putf(text, "&#%d;", ascii);
    } else {
        put_plain_ascii(text, ascii);
    }
}

void cli_put_json(cli_text *text, const char *string) {
    cli_put(text, "\"");
    put_escaped(text, string, put_json_ascii);
    cli_put(text, "\"");
}

void cli_put_csv(cli_text *text, const char *string) {
    const char *quote = strpbrk(string, "\",;\t\r\n") ? "\"" : "";
    cli_put(text, quote);
    cli_put(text, strspn(string, "=+-@\t\r") > 0 ? "'" : "");
    put_escaped(text, string, put_csv_ascii);
    cli_put(text, quote);
}

void cli_put_xml(cli_text *text, const char *string) { put_escaped(text, string, put_xml_ascii); }

void cli_put_plain(cli_text *text, const char *string) {
    put_escaped(text, string, put_plain_ascii);
}
