/* From a suite's settings to a planner's world. The reader of the suite's file limits its nesting,
 * and so the recursion here. */
#include "core/cli/bench/settings.h"

#include "core/cli/io/escape.h"

#include <stdlib.h>

bool bench_locate_error(const bench_suite *suite, const spl_value *value, const char *key,
                        spl_error *error) {
    return cli_prefix_error(error, "%s:%u:%u: %s", suite->path, value->line, value->column, key);
}

void bench_put_path(cli_text *text, const bench_suite *suite, const char *path) {
    const char *home = strncmp(path, "~/", 2) == 0 ? getenv("HOME") : NULL;
    if (home && *home) {
        cli_putf(text, "%s%s%c", home, path + 1, '\0');
        return;
    }
    const char *slash = path[0] == '/' ? NULL : strrchr(suite->path, '/');
    cli_putf(text, "%.*s%s%c", slash ? (int)(slash + 1 - suite->path) : 0, suite->path, path, '\0');
}

/* Only a plugin knows which of its keys are paths, so text is one if it plainly begins as one. */
static void put_text(cli_text *text, const bench_suite *suite, const char *string) {
    if (strncmp(string, "./", 2) != 0 && strncmp(string, "../", 3) != 0) {
        cli_put_json(text, string);
        return;
    }
    cli_text path = {0};
    bench_put_path(&path, suite, string);
    cli_put_json(text, path.failed ? "" : path.bytes);
    text->failed |= path.failed;
    cli_text_release(&path);
}

static void put_value(cli_text *text, const bench_suite *suite, const spl_value *value) {
    const bool is_map = value->kind == SPL_VALUE_MAP;
    if (is_map || value->kind == SPL_VALUE_LIST) {
        cli_put(text, is_map ? "{" : "[");
        for (size_t i = 0; i < (size_t)value->count * (is_map ? 2 : 1); i++) {
            const char *gap = is_map && i % 2 == 1 ? ": " : ", ";
            cli_put(text, i > 0 ? gap : "");
            put_value(text, suite, &value->items[i]);
        }
        cli_put(text, is_map ? "}" : "]");
    } else if (value->kind == SPL_VALUE_TEXT) {
        put_text(text, suite, value->text);
    } else {
        cli_put(text, value->kind == SPL_VALUE_NULL ? "null" : value->text);
    }
}

typedef struct visit {
    const bench_suite *suite;
    bench_setting_sink sink;
    void *context;
    cli_text key; /* of the map being visited, with a dot after it */
} visit;

static bool visit_leaf(visit *self, const spl_value *value, spl_error *error) {
    cli_text yaml = {0};
    put_value(&yaml, self->suite, value);
    cli_put_bytes(&yaml, "", 1);
    cli_put_bytes(&self->key, "", 1);
    const bool taken = yaml.failed || self->key.failed
                           ? cli_fail_memory(error)
                           : self->sink(self->context, self->key.bytes, yaml.bytes, error);
    cli_text_release(&yaml);
    return taken;
}

/* A map within a map is more dotted keys, so that it adds to a section and does not replace it. */
static bool visit_map(visit *self, const spl_value *map, spl_error *error) {
    const size_t prefix = self->key.size;
    bool ok = true;
    for (size_t i = 0; ok && map && i < map->count; i++) {
        const spl_value *value = &map->items[2 * i + 1];
        const bool is_map = value->kind == SPL_VALUE_MAP;
        self->key.size = prefix;
        cli_putf(&self->key, "%s%s", map->items[2 * i].text, is_map ? "." : "");
        ok = is_map ? visit_map(self, value, error) : visit_leaf(self, value, error);
    }
    self->key.size = prefix;
    return ok;
}

bool bench_visit_settings(const bench_suite *suite, const bench_planner *planner,
                          bench_setting_sink sink, void *context, spl_error *error) {
    visit self = {.suite = suite, .sink = sink, .context = context};
    const bool visited =
        visit_map(&self, suite->settings, error) && visit_map(&self, planner->settings, error);
    cli_text_release(&self.key);
    return visited;
}

static bool set(void *config, const char *key, const char *value, spl_error *error) {
    return spl_config_set(config, key, value, error) == SPL_OK;
}

static bool generate(const bench_suite *suite, size_t problem, spl_config **config,
                     spl_error *error) {
    cli_text text = {0};
    cli_put_random_world(&text, &suite->spec, bench_problem_number(suite, problem), false);
    const bool parsed = text.failed ? cli_fail_memory(error)
                                    : spl_config_parse(text.bytes, text.size, "generated world",
                                                       config, error) == SPL_OK;
    cli_text_release(&text);
    return parsed;
}

bool bench_config(const bench_suite *suite, const bench_planner *planner, size_t problem,
                  spl_config **config, spl_error *error) {
    *config = NULL;
    const bool loaded = suite->spec.model
                            ? generate(suite, problem, config, error)
                            : spl_config_load(suite->config_path.bytes, config, error) == SPL_OK;
    return loaded && bench_visit_settings(suite, planner, set, *config, error) &&
           cli_config_apply(suite->args, *config, error);
}
