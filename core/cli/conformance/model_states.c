/* The rules on the states that a model samples: at obstacles, at positions and by manoeuvres. */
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

static size_t state_bytes(const cli_harness *harness) {
    return cli_model_state_size(harness) * sizeof(double);
}

static const double *state_in(const cli_harness *harness, const double *states, size_t i) {
    return states + i * cli_model_state_size(harness);
}

static spl_shape make_shape(cli_harness *harness, uint64_t number) {
    const double w = cli_model_scale(harness) * (1 + cli_harness_pick(harness, 4));
    const double h = cli_model_scale(harness) * (1 + cli_harness_pick(harness, 4)) / 2;
    const spl_box box = {{0, 0, 0}, {w, h, 0}};
    const spl_shape shapes[] = {{SPL_SHAPE_RECTANGLE, 4, box, 0, {{0, 0}, {w, 0}, {w, h}, {0, h}}},
                                {SPL_SHAPE_SEGMENT, 2, box, 0, {{0, h}, {w, 0}}},
                                {SPL_SHAPE_POLYGON, 3, box, 0, {{0, 0}, {w, h / 2}, {w / 4, h}}},
                                {SPL_SHAPE_POLYGON, 1, {{-h, -h, 0}, {h, h, 0}}, h, {{0, 0}}},
                                {.kind = SPL_SHAPE_CUBOID, .bounds = {{0, 0, 0}, {w, h, w + h}}}};
    const spl_shape shape = shapes[harness->instance->model_info->dimensions == 3 ? 4 : number % 4];
    cli_harness_describe(harness, "shape of kind %u and radius %g", shape.kind, shape.radius);
    if (shape.vertex_count > 0) {
        cli_harness_describe_numbers(harness, "vertices", (const double *)shape.vertices,
                                     2 * (size_t)shape.vertex_count);
    } else {
        cli_harness_describe_numbers(harness, "from 0 to", shape.bounds.max, 3);
    }
    return shape;
}

static void make_case(cli_harness *harness, uint64_t number, obstacle_case *test) {
    const spl_model_info *info = harness->instance->model_info;
    const double far = 40 * cli_model_scale(harness);
    const double high = info->dimensions == 3 ? far : 0;
    test->shape = make_shape(harness, number);
    test->body =
        cli_harness_body(harness, cli_model_scale(harness),
                         info->dimensions == 2 && info->flags & SPL_MODEL_HEADING, test->outline);
    cli_harness_describe_body(harness, &test->body);
    cli_model_state(harness, number, "start", test->ends[0]);
    cli_model_state(harness, number, "goal", test->ends[1]);
    test->boundary = (spl_boundary){.size = sizeof test->boundary,
                                    .shape = &test->shape,
                                    .body = &test->body,
                                    .hair = 8 * test->body.margin,
                                    .level = number % 7 == 6,
                                    .start = test->ends[0],
                                    .goal = test->ends[1],
                                    .region = {{-far, -far, -high}, {far, far, high}}};
    cli_harness_describe(harness, ", hair %g, level %u", test->boundary.hair, test->boundary.level);
    cli_harness_announce(harness);
}

static size_t fill_boundary(cli_harness *harness, const void *request, void *items,
                            size_t capacity) {
    const obstacle_case *test = request;
    free(*test->contacts);
    /* With extra capacity, so that it is the states' guard that meets an overrun. */
    *test->contacts = cli_harness_allocate(harness, capacity + 4096, sizeof(spl_contact));
    return cli_model_of(harness)->boundary(harness->instance->self, &test->boundary, items,
                                           *test->contacts, capacity);
}

static bool is_finite(const cli_harness *harness, const double *state) {
    return cli_model_difference(harness, state, state) == 0;
}

/* A straight model's states must enclose the shape, so that a path can go around it. */
static void check_encloses(cli_harness *harness, const obstacle_case *test, const double *states,
                           size_t count) {
    cli_require(harness, count >= 3, "%zu states make no polygon around the shape", count);
    for (size_t i = 0; i < count; i++) {
        const double *a = state_in(harness, states, i);
        const double *b = state_in(harness, states, (i + 1) % count);
        const double length = cli_distance(a, b, 2);
        for (size_t j = 0; j < test->shape.vertex_count; j++) {
            const double *v = test->shape.vertices[j];
            const double inward = (b[0] - a[0]) * (v[1] - a[1]) - (b[1] - a[1]) * (v[0] - a[0]);
            /* A short side of the polygon points less exactly. */
            const double rounding = 1e-15 * cli_model_scale(harness) * cli_distance(a, v, 2);
            cli_require(
                harness, inward + rounding > length * (test->shape.radius + test->body.radius),
                "the way from state %zu to the next does not keep the shape on its left", i);
        }
    }
}

static void check_contact(cli_harness *harness, const obstacle_case *test, const double *state,
                          const spl_contact *contact, size_t i) {
    const spl_model *model = cli_model_of(harness);
    const cli_pose pose = cli_model_pose(harness, state);
    cli_require(harness, is_finite(harness, state), "state %zu is not finite", i);
    cli_require(harness, cli_gap(&test->body, &pose, &test->shape) > 2 * test->body.margin,
                "at state %zu, [%.17g, %.17g, %.17g], the body touches the shape", i, state[0],
                state[1], pose.position[2] + pose.heading);
    cli_require(harness,
                isfinite(contact->at[0] + contact->at[1]) && contact->step[0] >= 0 &&
                    contact->step[1] >= 0,
                "contact %zu has an `at` that is not finite, or a negative `step`", i);
    double placed[CLI_STATE_LIMIT] = {0};
    if (model->place && contact->step[0] + contact->step[1] > 0 &&
        model->place(harness->instance->self, &test->boundary, contact, placed)) {
        cli_require(harness, cli_model_difference(harness, placed, state) <= CLI_MODEL_TOLERANCE,
                    "place() turns contact %zu into another state than it came with", i);
    }
}

static void test_boundary(cli_harness *harness, uint64_t number) {
    const spl_model_info *info = harness->instance->model_info;
    spl_contact *contacts = NULL;
    obstacle_case test = {.contacts = &contacts};
    make_case(harness, number, &test);
    size_t count = 0;
    double *states =
        cli_model_fill(harness, "boundary", fill_boundary, &test, state_bytes(harness), &count);
    cli_require(harness, count > 0, "there is no state by which to pass the shape");
    for (size_t i = 0; i < count; i += 1 + count / 200) {
        check_contact(harness, &test, state_in(harness, states, i), &contacts[i], i);
    }
    if (info->flags & SPL_MODEL_STRAIGHT && info->dimensions == 2) {
        check_encloses(harness, &test, states, count);
    }
    free(states);
    free(contacts);
}

typedef struct state_case {
    double state[CLI_STATE_LIMIT];
    uint32_t choice; /* the level, or whether it is arriving */
} state_case;

static size_t fill_states_at(cli_harness *harness, const void *request, void *items,
                             size_t capacity) {
    const state_case *test = request;
    return cli_model_of(harness)->states_at(harness->instance->self, test->state, test->choice,
                                            items, capacity);
}

static void test_states_at(cli_harness *harness, uint64_t number) {
    state_case test = {.choice = (uint32_t)(number % 3)};
    cli_model_state(harness, number, "the position of", test.state);
    cli_harness_describe(harness, ", level %u", test.choice);
    cli_harness_announce(harness);
    size_t count = 0;
    double *states =
        cli_model_fill(harness, "states_at", fill_states_at, &test, state_bytes(harness), &count);
    cli_require(harness, count > 0, "there is no state");
    for (size_t i = 0; i < count; i++) {
        const double *state = state_in(harness, states, i);
        cli_require(
            harness,
            is_finite(harness, state) &&
                cli_distance(state, test.state, harness->instance->model_info->dimensions) == 0,
            "state %zu is elsewhere, or not finite", i);
    }
    free(states);
}

static size_t fill_manoeuvres(cli_harness *harness, const void *request, void *items,
                              size_t capacity) {
    const state_case *test = request;
    return cli_model_of(harness)->manoeuvres(harness->instance->self, test->state, test->choice,
                                             items, capacity);
}

static void test_manoeuvres(cli_harness *harness, uint64_t number) {
    state_case test = {.choice = cli_harness_pick(harness, 2)};
    cli_model_state(harness, number, test.choice ? "arriving at" : "leaving", test.state);
    cli_harness_announce(harness);
    size_t count = 0;
    double *states =
        cli_model_fill(harness, "manoeuvres", fill_manoeuvres, &test, state_bytes(harness), &count);
    for (size_t i = 0; i < count; i++) {
        cli_require(harness, is_finite(harness, state_in(harness, states, i)),
                    "state %zu is not finite", i);
    }
    free(states);
}

void cli_test_model_states(cli_harness *harness) {
    const spl_model *model = cli_model_of(harness);
    cli_rule rules[3];
    size_t count = 0;
    if (model->boundary) {
        rules[count++] = (cli_rule){
            "boundary() gives states just off the shape, and contacts to match", test_boundary};
    }
    if (model->states_at) {
        rules[count++] = (cli_rule){"states_at() gives states at the position", test_states_at};
    }
    if (model->manoeuvres) {
        rules[count++] = (cli_rule){"manoeuvres() gives finite states", test_manoeuvres};
    }
    cli_harness_run(harness, rules, count);
}
