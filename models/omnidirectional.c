/* A base that moves in any direction, whatever its heading.
 *
 * Any straight run with a steady turn is cheapest, wherever along it the turn is made. A motion
 * makes it at one place, or all along an arc. */
#include "models/wheels.h"

/* A motion's data is its turn, and the share of the way at which that is made. */
enum { TURN, PLACE };
enum { ON_THE_SPOT, ALONG_AN_ARC };

static const spl_param params[] = {SPL_TURN_COST_PARAM};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    return spl_kit_create_numbers(host, values, 1, self);
}

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    spl_kit_describe(info, 1, 0);
    info->flags |= SPL_MODEL_OPTIMAL;
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    static const double places[] = {0.5, 0, 1};
    const double turn = spl_turn_between(from[2], to[2]);
    const double distance = spl_distance(from, to, 2);
    const double turning = *(const double *)self * fabs(turn);
    const size_t ways = turn != 0 && distance > 0 ? sizeof places / sizeof *places : 1;
    size_t count = 0;
    for (; count < ways && count < capacity; count++) {
        found[count] = (spl_motion){distance + turning, ON_THE_SPOT, {turn, places[count]}};
    }
    if (ways > 1 && count < capacity && fabs(turn) > SPL_LEAST_ARC) {
        const double length = distance * turn / 2 / sin(turn / 2);
        found[count++] = (spl_motion){length + turning, ALONG_AN_ARC, {turn}};
    }
    return count;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    const spl_vec way = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const double turn = motion->data[TURN];
    spl_kit_track track = spl_kit_begin(from, found, capacity);
    if (motion->word == ALONG_AN_ARC) {
        spl_kit_swing(&track, way.x, way.y, turn, 1);
    } else {
        const spl_vec before = spl_scale(way, motion->data[PLACE]);
        const spl_vec after = spl_sub(way, before);
        spl_kit_slide(&track, before.x, before.y, spl_norm(before));
        spl_kit_drive(&track, 0, turn, fabs(turn));
        spl_kit_slide(&track, after.x, after.y, spl_norm(after));
    }
    return spl_kit_end(&track, to);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = SPL_KIT_PLUGIN("omnidirectional", "a base that moves in any direction, and turns",
                                 params, create),
        .describe = describe,
        .motions = motions,
        .pieces = pieces,
        .lower_bounds = spl_wheels_lower_bounds};
    return &model.plugin;
}
