/* Reading a config, and changing it by key. */
#include "core/config/config.h"

#include "core/config/limits.h"
#include "core/config/value.h"

#include <math.h>
#include <stdlib.h>

/* Reads `text` or, if that is NULL, the file. */
static spl_status create(const char *text, size_t size, const char *file, spl_config **result,
                         spl_error *error) {
    const double began = spl_seconds();
    spl_config *config = calloc(1, sizeof *config);
    *result = NULL;
    if (!config) {
        return spl_error_set(error, SPL_SYSTEM_ERROR, "out of memory");
    }
    spl_services_init(&config->services);
    spl_host *host = &config->services.host;
    if (!(text ? spl_document_parse(&config->document, host, text, size, file)
               : spl_document_read(&config->document, host, NULL, file))) {
        const spl_status status = spl_services_report(&config->services, error);
        spl_config_destroy(config);
        return status;
    }
    config->load_ms = 1e3 * (spl_seconds() - began);
    *result = config;
    return SPL_OK;
}

spl_status spl_config_load(const char *path, spl_config **config, spl_error *error) {
    return create(NULL, 0, path, config, error);
}

spl_status spl_config_parse(const char *text, size_t size, const char *name, spl_config **config,
                            spl_error *error) {
    return create(size ? text : "", size, name ? name : "config", config, error);
}

void spl_config_destroy(spl_config *config) {
    if (config) {
        SPL_RELEASE(&config->services.host, &config->plugin_dirs);
        spl_arena_release(&config->document.arena, &config->services.host);
        free(config);
    }
}

static spl_host *begin_change(spl_config *config) {
    spl_services_begin(&config->services, INFINITY, SIZE_MAX);
    return &config->services.host;
}

/* The place of a key's value in `map`, which gets its own copy of its items, since an alias may
 * share them. A key that is absent is added, with a null value. */
static spl_value *own_entry(spl_config *config, spl_value *map, const char *key, size_t length) {
    spl_host *host = &config->services.host;
    spl_arena *arena = &config->document.arena;
    const size_t width = spl_value_width(map);
    spl_value *items = spl_arena_take(arena, host, (width + 2) * sizeof *items);
    const char *name = spl_arena_text(arena, host, key, length);
    if (!items || !name) {
        return NULL;
    }
    if (map->items) {
        memcpy(items, map->items, width * sizeof *items);
    }
    items[width] = (spl_value){.kind = SPL_VALUE_TEXT, .text = name};
    items[width + 1] = (spl_value){.kind = SPL_VALUE_NULL, .text = ""};
    size_t index = 0;
    while (strcmp(items[index].text, name) != 0) {
        index += 2;
    }
    map->kind = SPL_VALUE_MAP;
    map->text = NULL;
    map->items = items;
    map->count = (uint32_t)(width / 2 + (index == width));
    return &items[index + 1];
}

/* The same for the item of a list that a key names by its index. NULL if there is none. */
static spl_value *own_item(spl_config *config, spl_value *list, const char *key, size_t length) {
    const size_t index = strspn(key, "0123456789") == length ? strtoul(key, NULL, 10) : SIZE_MAX;
    spl_value *items = index < list->count
                           ? spl_arena_take(&config->document.arena, &config->services.host,
                                            list->count * sizeof *items)
                           : NULL;
    if (!items) {
        return NULL;
    }
    list->items = memcpy(items, list->items, list->count * sizeof *items);
    return &items[index];
}

/* The place within `parent` that one part of a dotted key names; NULL after a failure. */
static spl_value *own_place(spl_config *config, spl_value *parent, const char *key,
                            const char *part, size_t length) {
    spl_host *host = &config->services.host;
    if (parent->kind == SPL_VALUE_MAP || parent->kind == SPL_VALUE_NULL) {
        return own_entry(config, parent, part, length);
    }
    const bool is_list = parent->kind == SPL_VALUE_LIST && parent->count > 0;
    spl_value *item = is_list ? own_item(config, parent, part, length) : NULL;
    if (!item) {
        spl_message cause = {0};
        spl_message_add(&cause, "%.200s: cannot be set: %.*s is not a map", key,
                        part > key ? (int)(part - key - 1) : INT16_MAX,
                        part > key ? key : config->document.file);
        if (is_list) {
            spl_message_add(&cause, "; its items are numbered from 0 to %u", parent->count - 1);
        }
        host->fail(host, SPL_BAD_INPUT, NULL, "%s", cause.text);
    }
    return item;
}

/* Works on a copy of the root, so that a failure changes nothing. */
static bool put(spl_config *config, const char *key, const spl_value *value) {
    spl_host *host = &config->services.host;
    spl_value root = *config->document.root;
    spl_value *place = &root;
    size_t depth = 0;
    for (const char *part = key;; part++) {
        const size_t length = strcspn(part, ".");
        if (length == 0 || ++depth > SPL_NESTING_LIMIT) {
            return host->fail(host, SPL_BAD_INPUT, NULL,
                              "'%.200s' is not a dotted key, such as robot.radius", key);
        }
        place = own_place(config, place, key, part, length);
        if (!place) {
            return false;
        }
        part += length;
        if (*part == '\0') {
            *place = *value;
            *config->document.root = root;
            return true;
        }
    }
}

spl_status spl_config_set(spl_config *config, const char *key, const char *value,
                          spl_error *error) {
    const spl_value *parsed =
        spl_parse_value(&config->document.arena, begin_change(config), value, key);
    if (parsed) {
        put(config, key, parsed);
    }
    return spl_services_report(&config->services, error);
}

spl_status spl_config_attach(spl_config *config, const char *key, const void *data, size_t size,
                             spl_error *error) {
    if (!data || size > UINT32_MAX) {
        return spl_error_set(error, SPL_BAD_INPUT, "%s: the memory is %s", key,
                             data ? "larger than the limit of 4 GB" : "NULL");
    }
    begin_change(config);
    put(config, key, &(spl_value){.kind = SPL_VALUE_MEMORY, .count = (uint32_t)size, .text = data});
    return spl_services_report(&config->services, error);
}

spl_status spl_config_add_plugin_dir(spl_config *config, const char *directory, spl_error *error) {
    if (!*directory) {
        return spl_error_set(error, SPL_BAD_INPUT, "the name of a plugin directory is empty");
    }
    spl_host *host = begin_change(config);
    const char *kept = spl_arena_text(&config->document.arena, host, directory, strlen(directory));
    const char **slot = kept ? SPL_PUSH(host, &config->plugin_dirs) : NULL;
    if (slot) {
        *slot = kept;
    }
    return spl_services_report(&config->services, error);
}

void spl_config_on_warning(spl_config *config, spl_warning_sink sink, void *context) {
    config->on_warning = sink;
    config->warning_context = context;
}

const spl_value *spl_config_root(const spl_config *config) { return config->document.root; }
