/* From the command line to a world, and to a planner that has its query. */
#include "core/cli/setup.h"

#include "core/base/angle.h"
#include "core/cli/io/input.h"
#include "core/cli/io/interrupt.h"
#include "core/cli/io/number.h"

#include <stdlib.h>

static void print_warning(void *context, const char *message) {
    (void)context;
    cli_say("warning: %s", message);
}

static bool apply_setting(spl_config *config, const char *setting, spl_error *error) {
    const char *equals = strchr(setting, '=');
    if (!equals) {
        return cli_fail(error, SPL_BAD_INPUT, "--set: '%s' is not KEY=VALUE", setting);
    }
    char *key = strndup(setting, (size_t)(equals - setting));
    if (!key) {
        return cli_fail_memory(error);
    }
    const spl_status status = spl_config_set(config, key, equals + 1, error);
    free(key);
    return status == SPL_OK;
}

bool cli_config_add_plugin_dirs(const cli_args *args, spl_config *config, spl_error *error) {
    for (const cli_given *given = args->given; given < args->given + args->given_count; given++) {
        if (strcmp(given->name, "plugin-dir") == 0 &&
            spl_config_add_plugin_dir(config, given->value, error) != SPL_OK) {
            return false;
        }
    }
    return true;
}

/* The config's own may be for another model, and is not wanted. */
static bool drop_replaced_end(const cli_args *args, const char *name, spl_config *config,
                              spl_error *error) {
    return !cli_option_value(args, name) || spl_config_root(config)->kind != SPL_VALUE_MAP ||
           spl_config_set(config, name, "", error) == SPL_OK;
}

/* Together they replace the config's. */
static bool apply_via(const cli_args *args, spl_config *config, spl_error *error) {
    cli_text list = {0};
    for (const cli_given *given = args->given; given < args->given + args->given_count; given++) {
        if (strcmp(given->name, "via") == 0) {
            const char *state = given->value + strspn(given->value, " [(");
            cli_putf(&list, "%s[%.*s]", list.size > 0 ? ", " : "[", (int)strcspn(state, "])"),
                     state);
        }
    }
    if (list.size == 0 && !list.failed) {
        return true;
    }
    cli_put_bytes(&list, "]", sizeof "]");
    const bool applied = list.failed ? cli_fail_memory(error)
                                     : spl_config_set(config, "via", list.bytes, error) == SPL_OK;
    cli_text_release(&list);
    return applied;
}

bool cli_config_apply(const cli_args *args, spl_config *config, spl_error *error) {
    spl_config_on_warning(config, print_warning, NULL);
    for (const cli_given *given = args->given; given < args->given + args->given_count; given++) {
        if (strcmp(given->name, "set") == 0 && !apply_setting(config, given->value, error)) {
            return false;
        }
    }
    return drop_replaced_end(args, "start", config, error) &&
           drop_replaced_end(args, "goal", config, error) && apply_via(args, config, error) &&
           cli_config_add_plugin_dirs(args, config, error);
}

static bool load_config(const char *path, spl_config **config, spl_error *error) {
    if (strcmp(path, "-") != 0) {
        return spl_config_load(path, config, error) == SPL_OK;
    }
    static const cli_file_kind kind = {.megabytes = 256, .formats = "YAML or JSON"};
    cli_text text = {0};
    const bool loaded =
        cli_read_text(path, &kind, &text, error) &&
        spl_config_parse(text.bytes, text.size, cli_input_name(path), config, error) == SPL_OK;
    cli_text_release(&text);
    return loaded;
}

bool cli_world_load(const cli_args *args, const char *path, spl_world **world, spl_error *error) {
    spl_config *config = NULL;
    *world = NULL;
    if (!load_config(path, &config, error)) {
        return false;
    }
    const bool loaded =
        cli_config_apply(args, config, error) && spl_world_create(config, world, error) == SPL_OK;
    spl_config_destroy(config);
    return loaded;
}

bool cli_setup_open(cli_setup *setup, const cli_args *args, const char *path, spl_error *error) {
    *setup = (cli_setup){.name = cli_input_name(path)};
    double step = 0;
    if (!cli_option_positive(args, "step", &step, error) ||
        !cli_world_load(args, path, &setup->world, error)) {
        return false;
    }
    setup->info = spl_world_describe(setup->world);
    return cli_planner_create(setup->world, &setup->planner, error) &&
           spl_planner_set_step(setup->planner, step, error) == SPL_OK;
}

void cli_setup_close(cli_setup *setup) {
    cli_planner_destroy(setup->planner);
    if (setup->world) {
        spl_world_destroy(setup->world);
    }
    *setup = (cli_setup){0};
}

/* Reads a number of a state, which ends before `end`. A heading may have a unit. */
static bool parse_part(const char *name, const char *at, const char *end, bool is_heading,
                       double *value) {
    if (is_heading && spl_parse_angle(at, end, value)) {
        return true;
    }
    if (!cli_parse_number(at, (size_t)(end - at), value)) {
        return false;
    }
    if (is_heading && spl_exceeds_full_turn(*value)) {
        cli_say("warning: --%s: the heading %g " SPL_DEGREES_ADVICE, name, *value);
    }
    return true;
}

/* Reads "1,2,0.5". It also takes the brackets and blanks that a config's "[1, 2, 0.5]" has. */
static bool parse_state(const spl_world_info *info, const char *name, const char *word,
                        double *state, size_t *size, spl_error *error) {
    const char *at = word + strspn(word, " [(");
    for (*size = 0; *size < CLI_STATE_LIMIT;) {
        const char *end = at + strcspn(at, ",])");
        while (end > at && end[-1] == ' ') {
            end--;
        }
        const bool is_heading = info->has_heading && *size == info->dimensions;
        if (!parse_part(name, at, end, is_heading, &state[(*size)++])) {
            break;
        }
        at = end + strspn(end, " ])");
        if (*at == '\0') {
            return true;
        }
        if (*at != ',') {
            break;
        }
        at += 1 + strspn(at + 1, " ");
    }
    return cli_fail(error, SPL_BAD_INPUT,
                    "--%s: '%s' is not finite numbers with commas between them%s", name, word,
                    info->has_heading ? ", such as 5,-2,1.57 or 5,-2,90deg" : "");
}

/* One end of the query. `least` is the size of a state that is not whole but will do. */
static bool read_end(const cli_setup *setup, const cli_args *args, const char *name,
                     const double *fallback, size_t least, double *state, size_t *size,
                     spl_error *error) {
    const spl_world_info *info = setup->info;
    const char *word = cli_option_value(args, name);
    if (!word && !fallback) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "%s: %s: missing; put it in the config, or give --%s; 'sparseplan draw' "
                        "shows the map's coordinates",
                        setup->name, name, name);
    }
    if (!word) {
        memcpy(state, fallback, *size * sizeof *state);
        return true;
    }
    if (!parse_state(info, name, word, state, size, error)) {
        return false;
    }
    return *size == info->state_size || *size == least ||
           cli_fail(error, SPL_BAD_INPUT, "--%s: a state of %s has %u numbers (%s), not %zu", name,
                    info->model, info->state_size, info->state_names, *size);
}

bool cli_setup_query(const cli_setup *setup, const cli_args *args, cli_query *query,
                     spl_error *error) {
    const spl_world_info *info = setup->info;
    query->start_size = info->state_size;
    query->goal_size = info->goal_size;
    return read_end(setup, args, "start", info->start, info->state_size, query->start,
                    &query->start_size, error) &&
           read_end(setup, args, "goal", info->goal, info->dimensions, query->goal,
                    &query->goal_size, error);
}

bool cli_query_apply(const cli_query *query, spl_planner *planner, spl_error *error) {
    return spl_planner_set_start(planner, query->start, query->start_size, error) == SPL_OK &&
           spl_planner_set_goal(planner, query->goal, query->goal_size, error) == SPL_OK;
}
