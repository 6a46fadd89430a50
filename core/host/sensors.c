/* Creating a config's sensors, and seeing that they fit together. */
#include "core/host/sensors.h"

#include "core/config/value.h"
#include "core/geometry/vector.h"

static bool add_sensor(spl_sensors *sensors, spl_loader *loader, const spl_value *section,
                       const spl_world_info *world) {
    spl_host *host = &loader->services.host;
    spl_instance *instance = &sensors->instances[sensors->all.count];
    spl_union_member *member = &sensors->all.members[sensors->all.count++];
    if (section->kind != SPL_VALUE_MAP) {
        return spl_value_refuse(host, section, "a map such as {plugin: grid, map: office.yaml}");
    }
    if (!spl_instance_load(instance, loader, section, SPL_PLUGIN_SENSOR) ||
        !spl_instance_create(instance, loader, section) ||
        !spl_instance_describe_sensor(instance, host, &member->info)) {
        return false;
    }
    member->sensor = &instance->module.table.sensor;
    member->self = instance->self;
    const char *name = member->sensor->plugin.name;
    const uint32_t dimensions = member->info.dimensions;
    spl_message_add(&sensors->name, "%s%s", sensors->all.count > 1 ? "+" : "", name);
    return dimensions == 0 || dimensions == world->dimensions ||
           host->fail(host, SPL_BAD_INPUT, section,
                      "the model %s moves in %u dimensions, but the sensor %s has data in %u",
                      world->model, world->dimensions, name, dimensions);
}

/* A small mask whose outside is blocked would shut off the rest of the map. */
static bool check_walls(const spl_sensor_union *all, spl_host *host, const spl_value *list,
                        const spl_sensor_info *whole) {
    if (spl_box_is_empty(&whole->extent) || spl_box_is_empty(&whole->range)) {
        return host->fail(host, SPL_BAD_INPUT, list,
                          "these maps do not overlap, and what is beyond each is blocked; "
                          "give a grid 'outside: free' if it is not");
    }
    for (size_t i = 0; i < all->count; i++) {
        const spl_sensor_info *own = &all->members[i].info;
        const double lost = spl_distance(own->extent.min, own->extent.max, 3) -
                            spl_distance(whole->extent.min, whole->extent.max, 3);
        if (own->flags & SPL_SENSOR_WALLED && lost > 2 * whole->resolution) {
            host->warn(host, &list->items[i],
                       "part of this map lies beyond another's edges, and so is blocked; give the "
                       "other 'outside: free' if it is only a mask");
        }
    }
    return true;
}

bool spl_sensors_create(spl_sensors *sensors, spl_loader *loader, const spl_value *section,
                        spl_world *world) {
    spl_host *host = &loader->services.host;
    const bool is_list = section->kind == SPL_VALUE_LIST;
    const size_t count = is_list ? section->count : 1;
    if (count == 0 || count > SPL_SENSOR_LIMIT) {
        return host->fail(host, SPL_BAD_INPUT, section, "must list from 1 to %d sensors, not %zu",
                          SPL_SENSOR_LIMIT, count);
    }
    for (size_t i = 0; i < count; i++) {
        if (!add_sensor(sensors, loader, is_list ? &section->items[i] : section, &world->info)) {
            return false;
        }
    }
    world->info.sensor = sensors->name.text;
    if (count == 1) {
        world->sensor = sensors->instances[0].module.table.sensor;
        world->sensor_self = sensors->instances[0].self;
        world->sensor_info = sensors->all.members[0].info;
        return true;
    }
    world->sensor = spl_sensor_union_complete(&sensors->all);
    world->sensor_self = &sensors->all;
    world->sensor_info =
        (spl_sensor_info){.size = sizeof world->sensor_info, .range = SPL_EVERYWHERE};
    world->sensor.describe(world->sensor_self, &world->sensor_info);
    return check_walls(&sensors->all, host, section, &world->sensor_info);
}

void spl_sensors_destroy(spl_sensors *sensors, spl_host *host) {
    for (size_t i = 0; i < sensors->all.count; i++) {
        spl_instance_destroy(&sensors->instances[i], host);
    }
}
