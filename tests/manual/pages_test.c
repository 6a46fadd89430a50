/* The manual's pages, against what the code declares. */
#include "core/config/limits.h"
#include "core/host/keys.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <sparseplan/catalog.h>

#include <criterion/criterion.h>

#include <glob.h>
#include <unistd.h>

static const char *page_named(const char *name) {
    return test_read(test_source(test_format("man/%s", name)), NULL);
}

/* The text up to `end`, or all of it. */
static const char *before(const char *text, const char *end) {
    const char *found = strstr(text, end);
    return found ? test_format("%.*s", (int)(found - text), text) : text;
}

static const char *after(const char *text, const char *mark) {
    const char *found = strstr(text, mark);
    return found ? found + strlen(mark) : NULL;
}

static const char *section(const char *page, const char *heading) {
    const char *text = after(page, test_format("\n%s\n", heading));
    return text ? before(test_format("\n%s", text), "\n.Sh ") : "";
}

static void expect_item_describes(const char *item, const spl_param *param, const char *place) {
    const char *stated = after(before(item, "\n"), "Pq default: ");
    cr_expect_str_eq(stated ? stated : "none", param->fallback ? param->fallback : "none",
                     "%s: the default of %s", place, param->name);
    for (const char *rest = param->choices; rest; rest = after(rest, "|")) {
        cr_expect(strstr(item, before(rest, "|")), "%s: %s lacks the choice %s", place, param->name,
                  before(rest, "|"));
    }
}

/* Each parameter has an item, ".It Cm name Pq default: value", and there is no other. */
static void expect_list_matches(const char *list, const spl_param *params, size_t count,
                                const char *place) {
    static const char mark[] = "\n.It Cm ";
    for (size_t i = 0; i < count; i++) {
        const char *name = params[i].name;
        cr_expect(strstr(list, test_format("%s%s ", mark, name)) ||
                      strstr(list, test_format("%s%s\n", mark, name)),
                  "%s: %s is not described", place, name);
    }
    for (const char *item = after(list, mark); item; item = after(item, mark)) {
        const char *name = before(before(item, "\n"), " ");
        size_t i = 0;
        while (i < count && strcmp(params[i].name, name) != 0) {
            i++;
        }
        cr_expect_lt(i, count, "%s: %s is not declared", place, name);
        if (i < count) {
            expect_item_describes(before(item, mark), &params[i], place);
        }
    }
}

static void expect_page_of(void *context, const spl_plugin *plugin, const char *path,
                           const char *problem) {
    (void)context;
    cr_assert_not_null(plugin, "%s: %s", path, problem);
    const char *name = test_format("sparseplan-%s.7", plugin->name);
    expect_list_matches(section(page_named(name), ".Sh PARAMETERS"), plugin->params,
                        plugin->param_count, name);
    cr_expect(strstr(page_named("sparseplan.5"), test_format(".Xr sparseplan-%s 7", plugin->name)),
              "sparseplan.5 does not refer to %s", name);
}

Test(pages, describe_the_parameters_of_every_plugin) {
    spl_config *config = test_config("%s", "");
    for (const char *rest = SHIPPED_PLUGINS; rest; rest = after(rest, " ")) {
        const char *name = before(rest, " ");
        if (*name) {
            cr_expect_eq(spl_catalog_visit(config, name, expect_page_of, NULL, NULL), SPL_OK);
        }
    }
    spl_config_destroy(config);
}

Test(pages, describe_every_key_of_a_config) {
    const spl_schema *schemas[] = {&spl_top_schema, &spl_robot_schema, &spl_bounds_schema,
                                   &spl_planner_schema, &spl_lattice_schema};
    for (size_t i = 0; i < 5; i++) {
        const char *heading = i ? test_format(".Ss %s", schemas[i]->key) : ".Sh KEYS";
        const char *list = before(section(page_named("sparseplan.5"), heading), "\n.Ss ");
        expect_list_matches(list, schemas[i]->params, schemas[i]->count, heading);
    }
}

static const char *with_commas(long number) {
    return number < 1000 ? test_format("%ld", number)
                         : test_format("%s,%03ld", with_commas(number / 1000), number % 1000);
}

Test(pages, state_the_limits) {
    const struct {
        const char *row;
        long limit;
    } rows[] = {{"a YAML file", SPL_YAML_LIMIT / SPL_MEGABYTE},
                {"an image", SPL_FILE_LIMIT / SPL_MEGABYTE},
                {"map entries", SPL_ITEM_LIMIT},
                {"aliases stand for", SPL_ALIAS_LIMIT},
                {"nesting", SPL_NESTING_LIMIT},
                {"a footprint", SPL_FOOTPRINT_LIMIT},
                {"a state", SPL_STATE_LIMIT}};
    const char *table = section(page_named("sparseplan.5"), ".Sh LIMITS");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        const char *stated = after(table, test_format("%s Ta ", rows[i].row));
        cr_assert_not_null(stated, "%s", rows[i].row);
        cr_expect_str_eq(before(before(stated, "\n"), " "), with_commas(rows[i].limit));
    }
}

static glob_t files_like(const char *pattern) {
    glob_t files;
    cr_assert_eq(glob(test_source(pattern), 0, NULL, &files), 0);
    return files;
}

Test(pages, describe_every_function_of_the_library) {
    const char *page = page_named("sparseplan.3");
    glob_t headers = files_like("core/include/sparseplan/*.h");
    for (size_t i = 0; i < headers.gl_pathc; i++) {
        const char *text = test_read(headers.gl_pathv[i], NULL);
        while ((text = after(text, "\nSPL_EXPORT "))) {
            const char *name = strrchr(before(text, "("), ' ') + 1;
            name += *name == '*';
            cr_expect(strcmp(name, "spl_plugin_entry") == 0 ||
                          strstr(page, test_format("Fn %s", name)),
                      "%s is not described", name);
        }
    }
    globfree(&headers);
}

Test(pages, refer_only_to_pages_that_exist) {
    glob_t pages = files_like("man/*.[1-8]");
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        const char *text = test_read(pages.gl_pathv[i], NULL);
        while ((text = after(text, "Xr sparseplan"))) {
            const char *name =
                test_format("man/sparseplan%s.%c", before(text, " "), *after(text, " "));
            cr_expect_eq(access(test_source(name), R_OK), 0, "%s refers to %s", pages.gl_pathv[i],
                         name);
        }
    }
    globfree(&pages);
}
