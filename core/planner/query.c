/* Answering a query: place its ends, find a route, refine it, and write it out. */
#include "core/base/message.h"
#include "core/geometry/vector.h"
#include "core/planner/ends.h"
#include "core/planner/output.h"
#include "core/planner/resume.h"
#include "core/planner/state.h"

static bool refuse(spl_planner *planner, spl_status status, const char *cause) {
    return planner->scene.host->fail(planner->scene.host, status, NULL, "%s", cause);
}

/* Names the box that the end is outside of, in the config's coordinates. */
static bool refuse_outside(spl_planner *planner, spl_status status, const spl_end *end) {
    const spl_world *world = planner->world;
    const spl_world_info *info = &world->info;
    const bool is_off_map = world->sensor_info.flags & SPL_SENSOR_WALLED &&
                            !spl_box_holds(&info->extent, end->given, info->dimensions);
    const spl_box *box = is_off_map ? &info->extent : &info->bounds;
    spl_message cause = {0};
    spl_message_add(&cause, "the %s is outside the %s", end == &planner->start ? "start" : "goal",
                    is_off_map ? "map" : "bounds");
    for (size_t axis = 0; axis < info->dimensions; axis++) {
        spl_message_add(&cause, "%s %c from %.10g to %.10g", axis > 0 ? "," : ":", "xyz"[axis],
                        box -> min[axis], box -> max[axis]);
    }
    return refuse(planner, status, cause.text);
}

static bool refuse_blocked(spl_planner *planner, spl_status status, const spl_end *end) {
    const char *hint = planner->world->sensor_info.blocked_hint;
    return planner->scene.host->fail(
        planner->scene.host, status, NULL, "at the %s, the robot is in an obstacle%s%s",
        end == &planner->start ? "start" : "goal", hint ? "; " : "", hint ? hint : "");
}

/* Places the goal where it was given or, with a tolerance above 0, as near as it can be. A goal
 * that is only a position takes the first state there that is clear. */
static bool place_goal(spl_planner *planner, double tolerance) {
    spl_scene *scene = &planner->scene;
    spl_end *goal = &planner->goal;
    spl_planner_to_scene(planner, goal->given, goal->size, goal->placed);
    if (goal->size == scene->state_size) {
        return tolerance > 0 ? spl_move_clear(scene, goal->placed, tolerance)
                             : spl_step_clear(scene, goal->placed);
    }
    /* Only a footprint's heading can matter, and a tight slot admits few of them. */
    const bool turns = scene->body.outline;
    spl_samples *samples = &planner->samples;
    spl_sample_position(scene, goal->placed, turns && tolerance == 0 ? 3 : 0, samples);
    for (size_t i = 0; i < samples->count && (turns || i == 0); i++) {
        memcpy(goal->placed, &samples->states.items[i * scene->state_size],
               scene->state_size * sizeof *goal->placed);
        if (tolerance > 0 ? spl_move_clear(scene, goal->placed, tolerance)
                          : spl_step_clear(scene, goal->placed)) {
            return true;
        }
    }
    return false;
}

/* Far beyond this limit, a double is too coarse for a path to leave along the heading. */
static bool has_usable_heading(const spl_planner *planner, const spl_end *end) {
    const spl_world_info *info = &planner->world->info;
    return !info->has_heading || end->size <= info->dimensions ||
           fabs(end->given[info->dimensions]) <= 1e5;
}

static bool place_ends(spl_planner *planner) {
    spl_scene *scene = &planner->scene;
    if (planner->start.size == 0 || planner->goal.size == 0) {
        return refuse(planner, SPL_BAD_INPUT,
                      planner->start.size ? "goal: none was given" : "start: none was given");
    }
    if (!has_usable_heading(planner, &planner->start) ||
        !has_usable_heading(planner, &planner->goal)) {
        return refuse(planner, SPL_BAD_INPUT, "a heading is beyond the limit of 1e5 radians");
    }
    double ends[2][3];
    spl_planner_to_scene(planner, planner->start.given, scene->dimensions, ends[0]);
    spl_planner_to_scene(planner, planner->goal.given, scene->dimensions, ends[1]);
    spl_planner_fit_scene(planner, (const double *)ends, 2, 3);
    if (!spl_is_inside(scene, ends[0])) {
        return refuse_outside(planner, SPL_START_OUTSIDE, &planner->start);
    }
    if (!spl_is_inside(scene, ends[1])) {
        return refuse_outside(planner, SPL_GOAL_OUTSIDE, &planner->goal);
    }
    spl_planner_to_scene(planner, planner->start.given, scene->state_size, planner->start.placed);
    if (!spl_step_clear(scene, planner->start.placed)) {
        return refuse_blocked(planner, SPL_START_BLOCKED, &planner->start);
    }
    if (place_goal(planner, 0)) {
        return true;
    }
    const double tolerance = planner->world->options.goal_tolerance;
    planner->result.goal_moved = tolerance > 0 && place_goal(planner, tolerance);
    return planner->result.goal_moved || refuse_blocked(planner, SPL_GOAL_BLOCKED, &planner->goal);
}

static void tell_graph_of_changes(spl_planner *planner) {
    spl_change *change = &planner->change;
    if (change->appeared.shapes.count == 0 && !change->vanished) {
        return;
    }
    if (planner->kind->update) {
        planner->kind->update(planner->graph, change);
    } else {
        planner->kind->reset(planner->graph);
    }
    spl_shape_set_clear(&change->appeared);
    change->vanished = false;
}

/* The tangent graph is exact, and the lattice is a baseline that is meant to show its sampling. */
static bool wants_refining(const spl_planner *planner) {
    return planner->world->options.refine && planner->kind != &spl_tangent_graph &&
           planner->kind != &spl_lattice_graph;
}

/* A graph that a limit has stopped is dropped before the query ends, so the larger count stays. */
static void count_graph(spl_planner *planner) {
    const spl_graph *view = &planner->graph->view;
    spl_stats *stats = &planner->result.stats;
    if (view->node_count > stats->nodes) {
        stats->nodes = view->node_count;
        stats->edges = view->edge_count;
    }
}

/* Whether there is a route. There may be one although a limit has been reached. */
static bool find_route(spl_planner *planner) {
    spl_scene *scene = &planner->scene;
    const spl_query query = {.start = planner->start.placed,
                             .goal = planner->goal.placed,
                             .goal_is_position = planner->goal.size < scene->state_size};
    if (planner->route_holds && !planner->result.goal_moved &&
        spl_route_resume(&planner->route, scene, query.start, &planner->change)) {
        return true;
    }
    tell_graph_of_changes(planner);
    spl_route_clear(&planner->route);
    if (!planner->kind->solve(planner->graph, &query, &planner->route)) {
        if (spl_scene_failed(scene)) {
            count_graph(planner);
            spl_planner_forget(planner, SPL_FORGET_SEARCH);
        }
        return refuse(planner, SPL_NO_PATH, "no path joins the start to the goal");
    }
    if (wants_refining(planner)) {
        spl_refine(planner->refiner, &query, &planner->route);
    }
    return true;
}

static bool is_limit(spl_status status) {
    return status == SPL_TIME_LIMIT || status == SPL_MEMORY_LIMIT || status == SPL_CANCELLED;
}

static void gather_stats(spl_planner *planner, double began) {
    const spl_world *world = planner->world;
    const spl_senses *senses = &planner->senses;
    count_graph(planner);
    planner->result.stats = (spl_stats){
        .nodes = planner->result.stats.nodes,
        .edges = planner->result.stats.edges,
        .obstacles = planner->scene.known.set.shapes.count,
        .sensor_queries = senses->queries,
        .expansions = planner->scene.expansions,
        .data_read = world->sensor.data_read
                         ? world->sensor.data_read(world->sensor_self, senses->session)
                         : 0,
        .data_total = world->sensor_info.data_total,
        .area_sensed = world->options.sensed_cell > 0 ? (int64_t)senses->cells.count : -1,
        .memory = planner->services.memory,
    };
    planner->result.stats.plan_ms = 1000 * (spl_seconds() - began);
}

const spl_result *spl_planner_plan(spl_planner *planner) {
    const spl_options *options = &planner->world->options;
    spl_services *services = &planner->services;
    spl_result *result = &planner->result;
    const double now = spl_seconds();
    const double began = now - planner->pending_seconds;
    spl_services_begin(services, now + options->time_limit, options->memory_limit);
    *result = (spl_result){0};
    planner->senses.queries = planner->scene.expansions = 0;

    const bool found =
        !services->host.should_stop(&services->host) && place_ends(planner) && find_route(planner);
    if (found && (services->error.status == SPL_OK || is_limit(services->error.status))) {
        result->final = spl_write_path(planner) && services->error.status == SPL_OK;
        /* A path in hand is worth the memory that it takes to say so. */
        if (result->state_count == 0 && is_limit(services->error.status)) {
            services->memory_limit = SIZE_MAX;
            spl_write_path(planner);
        }
    }
    /* The rest of a route that may be too dear by a factor is not held to that factor. */
    planner->route_holds = result->final && !result->goal_moved && options->weight == 1;
    result->status = spl_services_report(services, &planner->outcome);
    result->message = result->status == SPL_OK ? "" : planner->outcome.message;
    gather_stats(planner, began);
    planner->pending_seconds = 0;
    return result;
}
