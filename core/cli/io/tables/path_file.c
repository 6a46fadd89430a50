/* Files that hold a path. */
#include "core/cli/io/tables/path_file.h"

#include "core/cli/io/input.h"
#include "core/cli/io/tables/layout.h"

#include <stdlib.h>

/* It has room for the longest path that `plan` writes for a model that is shipped. */
static const cli_file_kind PATH_FILE = {.megabytes = 1024, .formats = "CSV, plain text or JSON"};

static bool add_state(void *context, const double *state, cli_place place, spl_error *error) {
    cli_path *path = context;
    /* The capacity is the next power of two. */
    if ((path->count & (path->count - 1)) == 0) {
        const size_t capacity = path->count ? 2 * path->count : 1;
        double *states = realloc(path->states, capacity * path->state_size * sizeof *states);
        path->states = states ? states : path->states;
        cli_place *places = realloc(path->places, capacity * sizeof *places);
        path->places = places ? places : path->places;
        if (!states || !places) {
            return cli_fail_memory(error);
        }
    }
    if (path->count == CLI_ROW_LIMIT) {
        return cli_fail(error, SPL_BAD_INPUT, "the path has more states than the limit of %d",
                        CLI_ROW_LIMIT);
    }
    memcpy(&path->states[path->count * path->state_size], state, path->state_size * sizeof *state);
    path->places[path->count++] = place;
    return true;
}

static bool read_rows(cli_path *path, cli_table *table, const cli_layout *layout,
                      spl_error *error) {
    size_t gaps = 0;
    for (size_t i = 0; i < table->count; i++) {
        double state[CLI_STATE_LIMIT];
        size_t count = 0;
        if (cli_row_read(table, i, layout, state, &count, error)) {
            if (!add_state(path, state, (cli_place){table->rows[i].line, 0}, error)) {
                return false;
            }
        } else if (!cli_row_is_gap(table, i, layout)) {
            return false;
        } else if (gaps++ == 0) {
            /* A log of several topics has a row for each message of any of them. */
            cli_table_warn(table, table->rows[i].line,
                           "skipping this row, and any other that has no state");
        }
    }
    return true;
}

static bool read_table(cli_path *path, cli_table *table, const spl_world_info *info,
                       spl_error *error) {
    if (strstr(table->text.bytes, " ms to plan, ")) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "%s: this is an answer as text, which is for people; write it with "
                        "--format json or csv",
                        table->name);
    }
    if (strncmp(table->text.bytes, "config,query,status,", strlen("config,query,status,")) == 0) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "%s: this is batch's CSV, which has no paths; write it with --format json, "
                        "and check one line at a time",
                        table->name);
    }
    cli_layout layout;
    return cli_table_index(table, error) &&
           (table->count == 0 || (cli_find_layout(table, info, false, &layout, error) &&
                                  read_rows(path, table, &layout, error)));
}

bool cli_path_load(cli_path *path, const char *file, const spl_world_info *info, spl_error *error) {
    *path = (cli_path){.state_size = info->state_size};
    cli_table table = {.name = cli_input_name(file)};
    bool loaded = cli_read_text(file, &PATH_FILE, &table.text, error);
    if (loaded) {
        const char first = table.text.bytes[strspn(table.text.bytes, " \t\n")];
        loaded = first == '{' || first == '[' ? cli_read_json_path(table.text.bytes, table.name,
                                                                   info, add_state, path, error)
                                              : read_table(path, &table, info, error);
    }
    loaded = loaded && (path->count > 0 ||
                        cli_fail(error, SPL_BAD_INPUT, "%s: the path has no states", table.name));
    cli_put_text(&path->warnings, &table.warnings);
    cli_table_release(&table);
    return loaded;
}

void cli_path_release(cli_path *path) {
    free(path->states);
    free(path->places);
    cli_text_release(&path->warnings);
}
