/* Files of queries. */
#include "core/cli/io/tables/queries.h"

#include "core/cli/io/input.h"
#include "core/cli/io/tables/cells.h"

#include <strings.h>

/* Bucket, map, width and height; the four coordinates; and the length. */
enum { SCEN_COLUMNS = 9, SCEN_TAIL = 5, SCEN_SIZE_TAIL = 7 };

static const cli_file_kind QUERY_FILE = {.megabytes = 256, .formats = "CSV or plain text"};

/* Whether the first line that is no comment is "version" and a number, and no header follows. */
static bool is_scenario(const cli_table *table) {
    cli_fields fields = {.count = 0};
    for (size_t i = table->preamble_count; i-- > 0;) {
        if (!table->preamble[i].is_comment) {
            if (table->preamble[i].names_axes) {
                return false;
            }
            cli_split(table->preamble[i].text, CLI_ANY_MARK, &fields);
        }
    }
    return fields.count == 2 &&
           strncasecmp(fields.items[0].bytes, "version", strlen("version")) == 0;
}

static cli_query_form recognise(cli_table *table) {
    if (!is_scenario(table) || table->count == 0) {
        return CLI_QUERIES_PLAIN;
    }
    /* A .3dscen names its map once, on the second line, and a .scen names it in every row. */
    cli_fields fields;
    cli_split(cli_table_row(table, table->count - 1), CLI_ANY_MARK, &fields);
    if (fields.count >= SCEN_COLUMNS ||
        (fields.count > 1 && !cli_read_cell(fields.items[1]).is_number)) {
        return CLI_QUERIES_SCEN;
    }
    /* A name such as 16rooms.3dmap has passed for a row with a mistake in it. */
    cli_split(cli_table_row(table, 0), CLI_ANY_MARK, &fields);
    if (fields.count == 1 && !cli_read_cell(fields.items[0]).is_number) {
        memmove(table->rows, table->rows + 1, --table->count * sizeof *table->rows);
    }
    return CLI_QUERIES_3DSCEN;
}

bool cli_queries_load(cli_queries *queries, const char *path, spl_error *error) {
    *queries = (cli_queries){.table.name = cli_input_name(path)};
    cli_table *table = &queries->table;
    if (!cli_read_text(path, &QUERY_FILE, &table->text, error) || !cli_table_index(table, error)) {
        return false;
    }
    queries->form = recognise(table);
    return table->count > 0 ||
           cli_fail(error, SPL_BAD_INPUT,
                    "%s: no queries; each is a line of numbers, the start's and then the goal's",
                    table->name);
}

void cli_queries_release(cli_queries *queries) { cli_table_release(&queries->table); }

static void lay_out_from(size_t column, size_t count, cli_layout *layout) {
    *layout = (cli_layout){.count = count, .fewest = count};
    for (size_t i = 0; i < count; i++) {
        layout->sources[i] = (cli_source){.columns = {(uint16_t)(column + i)}, .count = 1};
    }
}

/* Splits a row, and gives the column that is `tail` from its end. The map's name may have blanks.
 */
static size_t scen_column(const cli_table *table, size_t row, size_t tail, cli_fields *fields) {
    cli_split(cli_table_row(table, row), " ;", fields);
    return (fields->count > SCEN_COLUMNS ? fields->count : SCEN_COLUMNS) - tail;
}

static void check_map_size(cli_table *table, const spl_world_info *info) {
    const double width = info->extent.max[0] - info->extent.min[0];
    const double height = info->extent.max[1] - info->extent.min[1];
    for (size_t row = 0; row < table->count; row++) {
        cli_fields fields;
        const size_t column = scen_column(table, row, SCEN_SIZE_TAIL, &fields);
        const cli_cell across = cli_read_cell(cli_field_at(&fields, column));
        const cli_cell down = cli_read_cell(cli_field_at(&fields, column + 1));
        if (across.is_number && down.is_number && (across.value != width || down.value != height)) {
            cli_table_warn(
                table, table->rows[row].line,
                "this scenario is for a map of %.10g x %.10g, but the config's is %.10g x %.10g",
                across.value, down.value, width, height);
            return;
        }
    }
}

bool cli_queries_bind(cli_queries *queries, const spl_world_info *info, spl_error *error) {
    queries->state_size = info->state_size;
    if (queries->form == CLI_QUERIES_PLAIN) {
        return cli_find_layout(&queries->table, info, true, &queries->layout, error);
    }
    const size_t dimensions = queries->form == CLI_QUERIES_SCEN ? 2 : 3;
    if (info->state_size != dimensions || info->dimensions != dimensions) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "%s: this Moving AI scenario holds %zuD positions, but a state of %s is %s",
                        queries->table.name, dimensions, info->model, info->state_names);
    }
    /* A world of shapes has no size to compare with. */
    const bool is_grid =
        strcmp(info->sensor, "grid") == 0 || strncmp(info->sensor, "grid+", strlen("grid+")) == 0;
    if (queries->form == CLI_QUERIES_SCEN && (info->y_down || is_grid)) {
        check_map_size(&queries->table, info);
    }
    lay_out_from(0, 2 * dimensions, &queries->layout);
    return true;
}

bool cli_queries_get(const cli_queries *queries, size_t index, cli_query *query, spl_error *error) {
    const cli_layout *layout = &queries->layout;
    cli_layout own;
    if (queries->form == CLI_QUERIES_SCEN) {
        cli_fields fields;
        lay_out_from(scen_column(&queries->table, index, SCEN_TAIL, &fields), layout->count, &own);
        own.marks = " ;";
        layout = &own;
    }
    double numbers[2 * CLI_STATE_LIMIT];
    size_t count = 0;
    if (!cli_row_read(&queries->table, index, layout, numbers, &count, error)) {
        return false;
    }
    for (size_t i = 0; queries->form == CLI_QUERIES_3DSCEN && i < count; i++) {
        numbers[i] += 0.5; /* to the voxel's centre */
    }
    query->start_size = queries->state_size;
    query->goal_size = count - query->start_size;
    memcpy(query->start, numbers, query->start_size * sizeof *numbers);
    memcpy(query->goal, numbers + query->start_size, query->goal_size * sizeof *numbers);
    return true;
}
