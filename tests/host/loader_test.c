/* Finding plugins, and refusing those that cannot be used. */
#include "tests/host/probe.h"
#include "tests/support/files.h"
#include "tests/support/worlds.h"

#include <sparseplan/sparseplan.h>

#include <criterion/criterion.h>

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static spl_error refusal_of_model(const char *name) {
    return test_refusal("model: {plugin: '%s'}\n" EMPTY_WORLD, name);
}

static const char *copy_probe(const char *name) {
    size_t size = 0;
    const char *bytes = test_read(PROBE, &size);
    return test_write_bytes(name, bytes, size);
}

Test(loader, names_the_rule_that_a_table_breaks) {
    const char *cases[][2] = {
        {"table", "gives no table"},
        {"kind", "its kind, 7, is not"},
        {"abi", "built for model ABI 2, and sparseplan " PACKAGE_VERSION " has ABI 1"},
        {"short", "its table is too short"},
        {"name", "has no name"},
        {"callback", "lacks the callback motions(), boundary()"},
        {"params", "param_count"},
        {"choices", "params[4]"},
        {"default", "probe declares a default that is not valid: model.size: must be at most 10"},
        {"silent", "probe failed, and gave no cause"},
        {"dimensions", "its dimensions are not 2 or 3"},
        {"names", "its state_names"},
        {"cost_per_length", "one of its costs, is negative"},
        {"states_at", "needs the callbacks state_at() and states_at()"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        setenv("PROBE_FAULT", cases[i][0], 1);
        test_expect_error(refusal_of_model(PROBE), SPL_PLUGIN_ERROR, cases[i][1]);
    }
}

static void expect_model_is_blamed(const char *graph) {
    spl_world *world = test_world("model: {plugin: %s}\n" EMPTY_WORLD "planner: {graph: %s}\n"
                                  "bounds: {min: [0, 0], max: [2, 1]}\nstart: [0, 0]\ngoal: [2, 0]",
                                  PROBE, graph);
    spl_planner *planner = NULL;
    cr_assert_eq(spl_planner_create(world, &planner, NULL), SPL_OK);
    const spl_result *result = spl_planner_plan(planner);
    cr_expect(result->status == SPL_PLUGIN_ERROR && result->state_count == 0 &&
                  strstr(result->message, "probe: motions() gave a cost that is NaN, negative"),
              "%s: %s \"%s\"", graph, spl_status_name(result->status), result->message);
    spl_planner_destroy(planner);
    spl_world_destroy(world);
}

Test(loader, blames_a_model_for_a_cost_that_is_nan_or_negative) {
    const char *graphs[] = {"sparse", "subproblems", "lattice"};
    for (size_t i = 0; i < 12; i++) {
        setenv("PROBE_FAULT", i % 2 ? "nan" : "negative", 1);
        if (i == 6) {
            setenv("PROBE_STRAIGHT", "", 1);
        }
        expect_model_is_blamed(graphs[i % 3]);
    }
}

Test(loader, asks_for_a_required_key) {
    setenv("PROBE_FAULT", "required", 1);
    test_expect_error(refusal_of_model(PROBE), SPL_BAD_INPUT,
                      "test.yaml:1:8: model: the key 'count' is missing");
}

Test(loader, takes_as_much_of_a_table_as_both_sides_know) {
    const char *ages[] = {"older", "newer"};
    for (size_t i = 0; i < 2; i++) {
        setenv("PROBE_FAULT", ages[i], 1);
        test_plugin *plugin = test_plugin_load("plugin: %s", PROBE);
        cr_expect_eq(plugin->model->place != NULL, i == 1);
        test_plugin_unload(plugin);
    }
}

Test(loader, refuses_files_that_are_no_plugins) {
    test_expect_error(refusal_of_model(test_path("absent.so")), SPL_BAD_INPUT, "no plugin file");
    test_expect_error(refusal_of_model(test_write("text.so", "%200s", "text")), SPL_PLUGIN_ERROR,
                      "not a shared object");
    test_expect_error(refusal_of_model(BUILD_DIR "/.libs/libsparseplan.so"), SPL_PLUGIN_ERROR,
                      "it has no spl_plugin_entry()");
    cr_assert_eq(truncate(copy_probe("cut.so"), 5000), 0);
    test_expect_error(refusal_of_model(test_path("cut.so")), SPL_PLUGIN_ERROR, "cut off");
    cr_assert_eq(mkfifo(test_path("pipe.so"), 0600), 0);
    test_expect_error(refusal_of_model(test_path("pipe.so")), SPL_PLUGIN_ERROR, "not a regular");
}

Test(loader, refuses_the_wrong_kind) {
    test_expect_error(refusal_of_model("astar"), SPL_BAD_INPUT,
                      "model.plugin: astar is a searcher, not a model");
}

Test(loader, suggests_the_installed_plugins_of_the_kind) {
    const spl_error error = refusal_of_model("dubbins");
    test_expect_error(error, SPL_BAD_INPUT, "no model named 'dubbins'; did you mean 'dubins'?");
    test_expect_error(error, SPL_BAD_INPUT, "holonomic2d, holonomic3d");
    cr_expect_null(strstr(error.message, "astar"));
}

Test(loader, never_searches_the_current_directory) {
    copy_probe("local.so");
    cr_assert_eq(chdir(test_path("")), 0);
    const char *paths[] = {"", ":", "/absent:", ":/absent", "/absent::/absent"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        setenv("SPARSEPLAN_PLUGIN_PATH", paths[i], 1);
        test_expect_error(refusal_of_model("local"), SPL_BAD_INPUT, "no model named 'local'");
    }
    test_plugin_unload(test_plugin_load("plugin: local.so"));
}

static void note_path(void *context, const spl_plugin *plugin, const char *path,
                      const char *problem) {
    const char **notes = context;
    cr_expect_neq(plugin == NULL, problem == NULL);
    if (strstr(path, test_path(""))) {
        *notes = test_format("%s%s%s ", *notes, path + strlen(test_path("")), plugin ? "" : "!");
    }
}

Test(loader, lists_each_name_once_from_the_first_directory_that_has_it) {
    mkdir(test_path("option"), 0700);
    mkdir(test_path("variable"), 0700);
    copy_probe("option/b.so");
    copy_probe("variable/b.so");
    copy_probe("variable/a.so");
    test_write("variable/c.so", "broken");
    test_write("variable/notes.txt", "no plugin");
    setenv("SPARSEPLAN_PLUGIN_PATH", test_path("variable/"), 1);
    spl_config *config = test_config("%s", "");
    spl_config_add_plugin_dir(config, test_path("option"), NULL);

    const char *notes = "";
    cr_expect_eq(spl_catalog_visit(config, NULL, note_path, &notes, NULL), SPL_OK);
    cr_expect_str_eq(notes, "variable/a.so option/b.so variable/c.so! ");
    notes = "";
    cr_expect_eq(spl_catalog_visit(NULL, "b", note_path, &notes, NULL), SPL_OK);
    cr_expect_str_eq(notes, "variable/b.so ");
    cr_expect_eq(spl_catalog_visit(NULL, "d", note_path, &notes, NULL), SPL_BAD_INPUT);
    spl_config_destroy(config);
}
