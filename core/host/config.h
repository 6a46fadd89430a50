/* The inside of a config. */
#ifndef SPL_HOST_CONFIG_H
#define SPL_HOST_CONFIG_H

#include "core/geometry/array.h"
#include "core/host/document.h"
#include "core/host/services.h"

struct spl_config {
    spl_services services;
    spl_document document;
    SPL_ARRAY(const char *) plugin_dirs;
    spl_warning_sink on_warning;
    void *warning_context;
    double load_ms;
};

#endif
