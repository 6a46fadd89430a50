/* Splitting a row so that no number is cut in two, and reading its numbers. */
#include "core/cli/io/tables/rows.h"

#include "core/cli/io/tables/cells.h"

#include <math.h>

enum { QUOTED_SIZE = 40 };

/* How far from 1 the length of a quaternion may be, which was perhaps typed as 0.7, 0.7. */
#define UNIT_TOLERANCE 0.02

/* How well one way to split a row suits the layout. */
typedef struct row_fit {
    bool has_numbers;            /* in all the columns that are needed */
    bool has_hole;               /* one of those is empty */
    bool has_stray_comma;        /* or has a comma, and is no number */
    const cli_field *with_comma; /* the first number that has one, outside quotes */
    const cli_field *with_blank;
} row_fit;

static bool stops_at(const cli_layout *layout, size_t index, const cli_fields *fields) {
    return index == layout->fewest &&
           cli_field_at(fields, layout->sources[index].columns[0]).size == 0;
}

static row_fit try_split(const char *line, const char *marks, const cli_layout *layout,
                         cli_fields *fields) {
    cli_split(line, marks, fields);
    row_fit fit = {.has_numbers = true};
    for (size_t i = 0; i < layout->count && !stops_at(layout, i, fields); i++) {
        for (size_t part = 0; part < layout->sources[i].count; part++) {
            const size_t column = layout->sources[i].columns[part];
            const cli_field *field = &fields->items[column];
            const cli_cell cell = cli_read_cell(cli_field_at(fields, column));
            fit.has_numbers &= cell.is_number;
            fit.has_stray_comma |= cell.has_comma && !cell.is_number;
            fit.has_hole |= column < fields->count && field->size == 0;
            if (cell.is_number && (field->bytes == line || field->bytes[-1] != '"')) {
                fit.with_comma = fit.with_comma || !cell.has_comma ? fit.with_comma : field;
                fit.with_blank = fit.with_blank || !cell.has_blank ? fit.with_blank : field;
            }
        }
    }
    return fit;
}

static bool has_mark(const char *line, char mark) {
    return memchr(line, mark, strcspn(line, "\n")) && cli_count_marks(line, mark) > 0;
}

/* With nothing to say what separates a row's numbers, anything does. Commas are decimal between
 * semicolons, as spreadsheets write them. Elsewhere a comma or a blank may leave no telling. */
static const cli_field *split_loosely(const char *line, const cli_layout *layout,
                                      cli_fields *fields) {
    if (has_mark(line, ';') && (try_split(line, ";", layout, fields).has_numbers ||
                                try_split(line, " ;", layout, fields).has_numbers)) {
        return NULL;
    }
    static const char *const rivals[] = {" ", ",", "\t"};
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++) {
        if (has_mark(line, *rivals[i] == ' ' ? ',' : *rivals[i])) {
            const row_fit fit = try_split(line, rivals[i], layout, fields);
            if (fit.has_numbers && (fit.with_comma || fit.with_blank)) {
                return fit.with_comma ? fit.with_comma : fit.with_blank;
            }
        }
    }
    cli_split(line, CLI_ANY_MARK, fields);
    return NULL;
}

bool cli_layout_is_in_order(const cli_layout *layout) {
    for (size_t i = 0; i < layout->count; i++) {
        if (layout->sources[i].columns[0] != i) {
            return false;
        }
    }
    return true;
}

const cli_field *cli_row_split(const char *line, const cli_layout *layout, cli_fields *fields) {
    if (layout->marks && *layout->marks == ' ') {
        cli_split(line, layout->marks, fields);
        return NULL;
    }
    if (!layout->marks || !has_mark(line, *layout->marks)) {
        return split_loosely(line, layout, fields);
    }
    const row_fit fit = try_split(line, layout->marks, layout, fields);
    if (fit.has_numbers && (!fit.with_blank || *layout->marks == ';' ||
                            (layout->has_header && *layout->marks != ','))) {
        return NULL;
    }
    /* A row that was typed may mix its separators, or line up its columns with several tabs. */
    const cli_field *doubtful = split_loosely(line, layout, fields);
    const bool may_shift =
        fit.has_hole || (layout->has_header && (!cli_layout_is_in_order(layout) ||
                                                (fit.has_stray_comma && *layout->marks == ';')));
    if (doubtful || fields->count == layout->width || !may_shift) {
        return doubtful;
    }
    cli_split(line, layout->marks, fields);
    return NULL;
}

bool cli_row_is_gap(const cli_table *table, size_t row, const cli_layout *layout) {
    const char *line = cli_table_row(table, row);
    if (!layout->has_header || !layout->marks || !has_mark(line, *layout->marks)) {
        return false;
    }
    cli_fields fields;
    cli_split(line, layout->marks, &fields);
    for (size_t i = 0; i < layout->count; i++) {
        if (cli_field_at(&fields, layout->sources[i].columns[0]).size > 0) {
            return false;
        }
    }
    return true;
}

/* A row that is being read. */
typedef struct row_reader {
    const cli_table *table;
    size_t row;
    const cli_layout *layout;
    cli_fields fields;
    spl_error *error;
} row_reader;

static bool fail_at(const row_reader *reader, const cli_field *field, const char *cause) {
    const size_t column = (size_t)(field->bytes - cli_table_row(reader->table, reader->row)) + 1;
    return cli_fail(reader->error, SPL_BAD_INPUT, "%s:%u:%zu: '%.*s' %s", reader->table->name,
                    reader->table->rows[reader->row].line, column,
                    (int)(field->size < QUOTED_SIZE ? field->size : QUOTED_SIZE), field->bytes,
                    cause);
}

/* In a row with more numbers than its header has titles, finds two that may be the halves of one.
 */
static bool find_halves(const row_reader *reader, cli_field *whole) {
    const cli_layout *layout = reader->layout;
    const cli_fields *fields = &reader->fields;
    if (!layout->has_header || !layout->marks || *layout->marks != ',' ||
        fields->count <= layout->width ||
        !cli_read_cell(fields->items[fields->count - 1]).is_number ||
        !(layout->is_ragged ||
          (fields->count > layout->width + 1 && !layout->has_decimal_points))) {
        return false;
    }
    for (size_t i = fields->count - 1; i-- > 0;) {
        const cli_field left = fields->items[i];
        const cli_field right = fields->items[i + 1];
        const cli_field both = {left.bytes, (size_t)(right.bytes + right.size - left.bytes)};
        if (i < layout->width && left.size > 0 && cli_read_cell(both).is_number &&
            (!whole->bytes || !cli_read_cell(*whole).may_group)) {
            *whole = both;
        }
    }
    return whole->bytes;
}

/* Whether 1,200 or 1.200 has the decimal sign that it seems to. */
static bool is_surely_decimal(const cli_layout *layout, const cli_cell *cell) {
    if (!cell->may_group) {
        return true;
    }
    if (cell->decimal == '.') {
        return !layout->has_decimal_commas;
    }
    return !layout->has_decimal_points &&
           (layout->has_decimal_commas || !layout->marks || *layout->marks != ',');
}

static bool read_cell(const row_reader *reader, const cli_source *source, size_t part,
                      double *number) {
    const cli_field *field = &reader->fields.items[source->columns[part]];
    const cli_cell cell = cli_read_cell(*field);
    if (field->size == 0) {
        return fail_at(reader, field, "is empty, where a number belongs");
    }
    if (!cell.is_number) {
        return fail_at(reader, field,
                       cell.has_comma ? "is not a number; write a decimal point, and no comma"
                                      : "is not a finite number");
    }
    if (cell.unit > 0 && !(source->is_heading && source->count == 1)) {
        return fail_at(reader, field, "is an angle, in a column that is not taken for a heading");
    }
    if (!is_surely_decimal(reader->layout, &cell)) {
        return fail_at(reader, field,
                       "may have decimals or thousands; write it with no separator of thousands, "
                       "and the same decimal sign in every row");
    }
    const double unit = cell.unit > 0 ? cell.unit : source->unit;
    *number = unit > 0 ? cell.value * unit : cell.value;
    return true;
}

static bool read_source(const row_reader *reader, size_t index, double *number) {
    const cli_source *source = &reader->layout->sources[index];
    double parts[4] = {0};
    for (size_t part = 0; part < source->count; part++) {
        if (source->columns[part] >= reader->fields.count) {
            return cli_fail(reader->error, SPL_BAD_INPUT,
                            "%s:%u:1: too few numbers: %zu, where %zu belong", reader->table->name,
                            reader->table->rows[reader->row].line, index, reader->layout->count);
        }
        if (!read_cell(reader, source, part, &parts[part])) {
            return false;
        }
    }
    if (source->count == 1) {
        *number = parts[0];
        return true;
    }
    const double z = parts[0];
    const double w = parts[1];
    const double x = parts[2];
    const double y = parts[3];
    *number = atan2(2 * (w * z + x * y), w * w + x * x - y * y - z * z);
    return fabs(sqrt(w * w + x * x + y * y + z * z) - 1) <= UNIT_TOLERANCE ||
           fail_at(reader, &reader->fields.items[source->columns[1]],
                   "is the w of a quaternion that is far from unit length");
}

bool cli_row_read(const cli_table *table, size_t row, const cli_layout *layout, double *numbers,
                  size_t *count, spl_error *error) {
    row_reader reader; /* too large to clear for every row */
    reader.table = table;
    reader.row = row;
    reader.layout = layout;
    reader.error = error;
    cli_field whole = {0};
    const cli_field *doubtful = cli_row_split(cli_table_row(table, row), layout, &reader.fields);
    if (doubtful) {
        return fail_at(
            &reader, doubtful,
            "may be two numbers or one; write decimal points, no separator of thousands, "
            "and the same separator between all the numbers");
    }
    if (find_halves(&reader, &whole)) {
        return fail_at(&reader, &whole,
                       "may be one number, as the row has more fields than the header; write "
                       "decimal points and no separator of thousands, or name every column");
    }
    for (*count = 0; *count < layout->count && !stops_at(layout, *count, &reader.fields);
         ++*count) {
        if (!read_source(&reader, *count, &numbers[*count])) {
            return false;
        }
    }
    return true;
}
