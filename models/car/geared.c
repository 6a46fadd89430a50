/* Searching the words of a car whose gears have a price. */
#include "models/car/geared.h"

/* Follows the centre of the turning circle through the middle, which hops across the car whenever
 * the steering changes sides. */
static spl_geared_word word_of(spl_kit_middle middle, int last) {
    spl_geared_word word = {.middle = middle};
    spl_vec ahead = {1, 0};
    int side = SPL_KIT_LEFT;
    for (size_t i = 0; i < middle.count; i++) {
        const int steering = middle.steering[i];
        if (steering == SPL_KIT_STRAIGHT) {
            word.straight = i;
            word.along = ahead;
        } else {
            word.way = spl_add(word.way, spl_scale(spl_left(ahead), steering - side));
            word.turn += steering * middle.lengths[i];
            ahead = spl_direction(spl_kit_wrap(word.turn));
            side = steering;
        }
    }
    word.way = spl_add(word.way, spl_scale(spl_left(ahead), last - side));
    return word;
}

static spl_geared_word straight_word(const spl_gear_costs *costs, int last, unsigned variant) {
    const bool reverses = variant & 1;
    const double k = costs->reverse;
    const double arc = reverses ? -acos((k - 1) / (2 * k)) : acos(spl_max((1 - k) / 2, -1));
    spl_kit_middle middle = {0};
    if (variant & 2) {
        middle.steering[middle.count] = SPL_KIT_RIGHT;
        middle.lengths[middle.count++] = arc;
    }
    middle.steering[middle.count++] = SPL_KIT_STRAIGHT;
    if (variant & 4) {
        middle.steering[middle.count] = -last;
        middle.lengths[middle.count++] = arc;
    }
    spl_geared_word word = word_of(middle, last);
    word.gear = reverses ? -1 : 1;
    word.along = spl_scale(word.along, word.gear);
    word.least_cost = (double)(middle.count - 1) * (spl_gears_price(costs, &arc, 1) + costs->cusp);
    return word;
}

void spl_geared_prepare(spl_geared_car *self) {
    for (unsigned variant = 0; variant < SPL_STRAIGHT_WORDS; variant++) {
        self->words[0][variant] = straight_word(&self->car.gears, SPL_KIT_LEFT, variant);
        self->words[1][variant] = straight_word(&self->car.gears, SPL_KIT_RIGHT, variant);
    }
}

/* The ways to drive an end arc, and what each adds to the cost of the middle. */
typedef struct end_arc {
    double lengths[2];
    double costs[2];
} end_arc;

/* `beside` is the length of the middle's nearest segment. */
static end_arc either_gear(const spl_gear_costs *costs, double arc, double beside) {
    if (arc == 0) {
        return (end_arc){.costs = {0, INFINITY}};
    }
    const double forward = arc > 0 ? arc : arc + SPL_TAU;
    const double back = arc > 0 ? arc - SPL_TAU : arc;
    return (end_arc){{forward, back},
                     {forward + (beside < 0 ? costs->cusp : 0),
                      -costs->reverse * back + (beside > 0 ? costs->cusp : 0)}};
}

/* Tries a whole middle with its end arcs in each gear. */
static void try_middle(spl_kit_curves *curves, size_t pair, const spl_kit_middle *middle,
                       double turn, spl_vec way) {
    const spl_gear_costs *costs = curves->prices;
    const spl_kit_circles *circles = &curves->circles;
    const spl_vec apart = {circles->x[pair], circles->y[pair]};
    double arcs[2];
    spl_kit_curves_end_arcs(pair, spl_kit_bearing(spl_cross(way, apart), spl_dot(way, apart)),
                            circles->heading[pair] - turn, arcs);
    spl_kit_curves_drop_tiny_arc(curves, pair, arcs);
    const double before = middle->lengths[0];
    const double after = middle->lengths[middle->count - 1];
    const end_arc first =
        either_gear(costs, arcs[0], fabs(before) > curves->tolerance ? before : 0);
    const end_arc last = either_gear(costs, arcs[1], fabs(after) > curves->tolerance ? after : 0);
    const double own = spl_gears_price(costs, middle->lengths, middle->count);
    const unsigned cheapest = (unsigned)(first.costs[1] < first.costs[0]) |
                              (unsigned)(last.costs[1] < last.costs[0]) << 1;
    for (unsigned k = 0; k < 4; k++) {
        const unsigned gears = k ^ cheapest;
        if (own + first.costs[gears & 1] + last.costs[gears >> 1] < curves->limit) {
            const double driven[2] = {first.lengths[gears & 1], last.lengths[gears >> 1]};
            spl_kit_curves_keep(curves, pair, middle, driven, 1);
        }
    }
}

/* The least that the end arcs turn between them. */
static double least_end_arcs(const spl_kit_curves *curves, size_t pair, double turn) {
    return spl_max(fabs(spl_kit_wrap(curves->circles.heading[pair] - turn)) -
                       curves->circles.angle_tolerance[pair],
                   0);
}

static void try_straight(spl_kit_curves *curves, size_t pair, const spl_geared_word *word) {
    if (word->least_cost >= curves->limit) {
        return;
    }
    const double distance = curves->circles.distance[pair];
    const double aside = fabs(spl_cross(word->way, word->along));
    const double gap = distance - aside;
    const double length = (gap > curves->tolerance ? sqrt(gap * (distance + aside)) : 0) -
                          spl_dot(word->way, word->along);
    const double rate = word->gear < 0 ? ((const spl_gear_costs *)curves->prices)->reverse : 1;
    if (spl_min(gap, length) >= -curves->tolerance &&
        word->least_cost + rate * length + least_end_arcs(curves, pair, word->turn) <
            curves->limit) {
        spl_kit_middle middle = word->middle;
        middle.lengths[word->straight] = word->gear * spl_max(length, 0);
        /* Circles that coincide have no way between them, and any direction will do. */
        const spl_vec way = distance > curves->tolerance
                                ? spl_add(word->way, spl_scale(word->along, length))
                                : word->along;
        try_middle(curves, pair, &middle, word->turn, way);
    }
}

/* Tries a middle of one or two arcs, and the same in the other gear. */
static void try_arcs(spl_kit_curves *curves, size_t pair, spl_kit_middle middle) {
    for (int i = 0; i < 2; i++) {
        const double turn = middle.lengths[1] - middle.lengths[0];
        if (spl_gears_price(curves->prices, middle.lengths, middle.count) +
                least_end_arcs(curves, pair, turn) <
            curves->limit) {
            const spl_geared_word word = word_of(middle, (int)spl_kit_circles_last[pair]);
            try_middle(curves, pair, &middle, word.turn, word.way);
        }
        middle.lengths[0] *= -1;
        middle.lengths[1] *= -1;
    }
}

static void try_three_arcs(spl_kit_curves *curves, size_t pair) {
    const double distance = curves->circles.distance[pair];
    if (distance <= 4 && distance > curves->tolerance) {
        const double sine = distance / 4;
        const double arc = 2 * spl_kit_bearing(sine, sqrt((1 - sine) * (1 + sine)));
        try_arcs(curves, pair, (spl_kit_middle){1, {SPL_KIT_RIGHT}, {arc}});
        try_arcs(curves, pair, (spl_kit_middle){1, {SPL_KIT_RIGHT}, {SPL_TAU - arc}});
    }
}

/* Forward, the two in the middle may be more than a quarter turn. */
static void try_four_arcs(spl_kit_curves *curves, size_t pair) {
    const double cosine = spl_kit_curves_twin_cosine(curves, pair);
    if (cosine > -1) {
        const double arc = spl_kit_bearing(sqrt((1 - cosine) * (1 + cosine)), cosine);
        const double second = curves->circles.distance[pair] <= 2 ? -arc : arc;
        try_arcs(curves, pair, (spl_kit_middle){2, {SPL_KIT_RIGHT, SPL_KIT_LEFT}, {arc, second}});
    }
}

static void try_straights(const spl_geared_car *self, spl_kit_curves *curves, size_t nearest,
                          size_t first, size_t end) {
    for (size_t i = 0; i < SPL_KIT_CIRCLES; i++) {
        const size_t pair = i ^ nearest;
        for (size_t variant = first; variant < end; variant++) {
            try_straight(curves, pair, &self->words[pair % 2][variant]);
        }
    }
}

static double price(const void *costs, const double *lengths, size_t count) {
    return spl_gears_price(costs, lengths, count);
}

size_t spl_geared_motions(const spl_geared_car *self, const double *from, const double *to,
                          spl_motion *motions, size_t capacity) {
    spl_kit_curves curves;
    spl_kit_curves_begin(&curves, self->car.radius, from, to, motions, capacity);
    curves.price = price;
    curves.prices = &self->car.gears;

    /* The likeliest words go first, so that they rule out the most. */
    const size_t nearest = spl_kit_curves_nearest_pair(&curves);
    try_straights(self, &curves, nearest, 0, 2);
    try_three_arcs(&curves, 0);
    try_three_arcs(&curves, 2);
    try_straights(self, &curves, nearest, 2, SPL_STRAIGHT_WORDS);
    try_four_arcs(&curves, 1);
    try_four_arcs(&curves, 3);
    return curves.count;
}
