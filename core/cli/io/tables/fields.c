/* Splitting a line of a table into its fields. */
#include "core/cli/io/tables/fields.h"

#include "core/cli/io/number.h"

#include <ctype.h>

enum { LONGEST_FIELD = 400 };

static bool is_mark(const char *at, const char *marks) {
    return *at != ' ' && *at != '\0' && strchr(marks, *at);
}

/* The size of the blank here, or 0. Text pasted from a web page has no-break spaces. */
static size_t blank_size(const char *at, const char *marks) {
    if (*at == ' ' || (*at == '\t' && !is_mark(at, marks))) {
        return 1;
    }
    return at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

static const char *skip_blanks(const char *at, const char *marks) {
    for (size_t size = 0; (size = blank_size(at, marks)) > 0;) {
        at += size;
    }
    return at;
}

static bool ends_line(const char *at) { return *at == '\0' || *at == '\n'; }

bool cli_is_comment(const char *at) {
    if (*at != '#') {
        return false;
    }
    const size_t code = 1 + strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    const size_t size = code > 1 && (at[code] == '!' || at[code] == '?') ? code + 1 : 0;
    const char *end = strncmp(at, "#N/A", strlen("#N/A")) == 0 ? at + code : at + size;
    return end == at || !(ends_line(end) || strchr(",;\t\" ", *end));
}

/* Takes the field that begins here, and gives what follows it and its blanks. */
static const char *take_field(const char *at, const char *marks, cli_field *field) {
    const bool blanks_split = strchr(marks, ' ');
    const char *end = at;
    const char *next = at;
    for (bool quoted = false; !ends_line(next) && (quoted || !is_mark(next, marks));) {
        if (!quoted && blank_size(next, marks) > 0) {
            next = skip_blanks(next, marks);
            if (blanks_split || cli_is_comment(next)) {
                break;
            }
        } else {
            quoted ^= *next == '"';
            end = ++next;
        }
    }
    if (end - at >= 2 && (*at == '"' || *at == '\'') && end[-1] == *at) {
        end--;
        at += 1 + strspn(at + 1, " ");
        while (end > at && end[-1] == ' ') {
            end--;
        }
    }
    *field = (cli_field){at, (size_t)(end - at)};
    return next;
}

void cli_split(const char *line, const char *marks, cli_fields *fields) {
    fields->count = 0;
    const char *at = skip_blanks(line, marks);
    for (size_t i = 0; i < CLI_FIELD_LIMIT && !ends_line(at) && !cli_is_comment(at); i++) {
        at = take_field(at, marks, &fields->items[i]);
        if (fields->items[i].size > 0) {
            fields->count = i + 1;
        }
        if (is_mark(at, marks)) {
            at = skip_blanks(at + 1, marks);
        }
    }
}

bool cli_field_number(cli_field field, bool decimal_comma, double *value) {
    static const char minus[] = "\xE2\x88\x92";
    const bool negative = field.size > strlen(minus) && !strncmp(field.bytes, minus, strlen(minus));
    char plain[LONGEST_FIELD] = {'-'};
    size_t size = negative ? 1 : 0;
    for (size_t i = negative ? strlen(minus) : 0; i < field.size; i++) {
        if (size == sizeof plain) {
            return false;
        }
        plain[size++] = (char)(decimal_comma && field.bytes[i] == ',' ? '.' : field.bytes[i]);
    }
    return cli_parse_number(plain, size, value);
}

bool cli_field_is_named(cli_field field, const char *prefix, const char *name) {
    for (size_t i = 0; i < field.size && !strchr("([", field.bytes[i]); i++) {
        const unsigned char letter = (unsigned char)field.bytes[i];
        const char **wanted = *prefix ? &prefix : &name;
        *wanted += strspn(*wanted, "_");
        if (isalnum(letter) && tolower(letter) != tolower((unsigned char)*(*wanted)++)) {
            return false;
        }
    }
    return !*prefix && (*name == '\0' || *name == ',');
}
