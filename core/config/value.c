/* Looking at the nodes of a document. */
#include "core/config/value.h"

#include "core/base/number.h"
#include "core/config/limits.h"

#include <string.h>

size_t spl_value_width(const spl_value *value) {
    if (value->kind == SPL_VALUE_MAP) {
        return 2 * (size_t)value->count;
    }
    return value->kind == SPL_VALUE_LIST ? value->count : 0;
}

const spl_value *spl_value_get(const spl_value *map, const char *key) {
    for (size_t i = 0; map && map->kind == SPL_VALUE_MAP && i < spl_value_width(map); i += 2) {
        if (strcmp(map->items[i].text, key) == 0) {
            return map->items[i + 1].kind == SPL_VALUE_NULL ? NULL : &map->items[i + 1];
        }
    }
    return NULL;
}

/* Compares ASCII letters in either case. strcasecmp() would follow the locale. */
static bool spells(const char *text, const char *word) {
    for (; *word; text++, word++) {
        if (*text != *word && (*word < 'a' || *word > 'z' || *text != *word - 'a' + 'A')) {
            return false;
        }
    }
    return *text == '\0';
}

void spl_value_interpret(spl_value *scalar, size_t length) {
    static const struct {
        const char *word;
        spl_value_kind kind;
        int number;
    } words[] = {
        {"", SPL_VALUE_NULL, 0},       {"~", SPL_VALUE_NULL, 0},
        {"null", SPL_VALUE_NULL, 0},   {"true", SPL_VALUE_BOOLEAN, 1},
        {"yes", SPL_VALUE_BOOLEAN, 1}, {"on", SPL_VALUE_BOOLEAN, 1},
        {"no", SPL_VALUE_BOOLEAN, 0},  {"false", SPL_VALUE_BOOLEAN, 0},
        {"off", SPL_VALUE_BOOLEAN, 0},
    };
    const char *end = scalar->text + length;
    double number = 0;
    if (spl_parse_number(scalar->text, end, &number) == end) {
        scalar->kind = SPL_VALUE_NUMBER;
        scalar->number = number;
        return;
    }
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (spells(scalar->text, words[i].word)) {
            scalar->kind = words[i].kind;
            scalar->number = words[i].number;
        }
    }
}

bool spl_value_trace(const spl_value *root, const spl_value *value, spl_message *path) {
    /* A value that was set by key can lie as deep again as the limit allows. */
    struct {
        const spl_value *parent;
        size_t next;
    } trail[2 * SPL_NESTING_LIMIT + 1] = {{root, 0}};
    size_t depth = 0;
    while (trail[depth].parent != value) {
        if (trail[depth].next < spl_value_width(trail[depth].parent)) {
            trail[depth + 1].parent = &trail[depth].parent->items[trail[depth].next++];
            trail[++depth].next = 0;
        } else if (depth-- == 0) {
            return false;
        }
    }
    for (size_t i = 0; i < depth; i++) {
        const spl_value *parent = trail[i].parent;
        spl_message_add_step(path, parent->kind, parent->items, trail[i].next - 1);
    }
    return true;
}

/* Why text that was surely meant as a number is not one. */
static const char *number_hint(const char *text) {
    const char *end = text + strlen(text);
    double number = 0;
    const char *stop = spl_parse_number(text, end, &number);
    if (stop == end) {
        return "; a number has no quotes";
    }
    if (stop && *stop == ',') {
        return "; write decimals with a point, and lists in brackets";
    }
    return stop && strchr(" \t;", *stop) && strpbrk(stop, "0123456789")
               ? "; separate numbers with commas"
               : "";
}

bool spl_value_refuse(spl_host *host, const spl_value *value, const char *wanted) {
    spl_message found = {0};
    if (value->kind == SPL_VALUE_LIST) {
        spl_message_add(&found, "a list of %u", value->count);
    } else if (value->kind == SPL_VALUE_MAP || value->kind == SPL_VALUE_MEMORY) {
        spl_message_add(&found, value->kind == SPL_VALUE_MAP ? "a map" : "memory");
    } else if (value->kind == SPL_VALUE_TEXT) {
        const bool is_quoted_list = value->text[0] == '[' && strstr(wanted, "a list") == wanted;
        spl_message_add(&found, "'%.80s'%s", value->text,
                        is_quoted_list ? "; remove the quotes" : number_hint(value->text));
    } else {
        spl_message_add(&found, "%.80s", value->kind == SPL_VALUE_NULL ? "empty" : value->text);
    }
    return host->fail(host, SPL_BAD_INPUT, value, "must be %s, not %s", wanted, found.text);
}
