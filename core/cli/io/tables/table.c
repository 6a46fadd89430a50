/* Tables of numbers, as people save them. */
#include "core/cli/io/tables/table.h"

#include <ctype.h>
#include <stdlib.h>

enum { QUOTED_SIZE = 40 };

/* Whether the field is meant as a number, be it a good one or not. */
static bool looks_numeric(cli_field field) {
    char *end = NULL;
    (void)strtod(field.bytes, &end);
    return field.size > 0 && end > field.bytes &&
           (end >= field.bytes + field.size || !isalpha((unsigned char)*end));
}

/* A title or a header, rather than a row with a mistake in it. */
static bool is_heading(const cli_fields *fields) {
    if (cli_field_is_named(fields->items[0], "", "version")) {
        return true; /* a Moving AI scenario's first line */
    }
    size_t numbers = 0;
    for (size_t i = 0; i < fields->count; i++) {
        numbers += looks_numeric(fields->items[i]);
    }
    return !looks_numeric(fields->items[0]) && 2 * numbers < fields->count;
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

static bool index_line(cli_table *table, const char *at, uint32_t line, spl_error *error) {
    /* Below a title, a line such as "16rooms.3dmap" may still be words. */
    if (isdigit((unsigned char)*at) && (table->count > 0 || !table->title)) {
        return add_row(table, at, line, error);
    }
    cli_fields fields;
    cli_split(at, " ,;", &fields);
    /* A spreadsheet puts a comment in quotes. */
    if (fields.count == 0 || cli_is_comment(fields.items[0].bytes)) {
        return true;
    }
    if (table->count > 0 || !is_heading(&fields)) {
        return add_row(table, at, line, error);
    }
    table->title = table->title ? table->title : at;
    table->header = at;
    return true;
}

bool cli_table_index(cli_table *table, spl_error *error) {
    uint32_t line = 1;
    for (const char *at = table->text.bytes; *at; line++) {
        if (*at != '\n' && !index_line(table, at, line, error)) {
            return false;
        }
        at += strcspn(at, "\n");
        at += *at == '\n';
    }
    return true;
}

void cli_table_release(cli_table *table) {
    cli_text_release(&table->text);
    free(table->rows);
    *table = (cli_table){0};
}

static const char *header_marks(const char *header) {
    static const char *const choices[] = {";", "\t", ","};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        if (memchr(header, choices[i][0], strcspn(header, "\n"))) {
            return choices[i];
        }
    }
    return " ";
}

/* `prefixes` ends with NULL. Gives header->count if there is no such column. */
static size_t find_column(const cli_fields *header, const char *const *prefixes, const char *name) {
    const bool is_heading = strncmp(name, "heading", strlen("heading")) == 0;
    for (size_t i = 0; i < header->count; i++) {
        for (const char *const *prefix = prefixes; *prefix; prefix++) {
            if (cli_field_is_named(header->items[i], *prefix, name) ||
                (is_heading && (cli_field_is_named(header->items[i], *prefix, "theta") ||
                                cli_field_is_named(header->items[i], *prefix, "yaw")))) {
                return i;
            }
        }
    }
    return header->count;
}

/* Appends the columns of a state, as far as the header names them. */
static void name_columns(const cli_fields *header, const char *const *prefixes,
                         const spl_world_info *info, cli_layout *layout) {
    const char *name = info->state_names;
    for (size_t i = 0; i < info->state_size; i++) {
        const size_t column = find_column(header, prefixes, name);
        if (column == header->count) {
            return;
        }
        layout->columns[layout->count++] = (uint8_t)column;
        name += strcspn(name, ",");
        name += *name == ',';
    }
}

static bool is_label(cli_field title) {
    static const char *const labels[] = {"",      "id", "index", "name", "label",
                                         "query", "no", "t",     "time"};
    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++) {
        if (cli_field_is_named(title, "", labels[i])) {
            return true;
        }
    }
    return false;
}

cli_layout cli_table_layout(const cli_table *table, const spl_world_info *info, bool is_query) {
    const size_t count = (is_query ? 2 : 1) * (size_t)info->state_size;
    cli_layout layout = {.fewest = info->state_size + (is_query ? info->dimensions : 0)};
    size_t labels = 0;
    if (table->header) {
        cli_fields header;
        layout.marks = header_marks(table->header);
        cli_split(table->header, layout.marks, &header);
        name_columns(&header, (const char *const[]){"start", "s", "from", "", NULL}, info, &layout);
        if (is_query && layout.count == info->state_size) {
            name_columns(&header, (const char *const[]){"goal", "g", "to", NULL}, info, &layout);
        }
        /* Columns in their usual places are read as if there were no header. */
        bool moved = false;
        for (size_t i = 0; i < layout.count; i++) {
            moved |= layout.columns[i] != i;
        }
        if (layout.count == count || layout.count == layout.fewest) {
            layout.marks = moved ? layout.marks : NULL;
            return layout;
        }
        labels = header.count > layout.fewest && is_label(header.items[0]);
    }
    layout.marks = labels > 0 ? layout.marks : NULL;
    for (layout.count = 0; layout.count < count; layout.count++) {
        layout.columns[layout.count] = (uint8_t)(labels + layout.count);
    }
    return layout;
}

/* The first field to have a comma, if all that a row needs are numbers with decimal commas. */
static const cli_field *find_decimal_comma(const cli_fields *fields, const cli_layout *layout) {
    const cli_field *found = NULL;
    for (size_t i = 0; i < layout->count; i++) {
        const cli_field *field = &fields->items[layout->columns[i]];
        double value = 0;
        if (layout->columns[i] >= fields->count || !cli_field_number(*field, true, &value) ||
            field->bytes[field->size - 1] == ',') {
            return i < layout->fewest ? NULL : found;
        }
        if (!found && memchr(field->bytes, ',', field->size)) {
            found = field;
        }
    }
    return found;
}

static bool fail_at_field(const cli_table *table, size_t row, const cli_field *field,
                          const char *cause, spl_error *error) {
    const cli_row *place = &table->rows[row];
    const size_t column = (size_t)(field->bytes - table->text.bytes) - place->offset + 1;
    return cli_fail(error, SPL_BAD_INPUT, "%s:%u:%zu: '%.*s' %s", table->name, place->line, column,
                    (int)(field->size < QUOTED_SIZE ? field->size : QUOTED_SIZE), field->bytes,
                    cause);
}

/* Commas are decimal between semicolons, as spreadsheets write them. Where they could as well stand
 * between numbers, there is no telling. */
static bool split_row(const cli_table *table, size_t row, const cli_layout *layout,
                      cli_fields *fields, bool *decimal_comma, spl_error *error) {
    const char *line = table->text.bytes + table->rows[row].offset;
    if (layout->marks) {
        cli_split(line, layout->marks, fields);
        *decimal_comma = layout->marks[0] == ';' || layout->marks[0] == '\t';
        return true;
    }
    if (line[strcspn(line, ",\n")] == ',') {
        cli_split(line, " ;", fields);
        const cli_field *doubtful = find_decimal_comma(fields, layout);
        if (doubtful) {
            *decimal_comma = true;
            return line[strcspn(line, ";#\n")] == ';' ||
                   fail_at_field(table, row, doubtful,
                                 "may be two numbers, or one with a decimal comma; write decimal "
                                 "points, and the same separator between all the numbers",
                                 error);
        }
    }
    cli_split(line, " ,;", fields);
    return true;
}

static const char *fault_of(const cli_field *field) {
    if (field->size == 0) {
        return "is empty, where a number belongs";
    }
    return memchr(field->bytes, ',', field->size)
               ? "is not a number; write a decimal point, and no comma"
               : "is not a finite number";
}

bool cli_table_read(const cli_table *table, size_t row, const cli_layout *layout, double *numbers,
                    size_t *count, spl_error *error) {
    cli_fields fields;
    bool decimal_comma = false;
    if (!split_row(table, row, layout, &fields, &decimal_comma, error)) {
        return false;
    }
    for (*count = 0; *count < layout->count; ++*count) {
        const cli_field *field = &fields.items[layout->columns[*count]];
        const bool absent = layout->columns[*count] >= fields.count;
        if (*count == layout->fewest && (absent || field->size == 0)) {
            return true;
        }
        if (absent) {
            return cli_fail(error, SPL_BAD_INPUT, "%s:%u:1: too few numbers: %zu, where %zu belong",
                            table->name, table->rows[row].line, *count, layout->count);
        }
        if (!cli_field_number(*field, decimal_comma, &numbers[*count])) {
            return fail_at_field(table, row, field, fault_of(field), error);
        }
    }
    return true;
}
