/* A base that slides at a fixed heading, at twice the cost sideways, and turns in place. The rest
 * is the released diff_drive's, whose entry point the build renames. */
#undef spl_plugin_entry

#include <sparseplan/model_kit.h>

const spl_plugin *diff_drive_entry(void);

/* A motion's data is the turn before its slide, and the turn after. */
static spl_motion slide_at(const double *turn_cost, const double *from, const double *to,
                           double heading) {
    const double x = to[0] - from[0];
    const double y = to[1] - from[1];
    const double ahead = x * cos(heading) + y * sin(heading);
    const double aside = y * cos(heading) - x * sin(heading);
    const double first = spl_kit_wrap(heading - from[2]);
    const double last = spl_kit_wrap(to[2] - heading);
    return (spl_motion){.cost = hypot(ahead, 2 * aside) + *turn_cost * (fabs(first) + fabs(last)),
                        .data = {first, last}};
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const spl_motion both[2] = {slide_at(self, from, to, from[2]), slide_at(self, from, to, to[2])};
    const size_t cheaper = both[1].cost < both[0].cost;
    size_t count = 0;
    for (; count < 2 && count < capacity; count++) {
        found[count] = both[count ^ cheaper];
    }
    return count;
}

/* The slide comes in halves, as nothing says that a straight is one piece. */
static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    const double x = (to[0] - from[0]) / 2;
    const double y = (to[1] - from[1]) / 2;
    spl_kit_track track = spl_kit_begin(from, found, capacity);
    spl_kit_drive(&track, 0, motion->data[0], fabs(motion->data[0]));
    spl_kit_slide(&track, x, y, hypot(x, y));
    spl_kit_slide(&track, x, y, hypot(x, y));
    spl_kit_drive(&track, 0, motion->data[1], fabs(motion->data[1]));
    return spl_kit_end(&track, to);
}

static void state_at(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state) {
    spl_piece track[4];
    pieces(self, from, to, motion, track, 4);
    spl_kit_pose_at(track, to, fraction, state);
}

const spl_plugin *spl_plugin_entry(void) {
    static spl_model table;
    table = *(const spl_model *)diff_drive_entry();
    table.plugin.name = "mecanum";
    table.motions = motions;
    table.pieces = pieces;
    table.state_at = state_at;
    return &table.plugin;
}
