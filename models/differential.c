/* A base that drives along its heading, and turns on the spot or while it moves.
 *
 * Its cheapest motions are straights with turns on the spot between them (Balkcom and Mason, 2002).
 * Two straights are enough: one at any slant, and one along the start's heading or the goal's. An
 * arc costs a little more, and serves where there is no room to turn on the spot. */
#include "models/gears.h"
#include "models/wheels.h"

typedef struct differential {
    double turn_cost;
    spl_gear_costs gears;
    bool reverses;
} differential;

/* A motion's data: three lengths, negative in reverse, and the turns between them. */
enum { FIRST, MIDDLE, LAST, FIRST_TURN, LAST_TURN };

/* A motion's word. An arc is its middle, and makes its first turn. */
enum { STRAIGHTS, ARC };

enum { TURN_COST, REVERSE, REVERSE_COST, CUSP_COST, PARAM_COUNT };

static const spl_param params[PARAM_COUNT] = {
    [TURN_COST] = SPL_TURN_COST_PARAM,
    [REVERSE] = {.name = "reverse",
                 .type = SPL_PARAM_BOOLEAN,
                 .fallback = "true",
                 .help = "whether it may drive in reverse"},
    [REVERSE_COST] = SPL_REVERSE_COST_PARAM,
    [CUSP_COST] = SPL_CUSP_COST_PARAM,
};

static bool create(spl_host *host, const spl_value *const *values, void **self) {
    differential base = {values[TURN_COST]->number, {1, 0}, values[REVERSE]->number != 0};
    if (base.reverses) {
        base.gears = (spl_gear_costs){values[REVERSE_COST]->number, values[CUSP_COST]->number};
    }
    return spl_kit_create(host, &base, sizeof base, self);
}

static void describe(const void *self, spl_model_info *info) {
    const differential *base = self;
    spl_kit_describe(info, 1, 0);
    spl_gears_describe(&base->gears, info);
    info->flags |= base->reverses && !spl_gears_are_priced(&base->gears) ? SPL_MODEL_OPTIMAL : 0;
}

/* The search for the cheapest few motions between two poses. */
typedef struct motion_search {
    const differential *base;
    double turn;      /* from the start's heading to the goal's */
    double tolerance; /* by which a motion may miss the goal */
    spl_motion *found;
    size_t count;
    size_t capacity;
} motion_search;

static void keep(motion_search *search, spl_motion motion) {
    const differential *base = search->base;
    const double *data = motion.data;
    if (base->reverses || (data[FIRST] >= 0 && data[MIDDLE] >= 0 && data[LAST] >= 0)) {
        motion.cost = spl_gears_price(&base->gears, data, 3) +
                      base->turn_cost * (fabs(data[FIRST_TURN]) + fabs(data[LAST_TURN]));
        search->count = spl_kit_keep(&motion, search->found, search->count, search->capacity);
    }
}

/* Keeps the motion whose middle is driven at a slant to the start's heading. */
static void keep_straights(motion_search *search, double first, double slant, double middle,
                           double last) {
    keep(search, (spl_motion){.data = {first, middle, last, spl_turn_between(0, slant),
                                       spl_turn_between(slant, search->turn)}});
}

/* Turn, drive and turn, in either gear. `way` is in the start's frame. */
static void try_one_straight(motion_search *search, spl_vec way, spl_vec way_at_goal) {
    const double distance = spl_norm(way);
    double slant = spl_kit_bearing(way.y, way.x);
    if (fabs(way.y) <= search->tolerance) {
        slant = way.x < 0 ? SPL_PI : 0;
    } else if (fabs(way_at_goal.y) <= search->tolerance) {
        slant = search->turn + (way_at_goal.x < 0 ? SPL_PI : 0);
    }
    keep_straights(search, 0, slant, distance, 0);
    keep_straights(search, 0, slant + SPL_PI, -distance, 0);
}

/* Drive to where the ends' lines cross, turn and drive on; or round that corner. */
static void try_corner(motion_search *search, spl_vec way, spl_vec way_at_goal, double sine) {
    const double first = -way_at_goal.y / sine;
    const double last = way.y / sine;
    keep(search, (spl_motion){.data = {first, 0, last, search->turn}});
    if (first * last > 0) {
        const double cut = copysign(spl_min(fabs(first), fabs(last)), first);
        const double length = cut * search->turn / tan(search->turn / 2);
        const double rest = fabs(first - last) > search->tolerance ? 1 : 0;
        keep(search, (spl_motion){.word = ARC,
                                  .data = {rest * (first - cut), length, rest * (last - cut),
                                           search->turn}});
    }
}

/* To get a little to one side, it pays to turn less, and make up for that in the other gear. With
 * the middle at the angle a to one end's line, and lengths that cost m and s, that costs
 * |aside| (m + s cos a) / sin a + 2 turn_cost a. Its least solves a quadratic in cos a. */
static void try_zigzag(motion_search *search, spl_vec way, bool at_goal, double gear) {
    const differential *base = search->base;
    const double aside = fabs(way.y);
    const double square = 2 * base->turn_cost;
    const double linear = aside * (gear < 0 ? base->gears.reverse : 1);
    const double constant = aside * (gear < 0 ? 1 : base->gears.reverse) - square;
    const double discriminant = linear * linear - 4 * square * constant;
    const double cosine = discriminant > 0 ? -2 * constant / (linear + sqrt(discriminant)) : 1;
    if (!(fabs(cosine) < 1)) {
        return;
    }
    const double sine = copysign(sqrt((1 - cosine) * (1 + cosine)), gear * way.y);
    const double middle = way.y / sine;
    const double rest = way.x - middle * cosine;
    if (gear * rest < -search->tolerance) {
        keep_straights(search, at_goal ? 0 : rest,
                       spl_kit_bearing(sine, cosine) + (at_goal ? search->turn : 0), middle,
                       at_goal ? rest : 0);
    }
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    motion_search search = {.base = self,
                            .turn = spl_turn_between(from[2], to[2]),
                            .tolerance = spl_kit_curves_tolerance(1, from, to),
                            .found = found,
                            .capacity = capacity};
    spl_vec facing;
    spl_vec turned;
    spl_kit_direction(spl_kit_wrap(from[2]), &facing.x, &facing.y);
    spl_kit_direction(search.turn, &turned.x, &turned.y);
    const spl_vec way = spl_unrotate(spl_sub(spl_vec_of(to), spl_vec_of(from)), facing);
    const spl_vec way_at_goal = spl_unrotate(way, turned);
    if (spl_norm(way) <= search.tolerance) {
        keep_straights(&search, 0, 0, 0, 0);
        return search.count;
    }
    try_one_straight(&search, way, way_at_goal);
    if (spl_min(fabs(way.y), fabs(way_at_goal.y)) > search.tolerance &&
        fabs(turned.y) > SPL_LEAST_ARC) {
        try_corner(&search, way, way_at_goal, turned.y);
    }
    for (int i = 0; i < 4 && search.base->reverses; i++) {
        const spl_vec seen = i < 2 ? way : way_at_goal;
        if (fabs(seen.y) > search.tolerance) {
            try_zigzag(&search, seen, i >= 2, i % 2 ? -1 : 1);
        }
    }
    return search.count;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    const double *data = motion->data;
    spl_kit_track track = spl_kit_begin(from, found, capacity);
    spl_kit_drive(&track, data[FIRST], 0, fabs(data[FIRST]));
    if (motion->word == ARC) {
        spl_kit_drive(&track, data[MIDDLE], data[FIRST_TURN], fabs(data[MIDDLE]));
    } else {
        spl_kit_drive(&track, 0, data[FIRST_TURN], fabs(data[FIRST_TURN]));
        spl_kit_drive(&track, data[MIDDLE], 0, fabs(data[MIDDLE]));
        spl_kit_drive(&track, 0, data[LAST_TURN], fabs(data[LAST_TURN]));
    }
    spl_kit_drive(&track, data[LAST], 0, fabs(data[LAST]));
    return spl_kit_end(&track, to);
}

const spl_plugin *spl_plugin_entry(void) {
    static const spl_model model = {
        .plugin = SPL_KIT_PLUGIN("differential",
                                 "a base that drives along its heading, and can turn on the spot",
                                 params, create),
        .describe = describe,
        .motions = motions,
        .pieces = pieces,
        .lower_bounds = spl_wheels_lower_bounds};
    return &model.plugin;
}
