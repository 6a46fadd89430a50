/* Looking at the nodes of a document. */
#ifndef SPL_CONFIG_VALUE_H
#define SPL_CONFIG_VALUE_H

#include "core/base/message.h"

static inline bool spl_value_is_scalar(const spl_value *value) {
    return value->kind <= SPL_VALUE_BOOLEAN;
}

/* How many values `items` holds: a map's keys count too. */
size_t spl_value_width(const spl_value *value);

/* The value of a map's key; NULL if it is absent or null, or if `map` is NULL or no map. */
const spl_value *spl_value_get(const spl_value *map, const char *key);

/* Gives an unquoted scalar the kind and number that its text spells. */
void spl_value_interpret(spl_value *scalar, size_t length);

/* Appends the keys that lead from `root` to `value`. False if it is not there. */
bool spl_value_trace(const spl_value *root, const spl_value *value, spl_message *path);

/* Fails with "must be WANTED, not" what the value is. */
bool spl_value_refuse(spl_host *host, const spl_value *value, const char *wanted);

#endif
