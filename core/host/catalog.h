/* Finds plugins by name. */
#ifndef SPL_HOST_CATALOG_H
#define SPL_HOST_CATALOG_H

#include "core/host/loader.h"

/* The file of the plugin that `name` names, or is the path of; NULL after a failure. The message
 * for an unknown name lists the plugins of `kind`, or all if that is 0. */
const char *spl_catalog_find(spl_loader *loader, const spl_value *name, uint32_t kind);

#endif
