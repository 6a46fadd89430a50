/* Members of YAML maps, and lists of numbers. */
#include "plugins/sensors/input/values.h"

#include "core/base/number.h"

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

double spl_value_number(const spl_value *value) {
    if (value->kind != SPL_VALUE_TEXT) {
        return value->kind == SPL_VALUE_NUMBER ? value->number : NAN;
    }
    const char *end = value->text + strlen(value->text);
    double number = 0;
    return spl_parse_number(value->text, end, &number) == end ? number : NAN;
}

bool spl_value_numbers(spl_host *host, const spl_value *list, const char *form, size_t count,
                       double *numbers) {
    if (list->kind != SPL_VALUE_LIST || list->count != count) {
        host->fail(host, SPL_BAD_INPUT, list, "expected %zu numbers, %s", count, form);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const spl_value *item = &list->items[i];
        numbers[i] = spl_value_number(item);
        if (!(fabs(numbers[i]) <= SPL_POSITION_LIMIT)) {
            host->fail(host, SPL_BAD_INPUT, item, "expected a number from -1e12 to 1e12, in %s",
                       form);
            return false;
        }
    }
    return true;
}
