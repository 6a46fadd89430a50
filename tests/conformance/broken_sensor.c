/* The pillar sensor, broken in one of many ways. */
#include "tests/conformance/broken.h"

#include <sparseplan/sensor.h>

#include <math.h>

static const spl_sensor *sound(void) { return (const spl_sensor *)sound_plugin_entry(); }

static void resize(spl_shape *circle, double radius) {
    circle->radius = radius;
    circle->bounds = (spl_box){{-radius, -radius, 0}, {radius, radius, 0}};
}

static spl_sensed sense(const void *self, void *session, const spl_body *body,
                        const spl_piece *pieces, size_t count, spl_hit *hit) {
    spl_body swept = *body;
    swept.radius *= !broken_by("thin");
    const spl_sensed sensed =
        sound()->sense(self, session, &swept, pieces, broken_by("hasty") ? 1 : count, hit);
    if (sensed != SPL_SENSED_HIT) {
        return sensed;
    }
    hit->fraction = broken_by("early") ? 0 : broken_by("late") ? 1 : hit->fraction;
    hit->key |= (uint64_t)broken_by("key") << 63;
    hit->shape.vertex_count *= !broken_by("shapeless");
    if (broken_by("swollen")) {
        resize(&hit->shape, 1.1 * hit->shape.radius);
    }
    if (broken_by("fickle")) {
        resize(&hit->shape, hit->shape.radius * (1 - 1e-13 * hit->fraction));
    }
    return broken_by("mute") ? SPL_SENSED_FAILURE : sensed;
}

static spl_sensed sense_any(const void *self, void *session, const spl_body *body,
                            const spl_piece *pieces, size_t count, spl_hit *hit) {
    return broken_by("careless") ? SPL_SENSED_CLEAR
                                 : sense(self, session, body, pieces, count, hit);
}

static uint64_t data_read(const void *self, const void *session) {
    (void)self, (void)session;
    return broken_by("miscount") ? 2 : 1;
}

static void describe(const void *self, spl_sensor_info *info) {
    sound()->describe(self, info);
    info->flags |= SPL_SENSOR_GRADED;
}

static bool sense_region(const void *self, void *session, const spl_box *region,
                         spl_shape_sink sink, void *context) {
    return broken_by("blind") || sound()->survey(self, session, region, sink, context);
}

static bool cost_rate(const void *self, void *session, const spl_piece *piece, double *rate) {
    (void)self, (void)session;
    *rate = broken_by("total") ? fabs(piece->to[0] - piece->from[0]) : broken_by("rebate") ? -1 : 1;
    return true;
}

const spl_plugin *spl_plugin_entry(void) {
    static spl_sensor table;
    table = *sound();
    table.plugin.name = "broken_sensor";
    table.describe = describe;
    table.sense_region = sense_region;
    table.cost_rate = cost_rate;
    table.sense = sense;
    table.sense_any = sense_any;
    table.data_read = data_read;
    return &table.plugin;
}
