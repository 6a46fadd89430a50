/* Which plugins are installed, and what they declare. */
#ifndef SPARSEPLAN_CATALOG_H
#define SPARSEPLAN_CATALOG_H

#include <sparseplan/config.h>

/* Gets one plugin and its file, valid during the call. For a file that cannot be used, `plugin` is
 * NULL and `problem` says why. */
typedef void (*spl_catalog_sink)(void *context, const spl_plugin *plugin, const char *path,
                                 const char *problem);

/* Visits the plugin with this name or path or, if `name` is NULL, all that can be found, sorted by
 * name. `config`, which may be NULL, supplies further plugin directories. */
SPL_EXPORT spl_status spl_catalog_visit(const spl_config *config, const char *name,
                                        spl_catalog_sink sink, void *context, spl_error *error);

#endif
