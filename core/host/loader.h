/* The host that plugins are created with. It reads files, and gives each failure its place. */
#ifndef SPL_HOST_LOADER_H
#define SPL_HOST_LOADER_H

#include "core/config/sources.h"

/* It points into itself, so it may not be moved. */
typedef struct spl_loader {
    spl_services services; /* first, so that a host is also its loader */
    spl_sources sources;
} spl_loader;

/* `config` may be NULL. */
void spl_loader_init(spl_loader *loader, const spl_config *config);

/* Releases the values that it has given out, and forgets the config. The host stays usable. */
void spl_loader_finish(spl_loader *loader);

#endif
