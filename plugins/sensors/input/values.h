/* Taking apart the YAML values that no parameter declaration checks. */
#ifndef SPL_INPUT_VALUES_H
#define SPL_INPUT_VALUES_H

#include <sparseplan/plugin.h>

/* The largest size of a coordinate. */
#define SPL_POSITION_LIMIT 1e12

/* The value of a key of a map, or NULL. */
const spl_value *spl_value_member(const spl_value *map, const char *key);

/* The same, but it fails if the key is missing or empty. */
const spl_value *spl_value_require(spl_host *host, const spl_value *map, const char *key);

/* The number that a value is, even in quotes, as ROS reads it; NaN if it is none. */
double spl_value_number(const spl_value *value);

/* Reads a list of `count` numbers, none beyond SPL_POSITION_LIMIT, that `form` shows. */
bool spl_value_numbers(spl_host *host, const spl_value *list, const char *form, size_t count,
                       double *numbers);

#endif
