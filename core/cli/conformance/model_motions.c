/* The rules on a model's motions. */
#include "core/cli/conformance/model_calls.h"
#include "core/cli/conformance/rules.h"

#include <stdlib.h>
#include <string.h>

enum { MOTION_LIMIT = 48 };

#define HEADING_RULE                                                                               \
    "a heading changes only by a piece's `turn`, or along a chord, whose `deviation` is above 0"

typedef struct motion_case {
    double from[CLI_STATE_LIMIT];
    double to[CLI_STATE_LIMIT];
    spl_motion motions[MOTION_LIMIT];
    size_t count;
    size_t chosen; /* the motion whose pieces are wanted */
} motion_case;

static size_t fill_motions(cli_harness *harness, const void *request, void *items,
                           size_t capacity) {
    const motion_case *test = request;
    return cli_model_of(harness)->motions(harness->instance->self, test->from, test->to, items,
                                          capacity);
}

/* Gives the least cost. */
static double find_motions(cli_harness *harness, motion_case *test, size_t capacity) {
    spl_motion *motions = cli_model_fill_guarded(harness, "motions", fill_motions, test,
                                                 sizeof *motions, capacity, &test->count);
    if (!cli_require(harness, test->count <= capacity,
                     "motions() returned %zu for a capacity of %zu", test->count, capacity)) {
        test->count = 0;
    }
    memcpy(test->motions, motions, test->count * sizeof *motions);
    free(motions);
    return test->count > 0 ? test->motions[0].cost : INFINITY;
}

static double make_case(cli_harness *harness, uint64_t number, motion_case *test) {
    cli_model_state(harness, number, "from", test->from);
    cli_model_state(harness, number, "to", test->to);
    cli_harness_announce(harness);
    return find_motions(harness, test, MOTION_LIMIT);
}

/* Whether a cost is no more than another, but for rounding. */
static bool at_most(const cli_harness *harness, double cost, double other) {
    return cost <= other + CLI_MODEL_TOLERANCE * (fabs(other) + cli_model_scale(harness));
}

static bool costs_agree(const cli_harness *harness, double a, double b) {
    return at_most(harness, a, b) && at_most(harness, b, a);
}

static void test_costs(cli_harness *harness, uint64_t number) {
    motion_case test;
    const double least = make_case(harness, number, &test);
    for (size_t i = 0; i < test.count; i++) {
        const double cost = test.motions[i].cost;
        cli_require(harness, cost >= 0 && cost < INFINITY, "motion %zu costs %g", i, cost);
        cli_require(harness, i == 0 || at_most(harness, test.motions[i - 1].cost, cost),
                    "motion %zu costs %.17g, less than the one before", i, cost);
    }
    const double alone = find_motions(harness, &test, 1);
    cli_require(harness, costs_agree(harness, alone, least),
                "the cheapest costs %.17g with room for one, and %.17g with more", alone, least);
}

static void test_standing_still(cli_harness *harness, uint64_t number) {
    motion_case test;
    cli_model_state(harness, number, "from and to", test.from);
    cli_harness_announce(harness);
    memcpy(test.to, test.from, sizeof test.to);
    const double cost = find_motions(harness, &test, 1);
    cli_require(harness, costs_agree(harness, cost, 0), "the cheapest motion costs %.17g", cost);
}

static void test_translation(cli_harness *harness, uint64_t number) {
    motion_case test;
    const double cost = make_case(harness, number, &test);
    const double again = find_motions(harness, &test, MOTION_LIMIT);
    cli_require(harness, again == cost, "it costs %.17g, and then %.17g", cost, again);
    const double shift = 16 * cli_model_scale(harness);
    for (size_t axis = 0; axis < harness->instance->model_info->dimensions; axis++) {
        test.from[axis] += shift;
        test.to[axis] += shift;
    }
    const double moved = find_motions(harness, &test, MOTION_LIMIT);
    cli_require(harness, costs_agree(harness, moved, cost),
                "it costs %.17g, but %.17g when moved by %g along each axis", cost, moved, shift);
}

static size_t fill_pieces(cli_harness *harness, const void *request, void *items, size_t capacity) {
    const motion_case *test = request;
    return cli_model_of(harness)->pieces(harness->instance->self, test->from, test->to,
                                         &test->motions[test->chosen], items, capacity);
}

/* The pieces of the cheapest motion or of any other; none if there is no motion. */
static spl_piece *find_pieces(cli_harness *harness, uint64_t number, motion_case *test,
                              size_t *count) {
    make_case(harness, number, test);
    test->chosen = cli_harness_pick(harness, 2) ? 0 : cli_harness_pick(harness, test->count);
    *count = 0;
    if (test->count == 0) {
        return NULL;
    }
    spl_piece *pieces = cli_model_fill(harness, "pieces", fill_pieces, test, sizeof *pieces, count);
    cli_require(harness, *count > 0, "motion %zu has no piece", test->chosen);
    return pieces;
}

/* A deviation loosens the heading too, as a chord stands for a curve along which it changes. */
static bool poses_agree(const cli_harness *harness, const cli_pose *a, const cli_pose *b,
                        double deviation) {
    return cli_distance(a->position, b->position, 3) <=
               deviation + CLI_MODEL_TOLERANCE * cli_model_scale(harness) &&
           (!cli_model_has_heading(harness) || deviation > 0 ||
            cli_angle_between(a->heading, b->heading) <= CLI_MODEL_TOLERANCE);
}

/* `before` is the pose that the pieces before it have reached. A chord leaves the heading open. */
static void check_piece(cli_harness *harness, const motion_case *test, const spl_piece *pieces,
                        size_t i, const cli_pose *before) {
    const spl_piece *piece = &pieces[i];
    const cli_pose first = cli_pose_along(piece, 0);
    const cli_pose last = cli_pose_along(piece, 1);
    const double tolerance = CLI_MODEL_TOLERANCE * cli_model_scale(harness);
    const char *fault = NULL;
    if (!(fabs(piece->turn) <= CLI_TAU && piece->deviation >= 0 && abs(piece->direction) == 1)) {
        fault = "has a turn, deviation or direction that is out of range";
    } else if (!(piece->until >= (i > 0 ? piece[-1].until : 0) && piece->until <= 1)) {
        fault = "has an `until` that is not between the last one and 1";
    } else if (!(cli_distance(first.position, before->position, 3) <= tolerance)) {
        fault = "does not begin at the position that the motion has reached";
    } else if (!(cli_distance(last.position, piece->to, 3) <= tolerance)) {
        fault = "has a `to` that is not `from` turned about `centre`";
    } else if (piece->deviation > 0 && !cli_model_of(harness)->state_at) {
        fault = "is a chord, so the model needs state_at() to give its curve";
    }
    cli_require(harness, !fault, "piece %zu of motion %zu %s", i, test->chosen, fault ? fault : "");
    cli_require(
        harness,
        poses_agree(harness, &first, before, piece->deviation + (i > 0 ? piece[-1].deviation : 0)),
        "piece %zu of motion %zu begins with the heading %g, but the motion has reached "
        "%g; " HEADING_RULE,
        i, test->chosen, first.heading, before->heading);
}

/* The least that the pieces may cost, by what the model says of its gears. */
static double geared_cost(const cli_harness *harness, const spl_piece *pieces, size_t count) {
    const spl_model_info *info = harness->instance->model_info;
    double cost = 0;
    int32_t gear = 0;
    for (const spl_piece *piece = pieces; piece < pieces + count; piece++) {
        const double length = cli_piece_travel(piece, 0);
        cost += length * fmax(info->cost_per_length, piece->direction < 0 ? info->reverse_cost : 0);
        if (length > CLI_MODEL_TOLERANCE * cli_model_scale(harness)) {
            cost += gear * piece->direction < 0 ? info->cusp_cost : 0;
            gear = piece->direction;
        }
    }
    return cost;
}

static void check_length(cli_harness *harness, const motion_case *test, double length) {
    const spl_model_info *info = harness->instance->model_info;
    const double cost = test->motions[test->chosen].cost;
    cli_require(harness, at_most(harness, info->cost_per_length * length, cost),
                "motion %zu costs %.17g, less than cost_per_length times its length of %.17g",
                test->chosen, cost, length);
    if (info->flags & SPL_MODEL_STRAIGHT) {
        const double distance = cli_distance(test->from, test->to, info->dimensions);
        cli_require(harness,
                    costs_agree(harness, cost, distance) && at_most(harness, length, distance),
                    "it is SPL_MODEL_STRAIGHT, but its cost or length is not the distance");
    }
}

static void test_pieces(cli_harness *harness, uint64_t number) {
    motion_case test;
    size_t count = 0;
    spl_piece *pieces = find_pieces(harness, number, &test, &count);
    cli_pose pose = cli_model_pose(harness, test.from);
    double length = 0;
    for (size_t i = 0; i < count; i++) {
        check_piece(harness, &test, pieces, i, &pose);
        pose = cli_pose_along(&pieces[i], 1);
        length += cli_piece_travel(&pieces[i], 0);
    }
    if (count > 0) {
        const cli_pose goal = cli_model_pose(harness, test.to);
        const spl_piece *last = &pieces[count - 1];
        cli_require(harness,
                    last->until == 1 &&
                        cli_distance(pose.position, goal.position, 3) <=
                            last->deviation + CLI_MODEL_TOLERANCE * cli_model_scale(harness),
                    "motion %zu ends at [%g, %g, %g], with an `until` of %g", test.chosen,
                    pose.position[0], pose.position[1], pose.position[2], last->until);
        cli_require(harness, poses_agree(harness, &pose, &goal, last->deviation),
                    "motion %zu ends with the heading %g, and not %g; " HEADING_RULE, test.chosen,
                    pose.heading, goal.heading);
        check_length(harness, &test, length);
    }
    free(pieces);
}

static void state_after(const cli_harness *harness, const motion_case *test, double fraction,
                        double *state) {
    cli_model_of(harness)->state_at(harness->instance->self, test->from, test->to,
                                    &test->motions[test->chosen], fraction, state);
}

static void test_states_along(cli_harness *harness, uint64_t number) {
    motion_case test;
    size_t count = 0;
    spl_piece *pieces = find_pieces(harness, number, &test, &count);
    double state[CLI_STATE_LIMIT] = {0};
    for (int end = 0; count > 0 && end < 2; end++) {
        state_after(harness, &test, end, state);
        cli_require(
            harness,
            cli_model_difference(harness, state, end ? test.to : test.from) <= CLI_MODEL_TOLERANCE,
            "at fraction %d motion %zu is not at `%s`", end, test.chosen, end ? "to" : "from");
    }
    for (size_t i = 0; i < count; i++) {
        const double since = i > 0 ? pieces[i - 1].until : 0;
        const double share = cli_harness_uniform(harness, 0.05, 0.95);
        const double fraction = since + share * (pieces[i].until - since);
        state_after(harness, &test, fraction, state);
        const cli_pose got = cli_model_pose(harness, state);
        const cli_pose expected = cli_pose_along(&pieces[i], share);
        /* A piece that takes no time has no fraction of its own. */
        cli_require(harness,
                    pieces[i].until - since < CLI_MODEL_TOLERANCE ||
                        poses_agree(harness, &got, &expected, pieces[i].deviation),
                    "at fraction %.17g motion %zu is %g from piece %zu, and %g off its heading",
                    fraction, test.chosen, cli_distance(got.position, expected.position, 3), i,
                    cli_angle_between(got.heading, expected.heading));
    }
    free(pieces);
}

static void test_times(cli_harness *harness, uint64_t number) {
    enum { STEPS = 8 };
    motion_case test;
    make_case(harness, number, &test);
    double before = 0;
    for (int step = 0; test.count > 0 && step <= STEPS; step++) {
        const double fraction = (double)step / STEPS;
        const double time = cli_model_of(harness)->time_at(harness->instance->self, test.from,
                                                           test.to, test.motions, fraction);
        cli_require(harness, step == 0 ? time == 0 : time >= before && time < INFINITY,
                    "at fraction %g the time is %g, after %g", fraction, time, before);
        before = time;
    }
}

/* The core counts the changes between motions from the pieces' directions, so those must be true.
 */
static void test_gears(cli_harness *harness, uint64_t number) {
    motion_case test;
    size_t count = 0;
    spl_piece *pieces = find_pieces(harness, number, &test, &count);
    for (size_t i = 0; i < count && cli_model_has_heading(harness); i++) {
        const cli_pose first = cli_pose_along(&pieces[i], 0);
        const cli_pose next = cli_pose_along(&pieces[i], 1.0 / 64);
        const double ahead = (next.position[0] - first.position[0]) * cos(first.heading) +
                             (next.position[1] - first.position[1]) * sin(first.heading);
        cli_require(harness,
                    pieces[i].direction * ahead >= -CLI_MODEL_TOLERANCE * cli_model_scale(harness),
                    "piece %zu of motion %zu has the direction %d, but goes the other way", i,
                    test.chosen, pieces[i].direction);
    }
    if (count > 0) {
        const double cost = test.motions[test.chosen].cost;
        const double least = geared_cost(harness, pieces, count);
        cli_require(
            harness, at_most(harness, least, cost),
            "motion %zu costs %.17g, but its reversing and its changes of gear make it %.17g",
            test.chosen, cost, least);
    }
    free(pieces);
}

static double cost_between(cli_harness *harness, const double *from, const double *to) {
    motion_case test;
    memcpy(test.from, from, cli_model_state_size(harness) * sizeof *from);
    memcpy(test.to, to, cli_model_state_size(harness) * sizeof *to);
    return find_motions(harness, &test, 1);
}

static void test_lower_bounds(cli_harness *harness, uint64_t number) {
    enum { STATES = 7 };
    const spl_model *model = cli_model_of(harness);
    double states[STATES][CLI_STATE_LIMIT];
    for (size_t i = 0; i < STATES; i++) {
        cli_model_state(harness, number, i == 0 ? "states" : "and", states[i]);
    }
    cli_harness_announce(harness);
    double bounds[2][STATES] = {0};
    const double *all = (const double *)states;
    model->lower_bounds(harness->instance->self, all, 0, all, CLI_STATE_LIMIT, STATES, bounds[0]);
    model->lower_bounds(harness->instance->self, all, CLI_STATE_LIMIT, all, 0, STATES, bounds[1]);
    for (size_t i = 0; i < 2 * STATES; i++) {
        const size_t from = i < STATES ? 0 : i - STATES;
        const size_t to = i < STATES ? i : 0;
        const double bound = bounds[i / STATES][i % STATES];
        const double cost = fmin(cost_between(harness, states[from], states[to]),
                                 cost_between(harness, states[from], states[1]) +
                                     cost_between(harness, states[1], states[to]));
        cli_require(harness, bound >= 0 && at_most(harness, bound, cost),
                    "from state %zu to state %zu the bound is %.17g, and motions cost %.17g", from,
                    to, bound, cost);
    }
}

static void test_optimality(cli_harness *harness, uint64_t number) {
    double states[3][CLI_STATE_LIMIT];
    cli_model_state(harness, number, "from", states[0]);
    cli_model_state(harness, number, "by", states[1]);
    cli_model_state(harness, number, "to", states[2]);
    cli_harness_announce(harness);
    const double direct = cost_between(harness, states[0], states[2]);
    const double chain =
        cost_between(harness, states[0], states[1]) + cost_between(harness, states[1], states[2]);
    cli_require(harness, direct <= chain || at_most(harness, direct, chain),
                "the cheapest motion costs %.17g, and the chain %.17g", direct, chain);
}

void cli_test_model_motions(cli_harness *harness) {
    const spl_model *model = cli_model_of(harness);
    const spl_model_info *info = harness->instance->model_info;
    const struct {
        bool applies;
        cli_rule rule;
    } all[] = {
        {true, {"motions() gives finite costs, none negative, cheapest first", test_costs}},
        {true, {"equal states are joined at no cost", test_standing_still}},
        {true, {"a cost is the same every time, and when both ends move alike", test_translation}},
        {true, {"pieces() joins the motion's ends without a gap", test_pieces}},
        {model->state_at, {"state_at() follows the pieces", test_states_along}},
        {model->time_at, {"time_at() starts at 0, and never falls", test_times}},
        {model->lower_bounds, {"lower_bounds() exceeds no chain of motions", test_lower_bounds}},
        {info->cusp_cost > 0 || info->reverse_cost > 0,
         {"a motion pays reverse_cost and cusp_cost as its pieces' gears say", test_gears}},
        {info->flags & SPL_MODEL_OPTIMAL,
         {"no chain beats a motion, as SPL_MODEL_OPTIMAL says", test_optimality}}};
    cli_rule rules[sizeof all / sizeof *all];
    size_t count = 0;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (all[i].applies) {
            rules[count++] = all[i].rule;
        }
    }
    cli_harness_run(harness, rules, count);
}
