/* What the rules on a model's motions and on its states share: random states, and guarded calls. */
#include "core/cli/conformance/model_calls.h"

#include <stdlib.h>
#include <string.h>

enum { GUARD_ITEMS = 64, GUARD_BYTE = 0xA5, STATE_CHOICES = 64 };

void cli_model_state(cli_harness *harness, uint64_t number, const char *name,
                     double state[CLI_STATE_LIMIT]) {
    const size_t dimensions = harness->instance->model_info->dimensions;
    const double spread = number % 3 == 0 ? 2 : 8;
    memset(state, 0, CLI_STATE_LIMIT * sizeof *state);
    for (size_t axis = 0; axis < dimensions; axis++) {
        const double place = cli_harness_uniform(harness, -spread, spread);
        state[axis] = cli_model_scale(harness) * (number % 2 ? place : round(place) + 0.0);
    }
    if (cli_model_state_size(harness) > dimensions + cli_model_has_heading(harness)) {
        double states[STATE_CHOICES * CLI_STATE_LIMIT] = {0};
        const size_t count = cli_model_of(harness)->states_at(harness->instance->self, state, 0,
                                                              states, STATE_CHOICES);
        const size_t chosen =
            cli_harness_pick(harness, count < STATE_CHOICES ? count : STATE_CHOICES);
        memcpy(state, states + chosen * cli_model_state_size(harness),
               cli_model_state_size(harness) * sizeof *state);
    } else if (cli_model_has_heading(harness)) {
        const double quarters = cli_harness_uniform(harness, -2, 2);
        state[dimensions] = CLI_TAU / 4 * (number % 2 ? quarters : round(quarters) + 0.0);
    }
    cli_harness_describe_numbers(harness, name, state, cli_model_state_size(harness));
}

cli_pose cli_model_pose(const cli_harness *harness, const double *state) {
    const size_t dimensions = harness->instance->model_info->dimensions;
    return (cli_pose){{state[0], state[1], dimensions == 3 ? state[2] : 0},
                      cli_model_has_heading(harness) ? state[dimensions] : 0};
}

double cli_model_difference(const cli_harness *harness, const double *a, const double *b) {
    const size_t dimensions = harness->instance->model_info->dimensions;
    double most = cli_distance(a, b, dimensions) / cli_model_scale(harness);
    for (size_t i = dimensions; i < cli_model_state_size(harness) && !isnan(most); i++) {
        const double difference = i == dimensions && cli_model_has_heading(harness)
                                      ? cli_angle_between(a[i], b[i])
                                      : fabs(a[i] - b[i]) / (1 + fabs(a[i]));
        most = difference <= most ? most : difference;
    }
    return most;
}

void *cli_model_fill_guarded(cli_harness *harness, const char *callback, cli_filler fill,
                             const void *request, size_t item_size, size_t capacity,
                             size_t *count) {
    const size_t size = (capacity + GUARD_ITEMS) * item_size;
    unsigned char *bytes = memset(cli_harness_allocate(harness, size, 1), GUARD_BYTE, size);
    *count = fill(harness, request, bytes, capacity);
    size_t clean = capacity * item_size;
    while (clean < size && bytes[clean] == GUARD_BYTE) {
        clean++;
    }
    cli_require(harness, clean == size, "%s() wrote past a capacity of %zu", callback, capacity);
    return bytes;
}

void *cli_model_fill(cli_harness *harness, const char *callback, cli_filler fill,
                     const void *request, size_t item_size, size_t *count) {
    size_t needed = 0;
    void *items = cli_model_fill_guarded(harness, callback, fill, request, item_size, 1, &needed);
    if (cli_require(harness, needed < 10000000, "%s() returned a count of %zu", callback, needed)) {
        free(items);
        items =
            cli_model_fill_guarded(harness, callback, fill, request, item_size, needed + 1, count);
        cli_require(harness, *count == needed, "%s() counts %zu with room for 1, and %zu with more",
                    callback, needed, *count);
    }
    *count = harness->broken ? 0 : needed;
    return items;
}
