/* Files that hold a path. */
#include "core/cli/io/tables/path_file.h"

#include "core/cli/io/input.h"
#include "core/cli/io/tables/table.h"

#include <stdlib.h>

static bool allocate(cli_path *path, const char *name, size_t count, size_t state_size,
                     spl_error *error) {
    if (count == 0) {
        return cli_fail(error, SPL_BAD_INPUT, "%s: the path has no states", name);
    }
    path->count = count;
    path->states = calloc(count, state_size * sizeof *path->states);
    path->places = calloc(count, sizeof *path->places);
    return (path->states && path->places) || cli_fail_memory(error);
}

static bool read_table(cli_path *path, cli_table *table, const spl_world_info *info,
                       spl_error *error) {
    if (strstr(table->text.bytes, " ms to plan, ")) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "%s: this is an answer as text, which is for people; write it with "
                        "--format json or csv",
                        table->name);
    }
    if (!cli_table_index(table, error) ||
        !allocate(path, table->name, table->count, info->state_size, error)) {
        return false;
    }
    const cli_layout layout = cli_table_layout(table, info, false);
    for (size_t i = 0; i < path->count; i++) {
        size_t count = 0;
        path->places[i].line = table->rows[i].line;
        if (!cli_table_read(table, i, &layout, &path->states[i * layout.count], &count, error)) {
            return false;
        }
    }
    return true;
}

/* The document is the list of states, or has it under "path". */
static const spl_value *find_states(const spl_value *root) {
    for (size_t i = 0; root->kind == SPL_VALUE_MAP && i < root->count; i++) {
        const spl_value *key = &root->items[2 * i];
        if (key->kind == SPL_VALUE_TEXT && strcmp(key->text, "path") == 0) {
            return key[1].kind == SPL_VALUE_LIST ? &key[1] : NULL;
        }
    }
    return root->kind == SPL_VALUE_LIST ? root : NULL;
}

static bool read_state(const spl_value *value, size_t size, double *state) {
    if (value->kind != SPL_VALUE_LIST || value->count != size) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        if (value->items[i].kind != SPL_VALUE_NUMBER) {
            return false;
        }
        state[i] = value->items[i].number;
    }
    return true;
}

static bool read_states(cli_path *path, const char *name, const spl_value *states,
                        const spl_world_info *info, spl_error *error) {
    if (!states) {
        return cli_fail(error, SPL_BAD_INPUT, "%s: path: missing, or not a list of states", name);
    }
    if (!allocate(path, name, states->count, info->state_size, error)) {
        return false;
    }
    for (size_t i = 0; i < path->count; i++) {
        const spl_value *value = &states->items[i];
        path->places[i] = (cli_place){value->line, value->column};
        if (!read_state(value, info->state_size, &path->states[i * info->state_size])) {
            return cli_fail(error, SPL_BAD_INPUT,
                            "%s:%u:%u: path: a state of %s is a list of %u finite numbers (%s)",
                            name, value->line, value->column, info->model, info->state_size,
                            info->state_names);
        }
    }
    return true;
}

/* JSON is YAML, so the library's reader serves. */
static bool read_json(cli_path *path, const cli_table *file, const spl_world_info *info,
                      spl_error *error) {
    if (strstr(file->text.bytes, "}\n{")) {
        return cli_fail(error, SPL_BAD_INPUT, "%s: holds several answers; check one line at a time",
                        file->name);
    }
    spl_config *document = NULL;
    if (spl_config_parse(file->text.bytes, file->text.size, file->name, &document, error) !=
        SPL_OK) {
        return false;
    }
    const bool read =
        read_states(path, file->name, find_states(spl_config_root(document)), info, error);
    spl_config_destroy(document);
    return read;
}

bool cli_path_load(cli_path *path, const char *file, const spl_world_info *info, spl_error *error) {
    *path = (cli_path){0};
    cli_table table = {.name = cli_input_name(file)};
    bool loaded = cli_read_text(file, &table.text, error);
    if (loaded) {
        const char first = table.text.bytes[strspn(table.text.bytes, " \t\n")];
        loaded = first == '{' || first == '[' ? read_json(path, &table, info, error)
                                              : read_table(path, &table, info, error);
    }
    cli_table_release(&table);
    return loaded;
}

void cli_path_release(cli_path *path) {
    free(path->states);
    free(path->places);
}
