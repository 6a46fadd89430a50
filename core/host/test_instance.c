/* An instance of one plugin, created without a world, for testing. */
#include "core/host/catalog.h"
#include "core/host/instance.h"

#include <sparseplan/catalog.h>

static void pass_to_sink(const spl_instance *instance, spl_host *host, spl_specimen_sink sink,
                         void *context) {
    const spl_plugin *plugin = &instance->module.table.plugin;
    spl_model_info model;
    spl_sensor_info sensor;
    const spl_specimen described = {plugin, instance->self,
                                    plugin->kind == SPL_PLUGIN_MODEL ? &model : NULL,
                                    plugin->kind == SPL_PLUGIN_SENSOR ? &sensor : NULL};
    if ((!described.model_info || spl_instance_describe_model(instance, host, &model)) &&
        (!described.sensor_info || spl_instance_describe_sensor(instance, host, &sensor))) {
        sink(context, &described);
    }
}

spl_status spl_catalog_try(const spl_config *config, const char *name, spl_specimen_sink sink,
                           void *context, spl_error *error) {
    spl_loader loader;
    spl_loader_init(&loader, config);
    spl_host *host = &loader.services.host;
    spl_instance instance = {0};
    const char *path =
        spl_catalog_find(&loader, &(spl_value){.kind = SPL_VALUE_TEXT, .text = name}, 0);
    const bool created = path && spl_module_open(&instance.module, host, NULL, path) &&
                         spl_instance_create(&instance, &loader, config->document.root);
    spl_loader_finish(&loader);
    if (created) {
        pass_to_sink(&instance, host, sink, context);
    }
    spl_instance_destroy(&instance, host);
    if (loader.services.memory > 0) {
        host->fail(host, SPL_PLUGIN_ERROR, NULL,
                   "destroy() left %zu bytes from create() unreleased", loader.services.memory);
    }
    return spl_services_report(&loader.services, error);
}
