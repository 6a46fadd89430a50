/* The steps of a path that came from anywhere.
 *
 * A model joins almost any two states, so the question is whether it joins them directly. Its own
 * motion cannot settle that alone: rounding the end of a Dubins arc inward makes it a full loop. */
#include "core/planner/steps.h"

#include "core/geometry/piece.h"
#include "core/geometry/vector.h"

#include <float.h>

enum {
    EXACT_DIGITS = 14,  /* numbers with this many were not rounded */
    ROUNDED_DIGITS = 5, /* and those with fewer were typed, and mean what they say */
    FEWEST_PRINTED = 8, /* a path of fewer states may have been typed too */
};

/* The most that is put down to rounding, in turning radii or radians. */
#define COARSEST_PRINTED 0.01
#define COARSEST_TYPED 0.001
#define COARSEST_LEEWAY 1e-4

/* What single precision leaves, whatever the digits. */
#define FINEST 2e-6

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

/* The unit of the last digit in some columns of the states, and how many digits they have. */
static double last_place(const spl_scene *scene, const double *states, size_t count, size_t first,
                         size_t columns, int *digits) {
    double largest = 0;
    *digits = 1;
    for (size_t i = 0; i < count && *digits < EXACT_DIGITS; i++) {
        for (size_t j = first; j < first + columns; j++) {
            const double value = states[i * scene->state_size + j];
            largest = spl_max(largest, fabs(value));
            *digits = count_digits(value, *digits);
        }
    }
    return *digits < EXACT_DIGITS ? power_of_ten_below(largest) * pow(10, 1 - *digits) : 0;
}

spl_rounding spl_rounding_of(const spl_scene *scene, const double *states, size_t count) {
    const double room = scene->world->model_info.turning_room;
    const double unit = room > 0 ? room : 1;
    int digits = 0;
    const double heading = scene->world->info.has_heading
                               ? last_place(scene, states, count, scene->dimensions, 1, &digits)
                               : 0;
    const double place = last_place(scene, states, count, 0, scene->dimensions, &digits);
    const double coarsest = count >= FEWEST_PRINTED ? COARSEST_PRINTED : COARSEST_TYPED;
    spl_rounding rounding = {
        .position = spl_clamp(place, FINEST * unit, coarsest * unit) + 4 * scene->hair,
        .heading = spl_clamp(heading, FINEST, count >= FEWEST_PRINTED ? coarsest : 4 * coarsest),
    };
    if (place > 0 && digits >= ROUNDED_DIGITS) {
        const double swing = scene->body.outline ? 2 * scene->body.reach * heading : 0;
        rounding.leeway = spl_min(place + swing, COARSEST_LEEWAY * unit) / 2 + scene->hair;
    }
    return rounding;
}

/* The chord of an arc, for each unit of its length. */
static double chord_ratio(double turn) { return turn == 0 ? 1 : 2 * sin(turn / 2) / turn; }

static double pieces_length(const spl_scene *scene) {
    double length = 0;
    for (size_t i = 0; i < scene->pieces.count; i++) {
        length += spl_piece_length(&scene->pieces.items[i]);
    }
    return length;
}

static double pieces_turn(const spl_scene *scene) {
    double turn = 0;
    for (size_t i = 0; i < scene->pieces.count; i++) {
        turn += fabs(scene->pieces.items[i].turn);
    }
    return turn;
}

/* Whether the model has a motion that is no longer than this arc, and turns no more. `surplus` gets
 * what it costs beyond its length. */
static bool drives_arc(spl_scene *scene, double heading, double length, double turn,
                       double *surplus) {
    const double chord = length * chord_ratio(turn);
    const double from[3] = {0, 0, heading};
    const double to[3] = {chord * cos(heading + turn / 2), chord * sin(heading + turn / 2),
                          heading + turn};
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(scene, from, to, motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count && spl_motion_pieces(scene, from, to, &motions[i]); i++) {
        const double driven = pieces_length(scene);
        if (driven <= fabs(length) + scene->hair &&
            pieces_turn(scene) <= fabs(turn) + COARSEST_TYPED) {
            *surplus = motions[i].cost - scene->world->model_info.cost_per_length * driven;
            return true;
        }
    }
    return false;
}

bool spl_step_is_arc(spl_scene *scene, const double *from, const double *to,
                     const spl_rounding *rounding, spl_excuses *excuses, double *cost) {
    const spl_model_info *model = &scene->world->model_info;
    const double turn = remainder(to[2] - from[2], SPL_TAU);
    const spl_vec way = {cos(from[2] + turn / 2), sin(from[2] + turn / 2)};
    const spl_vec step = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const double length = spl_dot(way, step) / chord_ratio(turn);
    const double slack = 2 * (rounding->position + model->turning_room * rounding->heading);

    /* These errors do not cancel, so each step is let off its own. */
    const double spread = fabs(length) * rounding->heading + fabs(turn) * rounding->position;
    const double drift = excuses->aside + spl_cross(way, step);
    const double aside = copysign(spl_max(fabs(drift) - spread, 0), drift);
    if (fabs(aside) > 2 * rounding->position) {
        return false;
    }

    /* The model is asked about an arc that is a little longer, and so safely less tight. */
    for (int attempt = 0; attempt < 2; attempt++) {
        const double direction = (length < 0) == (attempt == 0) ? -1 : 1;
        const double ahead = direction * length;
        const double needed = model->turning_room * fabs(turn) - spread;
        const double shortfall = spl_max(excuses->shortfall + needed - ahead, 0);
        double surplus = 0;
        if (ahead > -slack &&
            drives_arc(scene, from[2], direction * (ahead + slack), turn, &surplus)) {
            /* The arc as it was given has the truer surplus, and needs no excuse. */
            const bool is_exact = (shortfall > slack || surplus > scene->hair) &&
                                  drives_arc(scene, from[2], length, turn, &surplus);
            if (shortfall > slack && !is_exact) {
                return false;
            }
            *excuses = (spl_excuses){aside, spl_min(shortfall, slack)};
            *cost = spl_max(surplus + model->cost_per_length * fabs(length), 0);
            return true;
        }
    }
    return false;
}

spl_piece spl_step_arc(const spl_scene *scene, const double *from, const double *to) {
    spl_piece piece = spl_piece_line(from, to, 2);
    const spl_vec chord = spl_sub(spl_vec_of(to), spl_vec_of(from));
    const double turn = remainder(to[2] - from[2], SPL_TAU);
    const double size = spl_max(scene->body.reach, scene->world->model_info.turning_room);
    piece.heading = from[2];
    /* A centre that is very far away would lose more to rounding than the bend is worth. */
    if (fabs(turn) * size * 1e5 > spl_norm(chord) || fabs(turn) > COARSEST_TYPED) {
        const double inward = 0.5 / tan(turn / 2);
        piece.turn = turn;
        piece.centre[0] = from[0] + chord.x / 2 - chord.y * inward;
        piece.centre[1] = from[1] + chord.y / 2 + chord.x * inward;
    }
    return piece;
}

/* How much the way of travel bends from piece to piece, leaving out those that are mere noise. */
static double pieces_bend(const spl_scene *scene, double noise) {
    double bend = 0;
    double last[3] = {0};
    for (size_t i = 0; i < scene->pieces.count; i++) {
        const spl_piece *piece = &scene->pieces.items[i];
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
static const spl_piece *main_piece(const spl_scene *scene, const spl_rounding *rounding) {
    const spl_piece *found = scene->pieces.items;
    double most = 0;
    for (size_t i = 0; i < scene->pieces.count; i++) {
        const spl_piece *piece = &scene->pieces.items[i];
        const double size =
            spl_piece_length(piece) / rounding->position + fabs(piece->turn) / rounding->heading;
        found = size > most ? piece : found;
        most = spl_max(most, size);
    }
    return found;
}

/* Whether two pieces are parts of one straight, or of one rotation. */
static bool move_alike(const spl_scene *scene, const spl_piece *a, const spl_piece *b) {
    if (a->turn != 0 || b->turn != 0) {
        return a->turn * b->turn > 0 && spl_distance(a->centre, b->centre, 2) <= scene->hair;
    }
    const spl_vec first = spl_sub(spl_vec_of(a->to), spl_vec_of(a->from));
    const spl_vec second = spl_sub(spl_vec_of(b->to), spl_vec_of(b->from));
    return spl_dot(first, second) > 0 &&
           fabs(spl_cross(first, second)) <= scene->hair * spl_norm(first);
}

/* Whether the motion is, but for rounding, one straight or one rotation, at whatever angle to the
 * heading. More than half a turn is the long way round. */
static bool is_one_stretch(const spl_scene *scene, const spl_rounding *rounding) {
    const spl_piece *stretch = main_piece(scene, rounding);
    double stray_length = 0;
    double stray_turn = 0;
    for (size_t i = 0; i < scene->pieces.count; i++) {
        const spl_piece *piece = &scene->pieces.items[i];
        if (!move_alike(scene, stretch, piece)) {
            stray_length += spl_piece_length(piece);
            stray_turn += fabs(piece->turn);
        }
    }
    return stray_length <= rounding->position && stray_turn <= rounding->heading + FINEST &&
           pieces_turn(scene) <= SPL_PI;
}

bool spl_step_is_direct(const spl_scene *scene, const spl_rounding *rounding) {
    bool is_rigid = spl_states_are_poses(scene);
    bool has_cusp = false;
    for (size_t i = 0; i < scene->pieces.count; i++) {
        is_rigid &= scene->pieces.items[i].deviation == 0;
        has_cusp |= scene->pieces.items[i].direction != scene->pieces.items[0].direction;
    }
    if (is_rigid) {
        /* A path that was sampled at even intervals has short steps from one arc into the next. */
        const bool is_short = !has_cusp && pieces_turn(scene) <= SPL_PI / 2 &&
                              pieces_length(scene) <= scene->world->model_info.turning_room / 2;
        return is_short || is_one_stretch(scene, rounding);
    }
    /* A hairpin turns through half a circle, and a loop through more. */
    return spl_max(pieces_turn(scene), pieces_bend(scene, rounding->position)) <= 1.25 * SPL_PI;
}
