/* Reads a suite's file. */
#include "core/cli/bench/suite.h"

#include "core/cli/bench/installed.h"
#include "core/cli/bench/settings.h"

#include <stdlib.h>

enum { PROBLEM_LIMIT = 1000000, PLANNER_LIMIT = 64 };

#define SETTINGS                                                                                   \
    { .name = "set", .type = SPL_PARAM_SECTION, .help = "a map such as {planner.graph: lattice}" }

enum { WORLDS, CONFIG, QUERIES, QUICK, COMMON, PLANNERS, SUITE_KEYS };

static const spl_param SUITE[SUITE_KEYS] = {
    [WORLDS] = {.name = "worlds",
                .type = SPL_PARAM_SECTION,
                .help = "a map such as {model: dubins}"},
    [CONFIG] = {.name = "config", .type = SPL_PARAM_PATH},
    [QUERIES] = {.name = "queries", .type = SPL_PARAM_PATH},
    [QUICK] = {.name = "quick", .type = SPL_PARAM_INTEGER, .min = 1, .max = PROBLEM_LIMIT},
    [COMMON] = SETTINGS,
    [PLANNERS] = {.name = "planners", .type = SPL_PARAM_LIST, .flags = SPL_PARAM_REQUIRED},
};

enum { MODEL, COUNT, SEED, OBSTACLES, SIZE, OCTOMAP, WORLD_KEYS };

static const spl_param WORLD[WORLD_KEYS] = {
    [MODEL] = {.name = "model", .type = SPL_PARAM_TEXT, .flags = SPL_PARAM_REQUIRED},
    [COUNT] = {.name = "count", .type = SPL_PARAM_INTEGER, .min = 1, .max = PROBLEM_LIMIT},
    [SEED] = {.name = "seed", .type = SPL_PARAM_INTEGER, .max = CLI_SEED_LIMIT},
    [OBSTACLES] = {.name = "obstacles", .type = SPL_PARAM_INTEGER, .max = CLI_OBSTACLE_LIMIT},
    [SIZE] = {.name = "size", .flags = SPL_PARAM_ABOVE_MIN, .max = CLI_OBSTACLE_SIZE_LIMIT},
    [OCTOMAP] = {.name = "octomap", .flags = SPL_PARAM_ABOVE_MIN, .max = 1},
};

enum { NAME, OWN, PLANNER_KEYS };

static const spl_param PLANNER[PLANNER_KEYS] = {
    [NAME] = {.name = "name", .type = SPL_PARAM_TEXT, .flags = SPL_PARAM_REQUIRED},
    [OWN] = SETTINGS,
};

static double number_or(const spl_value *value, double fallback) {
    return value ? value->number : fallback;
}

static bool refuse(const bench_suite *suite, const spl_value *value, const char *key,
                   const char *cause, spl_error *error) {
    cli_fail(error, SPL_BAD_INPUT, "%s", cause);
    return bench_locate_error(suite, value, key, error);
}

static bool read_worlds(bench_suite *suite, const spl_value *section, spl_error *error) {
    const spl_value *keys[WORLD_KEYS];
    cli_world_spec *spec = &suite->spec;
    if (spl_config_check(suite->document, section, WORLD, WORLD_KEYS, keys, error) != SPL_OK) {
        return false;
    }
    if (!cli_world_spec_init(spec, suite->args, keys[MODEL]->text, error)) {
        return bench_locate_error(suite, keys[MODEL], "worlds.model", error);
    }
    suite->problem_count = (size_t)number_or(keys[COUNT], 200);
    suite->first_seed = (uint64_t)number_or(keys[SEED], 0);
    spec->obstacles = (uint64_t)number_or(keys[OBSTACLES], (double)spec->obstacles);
    spec->size = number_or(keys[SIZE], spec->size);
    spec->resolution = number_or(keys[OCTOMAP], 0);
    return cli_world_spec_check(spec, error) || bench_locate_error(suite, section, "worlds", error);
}

static bool read_queries(bench_suite *suite, const spl_value *const *keys, spl_error *error) {
    bench_put_path(&suite->config_path, suite, keys[CONFIG]->text);
    bench_put_path(&suite->queries_path, suite, keys[QUERIES]->text);
    if (suite->config_path.failed || suite->queries_path.failed) {
        return cli_fail_memory(error);
    }
    if (!cli_queries_load(&suite->queries, suite->queries_path.bytes, error)) {
        return bench_locate_error(suite, keys[QUERIES], "queries", error);
    }
    suite->problem_count = suite->queries.table.count;
    return true;
}

static bool read_problems(bench_suite *suite, const spl_value *const *keys, spl_error *error) {
    if (keys[WORLDS] ? keys[CONFIG] || keys[QUERIES] : !keys[CONFIG] || !keys[QUERIES]) {
        return refuse(suite, spl_config_root(suite->document), "worlds",
                      "a suite has either this key, or both 'config' and 'queries'", error);
    }
    if (!(keys[WORLDS] ? read_worlds(suite, keys[WORLDS], error)
                       : read_queries(suite, keys, error))) {
        return false;
    }
    uint64_t count = suite->problem_count;
    const uint64_t quick = (uint64_t)number_or(keys[QUICK], 10);
    if (cli_option_value(suite->args, "quick") && quick < count) {
        count = quick;
    }
    const bool counted =
        cli_option_count(suite->args, "count", 1,
                         keys[WORLDS] ? PROBLEM_LIMIT : suite->problem_count, &count, error);
    suite->problem_count = (size_t)count;
    return counted;
}

static const bench_planner *find_planner(const bench_planner *planners, size_t count,
                                         const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (planners[i].name && strcmp(planners[i].name, name) == 0) {
            return &planners[i];
        }
    }
    return NULL;
}

static bool add_planner(bench_suite *suite, const spl_value *entry, spl_error *error) {
    const spl_value *keys[PLANNER_KEYS];
    if (spl_config_check(suite->document, entry, PLANNER, PLANNER_KEYS, keys, error) != SPL_OK) {
        return false;
    }
    const char *name = keys[NAME]->text;
    if (!*name || find_planner(suite->planners, suite->planner_count, name)) {
        return refuse(suite, keys[NAME], "name", "each planner needs a name of its own", error);
    }
    suite->planners[suite->planner_count++] =
        (bench_planner){.name = name, .entry = entry, .settings = keys[OWN]};
    return true;
}

static bool refuse_choice(const bench_suite *suite, const char *name, spl_error *error) {
    cli_guess guess = {.word = name};
    for (size_t i = 0; i < suite->planner_count; i++) {
        cli_guess_consider(&guess, suite->planners[i].name);
    }
    return cli_fail(error, SPL_BAD_INPUT, "--planner: %s has no '%s'; %s '%s'%s", suite->path, name,
                    guess.name ? "did you mean" : "its first is",
                    guess.name ? guess.name : suite->planners[0].name, guess.name ? "?" : "");
}

/* Keeps those that --planner names, if it names any, in its order. */
static bool choose_planners(bench_suite *suite, spl_error *error) {
    bench_planner chosen[PLANNER_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < suite->args->given_count; i++) {
        const cli_given *given = &suite->args->given[i];
        if (strcmp(given->name, "planner") != 0 || find_planner(chosen, count, given->value)) {
            continue;
        }
        const bench_planner *planner =
            find_planner(suite->planners, suite->planner_count, given->value);
        if (!planner) {
            return refuse_choice(suite, given->value, error);
        }
        chosen[count++] = *planner;
    }
    if (count > 0) {
        memcpy(suite->planners, chosen, count * sizeof *chosen);
        suite->planner_count = count;
    }
    return true;
}

static bool read_planners(bench_suite *suite, const spl_value *list, spl_error *error) {
    if (list->count == 0 || list->count > PLANNER_LIMIT) {
        cli_fail(error, SPL_BAD_INPUT, "must be a list of 1 to %d planners", PLANNER_LIMIT);
        return bench_locate_error(suite, list, "planners", error);
    }
    suite->planners = calloc(list->count, sizeof *suite->planners);
    if (!suite->planners) {
        return cli_fail_memory(error);
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!add_planner(suite, &list->items[i], error)) {
            return false;
        }
    }
    return choose_planners(suite, error);
}

/* A mistake in the last planner's settings should not wait for the others to run. */
static bool open_planner(bench_suite *suite, bench_planner *planner, spl_error *error) {
    spl_config *config = NULL;
    bool opened = bench_config(suite, planner, 0, &config, error);
    if (opened && planner != suite->planners) {
        spl_config_on_warning(config, NULL, NULL); /* once is enough */
    }
    opened = opened && spl_world_create(config, &planner->world, error) == SPL_OK;
    spl_config_destroy(config);
    if (!opened) {
        return bench_locate_error(suite, planner->entry, planner->name, error);
    }
    return suite->spec.model || planner != suite->planners ||
           cli_queries_bind(&suite->queries, spl_world_describe(planner->world), error);
}

/* The file's name, without its directory or its extension. */
static bool take_name(bench_suite *suite, spl_error *error) {
    const char *slash = strrchr(suite->path, '/');
    const char *base = slash ? slash + 1 : suite->path;
    const char *dot = strrchr(base, '.');
    cli_putf(&suite->name, "%.*s%c", dot && dot > base ? (int)(dot - base) : INT16_MAX, base, '\0');
    return !suite->name.failed || cli_fail_memory(error);
}

bool bench_suite_load(bench_suite *suite, const cli_args *args, spl_error *error) {
    *suite = (bench_suite){.args = args};
    if (!bench_find_suite(args->operand_count > 0 ? args->operands[0] : NULL, &suite->file,
                          error)) {
        return false;
    }
    suite->path = suite->file.bytes;
    const spl_value *keys[SUITE_KEYS];
    if (spl_config_load(suite->path, &suite->document, error) != SPL_OK ||
        spl_config_check(suite->document, spl_config_root(suite->document), SUITE, SUITE_KEYS, keys,
                         error) != SPL_OK) {
        return false;
    }
    suite->settings = keys[COMMON];
    bool ok = take_name(suite, error) && read_planners(suite, keys[PLANNERS], error) &&
              read_problems(suite, keys, error);
    for (size_t i = 0; ok && i < suite->planner_count; i++) {
        ok = open_planner(suite, &suite->planners[i], error);
    }
    cli_say_warnings(&suite->queries.table.warnings);
    return ok;
}

void bench_suite_release(bench_suite *suite) {
    for (size_t i = 0; i < suite->planner_count; i++) {
        spl_world_destroy(suite->planners[i].world);
    }
    free(suite->planners);
    cli_queries_release(&suite->queries);
    cli_text_release(&suite->queries_path);
    cli_text_release(&suite->config_path);
    cli_text_release(&suite->name);
    cli_text_release(&suite->file);
    spl_config_destroy(suite->document);
}
