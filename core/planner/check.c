/* Checking a path that came from anywhere against the model, the bounds and the obstacles. */
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"
#include "core/planner/ends.h"
#include "core/planner/state.h"
#include "core/planner/steps.h"

/* A planned path is clear by the margin. Checking with less leaves room for its printed states. */
#define MARGIN_SHARE 0.125

enum { EXIT_BISECTIONS = 50, CHORD_SPLITS = 1024 };

typedef struct path_check {
    spl_scene *scene;
    spl_rounding rounding;
    spl_excuses excuses;
    double at[SPL_STATE_LIMIT]; /* the state that the robot has reached, as the path gives it */
    double shift[3];            /* and how far from there it stands */
} path_check;

/* The outcome of one way to drive a step, in the scene's coordinates. */
typedef struct attempt {
    spl_fault fault;
    double position[3];
    double cost;
} attempt;

static bool is_within_bounds(const path_check *check, const spl_piece *piece) {
    const spl_scene *scene = check->scene;
    const double slack = scene->hair + 2 * check->rounding.leeway;
    const spl_box bounds = spl_box_grown(scene->bounds, slack, scene->dimensions);
    const spl_box box = spl_piece_bounds(piece);
    return spl_box_holds(&bounds, box.min, scene->dimensions) &&
           spl_box_holds(&bounds, box.max, scene->dimensions);
}

/* The start of a piece that leaves the bounds, up to where it does. */
static spl_piece part_within_bounds(const path_check *check, const spl_piece *piece) {
    double inside = 0;
    double outside = 1;
    for (int i = 0; i < EXIT_BISECTIONS; i++) {
        const double middle = (inside + outside) / 2;
        const spl_piece part = spl_piece_part(piece, 0, middle);
        *(is_within_bounds(check, &part) ? &inside : &outside) = middle;
    }
    return spl_piece_part(piece, 0, inside);
}

static attempt sweep(const path_check *check, const spl_piece *piece) {
    spl_scene *scene = check->scene;
    const bool leaves = !is_within_bounds(check, piece);
    const spl_piece part = leaves ? part_within_bounds(check, piece) : *piece;
    const double margin = scene->body.margin;
    scene->body.margin *= MARGIN_SHARE;
    const bool collides = spl_scene_sense(scene, &part, 1) != SPL_CLEAR;
    scene->body.margin = margin;

    attempt outcome = {.fault = leaves ? SPL_FAULT_OUTSIDE : SPL_FAULT_NONE};
    outcome.fault = collides ? SPL_FAULT_COLLISION : outcome.fault;
    spl_piece_point(&part, collides ? scene->hit_fraction : 1, outcome.position);
    return outcome;
}

/* A chord is padded by how far its curve strays, so it may touch what the curve does not. One that
 * does is cut into shorter chords, whose padding shrinks with the square of their length. */
static attempt sweep_curve(const path_check *check, const double *from, const double *to,
                           const spl_motion *motion, const spl_piece *piece, double begun) {
    const spl_scene *scene = check->scene;
    attempt outcome = sweep(check, piece);
    if (outcome.fault == SPL_FAULT_NONE || piece->deviation == 0) {
        return outcome;
    }
    spl_piece chord = *piece;
    chord.deviation = scene->body.outline ? piece->deviation / CHORD_SPLITS : 0;
    for (int i = 1; i <= CHORD_SPLITS; i++) {
        double state[SPL_STATE_LIMIT];
        scene->world->model.state_at(scene->world->model_self, from, to, motion,
                                     begun + (piece->until - begun) * i / CHORD_SPLITS, state);
        const spl_piece end = spl_state_piece(scene, state);
        chord.turn = 0;
        chord.heading = end.heading;
        memcpy(chord.to, end.from, sizeof chord.to);
        outcome = sweep(check, &chord);
        if (outcome.fault != SPL_FAULT_NONE) {
            break;
        }
        memcpy(chord.from, chord.to, sizeof chord.from);
    }
    return outcome;
}

/* Sweeps the motion that is in `scene->pieces`. */
static attempt sweep_motion(const path_check *check, const double *from, const double *to,
                            const spl_motion *motion) {
    const spl_scene *scene = check->scene;
    attempt outcome = {0};
    for (size_t i = 0; i < scene->pieces.count && outcome.fault == SPL_FAULT_NONE; i++) {
        const spl_piece *piece = &scene->pieces.items[i];
        outcome = sweep_curve(check, from, to, motion, piece, i > 0 ? piece[-1].until : 0);
    }
    outcome.cost = motion->cost;
    return outcome;
}

/* The first direct way between two states that is clear or, if none is, the first's fault.
 * `arc_cost` is NULL unless the step is a straight or an arc. */
static attempt drive(const path_check *check, const double *from, const double *to,
                     const double *arc_cost) {
    spl_scene *scene = check->scene;
    attempt first = {.fault = SPL_FAULT_UNDRIVABLE};
    memcpy(first.position, from, scene->dimensions * sizeof *from);
    if (arc_cost) {
        const spl_piece arc = spl_step_arc(scene, from, to);
        first = sweep(check, &arc);
        first.cost = *arc_cost;
        if (first.fault == SPL_FAULT_NONE) {
            return first;
        }
    }
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(scene, from, to, motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count && spl_motion_pieces(scene, from, to, &motions[i]); i++) {
        if (!spl_step_is_direct(scene, &check->rounding)) {
            continue;
        }
        const attempt outcome = sweep_motion(check, from, to, &motions[i]);
        if (outcome.fault == SPL_FAULT_NONE) {
            return outcome;
        }
        first = first.fault == SPL_FAULT_UNDRIVABLE ? outcome : first;
    }
    return first;
}

static void shift_state(const spl_scene *scene, const double *state, const double shift[3],
                        double *shifted) {
    for (size_t i = 0; i < scene->state_size; i++) {
        shifted[i] = i < scene->dimensions ? state[i] + shift[i] : state[i];
    }
}

/* One corner of the box within which a rounded state may stand. */
static void corner_shift(const path_check *check, unsigned corner, double shift[3]) {
    for (size_t axis = 0; axis < check->scene->dimensions; axis++) {
        shift[axis] = corner >> axis & 1 ? check->rounding.leeway : -check->rounding.leeway;
    }
}

/* Rounding can put a path that grazed an obstacle into it. Looks for a clear way with both ends
 * shifted within the rounding. The slide to the first is swept too, so that no wall is jumped. */
static bool drive_shifted(path_check *check, const double *next, const double *arc_cost,
                          attempt *outcome) {
    const spl_scene *scene = check->scene;
    const unsigned corners = 1U << scene->dimensions;
    double from[SPL_STATE_LIMIT];
    double to[SPL_STATE_LIMIT];
    shift_state(scene, check->at, check->shift, from);
    spl_piece slide = spl_state_piece(scene, from);
    for (unsigned pair = 0; pair < corners * corners; pair++) {
        double shift[3] = {0};
        corner_shift(check, pair / corners, shift);
        shift_state(scene, check->at, shift, from);
        memcpy(slide.to, from, scene->dimensions * sizeof *from);
        corner_shift(check, pair % corners, shift);
        shift_state(scene, next, shift, to);
        if (sweep(check, &slide).fault != SPL_FAULT_NONE) {
            continue;
        }
        const attempt shifted = drive(check, from, to, arc_cost);
        if (shifted.fault == SPL_FAULT_NONE) {
            *outcome = shifted;
            memcpy(check->shift, shift, sizeof shift);
            return true;
        }
    }
    return false;
}

/* The shift that takes an end of the path off the boundary on which it may lie. */
static void find_end_shift(const path_check *check, const double *state, double shift[3]) {
    spl_scene *scene = check->scene;
    double placed[SPL_STATE_LIMIT];
    memcpy(placed, state, scene->state_size * sizeof *state);
    if (spl_is_inside(scene, state) && spl_step_clear(scene, placed)) {
        for (size_t axis = 0; axis < scene->dimensions; axis++) {
            shift[axis] = placed[axis] - state[axis];
        }
    }
}

static attempt check_step(path_check *check, const double *next, bool is_goal) {
    spl_scene *scene = check->scene;
    double cost = 0;
    const bool is_arc =
        spl_states_are_poses(scene) &&
        spl_step_is_arc(scene, check->at, next, &check->rounding, &check->excuses, &cost);
    double shift[3] = {0};
    if (is_goal) {
        find_end_shift(check, next, shift);
    }
    double from[SPL_STATE_LIMIT];
    double to[SPL_STATE_LIMIT];
    shift_state(scene, check->at, check->shift, from);
    shift_state(scene, next, shift, to);
    attempt outcome = drive(check, from, to, is_arc ? &cost : NULL);
    if (outcome.fault == SPL_FAULT_NONE) {
        memcpy(check->shift, shift, sizeof shift);
    } else if (outcome.fault == SPL_FAULT_COLLISION && check->rounding.leeway > 0) {
        drive_shifted(check, next, is_arc ? &cost : NULL, &outcome);
    }
    memcpy(check->at, next, scene->state_size * sizeof *next);
    return outcome;
}

static attempt check_start(path_check *check) {
    const spl_scene *scene = check->scene;
    double placed[SPL_STATE_LIMIT];
    find_end_shift(check, check->at, check->shift);
    shift_state(scene, check->at, check->shift, placed);
    const spl_piece still = spl_state_piece(scene, placed);
    attempt outcome = {.fault = SPL_FAULT_OUTSIDE};
    memcpy(outcome.position, still.from, sizeof still.from);
    return spl_is_inside(scene, check->at) ? sweep(check, &still) : outcome;
}

static void check_states(spl_planner *planner, const double *states, size_t count,
                         spl_path_report *report) {
    spl_scene *scene = &planner->scene;
    const size_t size = scene->state_size;
    const double *goal = &states[(count - 1) * size];
    path_check check = {.scene = scene, .rounding = spl_rounding_of(scene, states, count)};
    spl_planner_to_scene(planner, states, size, check.at);
    attempt outcome = check_start(&check);
    for (size_t i = 1; i < count && outcome.fault == SPL_FAULT_NONE; i++) {
        const double *state = &states[i * size];
        if (memcmp(state, state - size, size * sizeof *state) == 0) {
            continue;
        }
        double next[SPL_STATE_LIMIT];
        spl_planner_to_scene(planner, state, size, next);
        outcome = check_step(&check, next, memcmp(state, goal, size * sizeof *state) == 0);
        report->step = outcome.fault == SPL_FAULT_NONE ? 0 : i - 1;
        report->cost += outcome.fault == SPL_FAULT_NONE ? outcome.cost : 0;
    }
    report->fault = outcome.fault;
    for (size_t axis = 0; outcome.fault != SPL_FAULT_NONE && axis < scene->dimensions; axis++) {
        report->position[axis] = outcome.position[axis] + planner->world->sensor_info.origin[axis];
    }
}

/* Fits the scene as for a query between the path's ends, so that they are placed alike. */
static bool admit(spl_planner *planner, const double *states, size_t count) {
    spl_scene *scene = &planner->scene;
    if (count == 0) {
        return scene->host->fail(scene->host, SPL_BAD_INPUT, NULL, "path: it has no states");
    }
    for (size_t i = 0; i < count * scene->state_size; i++) {
        if (!(fabs(states[i]) <= SPL_COORDINATE_LIMIT)) {
            return scene->host->fail(
                scene->host, SPL_BAD_INPUT, NULL,
                "path: state %zu has a number that is not finite, or beyond the limit of 1e12",
                i / scene->state_size + 1);
        }
    }
    double ends[2][3];
    spl_planner_to_scene(planner, states, scene->dimensions, ends[0]);
    spl_planner_to_scene(planner, &states[(count - 1) * scene->state_size], scene->dimensions,
                         ends[1]);
    spl_planner_fit_scene(planner, (const double *)ends, 2, 3);
    return true;
}

spl_status spl_planner_check(spl_planner *planner, const double *states, size_t count,
                             spl_path_report *report, spl_error *error) {
    spl_planner_begin(planner);
    *report = (spl_path_report){0};
    if (admit(planner, states, count)) {
        check_states(planner, states, count, report);
    }
    return spl_services_report(&planner->services, error);
}
