/* One pass over a table's rows, for what they show together. */
#include "core/cli/io/tables/survey.h"

#include "core/base/angle.h"
#include "core/cli/io/tables/cells.h"

#include <strings.h>

/* In seconds since 1970, the year 2001. */
#define EARLIEST_TIME 1e9

/* So many rows that count 0, 1, 2 are taken not to do so by chance. */
enum { FEWEST_COUNTED = 2 };

static void note_line(uint32_t *first, bool applies, uint32_t line) {
    *first = *first == 0 && applies ? line : *first;
}

static void survey_cells(const cli_fields *fields, uint32_t line, cli_layout *layout,
                         cli_survey *survey) {
    for (size_t i = 0; i < layout->count; i++) {
        const cli_source *source = &layout->sources[i];
        for (size_t part = 0; part < source->count; part++) {
            const cli_cell cell = cli_read_cell(cli_field_at(fields, source->columns[part]));
            if (!cell.is_number) {
                continue;
            }
            layout->has_decimal_points |= cell.decimal == '.' && !cell.may_group;
            layout->has_decimal_commas |= cell.decimal == ',' && !cell.may_group;
            note_line(&survey->grouped_line, cell.decimal == ',' && cell.may_group, line);
            note_line(&survey->wide_heading_line,
                      source->is_heading && source->unit == 0 && cell.unit == 0 &&
                          spl_exceeds_full_turn(cell.value),
                      line);
        }
    }
}

static size_t width_in_numbers(const cli_fields *fields) {
    size_t width = fields->count;
    while (width > 0 && !cli_read_cell(fields->items[width - 1]).is_number) {
        width--;
    }
    return width;
}

/* Whether the first row is 0, 1, 2 and so on, as pandas titles columns, above one of decimals. */
static bool begins_with_numbering(const cli_table *table, const cli_layout *layout) {
    if (layout->has_header || !layout->marks || table->count < 2) {
        return false;
    }
    cli_fields fields;
    cli_split(cli_table_row(table, 1), layout->marks, &fields);
    const bool has_decimals = cli_read_cell(cli_field_at(&fields, 0)).decimal;
    cli_split(cli_table_row(table, 0), layout->marks, &fields);
    for (size_t i = 0; i < fields.count; i++) {
        const cli_cell cell = cli_read_cell(fields.items[i]);
        if (!cell.is_number || cell.decimal || cell.value != (double)i) {
            return false;
        }
    }
    return has_decimals || fields.count > 2;
}

static bool is_total(const char *line) {
    static const char *const labels[] = {"total", "totals", "sum", "mean", "average"};
    line += strspn(line, " \"");
    const size_t size = strcspn(line, ",;:\t \"\n");
    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++) {
        if (size == strlen(labels[i]) && strncasecmp(line, labels[i], size) == 0) {
            return true;
        }
    }
    return false;
}

cli_survey cli_survey_rows(const cli_table *table, cli_layout *layout) {
    cli_survey survey = {0};
    double first = 0;
    bool counts = table->count >= FEWEST_COUNTED;
    size_t narrowest = SIZE_MAX;
    for (size_t row = 0; row < table->count; row++) {
        cli_fields fields;
        if (cli_row_split(cli_table_row(table, row), layout, &fields)) {
            continue;
        }
        survey_cells(&fields, table->rows[row].line, layout, &survey);
        const size_t width = fields.count > survey.widest ? width_in_numbers(&fields) : 0;
        survey.widest = width > survey.widest ? width : survey.widest;
        survey.most_fields = fields.count > survey.most_fields ? fields.count : survey.most_fields;
        narrowest = fields.count < narrowest ? fields.count : narrowest;
        if (counts || row == 0) {
            const cli_cell cell =
                cli_read_cell(cli_field_at(&fields, layout->sources[0].columns[0]));
            first = row == 0 ? cell.value : first;
            counts &= (first == 0 || first == 1) && cell.value == first + (double)row;
        }
    }
    layout->is_ragged = narrowest < survey.widest;
    survey.first_is_label = counts || first >= EARLIEST_TIME;
    survey.numbered_line = begins_with_numbering(table, layout) ? table->rows[0].line : 0;
    note_line(&survey.total_line, is_total(cli_table_row(table, table->count - 1)),
              table->rows[table->count - 1].line);
    return survey;
}

bool cli_column_is_text(const cli_table *table, const char *marks, size_t column) {
    bool has_text = false;
    for (size_t row = 0; row < table->count; row++) {
        cli_fields fields;
        cli_split(cli_table_row(table, row), marks, &fields);
        const cli_field field = cli_field_at(&fields, column);
        if (cli_read_cell(field).is_number) {
            return false;
        }
        has_text |= cli_is_text(field);
    }
    return has_text;
}
