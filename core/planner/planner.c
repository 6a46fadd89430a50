/* A planner's life, and the settings of its queries. */
#include "core/planner/state.h"

#include <stdlib.h>

static void destroy_strategy(spl_strategy *strategy) {
    if (strategy) {
        spl_strategy_close(strategy);
        free(strategy);
    }
}

bool spl_planner_renew_strategy(spl_planner *planner) {
    spl_strategy *strategy = calloc(1, sizeof *strategy);
    if (!strategy) {
        return spl_out_of_memory(planner->scene.host);
    }
    if (!spl_strategy_open(strategy, &planner->robot)) {
        destroy_strategy(strategy);
        return false;
    }
    destroy_strategy(planner->strategy);
    planner->strategy = strategy;
    return true;
}

spl_status spl_planner_create(const spl_world *world, spl_planner **planner, spl_error *error) {
    spl_planner *made = calloc(1, sizeof *made);
    *planner = NULL;
    if (!made) {
        return spl_error_set(error, SPL_SYSTEM_ERROR, "out of memory");
    }
    spl_services_init(&made->services);
    made->world = *world;
    const bool has_scene = spl_scene_open(&made->scene, &made->services, &made->world);
    made->robot = spl_robot_of_world(&made->scene);
    if (!has_scene || !spl_ends_init(&made->ends, &made->robot) ||
        !spl_planner_renew_strategy(made)) {
        const spl_status status = spl_services_report(&made->services, error);
        spl_planner_destroy(made);
        return status;
    }
    *planner = made;
    return SPL_OK;
}

void spl_planner_destroy(spl_planner *planner) {
    if (!planner) {
        return;
    }
    spl_host *host = planner->scene.host;
    spl_output_release(&planner->output, host);
    spl_perception_release(&planner->perception, host);
    spl_hysteresis_release(&planner->hysteresis, host);
    spl_legs_release(&planner->legs, host);
    destroy_strategy(planner->strategy);
    spl_ends_release(&planner->ends, host);
    spl_robot_release(&planner->robot);
    spl_scene_close(&planner->scene);
    spl_world_destroy(planner->own_model);
    spl_world_destroy(planner->own_robot);
    spl_world_destroy(planner->own_sensor);
    free(planner);
}

const spl_world_info *spl_planner_describe(const spl_planner *planner) {
    return &planner->world.info;
}

void spl_planner_begin(spl_planner *planner) {
    spl_services_begin(&planner->services, INFINITY, planner->scene.world->options.memory_limit);
}

void spl_planner_fit(spl_planner *planner, const double *start, const double *goal) {
    spl_robot *robot = &planner->robot;
    double ends[2][3];
    spl_robot_to_scene(robot, start, robot->dimensions, ends[0]);
    spl_robot_to_scene(robot, goal, robot->dimensions, ends[1]);
    if (spl_robot_fit(robot, ends[0], ends[1])) {
        spl_strategy_reset(planner->strategy);
    }
}

spl_status spl_planner_set_start(spl_planner *planner, const double *state, size_t count,
                                 spl_error *error) {
    spl_planner_begin(planner);
    spl_ends_set(&planner->ends, &planner->robot, false, state, count);
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_set_goal(spl_planner *planner, const double *state, size_t count,
                                spl_error *error) {
    const spl_end *goal = &planner->ends.goal;
    const bool is_new =
        count == 0 || count != goal->size || memcmp(state, goal->given, count * sizeof *state) != 0;
    spl_planner_begin(planner);
    if (spl_ends_set(&planner->ends, &planner->robot, true, state, count) && is_new) {
        spl_strategy_note_new_goal(planner->strategy);
    }
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_set_via(spl_planner *planner, const spl_via *via, size_t count,
                               spl_error *error) {
    spl_planner_begin(planner);
    spl_ends_set_via(&planner->ends, &planner->robot, via, count);
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_set_step(spl_planner *planner, double step, spl_error *error) {
    spl_host *host = planner->scene.host;
    spl_planner_begin(planner);
    if (step >= 0 && step < INFINITY) {
        planner->output.step = step;
    } else {
        host->fail(host, SPL_BAD_INPUT, NULL, "step: it must be finite and not negative");
    }
    return spl_services_report(&planner->services, error);
}

spl_status spl_planner_set_time_limit(spl_planner *planner, double seconds, spl_error *error) {
    if (!(seconds > 0)) {
        return spl_error_set(error, SPL_BAD_INPUT, "time_limit: it must be above 0");
    }
    planner->world.info.time_limit = planner->world.options.time_limit = seconds;
    return SPL_OK;
}

void spl_planner_cancel(spl_planner *planner) { atomic_store(&planner->services.cancelled, true); }

bool spl_planner_clear_cancel(spl_planner *planner) {
    return atomic_exchange(&planner->services.cancelled, false);
}

void spl_planner_set_cancel_check(spl_planner *planner, spl_cancel_check check, void *context,
                                  double interval) {
    planner->services.canceller.check = check;
    planner->services.canceller.context = context;
    planner->services.canceller.interval = interval;
}
