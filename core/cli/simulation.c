/* A simulated robot that sees only what is near, and replans as it goes. */
#include "core/cli/simulation.h"

#include "core/cli/io/interrupt.h"

#include <sparseplan/inspect.h>

#include <math.h>

enum {
    REPLAN_LIMIT = 1000000,
    START_MOVE_LIMIT = 100,
    STEPS_IN_STRIDE = 8 /* a robot that turns can stop only at the states of its plan */
};

/* The part of its plan that the robot has yet to follow. The first state is where it stands. */
typedef struct active_plan {
    cli_text states;
    cli_text directions;
    cli_text times;
    cli_text via_indices; /* of size_t: at which of those states it passes each */
    double cost;          /* when it was planned */
    bool goal_moved;
} active_plan;

static size_t state_bytes(const cli_simulation *simulation) {
    return simulation->setup->info->state_size * sizeof(double);
}

static const double *states_of(const cli_text *array) { return (const void *)array->bytes; }

static const double *position_of(const cli_simulation *simulation) {
    return (const void *)(simulation->states.bytes + simulation->states.size -
                          state_bytes(simulation));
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
static bool find_stride(const cli_simulation *simulation, double *stride, spl_error *error) {
    const spl_world_info *info = simulation->setup->info;
    const double usable_range = SPL_PERCEIVED_SHARE * simulation->range - info->body.reach;
    const double bulge = is_holonomic(info) ? 0.01 : 1.0 / STEPS_IN_STRIDE;
    *stride = fmin(simulation->advance, usable_range * (1 - bulge));
    if (usable_range <= 0) {
        return cli_fail(error, SPL_BAD_INPUT,
                        "--range: %g does not reach beyond the robot itself; it must be above %g",
                        simulation->range, info->body.reach / SPL_PERCEIVED_SHARE);
    }
    return distance(info, simulation->query->start, simulation->query->goal) <
               *stride * REPLAN_LIMIT ||
           cli_fail(
               error, SPL_BAD_INPUT,
               "--advance or --range is too short: the drive would pass the limit of %d replans",
               REPLAN_LIMIT);
}

/* Has each plan give waypoints at which the robot can stop. */
static bool set_waypoint_spacing(const cli_simulation *simulation, double stride,
                                 spl_error *error) {
    const cli_setup *setup = simulation->setup;
    const double step = is_holonomic(setup->info) ? stride : stride / STEPS_IN_STRIDE;
    return spl_planner_set_step(setup->planner, step, error) == SPL_OK;
}

/* Whether the robot does better to keep its active plan than to take a new one. A sampled search
 * can miss the old one, and a robot that took every new plan might never arrive. */
static bool keeps_plan(const cli_simulation *simulation, const active_plan *ahead,
                       const spl_result *plan) {
    const bool solved = plan->status == SPL_OK;
    const spl_world_info *info = simulation->setup->info;
    const bool is_exact = is_holonomic(info) && info->clearance_cost == 0 && !info->is_graded;
    if (ahead->states.size == 0 || is_exact ||
        (solved ? plan->cost < ahead->cost : plan->status != SPL_NO_PATH)) {
        return false;
    }
    spl_path_report report;
    return spl_planner_check(simulation->setup->planner, states_of(&ahead->states),
                             ahead->states.size / state_bytes(simulation), &report,
                             NULL) == SPL_OK &&
           report.fault == SPL_FAULT_NONE && (!solved || report.cost < plan->cost);
}

static void count_shape(void *context, const spl_shape *shape, const spl_piece *piece) {
    (void)shape;
    (void)piece;
    ++*(size_t *)context;
}

static void record(cli_simulation *simulation, const active_plan *ahead, const spl_result *plan) {
    const cli_replan replan = {simulation->directions.size, plan->status, plan->cost, plan->stats};
    cli_put_bytes(&simulation->replans, &replan, sizeof replan);

    /* The first plan knew of no obstacle that is not there, so its bound holds for the drive. */
    if (simulation->replans.size == sizeof replan) {
        simulation->result.lower_bound = plan->lower_bound;
    }
    const spl_stats total = simulation->result.stats;
    simulation->result.stats = plan->stats;
    simulation->result.stats.plan_ms += total.plan_ms;
    simulation->result.stats.sensor_queries += total.sensor_queries;
    simulation->result.stats.expansions += total.expansions;

    if (simulation->animated) {
        cli_put_text(&simulation->plans, &ahead->states);
        cli_snapshot snapshot = {replan.state, 0, simulation->plans.size / state_bytes(simulation)};
        spl_planner_inspect(simulation->setup->planner, SPL_LAYER_PERCEIVED, count_shape,
                            &snapshot.perceived, NULL);
        cli_put_bytes(&simulation->snapshots, &snapshot, sizeof snapshot);
    }
}

/* A start that is moved out of an obstacle has another view, which may show that it must move
 * elsewhere. The drive begins where that ends. NULL after a failure. */
static const spl_result *plan_from_clear_start(cli_simulation *simulation) {
    spl_planner *planner = simulation->setup->planner;
    const spl_result *plan = spl_planner_plan(planner);
    const bool sets_out = simulation->directions.size == 0;
    for (size_t moves = 0; sets_out && plan->start_moved && plan->state_count > 0; moves++) {
        const spl_world_info *info = simulation->setup->info;
        const bool stays = distance(info, position_of(simulation), plan->states) == 0;
        memcpy(simulation->states.bytes, plan->states, info->dimensions * sizeof *plan->states);
        simulation->result.start_moved = true;
        if (stays || moves == START_MOVE_LIMIT) {
            break;
        }
        if (spl_planner_perceive(planner, plan->states, simulation->range, &simulation->outcome) !=
            SPL_OK) {
            return NULL;
        }
        plan = spl_planner_plan(planner);
    }
    return plan;
}

static size_t via_passed(const cli_simulation *simulation) {
    return simulation->via_indices.size / sizeof(size_t);
}

/* Leaves the planner the via points that are still ahead. */
static bool set_via(cli_simulation *simulation) {
    const spl_world_info *info = simulation->setup->info;
    const size_t passed = via_passed(simulation);
    return passed == 0 ||
           spl_planner_set_via(simulation->setup->planner, &info->via[passed],
                               info->via_count - passed, &simulation->outcome) == SPL_OK;
}

/* Perceives and plans from where the robot stands. Without a plan, the outcome says why. */
static bool replan(cli_simulation *simulation, active_plan *ahead) {
    spl_planner *planner = simulation->setup->planner;
    const double *here = position_of(simulation);
    if (!set_via(simulation) ||
        spl_planner_perceive(planner, here, simulation->range, &simulation->outcome) != SPL_OK ||
        spl_planner_set_start(planner, here, simulation->query->start_size, &simulation->outcome) !=
            SPL_OK) {
        return false;
    }
    if (simulation->from_scratch) {
        spl_planner_forget(planner, SPL_FORGET_SEARCH);
    }
    const spl_result *plan = plan_from_clear_start(simulation);
    if (!plan) {
        return false;
    }
    if (!keeps_plan(simulation, ahead, plan)) {
        ahead->states.size = ahead->times.size = ahead->directions.size = ahead->via_indices.size =
            0;
        /* A path that a time limit cut short is still clear, and a robot would take it. */
        if (plan->state_count > 0 && plan->status != SPL_CANCELLED) {
            cli_put_bytes(&ahead->states, plan->states,
                          plan->state_count * state_bytes(simulation));
            cli_put_bytes(&ahead->directions, plan->directions, plan->state_count - 1);
            cli_put_bytes(&ahead->via_indices, plan->via_indices, plan->via_count * sizeof(size_t));
            cli_put_bytes(&ahead->times, plan->times,
                          plan->times ? plan->state_count * sizeof(double) : 0);
            ahead->cost = plan->cost;
            ahead->goal_moved = plan->goal_moved;
        }
    }
    record(simulation, ahead, plan);
    if (ahead->states.failed || ahead->times.failed || ahead->directions.failed ||
        ahead->via_indices.failed) {
        return cli_fail_memory(&simulation->outcome);
    }
    return ahead->states.size > 0 ||
           cli_fail(&simulation->outcome, plan->status, "%s", plan->message);
}

static void drop_front(cli_text *array, size_t size) {
    if (size > 0) {
        array->size -= size;
        memmove(array->bytes, array->bytes + size, array->size);
    }
}

/* Notes the via points that lay within so many steps from the driven path's state `first`. */
static void pass_via(cli_simulation *simulation, active_plan *ahead, size_t first, size_t steps) {
    size_t *indices = (void *)ahead->via_indices.bytes;
    size_t passed = 0;
    for (size_t i = 0; i < ahead->via_indices.size / sizeof *indices; i++) {
        if (indices[i] <= steps) {
            cli_put_bytes(&simulation->via_indices, &(size_t){first + indices[passed++]},
                          sizeof(size_t));
        } else {
            indices[i] -= steps;
        }
    }
    drop_front(&ahead->via_indices, passed * sizeof *indices);
}

/* Notes when the robot reaches the plan's next state, or a share of the way there. */
static void pass_time(cli_simulation *simulation, active_plan *ahead, size_t step, double share) {
    if (ahead->times.size == 0) {
        return;
    }
    if (simulation->times.size == 0) {
        cli_put_bytes(&simulation->times, &(double){0}, sizeof(double));
    }
    double *times = (void *)ahead->times.bytes;
    const double taken = share * (times[step + 1] - times[step]);
    const size_t count = simulation->times.size / sizeof(double);
    const double now = count > 0 ? states_of(&simulation->times)[count - 1] : 0;
    cli_put_bytes(&simulation->times, &(double){now + taken}, sizeof(double));
    times[step] += taken;
}

/* Follows the plan for at most `stride`, and leaves the rest of it. The start and the goal may lie
 * on a wall, so the robot does not stop within the steps that join them to the rest. */
static void follow(cli_simulation *simulation, active_plan *ahead, double stride) {
    const spl_world_info *info = simulation->setup->info;
    double *state = (void *)ahead->states.bytes;
    const size_t first = simulation->directions.size;
    size_t steps = 0;
    for (; steps < ahead->directions.size; steps++, state += info->state_size) {
        const double *next = state + info->state_size;
        const double length = distance(info, state, next);
        const bool is_last = steps + 1 == ahead->directions.size;
        if (length > stride && is_holonomic(info) && stride > 0 && !is_last) {
            for (size_t axis = 0; axis < info->dimensions; axis++) {
                state[axis] += (next[axis] - state[axis]) * stride / length;
            }
            cli_put_bytes(&simulation->states, state, state_bytes(simulation));
            pass_time(simulation, ahead, steps, stride / length);
            cli_put_bytes(&simulation->directions, &ahead->directions.bytes[steps], 1);
        }
        if (length > stride) {
            break;
        }
        stride -= length;
        pass_time(simulation, ahead, steps, 1);
        cli_put_bytes(&simulation->states, next, state_bytes(simulation));
        cli_put_bytes(&simulation->directions, &ahead->directions.bytes[steps], 1);
    }
    pass_via(simulation, ahead, first, steps);
    drop_front(&ahead->states, steps * state_bytes(simulation));
    drop_front(&ahead->directions, steps);
    drop_front(&ahead->times, ahead->times.size > 0 ? steps * sizeof(double) : 0);
}

static bool has_memory(const cli_simulation *simulation) {
    return !simulation->replans.failed && !simulation->states.failed &&
           !simulation->directions.failed && !simulation->snapshots.failed &&
           !simulation->plans.failed && !simulation->times.failed &&
           !simulation->via_indices.failed;
}

/* Leaves the reason for stopping in the outcome. */
static void travel(cli_simulation *simulation, double stride) {
    active_plan ahead = {0};
    for (size_t count = 1; has_memory(simulation) && replan(simulation, &ahead); count++) {
        follow(simulation, &ahead, stride);
        if (ahead.directions.size == 0) {
            simulation->result.goal_moved = ahead.goal_moved;
            break;
        }
        if (count == REPLAN_LIMIT) {
            cli_fail(&simulation->outcome, SPL_TIME_LIMIT,
                     "the drive reached the limit of %d replans", REPLAN_LIMIT);
            break;
        }
    }
    if (!has_memory(simulation)) {
        cli_fail_memory(&simulation->outcome);
    }
    cli_text_release(&ahead.states);
    cli_text_release(&ahead.directions);
    cli_text_release(&ahead.times);
    cli_text_release(&ahead.via_indices);
}

/* A planner that sees the whole world costs the driven path, confirms that it was clear, and tells
 * a trap from a goal that never could be reached. */
static bool check_drive(cli_simulation *simulation, spl_planner *checker, spl_error *error) {
    spl_result *result = &simulation->result;
    spl_path_report report;
    spl_path_measures measures;
    if (spl_planner_measure(checker, result->states, result->state_count, &report, &measures,
                            error) != SPL_OK) {
        return false;
    }
    if (report.fault != SPL_FAULT_NONE && result->state_count > 1) {
        return cli_fail(error, SPL_PLUGIN_ERROR,
                        "the driven path fails its check at (%g, %g); try 'sparseplan "
                        "check-plugin' on the sensor and the model",
                        report.position[0], report.position[1]);
    }
    result->cost = report.cost;
    result->length = measures.length;
    result->lower_bound = result->final ? fmin(result->lower_bound, report.cost) : 0;
    if (result->status == SPL_NO_PATH && result->state_count > 1 &&
        !is_holonomic(simulation->setup->info) &&
        cli_query_apply(simulation->query, checker, error)) {
        simulation->trapped = spl_planner_plan(checker)->state_count > 0;
    }
    return true;
}

bool cli_simulation_run(cli_simulation *simulation, spl_error *error) {
    const cli_setup *setup = simulation->setup;
    double stride = 0;
    if (!find_stride(simulation, &stride, error) ||
        !set_waypoint_spacing(simulation, stride, error)) {
        return false;
    }
    simulation->result.stats.area_sensed = -1;
    cli_put_bytes(&simulation->states, simulation->query->start, state_bytes(simulation));
    travel(simulation, stride);
    if (!cli_is_answer(simulation->outcome.status)) {
        *error = simulation->outcome;
        return false;
    }
    spl_result *result = &simulation->result;
    result->status = simulation->outcome.status;
    result->message = simulation->outcome.message;
    result->state_count = simulation->directions.size + 1;
    result->states = states_of(&simulation->states);
    result->directions = (const int8_t *)simulation->directions.bytes;
    result->times = states_of(&simulation->times);
    result->via_indices = (const void *)simulation->via_indices.bytes;
    result->via_count = via_passed(simulation);
    result->final = result->status == SPL_OK;

    /* Ctrl-C has ended the drive already, and must not end its check too. */
    spl_planner *checker = NULL;
    const bool checked =
        (cli_interrupted() ? spl_planner_create(setup->world, &checker, error) == SPL_OK
                           : cli_planner_create(setup->world, &checker, error)) &&
        check_drive(simulation, checker, error);
    cli_planner_destroy(checker);
    return checked;
}

void cli_simulation_release(cli_simulation *simulation) {
    cli_text_release(&simulation->replans);
    cli_text_release(&simulation->states);
    cli_text_release(&simulation->directions);
    cli_text_release(&simulation->times);
    cli_text_release(&simulation->via_indices);
    cli_text_release(&simulation->snapshots);
    cli_text_release(&simulation->plans);
}
