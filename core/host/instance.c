/* An instance of a plugin, created from its section of a config. */
#include "core/host/instance.h"

#include "core/config/limits.h"
#include "core/config/schema.h"
#include "core/config/value.h"
#include "core/host/catalog.h"
#include "core/host/world.h"

#include <math.h>

#define DEFAULT_SEARCHER "dstar_lite"

static const spl_value *plugin_name(spl_loader *loader, const spl_value *section, uint32_t kind) {
    spl_host *host = &loader->services.host;
    const spl_value *name = spl_value_get(section, "plugin");
    if (!name && kind == SPL_PLUGIN_SEARCHER) {
        return spl_sources_parse(&loader->sources, DEFAULT_SEARCHER, "searcher.plugin");
    }
    if (!name) {
        host->fail(host, SPL_BAD_INPUT, section, "the key 'plugin' is missing: a name or a path");
        return NULL;
    }
    if (!spl_value_is_scalar(name)) {
        spl_value_refuse(host, name, "a plugin's name or path");
        return NULL;
    }
    return name;
}

bool spl_instance_load(spl_instance *instance, spl_loader *loader, const spl_value *section,
                       uint32_t kind) {
    spl_host *host = &loader->services.host;
    const spl_value *name = plugin_name(loader, section, kind);
    const char *path = name ? spl_catalog_find(loader, name, kind) : NULL;
    if (!path || !spl_module_open(&instance->module, host, name, path)) {
        return false;
    }
    const uint32_t found = instance->module.table.plugin.kind;
    return kind == 0 || found == kind ||
           host->fail(host, SPL_BAD_INPUT, name, "%s is a %s, not a %s", name->text,
                      spl_kind_name(found), spl_kind_name(kind));
}

bool spl_instance_create(spl_instance *instance, spl_loader *loader, const spl_value *section) {
    spl_host *host = &loader->services.host;
    const spl_plugin *plugin = &instance->module.table.plugin;
    const spl_schema schema = {spl_kind_name(plugin->kind), plugin->params, plugin->param_count,
                               plugin->name};
    const spl_value *values[SPL_PARAM_LIMIT];
    if (!spl_schema_bind(&loader->sources, &schema, section, values)) {
        return false;
    }
    if (plugin->create && !plugin->create(host, values, &instance->self)) {
        return host->fail(host, SPL_PLUGIN_ERROR, section, "%s failed, and gave no cause",
                          plugin->name);
    }
    return loader->services.error.status == SPL_OK;
}

static bool fail_contract(const spl_instance *instance, spl_host *host, const char *problem) {
    const spl_plugin *plugin = &instance->module.table.plugin;
    return host->fail(host, SPL_PLUGIN_ERROR, NULL, "the %s %s broke its contract: %s",
                      spl_kind_name(plugin->kind), plugin->name, problem);
}

static bool is_size(double number) { return number >= 0 && isfinite(number); }

static size_t count_names(const char *names) {
    size_t count = names ? 1 : 0;
    for (; names && *names; names++) {
        count += *names == ',';
    }
    return count;
}

static const char *model_problem(const spl_model *model, const spl_model_info *info) {
    const uint32_t least = info->dimensions + (info->flags & SPL_MODEL_HEADING ? 1 : 0);
    if (info->dimensions != 2 && info->dimensions != 3) {
        return "its dimensions are not 2 or 3";
    }
    if (info->state_size < least || info->state_size > SPL_STATE_LIMIT) {
        return "its state_size is too small for its position and heading, or too large";
    }
    if (count_names(info->state_names) != info->state_size) {
        return "its state_names are not one for each number of a state";
    }
    if (!is_size(info->cost_per_length) || !is_size(info->turning_room) ||
        !is_size(info->cusp_cost) || !is_size(info->reverse_cost)) {
        return "its turning_room, or one of its costs, is negative or not finite";
    }
    if (info->state_size > info->dimensions && info->flags & SPL_MODEL_STRAIGHT) {
        return "it is SPL_MODEL_STRAIGHT, but its state is more than a position";
    }
    if (info->state_size > least && (!model->state_at || !model->states_at)) {
        return "its state is more than a position and a heading, so it needs the callbacks "
               "state_at() and states_at()";
    }
    return NULL;
}

bool spl_instance_describe_model(const spl_instance *instance, spl_host *host,
                                 spl_model_info *info) {
    *info = (spl_model_info){.size = sizeof *info};
    instance->module.table.model.describe(instance->self, info);
    const char *problem = model_problem(&instance->module.table.model, info);
    return !problem || fail_contract(instance, host, problem);
}

static const char *sensor_problem(const spl_sensor *sensor, const spl_sensor_info *info) {
    if (info->flags & SPL_SENSOR_GRADED && !sensor->cost_rate) {
        return "it is SPL_SENSOR_GRADED, but it lacks the callback cost_rate()";
    }
    if (info->dimensions == 1 || info->dimensions > 3) {
        return "its dimensions are not 0, 2 or 3";
    }
    for (size_t axis = 0; axis < 3; axis++) {
        if (!isfinite(info->origin[axis] + info->extent.min[axis] + info->extent.max[axis])) {
            return "its origin or extent is not finite";
        }
        if (!(info->range.min[axis] <= info->range.max[axis])) {
            return "its range is empty";
        }
    }
    return is_size(info->resolution) ? NULL : "its resolution is negative or not finite";
}

bool spl_instance_describe_sensor(const spl_instance *instance, spl_host *host,
                                  spl_sensor_info *info) {
    *info = (spl_sensor_info){.size = sizeof *info, .range = SPL_EVERYWHERE};
    instance->module.table.sensor.describe(instance->self, info);
    const char *problem = sensor_problem(&instance->module.table.sensor, info);
    return !problem || fail_contract(instance, host, problem);
}

void spl_instance_destroy(spl_instance *instance, spl_host *host) {
    if (instance->self && instance->module.table.plugin.destroy) {
        instance->module.table.plugin.destroy(host, instance->self);
    }
    instance->self = NULL;
    spl_module_close(&instance->module);
}
