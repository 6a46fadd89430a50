/* Worlds and plugins from YAML text. */
#include "tests/support/worlds.h"

#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <stdlib.h>

static spl_status parse(const char *text, spl_config **config, spl_error *error) {
    const spl_status status = spl_config_parse(text, strlen(text), "test.yaml", config, error);
    return status == SPL_OK ? spl_config_add_plugin_dir(*config, TEST_PLUGIN_DIR, error) : status;
}

static spl_config *config_of(const char *text) {
    spl_config *config = NULL;
    spl_error error;
    const spl_status status = parse(text, &config, &error);
    cr_assert_eq(status, SPL_OK, "%s", error.message);
    return config;
}

/* Declares `text` as the formatted arguments of a variadic function. */
#define FORMAT_ARGUMENTS(text, format)                                                             \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *(text) = test_format_list(format, arguments);                                      \
    va_end(arguments)

spl_config *test_config(const char *format, ...) {
    FORMAT_ARGUMENTS(text, format);
    return config_of(text);
}

static spl_world *try_world(const char *text, spl_error *error) {
    spl_config *config = NULL;
    spl_world *world = NULL;
    if (parse(text, &config, error) == SPL_OK) {
        spl_world_create(config, &world, error);
    }
    spl_config_destroy(config);
    return world;
}

spl_world *test_world(const char *format, ...) {
    FORMAT_ARGUMENTS(text, format);
    spl_error error;
    spl_world *world = try_world(text, &error);
    cr_assert_not_null(world, "%s", error.message);
    return world;
}

spl_error test_refusal(const char *format, ...) {
    FORMAT_ARGUMENTS(text, format);
    spl_error error;
    const spl_world *world = try_world(text, &error);
    cr_assert_null(world, "accepted: %.500s", text);
    return error;
}

void test_expect_error(spl_error error, spl_status status, const char *words) {
    cr_expect(error.status == status && strstr(error.message, words),
              "wanted %s with \"%s\", got %s with \"%s\"", spl_status_name(status), words,
              spl_status_name(error.status), error.message);
}

static void describe(test_plugin *plugin) {
    const spl_instance *instance = &plugin->instance;
    plugin->self = instance->self;
    if (instance->module.table.plugin.kind == SPL_PLUGIN_MODEL) {
        plugin->model = &instance->module.table.model;
        spl_instance_describe_model(instance, plugin->host, &plugin->model_info);
    } else if (instance->module.table.plugin.kind == SPL_PLUGIN_SENSOR) {
        plugin->sensor = &instance->module.table.sensor;
        spl_instance_describe_sensor(instance, plugin->host, &plugin->sensor_info);
    } else {
        plugin->searcher = &instance->module.table.searcher;
    }
}

static test_plugin *try_plugin(const char *text) {
    spl_config *config = config_of(text);
    const spl_value *section = spl_config_root(config);
    test_plugin *plugin = calloc(1, sizeof *plugin);
    if (!plugin) {
        abort();
    }
    spl_loader_init(&plugin->loader, config);
    plugin->services = &plugin->loader.services;
    plugin->host = &plugin->services->host;
    if (spl_instance_load(&plugin->instance, &plugin->loader, section, 0) &&
        spl_instance_create(&plugin->instance, &plugin->loader, section)) {
        describe(plugin);
    }
    spl_loader_finish(&plugin->loader);
    spl_config_destroy(config);
    return plugin;
}

test_plugin *test_plugin_load(const char *format, ...) {
    FORMAT_ARGUMENTS(text, format);
    test_plugin *plugin = try_plugin(text);
    cr_assert_eq(plugin->services->error.status, SPL_OK, "%s", plugin->services->error.message);
    return plugin;
}

spl_error test_plugin_refusal(const char *format, ...) {
    FORMAT_ARGUMENTS(text, format);
    test_plugin *plugin = try_plugin(text);
    const spl_error error = plugin->services->error;
    test_plugin_unload(plugin);
    cr_assert_neq(error.status, SPL_OK, "accepted: %.500s", text);
    return error;
}

void test_plugin_unload(test_plugin *plugin) {
    spl_instance_destroy(&plugin->instance, plugin->host);
    const size_t held = plugin->services->memory;
    free(plugin);
    cr_expect_eq(held, 0, "the plugin still holds %zu bytes", held);
}
