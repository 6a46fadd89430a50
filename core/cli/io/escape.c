/* Users' text, made safe for each format. */
#include "core/cli/io/escape.h"

#include "core/base/utf8.h"

#include <ctype.h>

static const char REPLACEMENT[] = "\xEF\xBF\xBD";

/* U+FFFE and U+FFFF are valid UTF-8, but XML forbids them. */
static bool is_noncharacter(const char *at) {
    return strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0;
}

static void put_escaped(cli_text *text, const char *string, void (*put_ascii)(cli_text *, char)) {
    for (const char *end = string + strlen(string); string < end;) {
        const size_t size = is_noncharacter(string) ? 0 : spl_utf8_size(string, end);
        if (size == 0) {
            cli_put(text, REPLACEMENT);
        } else if (size == 1) {
            put_ascii(text, *string);
        } else {
            cli_put_bytes(text, string, size);
        }
        string += size > 0 ? size : 1;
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
