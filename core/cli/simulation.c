/* A simulated robot that sees only what is near, and replans as it goes. */
#include "core/cli/simulation.h"

#include "core/cli/io/interrupt.h"

#include <sparseplan/inspect.h>

#include <math.h>

enum {
    REPLAN_LIMIT = 1000000,
    STEPS_IN_STRIDE = 8 /* a robot that turns can stop only at the states of its plan */
};

/* The part of its plan that the robot has yet to follow. The first state is where it stands. */
typedef struct course {
    cli_text states;
    cli_text directions;
    double cost; /* when it was planned */
    bool goal_moved;
} course;

static size_t state_bytes(const cli_journey *journey) {
    return journey->setup->info->state_size * sizeof(double);
}

static const double *states_of(const cli_text *array) { return (const void *)array->bytes; }

static const double *position_of(const cli_journey *journey) {
    return (const void *)(journey->states.bytes + journey->states.size - state_bytes(journey));
}

/* For such a model the polyline is the path, and the robot can stop anywhere along it. */
static bool is_holonomic(const spl_world_info *info) {
    return info->state_size == info->dimensions;
}

static double distance(const spl_world_info *info, const double *a, const double *b) {
    return hypot(hypot(b[0] - a[0], b[1] - a[1]), info->dimensions == 3 ? b[2] - a[2] : 0);
}

/* How far the robot goes between replans: no part of it may leave what it has perceived, even where
 * a step bulges beyond its ends. */
static bool find_stride(const cli_journey *journey, double *stride, spl_error *error) {
    const spl_world_info *info = journey->setup->info;
    const double room = SPL_PERCEIVED_SHARE * journey->range - info->body.reach;
    const double bulge = is_holonomic(info) ? 0.01 : 1.0 / STEPS_IN_STRIDE;
    *stride = fmin(journey->advance, room * (1 - bulge));
    if (room <= 0) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "--range: %g does not reach beyond the robot itself; it must be above %g",
                        journey->range, info->body.reach / SPL_PERCEIVED_SHARE);
    }
    return distance(info, journey->query->start, journey->query->goal) < *stride * REPLAN_LIMIT ||
           cli_fail(
               error, SPL_BAD_INPUT,
               "--advance or --range is too short: the drive would pass the limit of %d replans",
               REPLAN_LIMIT);
}

/* Has each plan give states at which the robot can stop. */
static bool ask_for_stops(const cli_journey *journey, double stride, spl_error *error) {
    const cli_setup *setup = journey->setup;
    const double step = is_holonomic(setup->info) ? stride : stride / STEPS_IN_STRIDE;
    return spl_planner_set_step(setup->planner, step, error) == SPL_OK;
}

/* Whether the robot does better to keep to its course than to take a new plan. A sampled search can
 * miss the old one, and a robot that took every new plan might never arrive. */
static bool keeps_course(const cli_journey *journey, const course *ahead, const spl_result *plan) {
    const bool solved = plan->status == SPL_OK;
    if (ahead->states.size == 0 || is_holonomic(journey->setup->info) ||
        (solved ? plan->cost < ahead->cost : plan->status != SPL_NO_PATH)) {
        return false;
    }
    spl_path_report report;
    return spl_planner_check(journey->setup->planner, states_of(&ahead->states),
                             ahead->states.size / state_bytes(journey), &report, NULL) == SPL_OK &&
           report.fault == SPL_FAULT_NONE && (!solved || report.cost < plan->cost);
}

static void count_shape(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)shape;
    (void)piece;
    ++*(size_t *)context;
}

static void record(cli_journey *journey, const course *ahead, const spl_result *plan) {
    const cli_replan replan = {journey->directions.size, plan->status, plan->cost, plan->stats};
    cli_put_bytes(&journey->replans, &replan, sizeof replan);

    const spl_stats total = journey->result.stats;
    journey->result.stats = plan->stats;
    journey->result.stats.plan_ms += total.plan_ms;
    journey->result.stats.sensor_queries += total.sensor_queries;
    journey->result.stats.expansions += total.expansions;

    if (journey->filmed) {
        cli_put_text(&journey->plans, &ahead->states);
        cli_snapshot moment = {replan.state, 0, journey->plans.size / state_bytes(journey)};
        spl_planner_inspect(journey->setup->planner, SPL_LAYER_PERCEIVED, count_shape,
                            &moment.perceived, NULL);
        cli_put_bytes(&journey->moments, &moment, sizeof moment);
    }
}

/* Perceives and plans from where the robot stands. Without a course, the outcome says why. */
static bool replan(cli_journey *journey, course *ahead) {
    spl_planner *planner = journey->setup->planner;
    const double *here = position_of(journey);
    if (spl_planner_perceive(planner, here, journey->range, &journey->outcome) != SPL_OK ||
        spl_planner_set_start(planner, here, journey->query->start_size, &journey->outcome) !=
            SPL_OK) {
        return false;
    }
    if (journey->from_scratch) {
        spl_planner_forget(planner, SPL_FORGET_SEARCH);
    }
    const spl_result *plan = spl_planner_plan(planner);
    if (!keeps_course(journey, ahead, plan)) {
        ahead->states.size = ahead->directions.size = 0;
        /* A path that a time limit cut short is still clear, and a robot would take it. */
        if (plan->state_count > 0 && plan->status != SPL_CANCELLED) {
            cli_put_bytes(&ahead->states, plan->states, plan->state_count * state_bytes(journey));
            cli_put_bytes(&ahead->directions, plan->directions, plan->state_count - 1);
            ahead->cost = plan->cost;
            ahead->goal_moved = plan->goal_moved;
        }
    }
    record(journey, ahead, plan);
    if (ahead->states.failed || ahead->directions.failed) {
        return cli_fail_memory(&journey->outcome);
    }
    return ahead->states.size > 0 || cli_fail(&journey->outcome, plan->status, "%s", plan->message);
}

static void drop_front(cli_text *array, size_t size) {
    if (size > 0) {
        array->size -= size;
        memmove(array->bytes, array->bytes + size, array->size);
    }
}

/* Moves along the course for at most `stride`, and leaves the rest of it. The start and the goal
 * may lie on a wall, so the robot does not stop within the steps that join them to the rest. */
static void follow(cli_journey *journey, course *ahead, double stride) {
    const spl_world_info *info = journey->setup->info;
    double *state = (void *)ahead->states.bytes;
    size_t steps = 0;
    for (; steps < ahead->directions.size; steps++, state += info->state_size) {
        const double *next = state + info->state_size;
        const double length = distance(info, state, next);
        const bool is_last = steps + 1 == ahead->directions.size;
        if (length > stride && is_holonomic(info) && stride > 0 && !is_last) {
            for (size_t axis = 0; axis < info->dimensions; axis++) {
                state[axis] += (next[axis] - state[axis]) * stride / length;
            }
            cli_put_bytes(&journey->states, state, state_bytes(journey));
            cli_put_bytes(&journey->directions, &ahead->directions.bytes[steps], 1);
        }
        if (length > stride) {
            break;
        }
        stride -= length;
        cli_put_bytes(&journey->states, next, state_bytes(journey));
        cli_put_bytes(&journey->directions, &ahead->directions.bytes[steps], 1);
    }
    drop_front(&ahead->states, steps * state_bytes(journey));
    drop_front(&ahead->directions, steps);
}

static bool has_memory(const cli_journey *journey) {
    return !journey->replans.failed && !journey->states.failed && !journey->directions.failed &&
           !journey->moments.failed && !journey->plans.failed;
}

/* Leaves the reason for stopping in the outcome. */
static void travel(cli_journey *journey, double stride) {
    course ahead = {0};
    for (size_t count = 1; has_memory(journey) && replan(journey, &ahead); count++) {
        follow(journey, &ahead, stride);
        if (ahead.directions.size == 0) {
            journey->result.goal_moved = ahead.goal_moved;
            break;
        }
        if (count == REPLAN_LIMIT) {
            cli_fail(&journey->outcome, SPL_TIME_LIMIT, "the drive reached the limit of %d replans",
                     REPLAN_LIMIT);
            break;
        }
    }
    if (!has_memory(journey)) {
        cli_fail_memory(&journey->outcome);
    }
    cli_text_release(&ahead.states);
    cli_text_release(&ahead.directions);
}

/* A planner that sees the whole world costs the driven path, confirms that it was clear, and tells
 * a trap from a goal that never could be reached. */
static bool review(cli_journey *journey, spl_planner *witness, spl_error *error) {
    spl_result *result = &journey->result;
    spl_path_report report;
    if (spl_planner_check(witness, result->states, result->state_count, &report, error) != SPL_OK) {
        return false;
    }
    if (report.fault != SPL_FAULT_NONE && result->state_count > 1) {
        return cli_fail(error, SPL_PLUGIN_ERROR,
                        "the driven path fails its check at (%g, %g); try 'sparseplan "
                        "check-plugin' on the sensor and the model",
                        report.position[0], report.position[1]);
    }
    result->cost = report.cost;
    if (result->status == SPL_NO_PATH && result->state_count > 1 &&
        !is_holonomic(journey->setup->info) && cli_query_pose(journey->query, witness, error)) {
        journey->trapped = spl_planner_plan(witness)->state_count > 0;
    }
    return true;
}

bool cli_journey_run(cli_journey *journey, spl_error *error) {
    const cli_setup *setup = journey->setup;
    double stride = 0;
    if (!find_stride(journey, &stride, error) || !ask_for_stops(journey, stride, error)) {
        return false;
    }
    journey->result.stats.area_sensed = -1;
    cli_put_bytes(&journey->states, journey->query->start, state_bytes(journey));
    travel(journey, stride);
    if (!cli_is_answer(journey->outcome.status)) {
        *error = journey->outcome;
        return false;
    }
    spl_result *result = &journey->result;
    result->status = journey->outcome.status;
    result->message = journey->outcome.message;
    result->state_count = journey->directions.size + 1;
    result->states = states_of(&journey->states);
    result->directions = (const int8_t *)journey->directions.bytes;
    result->final = result->status == SPL_OK;

    /* Ctrl-C has ended the drive already, and must not end its review too. */
    spl_planner *witness = NULL;
    const bool reviewed =
        (cli_interrupted() ? spl_planner_create(setup->world, &witness, error) == SPL_OK
                           : cli_planner_create(setup->world, &witness, error)) &&
        review(journey, witness, error);
    cli_planner_destroy(witness);
    return reviewed;
}

void cli_journey_release(cli_journey *journey) {
    cli_text_release(&journey->replans);
    cli_text_release(&journey->states);
    cli_text_release(&journey->directions);
    cli_text_release(&journey->moments);
    cli_text_release(&journey->plans);
}
