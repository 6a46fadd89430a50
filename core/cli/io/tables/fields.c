/* Splitting a line of a table into its fields. */
#include "core/cli/io/tables/fields.h"

#include "core/base/angle.h"

#include <ctype.h>
#include <string.h>

static const char *const SEPARATORS[] = {";", "\t", "|", ","};

enum { SEPARATOR_COUNT = sizeof SEPARATORS / sizeof *SEPARATORS };

static bool is_mark(const char *at, const char *marks) {
    return !isdigit((unsigned char)*at) && *at != ' ' && *at != '\0' && strchr(marks, *at);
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

static bool follows_number(const char *first, const char *at) {
    while (at > first && (at[-1] == ' ' || at[-1] == '\t')) {
        at--;
    }
    return at > first && (isdigit((unsigned char)at[-1]) || at[-1] == '.');
}

/* Whether a comment begins after a blank. In "Bay #3" or "Trial #", the hash is part of a name. */
static bool is_remark(const char *first, const char *at) {
    return cli_is_comment(at) && (at[1] == ' ' || follows_number(first, at));
}

/* Whether a word is a unit of angle, as the second of "90 deg" is. */
static bool is_angle_unit(const char *word) {
    const char *end = word + strcspn(word, " \t,;\n");
    return !isdigit((unsigned char)*word) && spl_strip_angle_unit(word, &end) > 0 && end == word;
}

/* Takes the field that begins here, and gives what follows it and its blanks. */
static const char *take_field(const char *at, const char *marks, cli_field *field) {
    const bool blanks_split = strchr(marks, ' ');
    const char *end = at;
    const char *next = at;
    for (bool quoted = false; !ends_line(next) && (quoted || !is_mark(next, marks));) {
        if (!quoted && blank_size(next, marks) > 0) {
            next = skip_blanks(next, marks);
            if (blanks_split ? !(follows_number(at, next) && is_angle_unit(next))
                             : is_remark(at, next)) {
                break;
            }
        } else {
            quoted ^= *next == '"' && (quoted || next == at);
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

static void split(const char *line, const char *marks, bool has_comments, cli_fields *fields) {
    fields->count = 0;
    const char *at = skip_blanks(line, marks);
    for (size_t i = 0; i < CLI_FIELD_LIMIT && !ends_line(at); i++) {
        if (has_comments && cli_is_comment(at) && !is_mark(at + 1, marks)) {
            break;
        }
        at = take_field(at, marks, &fields->items[i]);
        if (fields->items[i].size > 0) {
            fields->count = i + 1;
        }
        if (is_mark(at, marks)) {
            at = skip_blanks(at + 1, marks);
        }
    }
}

void cli_split(const char *line, const char *marks, cli_fields *fields) {
    split(line, marks, true, fields);
}

void cli_split_whole(const char *line, const char *marks, cli_fields *fields) {
    split(line, marks, false, fields);
}

size_t cli_count_marks(const char *line, char mark) {
    size_t count = 0;
    char closing = '\0';
    for (const char *at = line; !ends_line(at); at++) {
        if (closing) {
            closing = (char)(*at == closing ? '\0' : closing);
        } else if (*at == '"' && (at == line || strchr(" \t,;|", at[-1]))) {
            closing = '"';
        } else if (*at == '(' || *at == '[') {
            closing = *at == '(' ? ')' : ']';
        } else if (at > line && at[-1] == ' ' && is_remark(line, at)) {
            break;
        } else {
            count += *at == mark;
        }
    }
    return count;
}

const char *cli_row_marks(const char *line) {
    for (size_t i = 0; i < SEPARATOR_COUNT; i++) {
        if (cli_count_marks(line, SEPARATORS[i][0]) > 0) {
            return SEPARATORS[i];
        }
    }
    return " ";
}

const char *cli_header_marks(const char *line) {
    const char *marks = " ";
    size_t most = 0;
    for (size_t i = 0; i < SEPARATOR_COUNT; i++) {
        const size_t count = cli_count_marks(line, SEPARATORS[i][0]);
        marks = count > most ? SEPARATORS[i] : marks;
        most = count > most ? count : most;
    }
    return marks;
}
