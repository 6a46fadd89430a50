/* The diff_drive example as it was in version 1, which samples boundaries itself.
 *
 *     cc -shared -fPIC -o diff_drive.so diff_drive.c $(pkg-config --cflags sparseplan) -lm
 */
#include <sparseplan/model_kit.h>

#define HEADINGS 32

static const spl_param params[] = {{.name = "turn_cost",
                                    .type = SPL_PARAM_NUMBER,
                                    .fallback = "0.5",
                                    .min = 0,
                                    .max = 1e6,
                                    .unit = "length",
                                    .help = "the distance that costs as much as turning a radian"}};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    return spl_kit_create(host, &values[0]->number, sizeof(double), self);
}

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    spl_kit_describe(info, 1, 0);
}

/* A motion's data is a turn, a distance and a turn. */
static spl_motion motion_in(const double *turn_cost, const double *from, const double *to,
                            double gear) {
    const double x = gear * (to[0] - from[0]);
    const double y = gear * (to[1] - from[1]);
    const double distance = hypot(x, y);
    const double bearing = distance > 0 ? atan2(y, x) : from[2];
    const double first = spl_kit_wrap(bearing - from[2]);
    const double last = spl_kit_wrap(to[2] - bearing);
    return (spl_motion){.cost = distance + *turn_cost * (fabs(first) + fabs(last)),
                        .data = {first, gear * distance, last}};
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const spl_motion both[2] = {motion_in(self, from, to, 1), motion_in(self, from, to, -1)};
    const size_t cheaper = both[1].cost < both[0].cost;
    const size_t distinct = both[0].data[1] == 0 ? 1 : 2;
    size_t count = 0;
    for (; count < distinct && count < capacity; count++) {
        found[count] = both[count ^ cheaper];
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

static void state_at(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state) {
    spl_piece track[3];
    pieces(self, from, to, motion, track, 3);
    spl_kit_pose_at(track, to, fraction, state);
}

static size_t boundary(const void *self, const spl_boundary *obstacle, double *states,
                       spl_contact *contacts, size_t capacity) {
    (void)self;
    spl_kit_samples samples = spl_kit_no_samples(obstacle, states, contacts, capacity);
    spl_kit_pass_corners(&samples, HEADINGS, 0);
    spl_kit_turning_places(&samples, HEADINGS);
    return samples.count;
}

static size_t states_at(const void *self, const double *position, uint32_t level, double *states,
                        size_t capacity) {
    (void)self;
    return spl_kit_poses_at(position, (size_t)HEADINGS << level, states, capacity);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = {.size = sizeof model,
                   .abi = SPL_MODEL_ABI,
                   .kind = SPL_PLUGIN_MODEL,
                   .name = "diff_drive",
                   .summary = "a robot that turns on the spot and drives straight",
                   .params = params,
                   .param_count = 1,
                   .create = create,
                   .destroy = spl_kit_destroy},
        .describe = describe,
        .motions = motions,
        .pieces = pieces,
        .state_at = state_at,
        .boundary = boundary,
        .place = spl_kit_place,
        .states_at = states_at};
    return &model.plugin;
}
