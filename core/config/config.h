/* The inside of a config. */
#ifndef SPL_CONFIG_CONFIG_H
#define SPL_CONFIG_CONFIG_H

#include "core/base/array.h"
#include "core/base/services.h"
#include "core/config/document.h"

struct spl_config {
    spl_services services;
    spl_document document;
    SPL_ARRAY(const char *) plugin_dirs;
    spl_warning_sink on_warning;
    void *warning_context;
    double load_ms;
};

#endif
