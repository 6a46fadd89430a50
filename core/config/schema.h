/* Checks a section of a config against the declarations of its keys. */
#ifndef SPL_CONFIG_SCHEMA_H
#define SPL_CONFIG_SCHEMA_H

#include "core/config/sources.h"

/* A type of key that only the core has: any value, which its reader checks. */
#define SPL_PARAM_ANY (SPL_PARAM_SECTION - 1)

typedef struct spl_schema {
    const char *key; /* of the section, dotted; "" for the top */
    const spl_param *params;
    size_t count;
    const char *plugin; /* the name of the plugin that declares them; NULL for the core */
} spl_schema;

/* Gives each parameter its value or its default, as create() gets them. `section` is a map, or
 * NULL if the config has none. The values last until the sources are released. */
bool spl_schema_bind(spl_sources *sources, const spl_schema *schema, const spl_value *section,
                     const spl_value **values);

/* Checks that the value is a number and no larger than a coordinate may be. */
bool spl_check_coordinate(spl_host *host, const spl_value *value);

#endif
