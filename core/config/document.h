/* YAML documents, read with libyaml. */
#ifndef SPL_CONFIG_DOCUMENT_H
#define SPL_CONFIG_DOCUMENT_H

#include "core/base/arena.h"

/* A zeroed document is empty. */
typedef struct spl_document {
    spl_arena arena;  /* holds all the rest, and every value */
    const char *file; /* NULL if it came from none */
    const char *key;  /* that the root stands for; NULL for a whole file */
    spl_value *root;
} spl_document;

/* Each returns false after a failure. The document must be released either way. */
bool spl_document_read(spl_document *document, spl_host *host, const spl_value *where,
                       const char *path);
bool spl_document_parse(spl_document *document, spl_host *host, const char *text, size_t size,
                        const char *file);

/* The value of `key`, from text that is in no file; NULL after a failure. */
spl_value *spl_parse_value(spl_arena *arena, spl_host *host, const char *text, const char *key);

#endif
