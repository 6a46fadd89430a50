/* The host that plugins are created with. It reads files, and gives each failure its place. */
#include "core/host/loader.h"

#include "core/config/file.h"
#include "core/config/limits.h"
#include "core/config/schema.h"
#include "core/config/value.h"

static spl_sources *sources_of(spl_host *host) { return &((spl_loader *)host)->sources; }

static bool fail(spl_host *host, spl_status status, const spl_value *where, const char *format, ...)
    SPL_PRINTF(4, 5);

static bool fail(spl_host *host, spl_status status, const spl_value *where, const char *format,
                 ...) {
    spl_message message = spl_sources_locate(sources_of(host), where);
    va_list arguments;
    va_start(arguments, format);
    spl_message_add_list(&message, format, arguments);
    va_end(arguments);
    return spl_services_fail(host, status, NULL, "%s", message.text);
}

static void warn(spl_host *host, const spl_value *where, const char *format, ...) SPL_PRINTF(3, 4);

static void warn(spl_host *host, const spl_value *where, const char *format, ...) {
    const spl_config *config = sources_of(host)->config;
    if (config && config->on_warning) {
        spl_message message = spl_sources_locate(sources_of(host), where);
        va_list arguments;
        va_start(arguments, format);
        spl_message_add_list(&message, format, arguments);
        va_end(arguments);
        config->on_warning(config->warning_context, message.text);
    }
}

static const char *resolve(spl_host *host, const spl_value *where) {
    return spl_sources_resolve(sources_of(host), where);
}

static void *read_file(spl_host *host, const spl_value *where, const char *path, size_t *size) {
    return spl_read_file(host, where, path, SPL_FILE_LIMIT, size);
}

static const spl_value *read_yaml(spl_host *host, const spl_value *where, const char *path) {
    return spl_sources_read(sources_of(host), where, path);
}

void spl_loader_init(spl_loader *loader, const spl_config *config) {
    *loader = (spl_loader){.sources = {.services = &loader->services, .config = config}};
    spl_services_init(&loader->services);
    spl_host *host = &loader->services.host;
    host->fail = fail;
    host->warn = warn;
    host->resolve = resolve;
    host->read_file = read_file;
    host->read_yaml = read_yaml;
}

void spl_loader_finish(spl_loader *loader) { spl_sources_release(&loader->sources); }

spl_status spl_config_check(const spl_config *config, const spl_value *map, const spl_param *params,
                            size_t count, const spl_value **values, spl_error *error) {
    spl_loader loader;
    spl_loader_init(&loader, config);
    if (map->kind == SPL_VALUE_MAP) {
        spl_schema_bind(&loader.sources, &(spl_schema){"", params, count, NULL}, map, values);
    } else {
        spl_value_refuse(&loader.services.host, map, "a map");
    }
    spl_loader_finish(&loader);
    for (size_t i = 0; i < count; i++) {
        values[i] = spl_value_get(map, params[i].name);
    }
    return spl_services_report(&loader.services, error);
}
