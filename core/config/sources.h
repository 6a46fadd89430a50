/* Keeps the values that are read while a config is loaded, and knows where each came from. */
#ifndef SPL_CONFIG_SOURCES_H
#define SPL_CONFIG_SOURCES_H

#include "core/base/message.h"
#include "core/config/config.h"

typedef struct spl_value_copy {
    const spl_value *copy;
    const spl_value *original;
} spl_value_copy;

/* Set the first two members, and zero the rest. */
typedef struct spl_sources {
    spl_services *services;   /* gives the memory, and takes the failures */
    const spl_config *config; /* may be NULL */

    SPL_ARRAY(spl_document) documents; /* beside the config's own */
    SPL_ARRAY(spl_value_copy) copies;
    spl_arena scratch;
} spl_sources;

/* Releases all the values and text that it has given out, and forgets the config. */
void spl_sources_release(spl_sources *sources);

/* The root of the YAML file that `where` names; NULL after a failure. */
const spl_value *spl_sources_read(spl_sources *sources, const spl_value *where, const char *path);

/* The value of `key` from `text`, as for a default; NULL after a failure. */
const spl_value *spl_sources_parse(spl_sources *sources, const char *text, const char *key);

/* The value that a string holds as YAML; NULL after a failure. */
const spl_value *spl_sources_unquote(spl_sources *sources, const spl_value *string);

/* A copy to be changed, which keeps the original's place; NULL if there is no memory. */
spl_value *spl_sources_copy(spl_sources *sources, const spl_value *original);

/* `length` bytes of `head`, then `middle` and `tail`; NULL if there is no memory. */
const char *spl_sources_join(spl_sources *sources, const char *head, size_t length,
                             const char *middle, const char *tail);

/* Begins a message with "FILE:LINE:COLUMN: key: ", or as much of it as there is. */
spl_message spl_sources_locate(const spl_sources *sources, const spl_value *where);

/* The path that `where` holds, taken relative to the file that it is in or, after "~/", to $HOME;
 * NULL after a failure. */
const char *spl_sources_resolve(spl_sources *sources, const spl_value *where);

#endif
