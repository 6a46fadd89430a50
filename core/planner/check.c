/* Checking a path that came from anywhere against the model, the bounds and the obstacles. */
#include "core/geometry/piece.h"
#include "core/geometry/vector.h"
#include "core/planner/path_steps.h"
#include "core/planner/scene/placement.h"
#include "core/planner/state.h"
#include "core/planner/tally.h"

typedef struct path_check {
    spl_robot *robot;
    bool slides;
    spl_rounding rounding;
    spl_drift drift;
    double at[SPL_STATE_LIMIT]; /* the state that the robot has reached, as the path gives it */
    double shift[3];            /* and how far from there it stands */
    spl_tally tally;            /* of the steps that are clear */
} path_check;

/* The outcome of one way to drive a step, in the scene's coordinates. */
typedef struct step_outcome {
    spl_fault fault;
    double position[3];
} step_outcome;

static bool is_within_bounds(const path_check *check, const spl_piece *piece) {
    const spl_robot *robot = check->robot;
    const double slack = robot->standoff + 2 * check->rounding.shift;
    const spl_box bounds = spl_box_grown(robot->bounds, slack, robot->dimensions);
    const spl_box box = spl_piece_bounds(piece);
    return spl_box_holds(&bounds, box.min, robot->dimensions) &&
           spl_box_holds(&bounds, box.max, robot->dimensions);
}

/* The start of a piece that leaves the bounds, up to where it does. */
static spl_piece part_within_bounds(const path_check *check, const spl_piece *piece) {
    double inside = 0;
    double outside = 1;
    for (int i = 0; i < SPL_CHECK_BISECTIONS; i++) {
        const double middle = (inside + outside) / 2;
        const spl_piece part = spl_piece_part(piece, 0, middle);
        *(is_within_bounds(check, &part) ? &inside : &outside) = middle;
    }
    return spl_piece_part(piece, 0, inside);
}

static step_outcome sweep(const path_check *check, const spl_piece *piece) {
    spl_robot *robot = check->robot;
    const bool leaves = !is_within_bounds(check, piece);
    spl_piece part = leaves ? part_within_bounds(check, piece) : *piece;
    /* A padded footprint's corners stand out a little, so the bare one is swept, and padded here.
     */
    const spl_world_info *world = &robot->scene->world->info;
    spl_body body = world->body.outline ? world->bare_body : world->body;
    body.margin = SPL_CHECK_MARGINS * robot->body.margin;
    part.deviation += body.outline ? world->padding : 0;
    double fraction = 1;
    const bool collides = spl_scene_sense(robot->scene, &body, &part, 1, &fraction) != SPL_CLEAR;

    step_outcome outcome = {.fault = leaves ? SPL_FAULT_OUTSIDE : SPL_FAULT_NONE};
    outcome.fault = collides ? SPL_FAULT_COLLISION : outcome.fault;
    spl_piece_point(&part, fraction, outcome.position);
    return outcome;
}

/* A chord is padded by how far its curve strays, so it may touch what the curve does not. One that
 * does is cut into shorter chords, whose padding shrinks with the square of their length. */
static step_outcome sweep_curve(const path_check *check, const double *from, const double *to,
                                const spl_motion *motion, const spl_piece *piece, double begun) {
    const spl_robot *robot = check->robot;
    step_outcome outcome = sweep(check, piece);
    if (outcome.fault == SPL_FAULT_NONE || piece->deviation == 0) {
        return outcome;
    }
    spl_piece chord = *piece;
    chord.deviation = robot->body.outline ? piece->deviation / SPL_CHORD_SPLITS : 0;
    for (int i = 1; i <= SPL_CHORD_SPLITS; i++) {
        double state[SPL_STATE_LIMIT];
        spl_motion_state(robot, from, to, motion,
                         begun + (piece->until - begun) * i / SPL_CHORD_SPLITS, state);
        const spl_piece end = spl_state_piece(robot, state);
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

static step_outcome sweep_motion(const path_check *check, const double *from, const double *to,
                                 const spl_motion *motion, spl_pieces pieces) {
    step_outcome outcome = {0};
    for (size_t i = 0; i < pieces.count && outcome.fault == SPL_FAULT_NONE; i++) {
        const spl_piece *piece = &pieces.items[i];
        outcome = sweep_curve(check, from, to, motion, piece, i > 0 ? piece[-1].until : 0);
    }
    return outcome;
}

/* Takes the first direct way between two states that is clear or, if none is, gives the first's
 * fault. `arc_cost` is NULL unless the step is a straight or an arc. */
static step_outcome drive(path_check *check, const double *from, const double *to,
                          const double *arc_cost) {
    spl_robot *robot = check->robot;
    step_outcome first = {.fault = SPL_FAULT_UNDRIVABLE};
    memcpy(first.position, from, robot->dimensions * sizeof *from);
    if (arc_cost) {
        const spl_piece arc = spl_step_arc(robot, from, to);
        first = sweep(check, &arc);
        if (first.fault == SPL_FAULT_NONE) {
            spl_tally_add(&check->tally, (spl_pieces){&arc, 1}, *arc_cost);
            return first;
        }
    }
    spl_motion motions[SPL_MOTION_LIMIT];
    const size_t count = spl_motions(robot, from, to, motions, SPL_MOTION_LIMIT);
    for (size_t i = 0; i < count; i++) {
        const spl_pieces pieces = spl_motion_pieces(robot, from, to, &motions[i]);
        if (pieces.count == 0 || !spl_step_is_direct(robot, pieces, &check->rounding)) {
            continue;
        }
        const step_outcome outcome = sweep_motion(check, from, to, &motions[i], pieces);
        if (outcome.fault == SPL_FAULT_NONE) {
            spl_tally_add(&check->tally, pieces, motions[i].cost);
            return outcome;
        }
        first = first.fault == SPL_FAULT_UNDRIVABLE ? outcome : first;
    }
    return first;
}

static void shift_state(const spl_robot *robot, const double *state, const double shift[3],
                        double *shifted) {
    for (size_t i = 0; i < robot->state_size; i++) {
        shifted[i] = i < robot->dimensions ? state[i] + shift[i] : state[i];
    }
}

/* One corner of the box within which a rounded state may stand. */
static void corner_shift(const path_check *check, unsigned corner, double shift[3]) {
    for (size_t axis = 0; axis < check->robot->dimensions; axis++) {
        shift[axis] = corner >> axis & 1 ? check->rounding.shift : -check->rounding.shift;
    }
}

/* Rounding can put a path that grazed an obstacle into it. Looks for a clear way with both ends
 * shifted within the rounding. The slide to the first is swept too, so that no wall is jumped. */
static bool drive_shifted(path_check *check, const double *next, const double *arc_cost,
                          step_outcome *outcome) {
    const spl_robot *robot = check->robot;
    const unsigned corners = 1U << robot->dimensions;
    double from[SPL_STATE_LIMIT];
    double to[SPL_STATE_LIMIT];
    shift_state(robot, check->at, check->shift, from);
    spl_piece slide = spl_state_piece(robot, from);
    for (unsigned pair = 0; pair < corners * corners; pair++) {
        double shift[3] = {0};
        corner_shift(check, pair / corners, shift);
        shift_state(robot, check->at, shift, from);
        memcpy(slide.to, from, robot->dimensions * sizeof *from);
        corner_shift(check, pair % corners, shift);
        shift_state(robot, next, shift, to);
        if (sweep(check, &slide).fault != SPL_FAULT_NONE) {
            continue;
        }
        const step_outcome shifted = drive(check, from, to, arc_cost);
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
    spl_robot *robot = check->robot;
    double placed[SPL_STATE_LIMIT];
    memcpy(placed, state, robot->state_size * sizeof *state);
    if (spl_is_inside(robot, state) && spl_step_clear(robot, placed)) {
        for (size_t axis = 0; axis < robot->dimensions; axis++) {
            shift[axis] = placed[axis] - state[axis];
        }
    }
}

static step_outcome check_step(path_check *check, const double *next, bool is_goal) {
    spl_robot *robot = check->robot;
    double cost = 0;
    const bool is_arc =
        robot->has_heading && spl_state_is_pose(robot) &&
        ((check->slides && spl_step_is_slide(robot, check->at, next, &check->rounding, &cost)) ||
         spl_step_is_arc(robot, check->at, next, &check->rounding, &check->drift, &cost));
    double shift[3] = {0};
    if (is_goal) {
        find_end_shift(check, next, shift);
    }
    double from[SPL_STATE_LIMIT];
    double to[SPL_STATE_LIMIT];
    shift_state(robot, check->at, check->shift, from);
    shift_state(robot, next, shift, to);
    step_outcome outcome = drive(check, from, to, is_arc ? &cost : NULL);
    if (outcome.fault == SPL_FAULT_NONE) {
        memcpy(check->shift, shift, sizeof shift);
    } else if (outcome.fault == SPL_FAULT_COLLISION && check->rounding.shift > 0) {
        drive_shifted(check, next, is_arc ? &cost : NULL, &outcome);
    }
    memcpy(check->at, next, robot->state_size * sizeof *next);
    return outcome;
}

static step_outcome check_start(path_check *check, bool watches_clearance) {
    const spl_robot *robot = check->robot;
    double placed[SPL_STATE_LIMIT];
    find_end_shift(check, check->at, check->shift);
    shift_state(robot, check->at, check->shift, placed);
    const spl_piece still = spl_state_piece(robot, placed);
    step_outcome outcome = {.fault = SPL_FAULT_OUTSIDE};
    memcpy(outcome.position, still.from, sizeof still.from);
    outcome = spl_is_inside(robot, check->at) ? sweep(check, &still) : outcome;
    if (watches_clearance && outcome.fault == SPL_FAULT_NONE) {
        spl_tally_watch_clearance(&check->tally, &still);
    }
    return outcome;
}

static void check_states(spl_robot *robot, const double *states, size_t count,
                         spl_path_report *report, spl_path_measures *measures) {
    const size_t size = robot->state_size;
    const double *goal = &states[(count - 1) * size];
    path_check check = {.robot = robot,
                        .slides = spl_robot_slides(robot),
                        .rounding = spl_rounding_of(robot, states, count)};
    spl_robot_to_scene(robot, states, size, check.at);
    check.tally = (spl_tally){.robot = robot, .noise = check.rounding.position};
    step_outcome outcome = check_start(&check, measures);
    for (size_t i = 1; i < count && outcome.fault == SPL_FAULT_NONE; i++) {
        const double *state = &states[i * size];
        if (memcmp(state, state - size, size * sizeof *state) == 0) {
            continue;
        }
        double next[SPL_STATE_LIMIT];
        spl_robot_to_scene(robot, state, size, next);
        outcome = check_step(&check, next, memcmp(state, goal, size * sizeof *state) == 0);
        report->step = outcome.fault == SPL_FAULT_NONE ? 0 : i - 1;
    }
    if (measures) {
        *measures = check.tally.measures;
    }
    report->cost = check.tally.cost;
    report->fault = outcome.fault;
    for (size_t axis = 0; outcome.fault != SPL_FAULT_NONE && axis < robot->dimensions; axis++) {
        report->position[axis] =
            outcome.position[axis] + robot->scene->world->sensor_info.origin[axis];
    }
}

/* Fits the robot as for a query between the path's ends, so that they are placed alike. */
static bool admit(spl_planner *planner, const double *states, size_t count) {
    spl_robot *robot = &planner->robot;
    if (count == 0) {
        return robot->host->fail(robot->host, SPL_BAD_INPUT, NULL, "path: it has no states");
    }
    for (size_t i = 0; i < count * robot->state_size; i++) {
        if (!(fabs(states[i]) <= SPL_COORDINATE_LIMIT)) {
            return robot->host->fail(
                robot->host, SPL_BAD_INPUT, NULL,
                "path: state %zu has a number that is not finite, or beyond the limit of 1e12",
                i / robot->state_size + 1);
        }
    }
    for (size_t i = 0; robot->has_heading && i < count; i++) {
        /* A planned path may turn on from an end that is at the limit. */
        const double limit =
            SPL_HEADING_LIMIT + (i == 0 || i + 1 == count ? 0 : SPL_HEADING_OVERRUN);
        if (fabs(states[i * robot->state_size + robot->dimensions]) > limit) {
            return robot->host->fail(
                robot->host, SPL_BAD_INPUT, NULL,
                "path: state %zu has a heading beyond the limit of 1e5 radians", i + 1);
        }
    }
    spl_planner_fit(planner, states, &states[(count - 1) * robot->state_size]);
    return true;
}

spl_status spl_planner_measure(spl_planner *planner, const double *states, size_t count,
                               spl_path_report *report, spl_path_measures *measures,
                               spl_error *error) {
    spl_planner_begin(planner);
    *report = (spl_path_report){0};
    if (admit(planner, states, count)) {
        check_states(&planner->robot, states, count, report, measures);
    }
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_check(spl_planner *planner, const double *states, size_t count,
                             spl_path_report *report, spl_error *error) {
    return spl_planner_measure(planner, states, count, report, NULL, error);
}
