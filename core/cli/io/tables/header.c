/* Finding a table's header, and lining its titles up with the columns. */
#include "core/cli/io/tables/header.h"

#include "core/cli/io/tables/cells.h"

#include <ctype.h>

static void remove_field(cli_fields *fields, size_t index) {
    fields->count--;
    memmove(&fields->items[index], &fields->items[index + 1],
            (fields->count - index) * sizeof *fields->items);
}

static bool is_only_role(const cli_title *title) {
    return title->role && !title->quantity && !title->is_label && !title->strangers &&
           !title->has_unit;
}

/* Where blanks separate the titles, "start x" and "x (m)" come apart. A single letter or a bare
 * unit may be a title of its own, and is joined only where there are several words too many. */
static void join_words(cli_fields *names, size_t width) {
    const bool is_crowded = names->count > width + 1;
    for (size_t i = 0; i + 1 < names->count;) {
        const cli_field next = names->items[i + 1];
        const cli_title title = cli_read_title(names->items[i]);
        const cli_title after = cli_read_title(next);
        const bool is_quoted = names->items[i].bytes[names->items[i].size] == '"';
        if (!is_quoted &&
            (*next.bytes == '(' || *next.bytes == '[' ||
             (is_only_role(&title) && after.quantity && !after.role &&
              (is_crowded || names->items[i].size > 1)) ||
             (is_crowded && title.quantity && !after.quantity && cli_read_unit(next).has_unit))) {
            names->items[i].size = (size_t)(next.bytes + next.size - names->items[i].bytes);
            remove_field(names, i + 1);
        } else {
            i++;
        }
    }
}

/* What follows an introduction such as "Columns: ", which is the line's only colon. */
static const char *after_introduction(const char *line) {
    const size_t size = strcspn(line, ":,;|\n");
    const cli_title title = cli_read_title((cli_field){line, size});
    const char *rest = line + size + 1;
    const bool introduces = line[size] == ':' && (*rest == ' ' || *rest == '\t') &&
                            !isdigit((unsigned char)rest[1]) && rest[strcspn(rest, ":\n")] != ':' &&
                            !title.quantity && !title.role;
    return introduces ? rest + 1 : line;
}

/* Splits a line into as many fields as the rows have, if leaving out what is no title does that. */
static void split_heading(const char *line, size_t width, cli_fields *names) {
    line = after_introduction(line);
    const char *marks = cli_header_marks(line);
    cli_split(line, marks, names);
    if (names->count < width) {
        cli_split_whole(line, marks, names);
    }
    if (*marks == ' ' && names->count > 0 && !cli_read_unit(names->items[0]).has_unit) {
        join_words(names, width);
    }
    /* Several tabs may only line the titles up. */
    for (size_t i = 0; *marks == '\t' && i < names->count && names->count > width;) {
        if (names->items[i].size == 0) {
            remove_field(names, i);
        } else {
            i++;
        }
    }
}

/* Whether a mark is only one of several that a row uses, or is a tab that only lines columns up. */
static bool splits_badly(const cli_fields *fields, const char *marks) {
    for (size_t i = 0; i < fields->count; i++) {
        const cli_field field = fields->items[i];
        const bool has_others = strcspn(field.bytes, " \t,;\xC2") < field.size;
        if (field.size == 0
                ? *marks == '\t'
                : has_others && !cli_is_text(field) && !cli_read_cell(field).is_number) {
            return true;
        }
    }
    return false;
}

/* How the first row is split, and into how many fields. */
static void measure_row(const cli_table *table, cli_header *header) {
    const cli_heading *line = header->line;
    const char *row = cli_table_row(table, 0);
    const char *marks = line ? cli_header_marks(line->text) : " ";
    const size_t count = *marks == ' ' ? 0 : cli_count_marks(row, *marks);
    const bool agrees = line && count > 0 && (line->names_axes || *cli_row_marks(row) == *marks);
    cli_fields fields;
    header->marks = agrees ? marks : cli_row_marks(row);
    cli_split(row, header->marks, &fields);
    if (!(agrees && cli_count_marks(line->text, *marks) == count) &&
        splits_badly(&fields, header->marks)) {
        header->marks = CLI_ANY_MARK;
        cli_split(row, header->marks, &fields);
    }
    header->row_width = fields.count;
}

static void read_heading(const cli_table *table, const cli_heading *line, cli_header *header) {
    header->line = line;
    header->names.count = 0;
    measure_row(table, header);
    if (line) {
        split_heading(line->text, header->row_width, &header->names);
    }
    for (size_t i = 0; i < header->names.count; i++) {
        header->titles[i] = cli_read_title(header->names.items[i]);
    }
}

/* A line that says nothing but units. */
static bool is_units(const cli_heading *line) {
    cli_fields fields;
    cli_split(line->text, cli_header_marks(line->text), &fields);
    size_t units = 0;
    size_t others = 0;
    for (size_t i = 0; i < fields.count; i++) {
        const bool is_unit = cli_read_unit(fields.items[i]).has_unit;
        units += is_unit;
        others += !is_unit && cli_read_title(fields.items[i]).strangers > 0;
    }
    return units > 1 ? units >= others : units == 1 && others == 0 && fields.count > 1;
}

/* Whether the line that has been read is meant as titles, rather than as a sentence. */
static bool reads_as_header(const cli_header *header) {
    const size_t count = header->names.count;
    const bool has_blanks = *cli_header_marks(header->line->text) == ' ';
    size_t known = 0;
    bool is_prose = false;
    for (size_t i = 0; i < count; i++) {
        known += header->titles[i].quantity || header->titles[i].is_label;
        const cli_field name = header->names.items[i];
        is_prose |= has_blanks && (header->titles[i].is_prose ||
                                   (name.size > 0 && name.bytes[name.size - 1] == ','));
    }
    if (is_prose) {
        return false;
    }
    if (header->line->names_axes) {
        return count == header->row_width || (header->line->is_comment && count < header->row_width
                                                  ? known == count
                                                  : !has_blanks || 2 * known > count);
    }
    if (header->line->is_comment) {
        return count == header->row_width && (known > 0 || !has_blanks || count > 2);
    }
    return count == header->row_width || (!has_blanks && 2 * count > header->row_width &&
                                          *header->marks == *cli_header_marks(header->line->text));
}

/* Reads the last line that will do as a header, among those of one kind. */
static bool choose(const cli_table *table, bool names_axes, bool is_comment, cli_header *header) {
    for (size_t i = table->preamble_count; i-- > 0;) {
        const cli_heading *line = &table->preamble[i];
        if (line->names_axes != names_axes || line->is_comment != is_comment ||
            (!names_axes && is_units(line))) {
            continue;
        }
        read_heading(table, line, header);
        if (reads_as_header(header)) {
            return true;
        }
        /* With no name to go by, only the line next to the rows can be their header. */
        if (!names_axes) {
            break;
        }
    }
    return false;
}

/* A header may have two tiers, with "start" and "goal" above the titles that they span. */
static void take_roles(const cli_heading *above, cli_header *header) {
    const char *marks = cli_header_marks(header->line->text);
    cli_fields fields;
    cli_split(above->text, marks, &fields);
    if (*marks == ' ' && fields.count != header->names.count) {
        return;
    }
    cli_role roles[CLI_FIELD_LIMIT];
    unsigned found = 0;
    for (size_t i = 0; i < header->names.count; i++) {
        const cli_field field = cli_field_at(&fields, i);
        roles[i] = field.size == 0 && i > 0 ? roles[i - 1] : cli_read_title(field).role;
        found |= header->titles[i].quantity == CLI_X ? roles[i] : CLI_NO_ROLE;
    }
    for (size_t i = 0; found == (CLI_START | CLI_GOAL) && i < header->names.count; i++) {
        header->titles[i].role = header->titles[i].role ? header->titles[i].role : roles[i];
    }
}

static void take_units(cli_header *header) {
    cli_fields fields;
    split_heading(header->units->text, header->names.count, &fields);
    /* Between blanks, a column with no unit leaves no trace, so each unit goes to a column that
     * suits. */
    const bool lines_up =
        fields.count == header->names.count || *cli_header_marks(header->units->text) != ' ';
    for (size_t i = 0; i < fields.count; i++) {
        const cli_title unit = cli_read_unit(fields.items[i]);
        for (size_t column = 0; unit.has_unit && column < header->names.count; column++) {
            cli_title *title = &header->titles[column];
            if (lines_up ? column == i
                         : (title->quantity == CLI_HEADING) == (unit.angle_unit > 0)) {
                title->angle_unit = unit.angle_unit;
                title->is_foreign_length = unit.is_foreign_length;
                title->has_unit = true;
            }
        }
    }
}

/* pandas and R print no title above the names of the rows. */
static void allow_for_row_names(const cli_table *table, cli_header *header) {
    cli_fields *names = &header->names;
    if (names->count + 1 != header->row_width) {
        return;
    }
    const char *row = cli_table_row(table, 0);
    cli_fields fields;
    cli_split(row, header->marks, &fields);
    const bool is_name = cli_is_text(fields.items[0]) && !header->titles[0].is_label;
    const bool is_quoted = *row == '"' && fields.items[1].bytes[-1] != '"';
    const bool is_outdented =
        !header->line->is_comment && *header->line->text == ' ' && *row != ' ';
    if (!is_name && !((is_quoted || is_outdented) && !cli_read_cell(fields.items[0]).decimal)) {
        return;
    }
    memmove(&names->items[1], names->items, names->count * sizeof *names->items);
    memmove(&header->titles[1], header->titles, names->count++ * sizeof *header->titles);
    names->items[0].size = 0;
    header->titles[0] = (cli_title){.is_label = true};
}

void cli_ignore_header(const cli_table *table, cli_header *header) {
    header->units = NULL;
    read_heading(table, NULL, header);
}

void cli_find_header(const cli_table *table, cli_header *header) {
    header->units = NULL;
    if (!choose(table, true, false, header) && !choose(table, true, true, header) &&
        !choose(table, false, false, header) && !choose(table, false, true, header)) {
        cli_ignore_header(table, header);
        return;
    }
    if (header->line > table->preamble) {
        take_roles(header->line - 1, header);
    }
    for (const cli_heading *line = header->line + 1; line < table->preamble + table->preamble_count;
         line++) {
        if (!header->units && is_units(line)) {
            header->units = line;
            take_units(header);
        }
    }
    allow_for_row_names(table, header);
}
