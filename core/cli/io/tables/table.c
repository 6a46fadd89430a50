/* Telling a table's rows from what is written above and among them. */
#include "core/cli/io/tables/table.h"

#include "core/cli/io/tables/cells.h"
#include "core/cli/io/tables/titles.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* In bytes, the longest quoted cell that may run over several lines. */
enum { LONGEST_BROKEN_CELL = 4096 };

/* So many numbers in a run are a row, however many words come with them. */
enum { TELLING_RUN = 4 };

static const char *next_line(const char *at) {
    at += strcspn(at, "\n");
    return at + (*at == '\n');
}

/* What follows the sign that makes a line a comment, or NULL if it is none. A spreadsheet puts a
 * comment in quotes. */
static const char *comment_of(const char *line) {
    const char *at = line + strspn(line, " \t");
    if (*at == '"' && cli_is_comment(at + 1)) {
        return at;
    }
    return cli_is_comment(at) || *at == '%' || strncmp(at, "//", 2) == 0 ? at + strspn(at, "#%/")
                                                                         : NULL;
}

static bool is_blank(const char *line) {
    if (isalnum((unsigned char)*line)) {
        return false;
    }
    cli_fields fields;
    cli_split(line, CLI_ANY_MARK, &fields);
    return fields.count == 0;
}

typedef struct line_census {
    size_t fields; /* that are not empty */
    size_t numbers;
    size_t texts;
    size_t longest_run; /* of numbers */
    bool begins_with_text;
} line_census;

static line_census take_census(const char *line, const char *marks) {
    cli_fields fields;
    cli_split(line, marks, &fields);
    line_census census = {0};
    size_t run = 0;
    for (size_t i = 0; i < fields.count; i++) {
        const bool is_number = cli_read_cell(fields.items[i]).is_number;
        const bool is_text = cli_is_text(fields.items[i]);
        census.begins_with_text |= census.fields == 0 && is_text;
        census.fields += fields.items[i].size > 0;
        census.numbers += is_number;
        census.texts += is_text;
        run = is_number ? run + 1 : 0;
        census.longest_run = run > census.longest_run ? run : census.longest_run;
    }
    return census;
}

static bool names_axes(const char *line) {
    cli_fields fields;
    cli_split_whole(line, cli_header_marks(line), &fields);
    unsigned found = 0;
    for (size_t i = 0; i < fields.count; i++) {
        found |= 1U << cli_read_title(fields.items[i]).quantity;
    }
    return found >> CLI_X & found >> CLI_Y & 1;
}

/* pandas numbers the columns that have no names, after an empty title for its index. */
static bool numbers_columns(const char *line) {
    cli_fields fields;
    cli_split(line, cli_header_marks(line), &fields);
    for (size_t i = 1; i < fields.count; i++) {
        const cli_cell cell = cli_read_cell(fields.items[i]);
        if (!cell.is_number || cell.decimal || cell.value != (double)(i - 1)) {
            return false;
        }
    }
    return fields.count > 2 && fields.items[0].size == 0;
}

/* Whether a line is a row, even one with a mistake in it, rather than a title or a header. */
static bool looks_like_row(const char *line, bool follows_header) {
    const line_census own = take_census(line, cli_row_marks(line));
    const line_census any = take_census(line, CLI_ANY_MARK);
    if (follows_header) {
        return own.numbers > 0 || own.texts == 0 || !any.begins_with_text || any.longest_run > 1;
    }
    if (!any.begins_with_text) {
        return (any.numbers > 1 || 2 * any.texts <= any.fields) && !numbers_columns(line);
    }
    const bool is_delimited = *cli_row_marks(line) != ' ';
    return any.longest_run >= TELLING_RUN || (own.longest_run > 1 && is_delimited) ||
           (own.numbers > 1 && 2 * own.numbers >= own.fields);
}

/* A rule of dashes, as under a Markdown table's header, or its fence. Among the rows, dashes
 * between separators are missing numbers. */
static bool is_rule(const char *line, bool is_above) {
    const size_t size = strspn(line, is_above ? "-=_+|:,;` \t" : "-=_+`");
    return (line[size] == '\n' || line[size] == '\0') && size > 2;
}

/* The header that names x and y, if there is one above the first line of nothing but numbers. All
 * that is above it is a title, whatever numbers it has. */
static const char *find_named_header(const char *text) {
    size_t lines = 0;
    for (const char *at = text; *at && lines < CLI_PREAMBLE_LIMIT; at = next_line(at)) {
        if (comment_of(at) || is_blank(at)) {
            continue;
        }
        const line_census census = take_census(at, CLI_ANY_MARK);
        if (census.numbers > 1 && census.texts == 0) {
            return NULL;
        }
        if (take_census(at, cli_header_marks(at)).numbers == 0 && names_axes(at)) {
            return at;
        }
        lines++;
    }
    return NULL;
}

/* Where a quoted cell that begins here ends, if that is on a later line. */
static char *end_of_broken_cell(char *quote) {
    char *end = quote + 1;
    for (; *end && end - quote < LONGEST_BROKEN_CELL && (*end != '"' || end[1] == '"'); end++) {
        end += *end == '"';
    }
    const bool closes = *end == '"' && strchr(",;\t\n", end[1]) && !strchr(",;\t\n", end[-1]);
    return closes && quote[1] != '\n' && memchr(quote, '\n', (size_t)(end - quote)) ? end : NULL;
}

/* A spreadsheet's cell may have several lines. They are kept apart by a byte that decoding has left
 * nowhere else, so that they can still be counted. */
static void join_broken_cells(char *text) {
    for (char *at = strchr(text, '"'); at; at = strchr(at + 1, '"')) {
        char *end = at == text || strchr(",;\t\n", at[-1]) ? end_of_broken_cell(at) : NULL;
        for (; end && at < end; at++) {
            *at = (char)(*at == '\n' ? '\r' : *at);
        }
    }
}

static bool add_row(cli_table *table, const char *at, uint32_t line, spl_error *error) {
    if (table->count == CLI_ROW_LIMIT) {
        return cli_fail(error, SPL_BAD_INPUT, "%s:%u: more rows than the limit of %d", table->name,
                        line, CLI_ROW_LIMIT);
    }
    /* The capacity is the next power of two. */
    if ((table->count & (table->count - 1)) == 0) {
        cli_row *rows = realloc(table->rows, (table->count ? 2 * table->count : 1) * sizeof *rows);
        if (!rows) {
            return cli_fail_memory(error);
        }
        table->rows = rows;
    }
    table->rows[table->count++] = (cli_row){(uint32_t)(at - table->text.bytes), line};
    return true;
}

static void add_heading(cli_table *table, const char *text, uint32_t line, bool is_comment) {
    if (table->preamble_count == CLI_PREAMBLE_LIMIT) {
        /* A header stays, however much is said below it. */
        cli_heading *dropped =
            &table->preamble[table->preamble[0].names_axes && !table->preamble[1].names_axes];
        memmove(dropped, dropped + 1,
                (size_t)(&table->preamble[--table->preamble_count] - dropped) * sizeof *dropped);
    }
    table->preamble[table->preamble_count++] =
        (cli_heading){text, line, is_comment, names_axes(text)};
}

static bool repeats(const char *line, const char *header) {
    const size_t size = strcspn(line, "\n");
    return header && strncmp(line, header, size) == 0 && header[size] == '\n';
}

bool cli_table_index(cli_table *table, spl_error *error) {
    join_broken_cells(table->text.bytes);
    const char *header = find_named_header(table->text.bytes);
    uint32_t line = 1;
    for (const char *at = table->text.bytes; *at; line++) {
        const char *comment = comment_of(at);
        if (comment && table->count == 0) {
            add_heading(table, comment, line, true);
        } else if (!comment && !is_blank(at) && !is_rule(at, table->count == 0)) {
            const bool is_above =
                table->count == 0 && ((header && at <= header) || !looks_like_row(at, header));
            if (is_above) {
                add_heading(table, at, line, false);
            } else if (!repeats(at, header) && !add_row(table, at, line, error)) {
                return false;
            }
        }
        for (const char *end = next_line(at); at < end; at++) {
            line += *at == '\r';
        }
    }
    return true;
}

void cli_table_release(cli_table *table) {
    cli_text_release(&table->text);
    cli_text_release(&table->warnings);
    free(table->rows);
    *table = (cli_table){0};
}

void cli_table_warn(cli_table *table, uint32_t line, const char *format, ...) {
    char message[sizeof(spl_error)];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    cli_putf(&table->warnings, "%s:%u: %s%c", table->name, line, message, '\0');
}
