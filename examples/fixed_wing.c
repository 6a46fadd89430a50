/* A motion model in space: an aircraft with a least turning radius and a steepest climb.
 *
 *     cc -shared -fPIC -o fixed_wing.so fixed_wing.c $(pkg-config --cflags sparseplan) -lm
 *
 * Seen from above it is a Dubins car. It climbs or dives steadily along that curve and, where that
 * would be too steep, flies circles first. A motion costs its length. */
#include <sparseplan/model_kit.h>

enum { TURNING_RADIUS, CLIMB_ANGLE };

static const spl_param params[] = {
    [TURNING_RADIUS] = {.name = "turning_radius",
                        .type = SPL_PARAM_NUMBER,
                        .fallback = "1",
                        .min = 1e-3,
                        .max = 1e6,
                        .help = "of the tightest turn, seen from above"},
    [CLIMB_ANGLE] = {.name = "climb_angle",
                     .type = SPL_PARAM_NUMBER,
                     .fallback = "0.3",
                     .min = 0.01,
                     .max = 1.5,
                     .help = "of the steepest climb or dive, in radians"}};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    return spl_kit_create_numbers(host, values, 2, self);
}

static void describe(const void *self, spl_model_info *info) {
    const double *aircraft = self;
    spl_kit_describe(info, 1, aircraft[TURNING_RADIUS]);
    info->dimensions = 3;
    info->state_size = 4;
    info->state_names = "x,y,z,heading";
}

/* The ground that the steepest climb between two states covers. */
static double least_run(const double *aircraft, const double *from, const double *to) {
    return fabs(to[2] - from[2]) / tan(aircraft[CLIMB_ANGLE]);
}

/* The ground that circles must add to a curve: none, or at least one whole circle. */
static double circling(const double *aircraft, const double *from, const double *to,
                       const spl_motion *curve) {
    const double lack = least_run(aircraft, from, to) - spl_kit_curve_length(curve);
    return lack > 1e-9 ? fmax(lack, SPL_KIT_TAU * aircraft[TURNING_RADIUS]) : 0;
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    const double *aircraft = self;
    const double poses[2][3] = {{from[0], from[1], from[3]}, {to[0], to[1], to[3]}};
    spl_motion curves[6];
    const size_t words = spl_kit_dubins(aircraft[TURNING_RADIUS], poses[0], poses[1], curves, 6);
    size_t count = 0;
    for (spl_motion *curve = curves; curve < curves + words; curve++) {
        curve->cost = hypot(curve->cost + circling(aircraft, from, to, curve), to[2] - from[2]);
        count = spl_kit_keep(curve, found, count, capacity);
    }
    return count;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    const double *aircraft = self;
    const double radius = aircraft[TURNING_RADIUS];
    spl_kit_track track = spl_kit_begin((double[]){from[0], from[1], from[3]}, found, capacity);

    /* As many circles as fit, widened to cover just that ground, and turning as the curve begins.
     */
    const double ground = circling(aircraft, from, to, motion);
    const size_t halves = 2 * (size_t)(ground / (SPL_KIT_TAU * radius));
    const double turn =
        spl_kit_curve_steering(motion, 0) == SPL_KIT_RIGHT ? -SPL_KIT_PI : SPL_KIT_PI;
    for (size_t i = 0; i < halves; i++) {
        spl_kit_drive(&track, ground / (double)halves, turn, ground / (double)halves);
    }
    spl_kit_drive_curve(&track, radius, motion);
    return spl_kit_end_climb(&track, from, to);
}

/* Optional. It tells the search that height takes distance. */
static void lower_bounds(const void *self, const double *from, size_t from_stride, const double *to,
                         size_t to_stride, size_t count, double *bounds) {
    for (size_t i = 0; i < count; i++, from += from_stride, to += to_stride) {
        const double run = fmax(hypot(to[0] - from[0], to[1] - from[1]), least_run(self, from, to));
        bounds[i] = hypot(run, to[2] - from[2]);
    }
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = SPL_KIT_PLUGIN("fixed_wing", "an aircraft that turns and climbs", params, create),
        .describe = describe,
        .motions = motions,
        .pieces = pieces,
        .lower_bounds = lower_bounds};
    return &model.plugin;
}
