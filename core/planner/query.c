/* Answering a query: place its ends, find a route, and write it out. */
#include "core/planner/scene/surcharge.h"
#include "core/planner/state.h"

/* NULL if there is none. It leaves its lower bound in the result. */
static spl_route *find_route(spl_planner *planner) {
    spl_ends *ends = &planner->ends;
    spl_host *host = planner->scene.host;
    ends->is_blocked = false;
    if (host->should_stop(host) || !spl_ends_are_usable(ends, &planner->robot)) {
        return NULL;
    }
    const spl_box box = spl_ends_box(ends, planner->robot.dimensions);
    spl_planner_fit(planner, box.min, box.max);
    spl_query query;
    if (!spl_ends_place(ends, &planner->robot, &query)) {
        return NULL;
    }
    planner->result.start_moved = ends->start_moved;
    planner->result.goal_moved = ends->goal_moved;
    if (ends->goal_moved) {
        spl_strategy_note_new_goal(planner->strategy);
    }
    spl_strategy *strategy = planner->strategy;
    const bool has_legs = ends->via.count > 0;
    spl_route *route = has_legs ? spl_legs_solve(&planner->legs, strategy, ends, &query)
                                : spl_strategy_solve(strategy, &query);
    if (!route) {
        return NULL;
    }
    planner->result.lower_bound = has_legs ? planner->legs.lower_bound : strategy->lower_bound;
    return planner->world.options.hysteresis > 0
               ? spl_hysteresis_choose(&planner->hysteresis, strategy, ends, &query, route)
               : route;
}

/* A limit has kept the route from being priced. A path in hand is worth the little that it takes to
 * say what it costs. */
static void price_past_limit(spl_planner *planner, spl_route *route) {
    spl_services *services = &planner->services;
    const spl_error limit = services->error;
    spl_services_lift_limits(services);
    spl_route_price(route, &planner->robot);
    if (services->error.status == SPL_OK) {
        services->error = limit;
    }
}

static void write_path(spl_planner *planner, spl_route *route) {
    spl_services *services = &planner->services;
    spl_result *result = &planner->result;
    if (isinf(spl_route_cost(route)) && spl_is_limit(services->error.status)) {
        price_past_limit(planner, route);
    }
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

    spl_route *route = find_route(planner);
    if (route) {
        write_path(planner, route);
        /* A bound that is met exactly must not come out above the cost by rounding. */
        const double bound = result->lower_bound;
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
