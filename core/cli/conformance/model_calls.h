/* What the rules on a model's motions and on its states share: random states, and guarded calls. */
#ifndef SPL_CLI_CONFORMANCE_MODEL_CALLS_H
#define SPL_CLI_CONFORMANCE_MODEL_CALLS_H

#include "core/cli/conformance/gap.h"
#include "core/cli/conformance/harness.h"
#include "core/cli/io/query.h"

/* For costs and lengths, as a share of their size, and for angles. */
#define CLI_MODEL_TOLERANCE 1e-6

static inline const spl_model *cli_model_of(const cli_harness *harness) {
    return (const spl_model *)harness->instance->plugin;
}

static inline size_t cli_model_state_size(const cli_harness *harness) {
    return harness->instance->model_info->state_size;
}

static inline bool cli_model_has_heading(const cli_harness *harness) {
    return harness->instance->model_info->flags & SPL_MODEL_HEADING;
}

/* The length on which the model manoeuvres. */
static inline double cli_model_scale(const cli_harness *harness) {
    const double length = harness->instance->model_info->turning_room;
    return length > 0 ? length : 1;
}

/* A state near the origin, which it adds to the input. Even cases have round numbers. */
void cli_model_state(cli_harness *harness, uint64_t number, const char *name,
                     double state[CLI_STATE_LIMIT]);

cli_pose cli_model_pose(const cli_harness *harness, const double *state);

/* The greatest difference between two states, with headings compared modulo a turn. */
double cli_model_difference(const cli_harness *harness, const double *a, const double *b);

/* Calls back to fill an array of `capacity` items, and gives what the model returned. */
typedef size_t (*cli_filler)(cli_harness *harness, const void *request, void *items,
                             size_t capacity);

/* Has an array filled once, and requires that the model keeps within it. The caller frees it. */
void *cli_model_fill_guarded(cli_harness *harness, const char *callback, cli_filler fill,
                             const void *request, size_t item_size, size_t capacity, size_t *count);

/* Has an array filled with too little room and then with enough, and requires that the model keeps
 * within it and gives the same count. The caller frees the items. */
void *cli_model_fill(cli_harness *harness, const char *callback, cli_filler fill,
                     const void *request, size_t item_size, size_t *count);

#endif
