/* Deciding which columns hold which numbers: by their titles or else by their places, and saying so
 * wherever that was a guess. */
#include "core/cli/io/tables/layout.h"

#include "core/base/angle.h"
#include "core/cli/io/tables/columns.h"
#include "core/cli/io/tables/survey.h"

#include <stdlib.h>

enum { QUOTED_SIZE = 40 };

typedef struct layout_search {
    cli_table *table;
    const spl_world_info *info;
    bool is_query;
    cli_layout *layout;
    cli_header header;
    const char *doubt; /* why the columns may be the wrong ones; or NULL */
} layout_search;

static void put_number_name(cli_text *text, const layout_search *self, size_t index) {
    const cli_field name = cli_state_name(self->info, index % self->info->state_size);
    cli_put(text, !self->is_query ? "" : index < self->info->state_size ? "start " : "goal ");
    cli_put_bytes(text, name.bytes, name.size);
}

static void put_column(cli_text *text, const layout_search *self, size_t column) {
    const cli_field name = cli_field_at(&self->header.names, column);
    cli_putf(text, "column %zu", column + 1);
    if (name.size > 0) {
        const size_t size = name.size < QUOTED_SIZE ? name.size : QUOTED_SIZE;
        cli_putf(text, " '%s%.*s'", size < name.size ? "..." : "", (int)size,
                 name.bytes + name.size - size);
    }
}

static uint32_t line_of(const layout_search *self) {
    return self->header.line ? self->header.line->line : self->table->rows[0].line;
}

static void say_columns(const layout_search *self) {
    cli_text list = {0};
    for (size_t i = 0; i < self->layout->count; i++) {
        cli_put(&list, i > 0 ? ", " : "");
        put_column(&list, self, self->layout->sources[i].columns[0]);
        cli_put(&list, self->layout->sources[i].count > 1 ? " and the rest of its quaternion as "
                                                          : " as ");
        put_number_name(&list, self, i);
    }
    cli_table_warn(self->table, line_of(self), "%s; taking %.*s", self->doubt, (int)list.size,
                   list.size ? list.bytes : "");
    cli_text_release(&list);
}

static bool refuse_missing(const layout_search *self, size_t index, spl_error *error) {
    const cli_field name = cli_state_name(self->info, index % self->info->state_size);
    const char *end = !self->is_query                  ? ""
                      : index < self->info->state_size ? "the start's "
                                                       : "the goal's ";
    return cli_fail(error, SPL_BAD_INPUT,
                    "%s:%u:1: the header has no column for %s%.*s; a state of %s is %s",
                    self->table->name, line_of(self), end, (int)name.size, name.bytes,
                    self->info->model, self->info->state_names);
}

static bool is_taken(const cli_layout *layout, size_t column) {
    for (size_t i = 0; i < layout->count; i++) {
        for (size_t part = 0; part < layout->sources[i].count; part++) {
            if (layout->sources[i].columns[part] == column) {
                return true;
            }
        }
    }
    return false;
}

/* How many columns come before the numbers: names, dates, and what the header calls labels. */
static size_t count_leading(const layout_search *self) {
    const cli_header *header = &self->header;
    cli_fields first;
    cli_split(cli_table_row(self->table, 0), header->marks, &first);
    size_t count = 0;
    while (count + self->layout->fewest < first.count &&
           ((count < header->names.count && header->titles[count].is_label) ||
            cli_column_is_text(self->table, header->marks, count))) {
        count++;
    }
    return count;
}

/* Whether the header means the goal to be only a position, rather than naming the rest obscurely.
 */
static bool ends_at_position(const layout_search *self, size_t next) {
    const cli_header *header = &self->header;
    if (!header->line) {
        return false;
    }
    if (next >= header->names.count) {
        return header->names.count >= header->row_width || !self->doubt;
    }
    const cli_title *title = &header->titles[next];
    return is_taken(self->layout, next) ||
           (!self->doubt && (title->role != CLI_GOAL || title->quantity || title->is_label));
}

/* Gives each number that no title names the column after the last number's. */
static bool fill_by_place(layout_search *self, spl_error *error) {
    cli_layout *layout = self->layout;
    const cli_header *header = &self->header;
    const size_t width =
        header->row_width > header->names.count ? header->row_width : header->names.count;
    for (size_t i = 0; i < layout->count; i++) {
        if (layout->sources[i].count > 0) {
            continue;
        }
        const size_t next = i > 0 ? layout->sources[i - 1].columns[0] + 1U : count_leading(self);
        if (i == layout->fewest && ends_at_position(self, next)) {
            layout->count = i;
            break;
        }
        if (header->line && (next >= width || is_taken(layout, next))) {
            return refuse_missing(self, i, error);
        }
        layout->sources[i] = (cli_source){.columns = {(uint16_t)next}, .count = 1};
        self->doubt = header->line ? "the header does not name every column that is needed" : NULL;
    }
    return true;
}

/* Whether the line only remarks on the numbers, as "# start, goal" and "# path x y" do. */
static bool is_remark(const layout_search *self) {
    const cli_header *header = &self->header;
    size_t named = 0;
    bool overshoots = false;
    for (size_t i = 0; i < self->layout->count; i++) {
        const cli_source *source = &self->layout->sources[i];
        named += source->count > 0;
        overshoots |= i < self->layout->fewest && source->count > 0 &&
                      source->columns[0] >= header->row_width;
    }
    const bool is_unfit =
        header->names.count != header->row_width && (overshoots || named < self->layout->fewest);
    return header->line->is_comment &&
           (is_unfit || (named == 0 && header->row_width <= self->layout->fewest));
}

static bool choose_columns(layout_search *self, spl_error *error) {
    cli_layout *layout = self->layout;
    const cli_header *header = &self->header;
    const bool is_sure =
        !header->line || cli_match_columns(header, self->info, self->is_query, layout->sources);
    if (header->line && is_remark(self)) {
        cli_ignore_header(self->table, &self->header);
        memset(layout->sources, 0, sizeof layout->sources);
    }
    if (!fill_by_place(self, error)) {
        return false;
    }
    if (header->line && !is_sure && !self->doubt) {
        self->doubt = "the header leaves a choice of columns";
    }
    layout->has_header = header->line;
    layout->marks = *header->marks == ' ' ? NULL : header->marks;
    layout->width = header->line ? header->names.count : header->row_width;
    for (size_t i = 0; i < layout->count; i++) {
        layout->sources[i].is_heading =
            self->info->has_heading && i % self->info->state_size == self->info->dimensions;
    }
    return true;
}

static cli_field line_as_field(const cli_heading *line) {
    const char *text = line->text + strspn(line->text, " ");
    return (cli_field){text, strcspn(text, "\n")};
}

/* The units that the lines around the header state in words. */
typedef struct stated_units {
    double angle_unit;
    const cli_heading *angle_line;
    const cli_heading *length_line; /* if its unit is not the metre */
} stated_units;

static stated_units find_stated_units(const layout_search *self) {
    stated_units stated = {0};
    for (size_t i = 0; i < self->table->preamble_count; i++) {
        const cli_heading *line = &self->table->preamble[i];
        if (line == self->header.line || line == self->header.units) {
            continue;
        }
        const cli_title found = cli_read_stated_units(line->text);
        if (found.angle_unit > 0) {
            stated.angle_unit = found.angle_unit;
            stated.angle_line = line;
        }
        stated.length_line = found.is_foreign_length ? line : stated.length_line;
    }
    return stated;
}

static void warn_of_length(cli_table *table, uint32_t line, cli_field words) {
    cli_table_warn(table, line,
                   "'%.*s' has a unit of length other than metres; the columns are not converted, "
                   "but taken in the config's unit",
                   (int)(words.size < 2 * QUOTED_SIZE ? words.size : 2 * QUOTED_SIZE), words.bytes);
}

static void apply_units(const layout_search *self) {
    static const cli_title untitled = {0};
    const cli_header *header = &self->header;
    const stated_units stated = find_stated_units(self);
    bool takes_stated_angle = false;
    cli_field foreign = {0};
    for (size_t i = 0; i < self->layout->count; i++) {
        cli_source *source = &self->layout->sources[i];
        const size_t column = source->columns[0];
        const cli_title *title = column < header->names.count ? &header->titles[column] : &untitled;
        if (title->is_foreign_length && !foreign.bytes) {
            foreign = header->names.items[column];
        }
        if (source->count == 1 && i % self->info->state_size >= self->info->dimensions) {
            const bool is_unstated = source->is_heading && title->angle_unit == 0;
            source->unit = is_unstated ? stated.angle_unit : title->angle_unit;
            takes_stated_angle |= is_unstated && stated.angle_unit > 0 && stated.angle_unit != 1;
        }
    }
    if (takes_stated_angle) {
        cli_table_warn(self->table, stated.angle_line->line,
                       "taking the unit of angle that this line states%s for the headings",
                       stated.angle_unit == SPL_DEGREE ? ", degrees," : "");
    }
    if (foreign.bytes && header->units && !cli_read_title(foreign).is_foreign_length) {
        warn_of_length(self->table, header->units->line, line_as_field(header->units));
    } else if (foreign.bytes) {
        warn_of_length(self->table, header->line->line, foreign);
    } else if (stated.length_line) {
        warn_of_length(self->table, stated.length_line->line, line_as_field(stated.length_line));
    }
}

/* What makes it doubtful that the numbers are where the header, or their order, puts them. */
static const char *doubt_of(const layout_search *self, const cli_survey *survey) {
    const cli_header *header = &self->header;
    const cli_layout *layout = self->layout;
    if (header->line) {
        const bool has_blanks = !layout->marks || *cli_header_marks(header->line->text) == ' ';
        return survey->widest > layout->width || (has_blanks && !cli_layout_is_in_order(layout) &&
                                                  survey->most_fields < layout->width)
                   ? "the header and the rows have different numbers of columns"
                   : NULL;
    }
    const size_t first = layout->sources[0].columns[0];
    const size_t spare =
        survey->widest > first + layout->count ? survey->widest - first - layout->count : 0;
    if (spare > 0 && survey->first_is_label) {
        return "there is no header, and the first numbers look like an index or a time";
    }
    if (!self->is_query && spare > 1) {
        return "there is no header, and the rows have more columns than a state";
    }
    for (size_t i = 0; i < self->table->preamble_count; i++) {
        const cli_heading *heading = &self->table->preamble[i];
        if (heading->names_axes && spare > 0 && !cli_read_title(line_as_field(heading)).is_prose) {
            return "a line above the rows names x and y, but does not fit them as a header";
        }
        const bool is_last = i + 1 == self->table->preamble_count;
        const cli_field words = line_as_field(heading);
        if (is_last && !heading->is_comment && spare > 0 &&
            strcspn(words.bytes, " \t,;|") < words.size) {
            return "the line above the rows does not fit them as a header";
        }
    }
    return first > 0 && self->table->count == 1 && spare == 0 && !layout->marks
               ? "there is no header, and the row begins with text"
               : NULL;
}

static void warn_of_rows(const layout_search *self, const cli_survey *survey) {
    cli_table *table = self->table;
    const cli_layout *layout = self->layout;
    for (size_t i = 0; self->header.line && i < table->preamble_count; i++) {
        const cli_heading *heading = &table->preamble[i];
        if (heading > self->header.line && !heading->is_comment && heading != self->header.units &&
            cli_count_marks(heading->text, *self->header.marks) > 0) {
            cli_table_warn(table, heading->line, "this row has no numbers, and is skipped");
        }
    }
    if (survey->total_line) {
        cli_table_warn(
            table, survey->total_line,
            "taking this line as a row, though it may only sum up the others; if so, delete it");
    }
    if (survey->numbered_line) {
        cli_table_warn(table, survey->numbered_line,
                       "taking this line as a row, though it may only number the columns, as "
                       "pandas does; if so, delete it");
    }
    if (survey->grouped_line && !layout->has_decimal_commas && !layout->has_decimal_points &&
        layout->marks && *layout->marks == '\t') {
        cli_table_warn(table, survey->grouped_line,
                       "taking commas as decimal, though they may set off thousands");
    }
    /* A path's heading may count whole turns. */
    if (survey->wide_heading_line && self->is_query) {
        cli_table_warn(table, survey->wide_heading_line,
                       "a heading " SPL_DEGREES_ADVICE ", or put (deg) in the column's title");
    }
}

bool cli_find_layout(cli_table *table, const spl_world_info *info, bool is_query,
                     cli_layout *layout, spl_error *error) {
    layout_search *self = calloc(1, sizeof *self);
    if (!self) {
        return cli_fail_memory(error);
    }
    self->table = table;
    self->info = info;
    self->is_query = is_query;
    self->layout = layout;
    *layout = (cli_layout){.count = (is_query ? 2 : 1) * (size_t)info->state_size,
                           .fewest = info->state_size + (is_query ? info->dimensions : 0)};
    cli_find_header(table, &self->header);
    const bool found = choose_columns(self, error);
    if (found) {
        apply_units(self);
        const cli_survey survey = cli_survey_rows(table, layout);
        self->doubt = self->doubt ? self->doubt : doubt_of(self, &survey);
        if (self->doubt) {
            say_columns(self);
        }
        warn_of_rows(self, &survey);
    }
    free(self);
    return found;
}
