/* Which plugins are installed, and what they declare. */
#ifndef SPARSEPLAN_CATALOG_H
#define SPARSEPLAN_CATALOG_H

#include <sparseplan/config.h>
#include <sparseplan/model.h>
#include <sparseplan/sensor.h>

/* Gets one plugin and its file, valid during the call. For a file that cannot be used, `plugin` is
 * NULL and `problem` says why. */
typedef void (*spl_catalog_sink)(void *context, const spl_plugin *plugin, const char *path,
                                 const char *problem);

/* Visits the plugin with this name or path or, if `name` is NULL, all that can be found, sorted by
 * name. `config`, which may be NULL, supplies further plugin directories. */
SPL_EXPORT spl_status spl_catalog_visit(const spl_config *config, const char *name,
                                        spl_catalog_sink sink, void *context, spl_error *error);

/* One plugin's instance, alone. Later versions may add members at the end. */
typedef struct spl_specimen {
    const spl_plugin *plugin; /* the head of a whole table, in which what it lacks is NULL */
    const void *self;
    const spl_model_info *model_info; /* each is NULL for a plugin of another kind */
    const spl_sensor_info *sensor_info;
} spl_specimen;

typedef void (*spl_specimen_sink)(void *context, const spl_specimen *specimen);

/* Creates the plugin with this name or path, lends it to `sink` to be tested, and destroys it. The
 * keys of `config` are its parameters. It is SPL_PLUGIN_ERROR if the plugin then holds memory. */
SPL_EXPORT spl_status spl_catalog_try(const spl_config *config, const char *name,
                                      spl_specimen_sink sink, void *context, spl_error *error);

#endif
