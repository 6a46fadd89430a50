/* Opens a plugin's file, and checks its table. */
#ifndef SPL_HOST_MODULE_H
#define SPL_HOST_MODULE_H

#include <sparseplan/model.h>
#include <sparseplan/searcher.h>
#include <sparseplan/sensor.h>

/* A zeroed module is closed. */
typedef struct spl_module {
    void *handle;
    /* A copy, in which what the plugin lacks is NULL. */
    union {
        spl_plugin plugin;
        spl_model model;
        spl_searcher searcher;
        spl_sensor sensor;
    } table;
} spl_module;

/* `path` holds a slash, so that no directory is searched. A failure is reported at `where`, and
 * leaves the module closed. */
bool spl_module_open(spl_module *module, spl_host *host, const spl_value *where, const char *path);

void spl_module_close(spl_module *module);

/* "model", "searcher" or "sensor". */
const char *spl_kind_name(uint32_t kind);

#endif
