/* The host that plugins are created with. It reads files, and knows where each value came from. */
#ifndef SPL_HOST_LOADER_H
#define SPL_HOST_LOADER_H

#include "core/config/config.h"

typedef struct spl_stand_in {
    const spl_value *copy;
    const spl_value *original;
} spl_stand_in;

typedef struct spl_loader {
    spl_services services;    /* first, so that a host is also its loader */
    const spl_config *config; /* may be NULL */
    SPL_ARRAY(spl_document) documents;
    SPL_ARRAY(spl_stand_in) stand_ins;
    spl_arena scratch;
} spl_loader;

void spl_loader_init(spl_loader *loader, const spl_config *config);

/* Releases the values that it has given out, and lets go of the config. The host stays usable. */
void spl_loader_finish(spl_loader *loader);

/* The value of `key` from `text`, as for a default; NULL after a failure. */
const spl_value *spl_loader_parse(spl_loader *loader, const char *text, const char *key);

/* A copy to be changed, for which the original is blamed; NULL if there is no memory. */
spl_value *spl_loader_copy(spl_loader *loader, const spl_value *original);

/* `length` bytes of `head`, then `middle` and `tail`; NULL if there is no memory. */
const char *spl_loader_join(spl_loader *loader, const char *head, size_t length, const char *middle,
                            const char *tail);

#endif
