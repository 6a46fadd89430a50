/* Files of queries. */
#include "core/cli/io/tables/queries.h"

#include "core/cli/io/input.h"

/* Bucket, map, width and height; the four coordinates; and the length. */
enum { SCEN_COLUMNS = 9, SCEN_TAIL = 5 };

static cli_query_form recognise(const cli_table *table) {
    cli_fields fields = {.count = 0};
    if (table->title) {
        cli_split(table->title, " ,;", &fields);
    }
    if (fields.count != 2 || !cli_field_is_named(fields.items[0], "", "version")) {
        return CLI_QUERIES_PLAIN;
    }
    /* A .3dscen names its map once, on the second line, and a .scen names it in every row. */
    double number = 0;
    if (table->count > 0) {
        cli_split(table->text.bytes + table->rows[table->count - 1].offset, " ,;", &fields);
    }
    return fields.count >= SCEN_COLUMNS ||
                   (fields.count > 1 && !cli_field_number(fields.items[1], false, &number))
               ? CLI_QUERIES_SCEN
               : CLI_QUERIES_3DSCEN;
}

bool cli_queries_load(cli_queries *queries, const char *path, spl_error *error) {
    *queries = (cli_queries){.table.name = cli_input_name(path)};
    cli_table *table = &queries->table;
    if (!cli_read_text(path, &table->text, error) || !cli_table_index(table, error)) {
        return false;
    }
    queries->form = recognise(table);
    return table->count > 0 ||
           cli_fail(error, SPL_BAD_INPUT,
                    "%s: no queries; each is a line of numbers, the start's and then the goal's",
                    table->name);
}

void cli_queries_release(cli_queries *queries) { cli_table_release(&queries->table); }

bool cli_queries_bind(cli_queries *queries, const spl_world_info *info, spl_error *error) {
    const size_t dimensions = queries->form == CLI_QUERIES_SCEN ? 2 : 3;
    if (queries->form != CLI_QUERIES_PLAIN &&
        (info->state_size != dimensions || info->dimensions != dimensions)) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "%s: this Moving AI scenario holds %zuD positions, but a state of %s is %s",
                        queries->table.name, dimensions, info->model, info->state_names);
    }
    queries->state_size = info->state_size;
    queries->layout = cli_table_layout(&queries->table, info, true);
    return true;
}

/* Counts from the row's end, since the map's name may have blanks in it. */
static cli_layout scen_layout(const cli_table *table, size_t row) {
    cli_fields fields;
    cli_split(table->text.bytes + table->rows[row].offset, " ;", &fields);
    const size_t columns = fields.count > SCEN_COLUMNS ? fields.count : SCEN_COLUMNS;
    cli_layout layout = {.count = 4, .fewest = 4, .marks = " ;"};
    for (size_t i = 0; i < layout.count; i++) {
        layout.columns[i] = (uint8_t)(columns - SCEN_TAIL + i);
    }
    return layout;
}

bool cli_queries_get(const cli_queries *queries, size_t index, cli_query *query, spl_error *error) {
    const cli_layout layout =
        queries->form == CLI_QUERIES_SCEN ? scen_layout(&queries->table, index) : queries->layout;
    double numbers[2 * CLI_STATE_LIMIT];
    size_t count = 0;
    if (!cli_table_read(&queries->table, index, &layout, numbers, &count, error)) {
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
