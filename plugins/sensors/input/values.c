/* Members of YAML maps, and lists of numbers. */
#include "plugins/sensors/input/values.h"

#include <math.h>
#include <string.h>

const spl_value *spl_value_member(const spl_value *map, const char *key) {
    for (size_t i = 0; i < map->count; i++) {
        const spl_value *pair = &map->items[2 * i];
        if (pair[0].text && strcmp(pair[0].text, key) == 0) {
            return pair[1].kind == SPL_VALUE_NULL ? NULL : &pair[1];
        }
    }
    return NULL;
}

const spl_value *spl_value_require(spl_host *host, const spl_value *map, const char *key) {
    const spl_value *value = spl_value_member(map, key);
    if (!value) {
        host->fail(host, SPL_BAD_INPUT, map, "the key \"%s\" is required", key);
    }
    return value;
}

bool spl_value_numbers(spl_host *host, const spl_value *list, const char *form, size_t count,
                       double *numbers) {
    if (list->kind != SPL_VALUE_LIST || list->count != count) {
        host->fail(host, SPL_BAD_INPUT, list, "expected %zu numbers, %s", count, form);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const spl_value *item = &list->items[i];
        if (item->kind != SPL_VALUE_NUMBER || fabs(item->number) > SPL_POSITION_LIMIT) {
            host->fail(host, SPL_BAD_INPUT, item, "expected a number from -1e12 to 1e12, in %s",
                       form);
            return false;
        }
        numbers[i] = item->number;
    }
    return true;
}
