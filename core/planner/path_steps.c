/* The steps of a path that came from anywhere.
 *
 * A model joins almost any two states, so the question is whether it joins them directly. Its own
 * motion cannot settle that alone: rounding the end of a Dubins arc inward makes it a full loop. */
#include "core/planner/path_steps.h"

#include "core/base/angle.h"
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

#include <float.h>

enum {
    EXACT_DIGITS = 14,  /* numbers with this many were not rounded */
    ROUNDED_DIGITS = 5, /* and those with fewer were typed, and mean what they say */
    FEWEST_PRINTED = 8, /* a path of fewer states may have been typed too */
};

static double power_of_ten_below(double magnitude) {
    return magnitude > 0 ? pow(10, floor(log10(magnitude))) : 1;
}

/* The fewest significant digits, from `digits` up, that spell the value. */
static int count_digits(double value, int digits) {
    const double mantissa = fabs(value) / power_of_ten_below(fabs(value));
    for (; digits < EXACT_DIGITS; digits++) {
        const double scaled = mantissa * pow(10, digits - 1);
        if (fabs(scaled - rint(scaled)) <= 8 * DBL_EPSILON * scaled) {
            break;
        }
    }
    return digits;
}

/* The unit of the last digit in some columns of the states, written in some unit, and how many
 * digits they have. */
static double last_place(const spl_robot *robot, const double *states, size_t count, size_t first,
                         size_t columns, double unit, int *digits) {
    double largest = 0;
    *digits = 1;
    for (size_t i = 0; i < count && *digits < EXACT_DIGITS; i++) {
        for (size_t j = first; j < first + columns; j++) {
            const double value = states[i * robot->state_size + j] / unit;
            largest = spl_max(largest, fabs(value));
            *digits = count_digits(value, *digits);
        }
    }
    return *digits < EXACT_DIGITS ? power_of_ten_below(largest) * pow(10, 1 - *digits) : 0;
}

/* A heading that was converted shows no rounding of its own. It was rounded in degrees, or else as
 * a quaternion, presumably at `place` as the positions were. */
static double heading_place(const spl_robot *robot, const double *states, size_t count,
                            double place) {
    int digits = 0;
    const double radians = last_place(robot, states, count, robot->dimensions, 1, 1, &digits);
    if (radians > 0) {
        return radians;
    }
    const double degrees =
        last_place(robot, states, count, robot->dimensions, 1, SPL_DEGREE, &digits);
    if (degrees > 0) {
        return degrees < 1 ? spl_max(degrees * SPL_DEGREE, place) : 0;
    }
    return SPL_QUATERNION_ROUNDING * place;
}

spl_rounding spl_rounding_of(const spl_robot *robot, const double *states, size_t count) {
    const double radius = robot->info->turning_room;
    const double unit = radius > 0 ? radius : 1;
    int digits = 0;
    const double place = last_place(robot, states, count, 0, robot->dimensions, 1, &digits);
    const double heading =
        robot->has_heading
            ? heading_place(robot, states, count, digits >= ROUNDED_DIGITS - 1 ? place : 0)
            : 0;
    const double coarsest = count >= FEWEST_PRINTED ? SPL_PRINTED_ROUNDING : SPL_TYPED_ROUNDING;
    spl_rounding rounding = {
        .position = spl_clamp(place, SPL_LEAST_ROUNDING * unit, coarsest * unit) +
                    SPL_ON_LINE_STANDOFFS * robot->standoff,
        .heading = spl_clamp(heading, SPL_LEAST_ROUNDING,
                             count >= FEWEST_PRINTED ? coarsest : 4 * coarsest),
    };
    if (place > 0 && digits >= ROUNDED_DIGITS) {
        const double swing = robot->body.outline ? 2 * robot->body.reach * heading : 0;
        rounding.shift = spl_min(place + swing, SPL_ROUNDING_SHIFT * unit) / 2 + robot->standoff;
    }
    return rounding;
}

/* The chord of an arc, for each unit of its length. */
static double chord_ratio(double turn) { return turn == 0 ? 1 : 2 * sin(turn / 2) / turn; }

static double pieces_turn(spl_pieces pieces) {
    double turn = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        turn += fabs(pieces.items[i].turn);
    }
    return turn;
}

/* Whether the model has a motion between two poses that is no longer than their arc, and turns no
 * more. `surplus` gets what it costs beyond its length. */
static bool drives_between(spl_robot *robot, const double *from, const double *to, double length,
                           double turn, double *surplus) {
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(robot, from, to, motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count; i++) {
        const spl_pieces pieces = spl_motion_pieces(robot, from, to, &motions[i]);
        const double driven = spl_pieces_length(pieces);
        if (driven <= fabs(length) + robot->standoff &&
            pieces_turn(pieces) <= fabs(turn) + SPL_TYPED_ROUNDING) {
            *surplus = motions[i].cost - robot->info->cost_per_length * driven;
            return true;
        }
    }
    return false;
}

/* The same for an arc that runs along its heading, and rises by so much. */
static bool drives_arc(spl_robot *robot, double heading, double length, double turn, double rise,
                       double *surplus) {
    const double chord = length * chord_ratio(turn);
    double from[4] = {0};
    double to[4] = {chord * cos(heading + turn / 2), chord * sin(heading + turn / 2), rise};
    from[robot->dimensions] = heading;
    to[robot->dimensions] = heading + turn;
    return drives_between(robot, from, to, hypot(length, rise), turn, surplus);
}

static double turn_between(const spl_robot *robot, const double *from, const double *to) {
    return remainder(to[robot->dimensions] - from[robot->dimensions], SPL_TAU);
}

static double rise_between(const spl_robot *robot, const double *from, const double *to) {
    return robot->dimensions == 3 ? to[2] - from[2] : 0;
}

bool spl_step_is_slide(spl_robot *robot, const double *from, const double *to,
                       const spl_rounding *rounding, double *cost) {
    const double turn = turn_between(robot, from, to);
    const double length =
        hypot(spl_distance(from, to, 2) / chord_ratio(turn), rise_between(robot, from, to));
    double surplus = 0;
    const bool is_slide = fabs(turn) <= SPL_WIDEST_STEP + 2 * rounding->heading &&
                          drives_between(robot, from, to, length, turn, &surplus);
    *cost = spl_max(surplus + robot->info->cost_per_length * length, 0);
    return is_slide;
}

bool spl_step_is_arc(spl_robot *robot, const double *from, const double *to,
                     const spl_rounding *rounding, spl_drift *drift, double *cost) {
    const spl_model_info *model = robot->info;
    const double heading = from[robot->dimensions];
    const double rise = rise_between(robot, from, to);
    const double turn = turn_between(robot, from, to);
    const spl_vec way = {cos(heading + turn / 2), sin(heading + turn / 2)};
    const spl_vec step = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const double length = spl_dot(way, step) / chord_ratio(turn);
    const double slack = 2 * (rounding->position + model->turning_room * rounding->heading);

    /* These errors do not cancel, so each step is let off its own. */
    const double spread = fabs(length) * rounding->heading + fabs(turn) * rounding->position;
    const double total = drift->aside + spl_cross(way, step);
    const double aside = copysign(spl_max(fabs(total) - spread, 0), total);
    if (fabs(aside) > 2 * rounding->position) {
        return false;
    }

    /* The model is asked about an arc that is a little longer, and so safely less tight and steep.
     */
    const double lower = copysign(spl_max(fabs(rise) - rounding->position, 0), rise);
    for (int attempt = 0; attempt < 2; attempt++) {
        const double direction = (length < 0) == (attempt == 0) ? -1 : 1;
        const double ahead = direction * length;
        const double needed = model->turning_room * fabs(turn) - spread;
        const double shortfall = spl_max(drift->shortfall + needed - ahead, 0);
        double surplus = 0;
        if (ahead > -slack &&
            drives_arc(robot, heading, direction * (ahead + slack), turn, lower, &surplus)) {
            /* The arc as it was given has the truer surplus, unless it takes a cusp to mend its
             * rounding. It needs no excuse. */
            double exact_surplus = surplus;
            const bool is_exact = (shortfall > slack || surplus > robot->standoff) &&
                                  drives_arc(robot, heading, length, turn, rise, &exact_surplus);
            if (shortfall > slack && !is_exact) {
                return false;
            }
            *drift = (spl_drift){aside, spl_min(shortfall, slack)};
            *cost = spl_max(
                spl_min(surplus, exact_surplus) + model->cost_per_length * hypot(length, rise), 0);
            return true;
        }
    }
    return false;
}

spl_piece spl_step_arc(const spl_robot *robot, const double *from, const double *to) {
    spl_piece piece = spl_piece_line(from, to, robot->dimensions);
    const double heading = from[robot->dimensions];
    const spl_vec chord = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const double turn = turn_between(robot, from, to);
    const double size = spl_robot_lever(robot);
    piece.heading = heading;
    piece.direction =
        spl_dot(chord, (spl_vec){cos(heading + turn / 2), sin(heading + turn / 2)}) < 0 ? -1 : 1;

    if (fabs(turn) * size * SPL_FARTHEST_CENTRE > spl_norm(chord) ||
        fabs(turn) > SPL_TYPED_ROUNDING) {
        const double inward = 0.5 / tan(turn / 2);
        piece.turn = turn;
        piece.centre[0] = from[0] + chord.x / 2 - chord.y * inward;
        piece.centre[1] = from[1] + chord.y / 2 + chord.x * inward;
    }
    return piece;
}

/* How much the way of travel bends from piece to piece, leaving out those that are mere noise. */
static double pieces_bend(spl_pieces pieces, double noise) {
    double bend = 0;
    double last[3] = {0};
    for (size_t i = 0; i < pieces.count; i++) {
        const spl_piece *piece = &pieces.items[i];
        const double length = spl_distance(piece->from, piece->to, 3);
        if (length <= noise) {
            continue;
        }
        double way[3];
        for (size_t axis = 0; axis < 3; axis++) {
            way[axis] = (piece->to[axis] - piece->from[axis]) / length;
        }
        if (last[0] != 0 || last[1] != 0 || last[2] != 0) {
            bend += 2 * asin(spl_min(spl_distance(way, last, 3) / 2, 1));
        }
        memcpy(last, way, sizeof way);
    }
    return bend;
}

/* The piece that rounding is least able to explain. */
static const spl_piece *main_piece(spl_pieces pieces, const spl_rounding *rounding) {
    const spl_piece *found = pieces.items;
    double most = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        const spl_piece *piece = &pieces.items[i];
        const double size =
            spl_piece_length(piece) / rounding->position + fabs(piece->turn) / rounding->heading;
        found = size > most ? piece : found;
        most = spl_max(most, size);
    }
    return found;
}

/* Whether two pieces are parts of one straight, or of one rotation. */
static bool move_alike(const spl_robot *robot, const spl_piece *a, const spl_piece *b) {
    if (a->turn != 0 || b->turn != 0) {
        return a->turn * b->turn > 0 && spl_distance(a->centre, b->centre, 2) <= robot->standoff;
    }
    const spl_vec first = spl_sub(spl_vec_of(a->to), spl_vec_of(a->from));
    const spl_vec second = spl_sub(spl_vec_of(b->to), spl_vec_of(b->from));
    return spl_dot(first, second) > 0 &&
           fabs(spl_cross(first, second)) <= robot->standoff * spl_norm(first);
}

/* Whether the motion is, but for rounding, one straight or one rotation, at whatever angle to the
 * heading. More than half a turn is the long way round. */
static bool is_one_stretch(const spl_robot *robot, spl_pieces pieces,
                           const spl_rounding *rounding) {
    const spl_piece *stretch = main_piece(pieces, rounding);
    double stray_length = 0;
    double stray_turn = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        const spl_piece *piece = &pieces.items[i];
        if (!move_alike(robot, stretch, piece)) {
            stray_length += spl_piece_length(piece);
            stray_turn += fabs(piece->turn);
        }
    }
    return stray_length <= rounding->position &&
           stray_turn <= rounding->heading + SPL_LEAST_ROUNDING && pieces_turn(pieces) <= SPL_PI;
}

bool spl_step_is_direct(const spl_robot *robot, spl_pieces pieces, const spl_rounding *rounding) {
    bool is_rigid = robot->dimensions == 2 && robot->has_heading && spl_state_is_pose(robot);
    bool has_cusp = false;
    for (size_t i = 0; i < pieces.count; i++) {
        is_rigid &= pieces.items[i].deviation == 0;
        has_cusp |= pieces.items[i].direction != pieces.items[0].direction;
    }
    if (is_rigid) {
        /* A path that was sampled at even intervals has short steps from one arc into the next. */
        const bool is_short = !has_cusp && pieces_turn(pieces) <= SPL_PI / 2 &&
                              spl_pieces_length(pieces) <= robot->info->turning_room / 2;
        return is_short || is_one_stretch(robot, pieces, rounding);
    }
    /* A hairpin turns through half a circle, and a loop through more. */
    return spl_max(pieces_turn(pieces), pieces_bend(pieces, rounding->position)) <= 1.25 * SPL_PI;
}
