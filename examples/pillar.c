/* A sensor: one round pillar at the origin, for a robot that is a point or a disc.
 *
 *     cc -shared -fPIC -o pillar.so pillar.c $(pkg-config --cflags sparseplan) -lm
 */
#include <sparseplan/sensor.h>

#include <math.h>

#define TAU 6.283185307179586

static const spl_param params[] = {{.name = "radius",
                                    .type = SPL_PARAM_NUMBER,
                                    .fallback = "1",
                                    .min = 0,
                                    .max = 1e6,
                                    .unit = "length",
                                    .help = "the pillar's radius"}};

/* The instance is the pillar's shape: one vertex, grown by a radius. */
static bool create(spl_host *host, const spl_value *const *values, void **self) {
    const double r = values[0]->number;
    spl_shape *pillar = *self = host->resize(host, NULL, 1, sizeof *pillar);
    if (pillar) {
        *pillar = (spl_shape){SPL_SHAPE_POLYGON, 1, {{-r, -r, 0}, {r, r, 0}}, r, {{0, 0}}};
    }
    return pillar != NULL;
}

static void destroy(spl_host *host, void *self) { host->resize(host, self, 0, 0); }

static void describe(const void *self, spl_sensor_info *info) {
    info->dimensions = 2;
    info->extent = ((const spl_shape *)self)->bounds;
    info->data_total = 1;
}

/* The fraction of a straight piece at which it comes within `reach` of the origin, from outside.
 * It is not between 0 and 1, or not a number, if it never does. */
static double along_line(const spl_piece *piece, double reach) {
    const double dx = piece->to[0] - piece->from[0];
    const double dy = piece->to[1] - piece->from[1];
    const double length = hypot(dx, dy);
    const double ahead = -(piece->from[0] * dx + piece->from[1] * dy) / length;
    const double aside = (piece->from[0] * dy - piece->from[1] * dx) / length;
    return (ahead - sqrt((reach - aside) * (reach + aside))) / length;
}

/* The same for an arc. */
static double along_arc(const spl_piece *piece, double reach) {
    const double *centre = piece->centre;
    const double x = piece->from[0] - centre[0];
    const double y = piece->from[1] - centre[1];
    const double distance = hypot(centre[0], centre[1]);
    const double gap = distance - hypot(x, y);
    const double spread =
        2 * asin(sqrt((reach - gap) * (reach + gap) / (4 * distance * hypot(x, y))));
    const double closest = atan2(y * centre[0] - x * centre[1], -x * centre[0] - y * centre[1]);
    return fmod((piece->turn > 0 ? closest : -closest) - spread + 2 * TAU, TAU) / fabs(piece->turn);
}

static spl_sensed sense(const void *self, void *session, const spl_body *body,
                        const spl_piece *pieces, size_t count, spl_hit *hit) {
    const spl_shape *pillar = self;
    if (body->outline) {
        spl_host *host = session;
        host->fail(host, SPL_BAD_INPUT, NULL, "the pillar sensor takes no footprint");
        return SPL_SENSED_FAILURE;
    }
    for (uint32_t i = 0; i < count; i++) {
        const spl_piece *piece = &pieces[i];
        /* The test of the start reaches a little farther, so that rounding lets nothing slip by. */
        const double reach = pillar->radius + body->radius + piece->deviation + 1.25 * body->margin;
        double fraction = 0;
        if (hypot(piece->from[0], piece->from[1]) > reach + body->margin / 2) {
            fraction = piece->turn == 0 ? along_line(piece, reach) : along_arc(piece, reach);
        }
        if (fraction >= 0 && fraction <= 1) {
            *hit = (spl_hit){.key = 0, .piece = i, .fraction = fraction, .shape = *pillar};
            return SPL_SENSED_HIT;
        }
    }
    return SPL_SENSED_CLEAR;
}

static bool survey(const void *self, void *session, const spl_box *region, spl_shape_sink sink,
                   void *context) {
    (void)session, (void)region;
    return sink(context, self);
}

/* The session is only the host, through which sense() reports a failure. */
static bool open_session(const void *self, spl_host *host, void **session) {
    (void)self;
    *session = host;
    return true;
}

static void close_session(const void *self, spl_host *host, void *session) {
    (void)self, (void)host, (void)session;
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_sensor table = {.plugin = {.size = sizeof table,
                                                .abi = SPL_SENSOR_ABI,
                                                .kind = SPL_PLUGIN_SENSOR,
                                                .name = "pillar",
                                                .summary = "one round pillar at the origin",
                                                .params = params,
                                                .param_count = 1,
                                                .create = create,
                                                .destroy = destroy},
                                     .describe = describe,
                                     .open = open_session,
                                     .close = close_session,
                                     .sense = sense,
                                     .survey = survey};
    return &table.plugin;
}
