/* What a field of a row holds. */
#include "core/cli/io/tables/cells.h"

#include "core/base/angle.h"
#include "core/base/number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_CELL = 400, GROUP_DIGITS = 3 };

static const char DIGITS[] = "0123456789";

/* Copies a number with ASCII in the place of the signs that are typeset for it. */
static bool to_ascii(const char *at, const char *end, char text[LONGEST_CELL + 1]) {
    static const struct {
        const char *sign;
        char plain;
    } signs[] = {{"\xE2\x88\x92", '-'}, {"\xC2\xA0", ' '},     {"\xA0", ' '},
                 {"\xE2\x80\xAF", ' '}, {"\xE2\x80\x89", ' '}, {"\xE2\x80\x99", '\''}};
    size_t size = 0;
    for (; at < end && size < LONGEST_CELL; size++) {
        text[size] = *at++;
        for (size_t i = 0; (unsigned char)text[size] > 0x7F && i < sizeof signs / sizeof *signs;
             i++) {
            if (strncmp(at - 1, signs[i].sign, strlen(signs[i].sign)) == 0) {
                text[size] = signs[i].plain;
                at += strlen(signs[i].sign) - 1;
            }
        }
    }
    text[size] = '\0';
    return at == end;
}

/* Takes out what sets off thousands, unless that could be a decimal sign. */
static void drop_groups(char *digits, cli_cell *cell) {
    const size_t lead = strspn(digits, DIGITS);
    const char sign = digits[lead];
    if (lead == 0 || lead > GROUP_DIGITS || digits[0] == '0' || !sign || !strchr(".,' ", sign)) {
        return;
    }
    char *end = digits + lead;
    while (*end == sign && strspn(end + 1, DIGITS) == GROUP_DIGITS) {
        end += 1 + GROUP_DIGITS;
    }
    if (end == digits + lead || *end == sign || (*end && !strchr(".,", *end))) {
        return;
    }
    if (strchr(".,", sign)) {
        cell->may_group = !*end && end == digits + lead + 1 + GROUP_DIGITS;
        if (cell->may_group) {
            return;
        }
        cell->decimal = sign == '.' ? ',' : '.';
    }
    cell->has_blank = sign == ' ';
    char *to = digits;
    for (const char *from = digits; *from; from++) {
        if (from >= end || *from != sign) {
            *to++ = *from;
        }
    }
    *to = '\0';
}

cli_cell cli_read_cell(cli_field field) {
    cli_cell cell = {0};
    const char *end = field.bytes + field.size;
    /* Nearly every cell is a plain number. */
    const char *point = memchr(field.bytes, '.', field.size);
    if ((!point || end - point != 1 + GROUP_DIGITS) &&
        spl_parse_number(field.bytes, end, &cell.value) == end) {
        cell.is_number = true;
        cell.decimal = point ? '.' : '\0';
        return cell;
    }
    if (field.size > 0 && !isdigit((unsigned char)end[-1])) {
        cell.unit = spl_strip_angle_unit(field.bytes, &end);
    }
    char text[LONGEST_CELL + 1];
    if (!to_ascii(field.bytes, end, text)) {
        return cell;
    }
    cell.has_comma = strchr(text, ',');
    drop_groups(text + (*text == '-' || *text == '+'), &cell);
    char *sign = strpbrk(text, ".,");
    if (sign) {
        cell.decimal = *sign;
        *sign = '.';
    }
    /* A comma after the last digit is a separator. */
    const bool dangles = sign && cell.decimal == ',' && !isdigit((unsigned char)sign[1]);
    end = text + strlen(text);
    cell.is_number = !dangles && spl_parse_number(text, end, &cell.value) == end;
    return cell;
}

bool cli_is_text(cli_field field) {
    static const char *const missing[] = {"nan", "inf", "infinity", "na", "n/a", "null", "none"};
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++) {
        if (field.size == strlen(missing[i]) &&
            strncasecmp(field.bytes, missing[i], field.size) == 0) {
            return false;
        }
    }
    if (field.size == 0 || (*field.bytes == '#' && !cli_is_comment(field.bytes)) ||
        cli_read_cell(field).is_number) {
        return false;
    }
    size_t dividers = 0;
    for (size_t i = 1; i < field.size && !strchr(" \t,;\xC2", field.bytes[i]); i++) {
        dividers += field.bytes[i] == ':' ? 2 : strchr("-/.", field.bytes[i]) != NULL;
    }
    return !strchr("0123456789+-.", *field.bytes) || dividers >= 2;
}
