/* A base that turns steadily as it slides. That is no rigid motion, so its pieces are chords. */
#include <sparseplan/model_kit.h>

static const spl_param params[] = {
    {.name = "turn_cost", .type = SPL_PARAM_NUMBER, .fallback = "0.5", .max = 1e6}};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    return spl_kit_create_numbers(host, values, 1, self);
}

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    spl_kit_describe(info, 1, 0);
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const double turn = spl_kit_wrap(to[2] - from[2]);
    const double cost =
        hypot(to[0] - from[0], to[1] - from[1]) + *(const double *)self * fabs(turn);
    return spl_kit_keep(&(spl_motion){.cost = cost, .data = {turn}}, found, 0, capacity);
}

static void state_at(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state) {
    (void)self;
    state[0] = from[0] + fraction * (to[0] - from[0]);
    state[1] = from[1] + fraction * (to[1] - from[1]);
    state[2] = from[2] + fraction * motion->data[0];
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    const spl_kit_curve curve = {self, describe, state_at, 0, motion->data[0]};
    return spl_kit_chords(&curve, from, to, motion, found, capacity);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = SPL_KIT_PLUGIN("spinner", "turns as it slides", params, create),
        .describe = describe,
        .motions = motions,
        .pieces = pieces,
        .state_at = state_at};
    return &model.plugin;
}
