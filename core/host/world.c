/* Builds a world from a config: checks its keys, loads its plugins, and sees that they fit
 * together. */
#include "core/host/world.h"

#include "core/base/angle.h"
#include "core/config/value.h"
#include "core/geometry/vector.h"
#include "core/host/instance.h"
#include "core/host/keys.h"
#include "core/host/robot.h"
#include "core/host/sensors.h"

#include <stdlib.h>

/* A world, and what its members point to. */
typedef struct world_storage {
    spl_world world; /* first, so that a world is also its storage */
    spl_loader loader;
    spl_instance model;
    spl_instance searcher;
    spl_sensors sensors;
    double start[SPL_STATE_LIMIT];
    double goal[SPL_STATE_LIMIT];
    SPL_ARRAY(spl_via) via;
    SPL_ARRAY(double) via_states;
    spl_outlines outlines;
} world_storage;

static spl_host *host_of(world_storage *storage) { return &storage->loader.services.host; }

static bool instantiate(world_storage *storage, spl_instance *instance, const spl_value *section,
                        uint32_t kind) {
    return spl_instance_load(instance, &storage->loader, section, kind) &&
           spl_instance_create(instance, &storage->loader, section);
}

static bool create_model(world_storage *storage, const spl_value *section) {
    spl_world *world = &storage->world;
    if (!instantiate(storage, &storage->model, section, SPL_PLUGIN_MODEL) ||
        !spl_instance_describe_model(&storage->model, host_of(storage), &world->model_info)) {
        return false;
    }
    world->model = storage->model.module.table.model;
    world->model_self = storage->model.self;
    world->info.model = world->model.plugin.name;
    world->info.dimensions = world->model_info.dimensions;
    world->info.state_size = world->model_info.state_size;
    world->info.state_names = world->model_info.state_names;
    world->info.has_heading = world->model_info.flags & SPL_MODEL_HEADING;
    return true;
}

static bool create_searcher(world_storage *storage, const spl_value *section) {
    spl_world *world = &storage->world;
    if (!instantiate(storage, &storage->searcher, section, SPL_PLUGIN_SEARCHER)) {
        return false;
    }
    world->searcher = storage->searcher.module.table.searcher;
    world->searcher_self = storage->searcher.self;
    world->info.searcher = world->searcher.plugin.name;
    return true;
}

static bool create_sensor(world_storage *storage, const spl_value *section) {
    spl_world *world = &storage->world;
    spl_world_info *info = &world->info;
    const spl_sensor_info *sensor = &world->sensor_info;
    if (!spl_sensors_create(&storage->sensors, &storage->loader, section, world)) {
        return false;
    }
    if (sensor->flags & SPL_SENSOR_COSTLY && world->options.sensing == SPL_SENSING_AUTO &&
        world->options.graph == SPL_GRAPH_SPARSE) {
        world->options.sensing = SPL_SENSING_PATH;
    }
    info->y_down = sensor->flags & SPL_SENSOR_Y_DOWN;
    info->is_graded = sensor->flags & SPL_SENSOR_GRADED;
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        info->extent.min[axis] = sensor->origin[axis] + sensor->extent.min[axis];
        info->extent.max[axis] = sensor->origin[axis] + sensor->extent.max[axis];
    }
    if (!world->has_given_bounds) {
        info->bounded = sensor->flags & SPL_SENSOR_DEFAULT_BOUNDS;
        info->bounds = info->bounded ? info->extent : SPL_EVERYWHERE;
    }
    return true;
}

/* What a list of numbers may stand for. */
enum { WHOLE_STATE = 1, POSITION = 2 };

static bool refuse_size(world_storage *storage, const spl_value *list, unsigned allowed) {
    const spl_world_info *info = &storage->world.info;
    spl_message wanted = {0};
    if (allowed & WHOLE_STATE) {
        spl_message_add(&wanted, "%u numbers (%s)", info->state_size, info->state_names);
    }
    if (allowed == POSITION || (allowed & POSITION && info->dimensions < info->state_size)) {
        spl_message_add(&wanted, "%s%u numbers (%s)", wanted.length ? " or " : "", info->dimensions,
                        info->dimensions == 2 ? "x,y" : "x,y,z");
    }
    spl_host *host = host_of(storage);
    return host->fail(host, SPL_BAD_INPUT, list, "the model %s needs %s here, not %u%s",
                      info->model, wanted.text, list->count,
                      list->count > info->state_size ? "; decimals take a point, not a comma" : "");
}

static bool read_heading(spl_host *host, const spl_value *value, double *heading) {
    if (value->kind == SPL_VALUE_TEXT &&
        spl_parse_angle(value->text, value->text + strlen(value->text), heading)) {
        return true;
    }
    if (value->kind != SPL_VALUE_NUMBER) {
        return spl_value_refuse(host, value, "a heading, such as 1.57 or 90deg");
    }
    *heading = value->number;
    if (spl_exceeds_full_turn(*heading)) {
        host->warn(host, value, "%.80s " SPL_DEGREES_ADVICE, value->text);
    }
    return spl_check_coordinate(host, value);
}

static bool read_point(world_storage *storage, const spl_value *list, unsigned allowed,
                       double *point) {
    const spl_world_info *info = &storage->world.info;
    const bool is_state = allowed & WHOLE_STATE && list->count == info->state_size;
    const bool fits = is_state || (allowed & POSITION && list->count == info->dimensions);
    for (size_t i = 0; i < list->count; i++) {
        const spl_value *item = &list->items[i];
        double number = item->number;
        if (is_state && info->has_heading && i == info->dimensions
                ? !read_heading(host_of(storage), item, &number)
                : !spl_check_coordinate(host_of(storage), item)) {
            return false;
        }
        if (fits) {
            point[i] = number;
        }
    }
    return fits || refuse_size(storage, list, allowed);
}

static bool read_query(world_storage *storage, const spl_value *start, const spl_value *goal) {
    spl_world_info *info = &storage->world.info;
    info->start = start ? storage->start : NULL;
    info->goal = goal ? storage->goal : NULL;
    info->goal_size = goal ? goal->count : 0;
    return (!start || read_point(storage, start, WHOLE_STATE, storage->start)) &&
           (!goal || read_point(storage, goal, WHOLE_STATE | POSITION, storage->goal));
}

static bool read_via(world_storage *storage, const spl_value *list) {
    spl_world_info *info = &storage->world.info;
    spl_host *host = host_of(storage);
    const size_t count = list ? list->count : 0;
    if (!SPL_RESERVE(host, &storage->via, count) ||
        !SPL_RESERVE(host, &storage->via_states, count * info->state_size)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const spl_value *point = &list->items[i];
        double *state = &storage->via_states.items[i * info->state_size];
        if (point->kind != SPL_VALUE_LIST) {
            return spl_value_refuse(host, point, "a position or a state, as in via: [[4, 2]]");
        }
        if (!read_point(storage, point, WHOLE_STATE | POSITION, state)) {
            return false;
        }
        storage->via.items[i] = (spl_via){state, point->count};
    }
    info->via = storage->via.items;
    info->via_count = count;
    return true;
}

static bool read_bounds(world_storage *storage, const spl_value *section) {
    spl_world_info *info = &storage->world.info;
    const spl_value *values[SPL_BOUNDS_KEYS];
    if (!section) {
        return true;
    }
    if (!spl_schema_bind(&storage->loader.sources, &spl_bounds_schema, section, values) ||
        !read_point(storage, values[SPL_KEY_MIN], POSITION, info->bounds.min) ||
        !read_point(storage, values[SPL_KEY_MAX], POSITION, info->bounds.max)) {
        return false;
    }
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        const spl_value *max = &values[SPL_KEY_MAX]->items[axis];
        if (max->number < info->bounds.min[axis]) {
            return host_of(storage)->fail(host_of(storage), SPL_BAD_INPUT, max,
                                          "%.80s is below bounds.min[%zu], which is %.80s",
                                          max->text, axis, values[SPL_KEY_MIN]->items[axis].text);
        }
    }
    info->bounded = storage->world.has_given_bounds = true;
    return true;
}

static bool check_range(const spl_world *world, spl_host *host, const spl_value *where,
                        const double *position) {
    const spl_sensor_info *sensor = &world->sensor_info;
    for (size_t axis = 0; axis < world->info.dimensions; axis++) {
        const double min = sensor->origin[axis] + sensor->range.min[axis];
        const double max = sensor->origin[axis] + sensor->range.max[axis];
        if (position[axis] < min || position[axis] > max) {
            return host->fail(host, SPL_BAD_INPUT, where,
                              "%c = %.10g is beyond the range of the sensor %s, %.10g to %.10g",
                              "xyz"[axis], position[axis], world -> info.sensor, min, max);
        }
    }
    return true;
}

static bool check_ranges(world_storage *storage, const spl_value *const *top) {
    const spl_world_info *info = &storage->world.info;
    const struct {
        const spl_value *where;
        const double *position;
    } points[] = {
        {top[SPL_KEY_START], info->start},
        {top[SPL_KEY_GOAL], info->goal},
        {spl_value_get(top[SPL_KEY_BOUNDS], "min"), info->bounds.min},
        {spl_value_get(top[SPL_KEY_BOUNDS], "max"), info->bounds.max},
    };
    for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
        if (points[i].where &&
            !check_range(&storage->world, host_of(storage), points[i].where, points[i].position)) {
            return false;
        }
    }
    for (size_t i = 0; i < info->via_count; i++) {
        if (!check_range(&storage->world, host_of(storage), &top[SPL_KEY_VIA]->items[i],
                         info->via[i].state)) {
            return false;
        }
    }
    return true;
}

/* The sensor comes last, so that a mistake elsewhere is reported before a large map is read. */
static bool build(world_storage *storage, const spl_value *root) {
    spl_sources *sources = &storage->loader.sources;
    const spl_value *top[SPL_TOP_KEYS];
    if (root->kind != SPL_VALUE_MAP) {
        return spl_value_refuse(host_of(storage), root, "a config, with the keys model and sensor");
    }
    if (spl_value_get(root, "image") && spl_value_get(root, "resolution")) {
        return host_of(storage)->fail(
            host_of(storage), SPL_BAD_INPUT, root,
            "this is a ROS map, not a config; name it in a config's sensor.map, "
            "as in sensor: {plugin: grid, map: FILE}");
    }
    return spl_schema_bind(sources, &spl_top_schema, root, top) &&
           spl_read_options(sources, top[SPL_KEY_PLANNER], &storage->world.options) &&
           create_model(storage, top[SPL_KEY_MODEL]) &&
           spl_read_robot(sources, top[SPL_KEY_ROBOT], &storage->world.info, &storage->outlines) &&
           read_bounds(storage, top[SPL_KEY_BOUNDS]) &&
           read_query(storage, top[SPL_KEY_START], top[SPL_KEY_GOAL]) &&
           read_via(storage, top[SPL_KEY_VIA]) && create_searcher(storage, top[SPL_KEY_SEARCHER]) &&
           create_sensor(storage, top[SPL_KEY_SENSOR]) && check_ranges(storage, top);
}

static void describe_options(spl_world *world) {
    static const char *const graphs[] = {[SPL_GRAPH_SPARSE] = "sparse",
                                         [SPL_GRAPH_SUBPROBLEMS] = "subproblems",
                                         [SPL_GRAPH_LATTICE] = "lattice",
                                         [SPL_GRAPH_PRIMITIVES] = "primitives"};
    world->info.graph = graphs[world->options.graph];
    world->info.time_limit = world->options.time_limit;
    world->info.memory_limit = world->options.memory_limit;
}

/* NULL if there is no memory. */
static world_storage *begin_world(const spl_config *config, spl_world **world, spl_error *error) {
    world_storage *storage = calloc(1, sizeof *storage);
    *world = NULL;
    if (storage) {
        spl_loader_init(&storage->loader, config);
    } else {
        spl_error_set(error, SPL_SYSTEM_ERROR, "out of memory");
    }
    return storage;
}

static spl_status finish_world(world_storage *storage, bool built, spl_world **world,
                               spl_error *error) {
    spl_loader_finish(&storage->loader);
    if (!built) {
        const spl_status status = spl_services_report(&storage->loader.services, error);
        spl_world_destroy(&storage->world);
        return status;
    }
    *world = &storage->world;
    return SPL_OK;
}

spl_status spl_world_create(const spl_config *config, spl_world **world, spl_error *error) {
    const double began = spl_seconds();
    world_storage *storage = begin_world(config, world, error);
    if (!storage) {
        return SPL_SYSTEM_ERROR;
    }
    const bool built = build(storage, config->document.root);
    describe_options(&storage->world);
    storage->world.info.load_ms = config->load_ms + 1e3 * (spl_seconds() - began);
    return finish_world(storage, built, world, error);
}

/* The query and the body were read for the old model's states. */
static bool replace_model(world_storage *storage, const spl_value *section) {
    const spl_world_info old = storage->world.info;
    const spl_world_info *info = &storage->world.info;
    return create_model(storage, section) &&
           ((info->dimensions == old.dimensions && info->has_heading == old.has_heading &&
             strcmp(info->state_names, old.state_names) == 0) ||
            host_of(storage)->fail(
                host_of(storage), SPL_BAD_INPUT, section,
                "a state of %s is %s, but the planner's are %s; make a new world for it",
                info->model, info->state_names, old.state_names));
}

static bool replace_section(world_storage *storage, const spl_value *root, spl_section which) {
    static const size_t keys[] = {[SPL_SECTION_MODEL] = SPL_KEY_MODEL,
                                  [SPL_SECTION_ROBOT] = SPL_KEY_ROBOT,
                                  [SPL_SECTION_SENSOR] = SPL_KEY_SENSOR};
    const size_t key = keys[which];
    spl_host *host = host_of(storage);
    const spl_param *declared = &spl_top_schema.params[key];
    const spl_value *section = spl_value_get(root, declared->name);
    if (!section) {
        return host->fail(host, SPL_BAD_INPUT, root, "the key '%s' is missing: %s", declared->name,
                          declared->help);
    }
    if (key == SPL_KEY_SENSOR) {
        return create_sensor(storage, section);
    }
    if (section->kind != SPL_VALUE_MAP) {
        return spl_value_refuse(host, section, declared->help);
    }
    if (key == SPL_KEY_MODEL) {
        return replace_model(storage, section);
    }
    spl_world_info *info = &storage->world.info;
    info->bare_body = (spl_body){0};
    return spl_read_robot(&storage->loader.sources, section, info, &storage->outlines);
}

spl_status spl_world_derive(const spl_world *base, const spl_config *config, spl_section section,
                            spl_world **world, spl_error *error) {
    world_storage *storage = begin_world(config, world, error);
    if (!storage) {
        return SPL_SYSTEM_ERROR;
    }
    storage->world = *base;
    return finish_world(storage, replace_section(storage, config->document.root, section), world,
                        error);
}

void spl_world_destroy(spl_world *world) {
    world_storage *storage = (world_storage *)world;
    if (storage) {
        spl_sensors_destroy(&storage->sensors, host_of(storage));
        spl_instance_destroy(&storage->searcher, host_of(storage));
        spl_instance_destroy(&storage->model, host_of(storage));
        SPL_RELEASE(host_of(storage), &storage->via);
        SPL_RELEASE(host_of(storage), &storage->via_states);
        free(storage);
    }
}

const spl_world_info *spl_world_describe(const spl_world *world) { return &world->info; }
