/* Judging ends, and whether a path is drivable, is clear and costs what it says. */
#include "tests/differential/judge.h"

#include "tests/differential/clearance.h"

#include <math.h>
#include <string.h>

enum { PLANE_WAYS = 64, SPACE_WAYS = 27, NUDGES = 26, DURATION_LIMIT = 3, CLEARANCE_SAMPLES = 24 };

static int way_count(const problem *p) { return p->dimensions == 2 ? PLANE_WAYS : SPACE_WAYS; }

/* Moves a state in one of way_count() directions. */
static void nudge(const problem *p, double *state, int way, double distance) {
    if (p->dimensions == 2) {
        state[0] += distance * cos(way * 4 * acos(0) / PLANE_WAYS);
        state[1] += distance * sin(way * 4 * acos(0) / PLANE_WAYS);
        return;
    }
    for (size_t axis = 0; axis < 3; axis++, way /= 3) {
        state[axis] += distance * (way % 3 - 1);
    }
}

static double least_gap(const problem *p, const double *state) {
    double least = INFINITY;
    for (size_t i = 0; i < p->obstacle_count; i++) {
        least = fmin(least, state_gap(p, state, &p->obstacles[i]));
    }
    return least;
}

static bool is_outside(const problem *p, const double *state) {
    for (size_t axis = 0; p->is_bounded && axis < p->dimensions; axis++) {
        if (state[axis] < p->bounds.min[axis] - 1e-14 ||
            state[axis] > p->bounds.max[axis] + 1e-14) {
            return true;
        }
    }
    return false;
}

static bool can_step(const problem *p, const double *state, int way, double distance) {
    double moved[STATE_LIMIT];
    memcpy(moved, state, sizeof moved);
    nudge(p, moved, way, distance);
    return !is_outside(p, moved) && least_gap(p, moved) >= distance / 4;
}

/* In the plane there must be just one side to step to. Two are a pinch, which no path may cross. */
static bool has_one_way_out(const problem *p, const double *state, double distance) {
    int sides = 0;
    bool was_open = p->dimensions == 2 && can_step(p, state, PLANE_WAYS - 2, distance);
    for (int way = 0; way < way_count(p); way += p->dimensions == 2 ? 2 : 1) {
        const bool is_open = can_step(p, state, way, distance);
        sides += is_open && !was_open;
        was_open = is_open;
    }
    return sides == 1 || (sides > 1 && p->dimensions == 3);
}

end_verdict judge_end(const problem *p, const double *state) {
    const double tiny = 1e-9;
    if (is_outside(p, state)) {
        return END_OUTSIDE;
    }
    const double gap = least_gap(p, state);
    if (gap > 1e-3 || gap < -1e-3) {
        return gap > 0 ? END_FREE : END_BLOCKED;
    }
    bool is_on[2] = {false, false}; /* a solid, and a segment */
    for (size_t i = 0; p->radius == 0 && p->outline_count == 0 && i < p->obstacle_count; i++) {
        is_on[p->obstacles[i].kind == SEGMENT] |= state_gap(p, state, &p->obstacles[i]) < tiny;
    }
    if (is_on[1]) {
        return is_on[0] ? END_DOUBTFUL : END_BLOCKED;
    }
    return has_one_way_out(p, state, tiny) ? END_FREE : END_DOUBTFUL;
}

/* The standoff is 1e-7, less in a tiny world, and more where coordinates are coarse. */
double judge_slack(const setting *s) {
    const double far = fmax(fmax(fabs(s->origin[0]), fabs(s->origin[1])), fabs(s->origin[2]));
    return fmax(fmax(fmin(1e-6 / s->scale, 1e-5), 1e-8), 0x1p-46 * far / s->scale);
}

double judge_cost(const problem *p, const setting *s, double cost) {
    return p->model == DOUBLE_INTEGRATOR ? cost : cost / s->scale;
}

static void round_position(const problem *p, const setting *s, double *position) {
    setting_place(s, p, position, p->dimensions, position);
    setting_unplace(s, p, position, p->dimensions, position);
}

/* The obstacles as the config has them. Cells are not rounded, as only their origin is written. */
static problem as_written(const problem *p, const setting *s) {
    problem written = *p;
    for (size_t i = 0; s->sensor == LINE_INTERSECTION && i < p->obstacle_count; i++) {
        problem_obstacle *o = &written.obstacles[i];
        round_position(p, s, o->box.min);
        round_position(p, s, o->box.max);
        for (size_t corner = 0; corner < o->count; corner++) {
            round_position(p, s, o->corners[corner]);
        }
    }
    return written;
}

typedef struct judged_path {
    problem p;
    double slack;
    bool touches[2]; /* whether the step begins, and ends, at an end that touches an obstacle */
} judged_path;

/* A step from or to a boundary must be clear once that end has stepped away. */
static bool clears_after_nudge(const judged_path *check, step s, size_t end) {
    if (end == 2) {
        return step_is_clear(&check->p, &s);
    }
    const int ways = way_count(&check->p);
    bool clear = clears_after_nudge(check, s, end + 1);
    for (int i = 0; check->touches[end] && !clear && i < NUDGES * ways; i++) {
        step moved = s;
        double *state = end ? moved.to : moved.from;
        const int shrinkings = i / ways;
        nudge(&check->p, state, i % ways, check->slack * pow(0.7, shrinkings));
        clear = least_gap(&check->p, state) > 0 && !is_outside(&check->p, state) &&
                clears_after_nudge(check, moved, end + 1);
    }
    return clear;
}

static double cubic_cost(const problem *p, const step *s, double t) {
    double effort = 0;
    for (size_t axis = 0; axis < 2; axis++) {
        const double way = s->to[axis] - s->from[axis];
        const double first = 6 * way / (t * t) - (4 * s->from[axis + 2] + 2 * s->to[axis + 2]) / t;
        const double last = (2 * s->from[axis + 2] + 4 * s->to[axis + 2]) / t - 6 * way / (t * t);
        effort += t * (first * first + first * last + last * last) / 3;
    }
    return t + p->parameter * effort;
}

/* The durations that are locally cheapest, the shortest first, by a scan and a ternary search. */
static size_t best_durations(const problem *p, const step *s, double durations[DURATION_LIMIT]) {
    const double ratio = 1.25;
    double t = 1e-10;
    double costs[3] = {0, cubic_cost(p, s, t / ratio), cubic_cost(p, s, t)};
    size_t count = 0;
    while (t < 100 && count < DURATION_LIMIT) {
        memmove(costs, costs + 1, 2 * sizeof *costs);
        costs[2] = cubic_cost(p, s, t * ratio);
        if (costs[1] <= costs[0] && costs[1] < costs[2]) {
            double low = t / ratio;
            double high = t * ratio;
            for (int i = 0; i < 40; i++) {
                const double a = 0.51 * low + 0.49 * high;
                const double b = 0.49 * low + 0.51 * high;
                const bool is_lower = cubic_cost(p, s, a) < cubic_cost(p, s, b);
                *(is_lower ? &high : &low) = is_lower ? b : a;
            }
            durations[count++] = low;
        }
        t *= ratio;
    }
    return count;
}

static const char *judge_place(const judged_path *check, const step *s) {
    if (!step_is_inside(&check->p, s, check->slack)) {
        return "it leaves the bounds";
    }
    return clears_after_nudge(check, *s, 0) ? NULL : "it touches an obstacle";
}

/* A path does not say how long a step takes, so any locally cheapest duration will do. One that
 * lies within the slack of a moved end has no shape to speak of. */
static const char *judge_cubic(const judged_path *check, step s, double *cost) {
    double durations[DURATION_LIMIT] = {0};
    const double chord = hypot(s.to[0] - s.from[0], s.to[1] - s.from[1]);
    const bool is_tiny = (check->touches[0] || check->touches[1]) && chord <= check->slack;
    const bool stays = chord == 0 && s.from[2] == s.to[2] && s.from[3] == s.to[3];
    const size_t count = stays ? 0 : best_durations(&check->p, &s, durations);
    const char *fault = count == 0 ? judge_place(check, &s) : "";
    for (size_t i = 0; i < count && fault; i++) {
        s.duration = durations[i];
        fault = judge_place(check, &s);
        *cost = cubic_cost(&check->p, &s, s.duration);
    }
    s.duration = 0;
    return fault && is_tiny ? judge_place(check, &s) : fault;
}

static const char *judge_step(const judged_path *check, const step *s, int direction,
                              double *cost) {
    const problem *p = &check->p;
    if (p->model == DOUBLE_INTEGRATOR) {
        return judge_cubic(check, *s, cost);
    }
    const double x = s->to[0] - s->from[0];
    const double y = s->to[1] - s->from[1];
    const double chord = hypot(hypot(x, y), p->dimensions == 3 ? s->to[2] - s->from[2] : 0);
    const double turn = step_turn(p, s);
    const double length = turn == 0 ? chord : chord * turn / 2 / sin(turn / 2);
    *cost = length * (1 + (direction < 0 ? p->reverse_surcharge : 0)) +
            (problem_turns_on_the_spot(p) ? p->parameter * fabs(turn) : 0);
    if (problem_has_heading(p)) {
        const double mean = s->from[2] + turn / 2;
        if (p->model != OMNIDIRECTIONAL &&
            hypot(x - direction * chord * cos(mean), y - direction * chord * sin(mean)) >
                2 * check->slack) {
            return "it does not go the way that it faces";
        }
        if (direction != 1 && (p->model == DUBINS || direction != -1)) {
            return "it has a wrong direction";
        }
        if (fabs(turn) > acos(0) / 45 + 1e-9) {
            return "it turns by more than 2 degrees";
        }
        if (!problem_turns_on_the_spot(p) && fabs(turn) * p->parameter > length + check->slack) {
            return "it turns too tightly";
        }
    }
    return judge_place(check, s);
}

/* By the midpoint rule. An arc of 2 degrees is as good as its chord. */
static double clearance_cost(const problem *p, const step *s) {
    const double length = hypot(hypot(s->to[0] - s->from[0], s->to[1] - s->from[1]),
                                p->dimensions == 3 ? s->to[2] - s->from[2] : 0);
    const int samples =
        p->clearance > 0 ? (int)ceil(CLEARANCE_SAMPLES * (length / p->clearance)) : 0;
    double cost = 0;
    for (int i = 0; i < samples; i++) {
        double state[STATE_LIMIT] = {0};
        for (size_t axis = 0; axis < p->state_size; axis++) {
            const double change =
                axis < p->dimensions ? s->to[axis] - s->from[axis] : step_turn(p, s);
            state[axis] = s->from[axis] + change * (i + 0.5) / samples;
        }
        const double lack = fmax(1 - fmax(least_gap(p, state), 0) / p->clearance, 0);
        cost += 2 * lack * lack * length / samples;
    }
    return cost;
}

/* The length of a step's chord that is within the graded zone, once that is grown. */
static double length_in_zone(const step *s, double growth) {
    const spl_box zone = problem_zone();
    double enters = 0;
    double leaves = 1;
    for (size_t axis = 0; axis < 2; axis++) {
        const double way = s->to[axis] - s->from[axis];
        const double low = (zone.min[axis] - growth - s->from[axis]) / way;
        const double high = (zone.max[axis] + growth - s->from[axis]) / way;
        enters = fmax(enters, fmin(low, high));
        leaves = fmin(leaves, fmax(low, high));
    }
    return fmax(leaves - enters, 0) * hypot(s->to[0] - s->from[0], s->to[1] - s->from[1]);
}

static bool is_at(const problem *p, const setting *s, const double *state, const double *end,
                  size_t size) {
    double placed[STATE_LIMIT];
    setting_place(s, p, end, size, placed);
    return memcmp(state, placed, size * sizeof *placed) == 0;
}

/* Rounding a cubic's shortest steps changes their cost beyond telling. */
static bool cost_agrees(const judged_path *check, double said, double found, size_t steps,
                        bool is_moved) {
    if (check->p.model == DOUBLE_INTEGRATOR) {
        return is_moved || fabs(said - found) <= 1e-3 * (1 + said);
    }
    /* Both sides sample a clearance, and a grade is taken along chords. */
    const double share = check->p.clearance > 0 || check->p.grade > 0 ? 5e-3 : 1e-9;
    return fabs(said - found) <=
           check->slack * (2 + (double)steps / 8) * (1 + check->p.reverse_surcharge) + share * said;
}

path_verdict judge_path(const problem *p, const setting *s, const spl_result *result) {
    const size_t size = p->state_size;
    const size_t steps = result->state_count - 1;
    if (result->state_count < 2 || !is_at(p, s, result->states, p->start, size) ||
        !is_at(p, s, &result->states[steps * size], p->goal, p->goal_size)) {
        return (path_verdict){"it does not join the start to the goal", 0};
    }
    judged_path check = {.p = as_written(p, s), .slack = judge_slack(s)};
    bool is_moved = s->origin[0] != 0 || s->origin[1] != 0;
    double total = 0;
    double doubt = 0; /* what steps along the edge of the zone may cost on top */
    int gear = 0;
    for (size_t i = 0; i < steps; i++) {
        step next = {.duration = 0};
        setting_unplace(s, p, &result->states[i * size], size, next.from);
        setting_unplace(s, p, &result->states[(i + 1) * size], size, next.to);
        check.touches[0] = i == 0 && least_gap(&check.p, next.from) < check.slack;
        check.touches[1] = i + 1 == steps && least_gap(&check.p, next.to) < check.slack;
        is_moved |= check.touches[0] || check.touches[1];
        double cost = 0;
        const char *fault = judge_step(&check, &next, result->directions[i], &cost);
        if (fault) {
            return (path_verdict){fault, i};
        }
        total += cost + clearance_cost(&check.p, &next);
        const double chord = hypot(next.to[0] - next.from[0], next.to[1] - next.from[1]);
        const double stray = check.slack + chord * fabs(step_turn(p, &next)) / 8;
        total += p->grade * length_in_zone(&next, -stray);
        doubt += p->grade * (length_in_zone(&next, stray) - length_in_zone(&next, -stray));
        if (!problem_turns_on_the_spot(p) || chord > check.slack) {
            total += gear == -result->directions[i] ? p->cusp_cost : 0;
            gear = result->directions[i] < 0 ? -1 : 1;
        }
    }
    const double said = judge_cost(p, s, result->cost);
    total += fmin(fmax(said - total, 0), doubt);
    const bool agrees = cost_agrees(&check, said, total, steps, is_moved);
    return (path_verdict){agrees ? NULL : "its cost is not the sum of its steps", 0};
}
