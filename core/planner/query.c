/* Answering a query: place its ends, find a route, and write it out. */
#include "core/planner/state.h"

/* NULL if there is none. */
static const spl_route *find_route(spl_planner *planner) {
    spl_ends *ends = &planner->ends;
    spl_host *host = planner->scene.host;
    ends->is_blocked = false;
    if (host->should_stop(host) || !spl_ends_are_usable(ends, &planner->robot)) {
        return NULL;
    }
    spl_planner_fit(planner, ends->start.given, ends->goal.given);
    spl_query query;
    if (!spl_ends_place(ends, &planner->robot, &query)) {
        return NULL;
    }
    planner->result.start_moved = ends->start_moved;
    planner->result.goal_moved = ends->goal_moved;
    if (ends->goal_moved) {
        spl_strategy_note_new_goal(planner->strategy);
    }
    return spl_strategy_solve(planner->strategy, &query);
}

static void write_path(spl_planner *planner, const spl_route *route) {
    spl_services *services = &planner->services;
    spl_result *result = &planner->result;
    if (services->error.status != SPL_OK && !spl_is_limit(services->error.status)) {
        return;
    }
    const bool is_written =
        spl_output_write(&planner->output, &planner->robot, route, &planner->ends, result);
    result->final = is_written && services->error.status == SPL_OK;
    /* A path in hand is worth the memory that it takes to say so. */
    if (!is_written && spl_is_limit(services->error.status)) {
        services->memory_limit = SIZE_MAX;
        spl_output_write(&planner->output, &planner->robot, route, &planner->ends, result);
    }
}

static spl_stats gather_stats(const spl_planner *planner) {
    const spl_scene *scene = &planner->scene;
    const spl_graph_size size = spl_strategy_size(planner->strategy);
    return (spl_stats){
        .nodes = size.nodes + scene->dropped_nodes,
        .edges = size.edges + scene->dropped_edges,
        .obstacles = scene->known.shapes.count,
        .sensor_queries = scene->sensor_queries,
        .expansions = scene->expansions,
        .data_read = spl_scene_data_read(scene),
        .data_total = scene->world->sensor_info.data_total,
        .area_sensed = scene->world->options.sensed_cell > 0 ? (int64_t)scene->log.cells.count : -1,
        .memory = planner->services.memory,
    };
}

const spl_result *spl_planner_plan(spl_planner *planner) {
    const spl_options *options = &planner->scene.world->options;
    spl_result *result = &planner->result;
    const double began = spl_seconds();
    spl_services_begin(&planner->services, began + options->time_limit, options->memory_limit);
    *result = (spl_result){0};
    spl_scene *scene = &planner->scene;
    scene->queries++;
    scene->sensor_queries = scene->expansions = scene->dropped_nodes = scene->dropped_edges = 0;

    const spl_route *route = find_route(planner);
    if (route) {
        write_path(planner, route);
        /* A bound that is met exactly must not come out above the cost by rounding. */
        const double bound = planner->strategy->lower_bound;
        const bool is_met =
            bound < result->cost * (1 + SPL_FLOAT_ROUNDING) + planner->robot.standoff;
        result->lower_bound = is_met ? spl_min(bound, result->cost) : bound;
    }

    result->status = spl_services_report(&planner->services, &planner->outcome);
    result->message = result->status == SPL_OK ? "" : planner->outcome.message;
    result->stats = gather_stats(planner);
    spl_strategy_finish(planner->strategy, result->final && !result->goal_moved);
    result->stats.plan_ms = 1000 * (spl_seconds() - began + planner->pending_seconds);
    planner->pending_seconds = 0;
    return result;
}
