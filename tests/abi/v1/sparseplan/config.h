/* Configs, as described in sparseplan(5). `error` may be NULL, and is written only on failure. */
#ifndef SPARSEPLAN_CONFIG_H
#define SPARSEPLAN_CONFIG_H

#include <sparseplan/plugin.h>

typedef struct spl_error {
    spl_status status;
    char message[1024]; /* "FILE:LINE:COLUMN: key: cause" where there is a position */
} spl_error;

/* "solved", "no_path", "start_blocked" and so on. */
SPL_EXPORT const char *spl_status_name(spl_status status);

/* The library's version, such as "1.0.0". */
SPL_EXPORT const char *spl_version(void);

typedef struct spl_config spl_config;

/* Reads a YAML file. Its keys are validated by spl_world_create(). */
SPL_EXPORT spl_status spl_config_load(const char *path, spl_config **config, spl_error *error);

/* The same from memory. `name` stands for the file, in messages and for relative paths. */
SPL_EXPORT spl_status spl_config_parse(const char *text, size_t size, const char *name,
                                       spl_config **config, spl_error *error);

SPL_EXPORT void spl_config_destroy(spl_config *config);

/* Sets a dotted key to a YAML value. A relative path in it is relative to the current directory. */
SPL_EXPORT spl_status spl_config_set(spl_config *config, const char *key, const char *value,
                                     spl_error *error);

/* Lends memory to a plugin's parameter, such as a costmap to "sensor.cells". It must outlive the
 * world, and may change only while no planner is running: see spl_planner_region_changed(). */
SPL_EXPORT spl_status spl_config_attach(spl_config *config, const char *key, const void *data,
                                        size_t size, spl_error *error);

/* Looks for plugins here, before SPARSEPLAN_PLUGIN_PATH and the installed directory. */
SPL_EXPORT spl_status spl_config_add_plugin_dir(spl_config *config, const char *directory,
                                                spl_error *error);

/* Warnings from spl_world_create() go to `sink`. Without one they are dropped. */
typedef void (*spl_warning_sink)(void *context, const char *message);
SPL_EXPORT void spl_config_on_warning(spl_config *config, spl_warning_sink sink, void *context);

/* The document, valid until the config is changed or destroyed. */
SPL_EXPORT const spl_value *spl_config_root(const spl_config *config);

/* A type of key that is not for plugins: a map. Its `help` says what it should be. */
#define SPL_PARAM_SECTION UINT32_MAX

/* Checks a map of the document against declared keys, as a plugin's section is checked, for a
 * program that keeps settings of its own in YAML. `values` gets each key's value as it was written,
 * or NULL if it is absent: no default is filled in, and no path resolved. */
SPL_EXPORT spl_status spl_config_check(const spl_config *config, const spl_value *map,
                                       const spl_param *params, size_t count,
                                       const spl_value **values, spl_error *error);

#endif
