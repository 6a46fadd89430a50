/* A motion model: a robot that turns on the spot and drives straight, forward or in reverse.
 *
 *     cc -shared -fPIC -o diff_drive.so diff_drive.c $(pkg-config --cflags sparseplan) -lm
 */
#include <sparseplan/model_kit.h>

static const spl_param params[] = {{.name = "turn_cost",
                                    .type = SPL_PARAM_NUMBER,
                                    .fallback = "0.5",
                                    .max = 1e6,
                                    .help = "the distance that costs as much as turning a radian"}};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    return spl_kit_create_numbers(host, values, 1, self);
}

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    spl_kit_describe(info, 1, 0); /* a unit of length costs at least 1, and a turn needs no room */
}

/* There is a motion in each gear. Its data is a turn, a distance and a turn. */
static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const double *turn_cost = self;
    const double distance = hypot(to[0] - from[0], to[1] - from[1]);
    size_t count = 0;
    for (int gear = 1; gear >= -1; gear -= 2) {
        const double bearing = atan2(gear * (to[1] - from[1]), gear * (to[0] - from[0]));
        const double first = distance > 0 ? spl_kit_wrap(bearing - from[2]) : 0;
        const double last = spl_kit_wrap(to[2] - from[2] - first);
        const spl_motion motion = {.cost = distance + *turn_cost * (fabs(first) + fabs(last)),
                                   .data = {first, gear * distance, last}};
        count = spl_kit_keep(&motion, found, count, capacity);
    }
    return count;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    spl_kit_track track = spl_kit_begin(from, found, capacity);
    spl_kit_drive(&track, 0, motion->data[0], fabs(motion->data[0]));
    spl_kit_drive(&track, motion->data[1], 0, fabs(motion->data[1]));
    spl_kit_drive(&track, 0, motion->data[2], fabs(motion->data[2]));
    return spl_kit_end(&track, to);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = SPL_KIT_PLUGIN("diff_drive", "turns on the spot and drives", params, create),
        .describe = describe,
        .motions = motions,
        .pieces = pieces};
    return &model.plugin;
}
