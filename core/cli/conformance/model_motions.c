/* The rules on a model's motions. */
#include "core/cli/conformance/model_calls.h"
#include "core/cli/conformance/rules.h"

#include <stdlib.h>
#include <string.h>

enum { MOTION_LIMIT = 48 };

typedef struct journey {
    double from[CLI_STATE_LIMIT];
    double to[CLI_STATE_LIMIT];
    spl_motion motions[MOTION_LIMIT];
    size_t count;
    size_t chosen; /* the motion whose pieces are wanted */
} journey;

static size_t fill_motions(cli_trial *trial, const void *request, void *items, size_t capacity) {
    const journey *way = request;
    return cli_model_of(trial)->motions(trial->specimen->self, way->from, way->to, items, capacity);
}

/* Gives the least cost. */
static double find_motions(cli_trial *trial, journey *way, size_t capacity) {
    spl_motion *motions = cli_model_fill_guarded(trial, "motions", fill_motions, way,
                                                 sizeof *motions, capacity, &way->count);
    if (!cli_require(trial, way->count <= capacity, "motions() returned %zu for a capacity of %zu",
                     way->count, capacity)) {
        way->count = 0;
    }
    memcpy(way->motions, motions, way->count * sizeof *motions);
    free(motions);
    return way->count > 0 ? way->motions[0].cost : INFINITY;
}

static double set_out(cli_trial *trial, uint64_t number, journey *way) {
    cli_model_state(trial, number, "from", way->from);
    cli_model_state(trial, number, "to", way->to);
    cli_trial_announce(trial);
    return find_motions(trial, way, MOTION_LIMIT);
}

/* Whether a cost is no more than another, but for rounding. */
static bool at_most(const cli_trial *trial, double cost, double other) {
    return cost <= other + CLI_MODEL_TOLERANCE * (fabs(other) + cli_model_scale(trial));
}

static bool costs_agree(const cli_trial *trial, double a, double b) {
    return at_most(trial, a, b) && at_most(trial, b, a);
}

static void try_costs(cli_trial *trial, uint64_t number) {
    journey way;
    const double least = set_out(trial, number, &way);
    for (size_t i = 0; i < way.count; i++) {
        const double cost = way.motions[i].cost;
        cli_require(trial, cost >= 0 && cost < INFINITY, "motion %zu costs %g", i, cost);
        cli_require(trial, i == 0 || at_most(trial, way.motions[i - 1].cost, cost),
                    "motion %zu costs %.17g, less than the one before", i, cost);
    }
    const double alone = find_motions(trial, &way, 1);
    cli_require(trial, costs_agree(trial, alone, least),
                "the cheapest costs %.17g with room for one, and %.17g with more", alone, least);
}

static void try_standing_still(cli_trial *trial, uint64_t number) {
    journey way;
    cli_model_state(trial, number, "from and to", way.from);
    cli_trial_announce(trial);
    memcpy(way.to, way.from, sizeof way.to);
    const double cost = find_motions(trial, &way, 1);
    cli_require(trial, costs_agree(trial, cost, 0), "the cheapest motion costs %.17g", cost);
}

static void try_moving(cli_trial *trial, uint64_t number) {
    journey way;
    const double cost = set_out(trial, number, &way);
    const double again = find_motions(trial, &way, MOTION_LIMIT);
    cli_require(trial, again == cost, "it costs %.17g, and then %.17g", cost, again);
    const double shift = 16 * cli_model_scale(trial);
    for (size_t axis = 0; axis < trial->specimen->model_info->dimensions; axis++) {
        way.from[axis] += shift;
        way.to[axis] += shift;
    }
    const double moved = find_motions(trial, &way, MOTION_LIMIT);
    cli_require(trial, costs_agree(trial, moved, cost),
                "it costs %.17g, but %.17g when moved by %g along each axis", cost, moved, shift);
}

static size_t fill_pieces(cli_trial *trial, const void *request, void *items, size_t capacity) {
    const journey *way = request;
    return cli_model_of(trial)->pieces(trial->specimen->self, way->from, way->to,
                                       &way->motions[way->chosen], items, capacity);
}

/* The pieces of the cheapest motion or of any other; none if there is no motion. */
static spl_piece *find_pieces(cli_trial *trial, uint64_t number, journey *way, size_t *count) {
    set_out(trial, number, way);
    way->chosen = cli_trial_pick(trial, 2) ? 0 : cli_trial_pick(trial, way->count);
    *count = 0;
    if (way->count == 0) {
        return NULL;
    }
    spl_piece *pieces = cli_model_fill(trial, "pieces", fill_pieces, way, sizeof *pieces, count);
    cli_require(trial, *count > 0, "motion %zu has no piece", way->chosen);
    return pieces;
}

/* A deviation loosens the heading too, as a chord stands for a curve along which it changes. */
static bool poses_agree(const cli_trial *trial, const cli_pose *a, const cli_pose *b,
                        double deviation) {
    return cli_distance(a->position, b->position, 3) <=
               deviation + CLI_MODEL_TOLERANCE * cli_model_scale(trial) &&
           (!cli_model_has_heading(trial) || deviation > 0 ||
            cli_angle_between(a->heading, b->heading) <= CLI_MODEL_TOLERANCE);
}

static const char *piece_fault(const cli_trial *trial, const spl_piece *piece,
                               const cli_pose *before, double since) {
    const cli_pose first = cli_pose_along(piece, 0);
    const cli_pose last = cli_pose_along(piece, 1);
    const double tolerance = CLI_MODEL_TOLERANCE * cli_model_scale(trial);
    if (!(fabs(piece->turn) <= CLI_TAU && piece->deviation >= 0 && abs(piece->direction) == 1)) {
        return "has a turn, deviation or direction that is out of range";
    }
    if (!(piece->until >= since && piece->until <= 1)) {
        return "has an `until` that is not between the last one and 1";
    }
    if (!(cli_distance(first.position, before->position, 3) <= tolerance) ||
        !poses_agree(trial, &first, before, piece->deviation)) {
        return "does not begin at the pose that the motion has reached";
    }
    return cli_distance(last.position, piece->to, 3) <= tolerance
               ? NULL
               : "has a `to` that is not `from` turned about `centre`";
}

static void judge_length(cli_trial *trial, const journey *way, double length) {
    const spl_model_info *info = trial->specimen->model_info;
    const double cost = way->motions[way->chosen].cost;
    cli_require(trial, at_most(trial, info->cost_per_length * length, cost),
                "motion %zu costs %.17g, less than cost_per_length times its length of %.17g",
                way->chosen, cost, length);
    if (info->flags & SPL_MODEL_STRAIGHT) {
        const double distance = cli_distance(way->from, way->to, info->dimensions);
        cli_require(trial, costs_agree(trial, cost, distance) && at_most(trial, length, distance),
                    "it is SPL_MODEL_STRAIGHT, but its cost or length is not the distance");
    }
}

static void try_pieces(cli_trial *trial, uint64_t number) {
    journey way;
    size_t count = 0;
    spl_piece *pieces = find_pieces(trial, number, &way, &count);
    cli_pose pose = cli_model_pose(trial, way.from);
    double length = 0;
    for (size_t i = 0; i < count; i++) {
        const char *fault = piece_fault(trial, &pieces[i], &pose, i > 0 ? pieces[i - 1].until : 0);
        cli_require(trial, !fault, "piece %zu of motion %zu %s", i, way.chosen, fault ? fault : "");
        pose = cli_pose_along(&pieces[i], 1);
        length += cli_piece_travel(&pieces[i], 0);
    }
    if (count > 0) {
        const cli_pose goal = cli_model_pose(trial, way.to);
        const spl_piece *last = &pieces[count - 1];
        cli_require(trial, poses_agree(trial, &pose, &goal, last->deviation) && last->until == 1,
                    "motion %zu ends at [%g, %g, %g], heading %g, with an `until` of %g",
                    way.chosen, pose.position[0], pose.position[1], pose.position[2], pose.heading,
                    last->until);
        judge_length(trial, &way, length);
    }
    free(pieces);
}

static void state_after(const cli_trial *trial, const journey *way, double fraction,
                        double *state) {
    cli_model_of(trial)->state_at(trial->specimen->self, way->from, way->to,
                                  &way->motions[way->chosen], fraction, state);
}

static void try_states_along(cli_trial *trial, uint64_t number) {
    journey way;
    size_t count = 0;
    spl_piece *pieces = find_pieces(trial, number, &way, &count);
    double state[CLI_STATE_LIMIT] = {0};
    for (int end = 0; count > 0 && end < 2; end++) {
        state_after(trial, &way, end, state);
        cli_require(
            trial,
            cli_model_difference(trial, state, end ? way.to : way.from) <= CLI_MODEL_TOLERANCE,
            "at fraction %d motion %zu is not at `%s`", end, way.chosen, end ? "to" : "from");
    }
    for (size_t i = 0; i < count; i++) {
        const double since = i > 0 ? pieces[i - 1].until : 0;
        const double share = cli_trial_uniform(trial, 0.05, 0.95);
        const double fraction = since + share * (pieces[i].until - since);
        state_after(trial, &way, fraction, state);
        const cli_pose got = cli_model_pose(trial, state);
        const cli_pose expected = cli_pose_along(&pieces[i], share);
        /* A piece that takes no time has no fraction of its own. */
        cli_require(trial,
                    pieces[i].until - since < CLI_MODEL_TOLERANCE ||
                        poses_agree(trial, &got, &expected, pieces[i].deviation),
                    "at fraction %.17g motion %zu is %g from piece %zu, and %g off its heading",
                    fraction, way.chosen, cli_distance(got.position, expected.position, 3), i,
                    cli_angle_between(got.heading, expected.heading));
    }
    free(pieces);
}

static double cost_between(cli_trial *trial, const double *from, const double *to) {
    journey way;
    memcpy(way.from, from, cli_model_state_size(trial) * sizeof *from);
    memcpy(way.to, to, cli_model_state_size(trial) * sizeof *to);
    return find_motions(trial, &way, 1);
}

static void try_lower_bounds(cli_trial *trial, uint64_t number) {
    enum { STATES = 7 };
    const spl_model *model = cli_model_of(trial);
    double states[STATES][CLI_STATE_LIMIT];
    for (size_t i = 0; i < STATES; i++) {
        cli_model_state(trial, number, i == 0 ? "states" : "and", states[i]);
    }
    cli_trial_announce(trial);
    double bounds[2][STATES] = {0};
    const double *all = (const double *)states;
    model->lower_bounds(trial->specimen->self, all, 0, all, CLI_STATE_LIMIT, STATES, bounds[0]);
    model->lower_bounds(trial->specimen->self, all, CLI_STATE_LIMIT, all, 0, STATES, bounds[1]);
    for (size_t i = 0; i < 2 * STATES; i++) {
        const size_t from = i < STATES ? 0 : i - STATES;
        const size_t to = i < STATES ? i : 0;
        const double bound = bounds[i / STATES][i % STATES];
        const double cost = fmin(cost_between(trial, states[from], states[to]),
                                 cost_between(trial, states[from], states[1]) +
                                     cost_between(trial, states[1], states[to]));
        cli_require(trial, bound >= 0 && at_most(trial, bound, cost),
                    "from state %zu to state %zu the bound is %.17g, and motions cost %.17g", from,
                    to, bound, cost);
    }
}

void cli_try_model_motions(cli_trial *trial) {
    static const cli_rule rules[] = {
        {"motions() gives finite costs, none negative, cheapest first", try_costs},
        {"equal states are joined at no cost", try_standing_still},
        {"a cost is the same every time, and when both ends move alike", try_moving},
        {"pieces() joins the motion's ends without a gap", try_pieces},
        {"state_at() follows the pieces", try_states_along},
        {"lower_bounds() exceeds no chain of motions", try_lower_bounds}};
    const size_t count = sizeof rules / sizeof *rules;
    cli_trial_run(trial, rules, cli_model_of(trial)->lower_bounds ? count : count - 1);
}
