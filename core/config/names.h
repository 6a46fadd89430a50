/* A set of names, numbered in the order of their arrival. */
#ifndef SPL_CONFIG_NAMES_H
#define SPL_CONFIG_NAMES_H

#include "core/base/array.h"
#include "core/base/table.h"

/* A zeroed set is empty and ready for use. */
typedef struct spl_names {
    SPL_ARRAY(const char *) list;
    spl_table table;
} spl_names;

/* The name's number, or SPL_ABSENT. */
uint32_t spl_names_find(const spl_names *names, const char *name);

/* Adds a name that is absent, and that must outlast the set. False if there is no memory. */
bool spl_names_add(spl_names *names, spl_host *host, const char *name);

void spl_names_clear(spl_names *names);
void spl_names_release(spl_names *names, spl_host *host);

#endif
