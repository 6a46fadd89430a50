/* A sensor with a session open. */
#include "tests/sensors/probe.h"

#include "tests/support/files.h"

#include <criterion/criterion.h>

#include <stdlib.h>

static void note_warning(void *context, const char *message) {
    probe *sensor = context;
    sensor->warnings = test_format("%s%s\n", sensor->warnings, message);
}

probe *probe_open(spl_config *config) {
    probe *sensor = calloc(1, sizeof *sensor);
    if (!sensor) {
        abort();
    }
    sensor->warnings = "";
    spl_config_on_warning(config, note_warning, sensor);
    spl_error error;
    const spl_status status = spl_world_create(config, &sensor->world, &error);
    spl_config_destroy(config);
    cr_assert_eq(status, SPL_OK, "%s", error.message);
    spl_services_init(&sensor->services);
    const spl_world *world = sensor->world;
    cr_assert(world->sensor.open(world->sensor_self, &sensor->services.host, &sensor->session));
    return sensor;
}

probe *probe_load(size_t dimensions, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *section = test_format_list(format, arguments);
    va_end(arguments);
    return probe_open(
        test_config("model: {plugin: holonomic%zud}\nsensor: %s", dimensions, section));
}

void probe_close(probe *sensor) {
    const spl_world *world = sensor->world;
    world->sensor.close(world->sensor_self, &sensor->services.host, sensor->session);
    cr_expect_eq(sensor->services.memory, 0);
    spl_world_destroy(sensor->world);
    free(sensor);
}

spl_sensed probe_sense(probe *sensor, const spl_body *body, const spl_piece *pieces, size_t count,
                       spl_hit *hit) {
    const spl_world *world = sensor->world;
    return world->sensor.sense(world->sensor_self, sensor->session, body, pieces, count, hit);
}

bool probe_is_blocked(probe *sensor, double x, double y, double z) {
    const spl_sensor_info *info = &sensor->world->sensor_info;
    const double point[3] = {x, y, z};
    spl_piece still = {.until = 1, .direction = 1};
    for (size_t axis = 0; axis < 3; axis++) {
        still.from[axis] = still.to[axis] = point[axis] - info->origin[axis];
    }
    const spl_body body = {.margin = 1e-8 * info->resolution};
    spl_hit hit;
    return probe_sense(sensor, &body, &still, 1, &hit) == SPL_SENSED_HIT;
}

void probe_forget(probe *sensor, const spl_box *region) {
    sensor->world->sensor.forget(sensor->world->sensor_self, sensor->session, region);
}

uint64_t probe_data_read(const probe *sensor) {
    return sensor->world->sensor.data_read(sensor->world->sensor_self, sensor->session);
}

void probe_expect_refusal(const char *section, const char *words) {
    test_expect_error(test_plugin_refusal("%s", section), SPL_BAD_INPUT, words);
}
