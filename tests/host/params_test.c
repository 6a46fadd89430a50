/* How a config's values, from files and by key, reach a plugin. */
#include "core/config/value.h"
#include "tests/host/probe.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <criterion/criterion.h>

#include <locale.h>
#include <stdlib.h>

static void collect(void *context, const char *message) {
    const char **all = context;
    *all = test_format("%s%s\n", *all, message);
}

/* What the probe says of its parameters. It destroys the config. */
static const char *report_of(spl_config *config) {
    const char *report = "";
    spl_world *world = NULL;
    spl_error error;
    spl_config_add_plugin_dir(config, BUILD_DIR "/.libs", NULL);
    spl_config_on_warning(config, collect, &report);
    const spl_status status = spl_world_create(config, &world, &error);
    cr_assert_eq(status, SPL_OK, "%s", error.message);
    spl_config_destroy(config);
    spl_world_destroy(world);
    return report;
}

/* The probe's keys start on line 4. */
static const char *probe_with(const char *keys) {
    return test_format(EMPTY_WORLD "model:\n plugin: %s\n %s\n", PROBE, keys);
}

Test(params, arrive_typed_and_located) {
    const char *keys = "count: 3\n flag: yes\n label: 007\n colour: blue\n triple: [1, 2, 3]\n"
                       " rows: [a]\n file:";
    cr_expect_str_eq(report_of(test_config("%s", probe_with(keys))),
                     "model.size: 1.5 '1.5' 0\n"
                     "test.yaml:4:9: model.count: 3 '3' 0\n"
                     "test.yaml:5:8: model.flag: 1 'yes' 0\n"
                     "test.yaml:6:9: model.label: 7 '007' 0\n"
                     "test.yaml:7:10: model.colour: 2 'blue' 0\n"
                     "test.yaml:8:10: model.triple: 0 '' 3\n"
                     "test.yaml:9:8: model.rows: 0 '' 1\n");
}

Test(params, are_checked_against_their_declaration) {
    const char *cases[][2] = {
        {"size: 0", "test.yaml:4:8: model.size: must be above 0, not 0"},
        {"size: 10.5", "must be at most 10, not 10.5"},
        {"size: .inf", "must be a finite number, not '.inf'"},
        {"size: 1,5", "not '1,5'; write decimals with a point"},
        {"size: '2'", "a number has no quotes"},
        {"count: 0", "must be at least 1, not 0"},
        {"count: 1.5", "must be a whole number"},
        {"flag: 1", "must be true or false"},
        {"label: [a]", "must be text, not a list of 1"},
        {"colour: gren", "did you mean 'green'? The choices are red, green, blue"},
        {"file: ''", "must be the name of a file"},
        {"triple: [1, 2]", "must be a list of 3 numbers, not a list of 2"},
        {"triple: [1, x, 2]", "test.yaml:4:14: model.triple[1]: must be a finite number"},
        {"triple: [1; 2; 3]", "separate numbers with commas"},
        {"rows: {a: 1}", "must be a list, not a map"},
        {"cells: abc", "spl_config_attach()"},
        {"color: red", "test.yaml:4:2: model.color: unknown key; did you mean 'colour'?"},
        {"SIZE: 2", "did you mean 'size'?"},
        {"zebra: 2", "unknown key. The keys of probe are plugin, size, count, flag"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        test_expect_error(test_refusal("%s", probe_with(cases[i][0])), SPL_BAD_INPUT, cases[i][1]);
    }
}

Test(params, paths_are_relative_to_the_file_that_names_them) {
    const char *inner = test_write("the m\xc3\xa4p.yaml", "image: data.txt\n");
    test_write("data.txt", "hello");
    const char *outer =
        test_write("config.yaml", "%s", probe_with("yaml: the m\xc3\xa4p.yaml\n file: x"));
    spl_config *config = NULL;
    cr_assert_eq(spl_config_load(outer, &config, NULL), SPL_OK);
    cr_assert_eq(spl_config_set(config, "model.file", "here.pgm", NULL), SPL_OK);
    cr_expect_str_eq(report_of(config), test_format("model.size: 1.5 '1.5' 0\n"
                                                    "model.file: 0 'here.pgm' 0\n"
                                                    "%s:1:8: image: 5 bytes: hello\n",
                                                    inner));
}

Test(params, can_be_lent_memory) {
    spl_config *config = test_config("%s", probe_with(""));
    cr_assert_eq(spl_config_attach(config, "model.cells", "abc", 3, NULL), SPL_OK);
    cr_expect_not_null(strstr(report_of(config), "model.cells: 0 'abc' 3"));
}

Test(params, setting_creates_sections_and_null_clears) {
    spl_config *config = test_config("%s", "");
    const char *settings[][2] = {{"model.plugin", "holonomic2d"},
                                 {"sensor", "{plugin: line_intersection}"},
                                 {"planner.lattice.spacing", "0.5"},
                                 {"start", "[1, 2]"},
                                 {"start", "null"}};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        cr_assert_eq(spl_config_set(config, settings[i][0], settings[i][1], NULL), SPL_OK);
    }
    spl_world *world = NULL;
    cr_assert_eq(spl_world_create(config, &world, NULL), SPL_OK);
    cr_expect_eq(world->options.lattice_spacing, 0.5);
    cr_expect_null(world->info.start);
    spl_world_destroy(world);
    spl_config_destroy(config);
}

Test(params, setting_leaves_other_aliases_alone) {
    spl_config *config = test_config("a: &shared {x: 1}\nb: *shared\n");
    cr_assert_eq(spl_config_set(config, "b.x", "2", NULL), SPL_OK);
    cr_expect_eq(spl_value_get(spl_value_get(spl_config_root(config), "a"), "x")->number, 1);
    cr_expect_eq(spl_value_get(spl_value_get(spl_config_root(config), "b"), "x")->number, 2);
    spl_config_destroy(config);
}

Test(params, a_bad_setting_changes_nothing) {
    const char *cases[][3] = {{"a.b", "1", "a.b: cannot be set: a is not a map"},
                              {"new..b", "1", "is not a dotted key"},
                              {"", "1", "is not a dotted key"},
                              {"b", "[1", "b[1]: not valid YAML"}};
    spl_config *config = test_config("a: 1");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        spl_error error = {0};
        spl_config_set(config, cases[i][0], cases[i][1], &error);
        test_expect_error(error, SPL_BAD_INPUT, cases[i][2]);
        cr_expect_eq(spl_config_root(config)->count, 1);
    }
    spl_config_destroy(config);
}

Test(params, ignore_a_decimal_comma_locale) {
    const char *command = test_format("localedef -i de_DE -f ISO-8859-1 '%s'", test_path("comma"));
    if (system(command) != 0) {
        cr_skip_test("localedef cannot make a German locale (Debian: locales)");
    }
    setenv("LOCPATH", test_path(""), 1);
    cr_assert_not_null(setlocale(LC_ALL, "comma"));
    cr_assert_str_eq(test_format("%g", 0.5), "0,5");

    spl_world *world = test_world(POINT EMPTY_WORLD "start: [0.25, 0.12345678901234567890]");
    cr_expect_eq(world->info.start[0], 0.25);
    cr_expect_eq(world->info.start[1], 0.12345678901234567890);
    spl_world_destroy(world);
    cr_expect_str_eq(report_of(test_config("%s", probe_with(""))), "model.size: 1.5 '1.5' 0\n");
    cr_expect_str_eq(test_format("%g", 0.5), "0,5", "the program's locale must be left alone");
}
