/* Worlds and plugins from YAML text. Plugins come from the build tree. */
#ifndef SPL_TESTS_WORLDS_H
#define SPL_TESTS_WORLDS_H

#include "core/host/instance.h"
#include "core/host/world.h"

/* A config named "test.yaml". The test fails if the text is not YAML. */
spl_config *test_config(const char *format, ...) SPL_PRINTF(1, 2);

/* The test fails if the config is refused. */
spl_world *test_world(const char *format, ...) SPL_PRINTF(1, 2);

/* Why the config is refused. The test fails if it is not. */
spl_error test_refusal(const char *format, ...) SPL_PRINTF(1, 2);

/* The test fails unless the error has this status, and its message holds these words. */
void test_expect_error(spl_error error, spl_status status, const char *words);

/* One plugin, alone. Of the three tables, only that of its kind is not NULL. */
typedef struct test_plugin {
    const spl_model *model;
    const spl_searcher *searcher;
    const spl_sensor *sensor;
    void *self;
    spl_model_info model_info;
    spl_sensor_info sensor_info;
    spl_host *host;
    spl_services *services; /* the host's: its failure, memory and limits */

    spl_loader loader;
    spl_instance instance;
} test_plugin;

/* Takes a section of a config: "{plugin: dubins, turning_radius: %g}". The test fails if the
 * section is refused. */
test_plugin *test_plugin_load(const char *format, ...) SPL_PRINTF(1, 2);

/* Why the section is refused. The test fails if it is not. */
spl_error test_plugin_refusal(const char *format, ...) SPL_PRINTF(1, 2);

/* The test fails if the plugin has not released all its memory. */
void test_plugin_unload(test_plugin *plugin);

#endif
