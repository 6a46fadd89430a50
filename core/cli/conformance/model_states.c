/* The rules on the states that a model samples: around obstacles, at positions and by manoeuvres.
 */
#include "core/cli/conformance/model_calls.h"
#include "core/cli/conformance/rules.h"

#include <stdlib.h>

typedef struct obstacle_case {
    spl_boundary boundary;
    spl_shape shape;
    spl_body body;
    double outline[4][2];
    double ends[2][CLI_STATE_LIMIT];
    spl_contact **contacts; /* gets those of the last call */
} obstacle_case;

static size_t state_bytes(const cli_trial *trial) {
    return cli_model_state_size(trial) * sizeof(double);
}

static const double *state_in(const cli_trial *trial, const double *states, size_t i) {
    return states + i * cli_model_state_size(trial);
}

static spl_shape make_shape(cli_trial *trial, uint64_t number) {
    const double w = cli_model_scale(trial) * (1 + cli_trial_pick(trial, 4));
    const double h = cli_model_scale(trial) * (1 + cli_trial_pick(trial, 4)) / 2;
    const spl_box box = {{0, 0, 0}, {w, h, 0}};
    const spl_shape shapes[] = {{SPL_SHAPE_RECTANGLE, 4, box, 0, {{0, 0}, {w, 0}, {w, h}, {0, h}}},
                                {SPL_SHAPE_SEGMENT, 2, box, 0, {{0, h}, {w, 0}}},
                                {SPL_SHAPE_POLYGON, 3, box, 0, {{0, 0}, {w, h / 2}, {w / 4, h}}},
                                {SPL_SHAPE_POLYGON, 1, {{-h, -h, 0}, {h, h, 0}}, h, {{0, 0}}},
                                {.kind = SPL_SHAPE_CUBOID, .bounds = {{0, 0, 0}, {w, h, w + h}}}};
    const spl_shape shape = shapes[trial->specimen->model_info->dimensions == 3 ? 4 : number % 4];
    cli_trial_describe(trial, "shape of kind %u and radius %g", shape.kind, shape.radius);
    if (shape.vertex_count > 0) {
        cli_trial_describe_numbers(trial, "vertices", (const double *)shape.vertices,
                                   2 * (size_t)shape.vertex_count);
    } else {
        cli_trial_describe_numbers(trial, "from 0 to", shape.bounds.max, 3);
    }
    return shape;
}

static void make_case(cli_trial *trial, uint64_t number, obstacle_case *made) {
    const spl_model_info *info = trial->specimen->model_info;
    const double far = 40 * cli_model_scale(trial);
    const double high = info->dimensions == 3 ? far : 0;
    made->shape = make_shape(trial, number);
    made->body =
        cli_trial_body(trial, cli_model_scale(trial),
                       info->dimensions == 2 && info->flags & SPL_MODEL_HEADING, made->outline);
    cli_trial_describe_body(trial, &made->body);
    cli_model_state(trial, number, "start", made->ends[0]);
    cli_model_state(trial, number, "goal", made->ends[1]);
    made->boundary = (spl_boundary){.size = sizeof made->boundary,
                                    .shape = &made->shape,
                                    .body = &made->body,
                                    .hair = 8 * made->body.margin,
                                    .level = number % 7 == 6,
                                    .start = made->ends[0],
                                    .goal = made->ends[1],
                                    .region = {{-far, -far, -high}, {far, far, high}}};
    cli_trial_describe(trial, ", hair %g, level %u", made->boundary.hair, made->boundary.level);
    cli_trial_announce(trial);
}

static size_t fill_boundary(cli_trial *trial, const void *request, void *items, size_t capacity) {
    const obstacle_case *made = request;
    free(*made->contacts);
    /* With room to spare, so that it is the states' guard that meets an overrun. */
    *made->contacts = cli_trial_allocate(trial, capacity + 4096, sizeof(spl_contact));
    return cli_model_of(trial)->boundary(trial->specimen->self, &made->boundary, items,
                                         *made->contacts, capacity);
}

static bool is_finite(const cli_trial *trial, const double *state) {
    return cli_model_difference(trial, state, state) == 0;
}

/* A straight model's states must ring the shape, so that a path can go round from one to the next.
 */
static void judge_ring(cli_trial *trial, const obstacle_case *made, const double *states,
                       size_t count) {
    cli_require(trial, count >= 3, "%zu states make no ring", count);
    for (size_t i = 0; i < count; i++) {
        const double *a = state_in(trial, states, i);
        const double *b = state_in(trial, states, (i + 1) % count);
        const double length = cli_distance(a, b, 2);
        for (size_t j = 0; j < made->shape.vertex_count; j++) {
            const double *v = made->shape.vertices[j];
            const double inward = (b[0] - a[0]) * (v[1] - a[1]) - (b[1] - a[1]) * (v[0] - a[0]);
            /* A short side of the ring points less exactly. */
            const double rounding = 1e-15 * cli_model_scale(trial) * cli_distance(a, v, 2);
            cli_require(
                trial, inward + rounding > length * (made->shape.radius + made->body.radius),
                "the way from state %zu to the next does not keep the shape on its left", i);
        }
    }
}

static void judge_contact(cli_trial *trial, const obstacle_case *made, const double *state,
                          const spl_contact *contact, size_t i) {
    const spl_model *model = cli_model_of(trial);
    const cli_pose pose = cli_model_pose(trial, state);
    cli_require(trial, is_finite(trial, state), "state %zu is not finite", i);
    cli_require(trial, cli_gap(&made->body, &pose, &made->shape) > 2 * made->body.margin,
                "at state %zu, [%.17g, %.17g, %.17g], the body touches the shape", i, state[0],
                state[1], pose.position[2] + pose.heading);
    cli_require(trial,
                isfinite(contact->at[0] + contact->at[1]) && contact->step[0] >= 0 &&
                    contact->step[1] >= 0,
                "contact %zu has an `at` that is not finite, or a negative `step`", i);
    double placed[CLI_STATE_LIMIT] = {0};
    if (model->place && contact->step[0] + contact->step[1] > 0 &&
        model->place(trial->specimen->self, &made->boundary, contact, placed)) {
        cli_require(trial, cli_model_difference(trial, placed, state) <= CLI_MODEL_TOLERANCE,
                    "place() turns contact %zu into another state than it came with", i);
    }
}

static void try_boundary(cli_trial *trial, uint64_t number) {
    const spl_model_info *info = trial->specimen->model_info;
    spl_contact *contacts = NULL;
    obstacle_case made = {.contacts = &contacts};
    make_case(trial, number, &made);
    size_t count = 0;
    double *states =
        cli_model_fill(trial, "boundary", fill_boundary, &made, state_bytes(trial), &count);
    cli_require(trial, count > 0, "there is no state by which to pass the shape");
    for (size_t i = 0; i < count; i += 1 + count / 200) {
        judge_contact(trial, &made, state_in(trial, states, i), &contacts[i], i);
    }
    if (info->flags & SPL_MODEL_STRAIGHT && info->dimensions == 2) {
        judge_ring(trial, &made, states, count);
    }
    free(states);
    free(contacts);
}

typedef struct state_case {
    double state[CLI_STATE_LIMIT];
    uint32_t choice; /* the level, or whether it is arriving */
} state_case;

static size_t fill_states_at(cli_trial *trial, const void *request, void *items, size_t capacity) {
    const state_case *made = request;
    return cli_model_of(trial)->states_at(trial->specimen->self, made->state, made->choice, items,
                                          capacity);
}

static void try_states_at(cli_trial *trial, uint64_t number) {
    state_case made = {.choice = (uint32_t)(number % 3)};
    cli_model_state(trial, number, "the position of", made.state);
    cli_trial_describe(trial, ", level %u", made.choice);
    cli_trial_announce(trial);
    size_t count = 0;
    double *states =
        cli_model_fill(trial, "states_at", fill_states_at, &made, state_bytes(trial), &count);
    cli_require(trial, count > 0, "there is no state");
    for (size_t i = 0; i < count; i++) {
        const double *state = state_in(trial, states, i);
        cli_require(trial,
                    is_finite(trial, state) &&
                        cli_distance(state, made.state, trial->specimen->model_info->dimensions) ==
                            0,
                    "state %zu is elsewhere, or not finite", i);
    }
    free(states);
}

static size_t fill_manoeuvres(cli_trial *trial, const void *request, void *items, size_t capacity) {
    const state_case *made = request;
    return cli_model_of(trial)->manoeuvres(trial->specimen->self, made->state, made->choice, items,
                                           capacity);
}

static void try_manoeuvres(cli_trial *trial, uint64_t number) {
    state_case made = {.choice = cli_trial_pick(trial, 2)};
    cli_model_state(trial, number, made.choice ? "arriving at" : "leaving", made.state);
    cli_trial_announce(trial);
    size_t count = 0;
    double *states =
        cli_model_fill(trial, "manoeuvres", fill_manoeuvres, &made, state_bytes(trial), &count);
    for (size_t i = 0; i < count; i++) {
        cli_require(trial, is_finite(trial, state_in(trial, states, i)), "state %zu is not finite",
                    i);
    }
    free(states);
}

void cli_try_model_states(cli_trial *trial) {
    const spl_model *model = cli_model_of(trial);
    cli_rule rules[3] = {
        {"boundary() gives states just off the shape, and contacts to match", try_boundary}};
    size_t count = 1;
    if (model->states_at) {
        rules[count++] = (cli_rule){"states_at() gives states at the position", try_states_at};
    }
    if (model->manoeuvres) {
        rules[count++] = (cli_rule){"manoeuvres() gives finite states", try_manoeuvres};
    }
    cli_trial_run(trial, rules, count);
}
