/* Choosing a graph, and taking a query through it. */
#include "core/planner/strategy.h"

#include "core/planner/graphs/contact/contact.h"
#include "core/planner/graphs/lattice/lattice.h"
#include "core/planner/graphs/subproblems/subproblems.h"
#include "core/planner/graphs/visibility2d/visibility2d.h"
#include "core/planner/graphs/visibility3d/visibility3d.h"
#include "core/planner/resume.h"
#include "core/planner/scene/surcharge.h"

/* What the config and the model declare chooses, and never a plugin's name. */
static const spl_graph_kind *choose_graph(const spl_robot *robot) {
    switch (robot->scene->world->options.graph) {
    case SPL_GRAPH_SUBPROBLEMS:
        return &spl_subproblems_graph;
    case SPL_GRAPH_LATTICE:
        return &spl_lattice_graph;
    case SPL_GRAPH_PRIMITIVES:
        return NULL;
    case SPL_GRAPH_SPARSE:
        break;
    }
    if (robot->info->flags & SPL_MODEL_STRAIGHT) {
        return robot->dimensions == 2 ? &spl_visibility2d_graph : &spl_visibility3d_graph;
    }
    /* Cells come as many small obstacles, whose pairs are too many for the contact graph. In space,
     * where short moves are coarse, it is worth its budget even so, and on the core's own samples.
     */
    const bool has_cells = robot->scene->world->sensor_info.resolution > 0;
    return robot->dimensions == 3 || (robot->model->boundary && !has_cells) ? &spl_contact_graph
                                                                            : NULL;
}

bool spl_strategy_open(spl_strategy *strategy, spl_robot *robot) {
    const spl_graph_kind *kind = choose_graph(robot);
    strategy->robot = robot;
    strategy->kind = kind;
    strategy->refiner = spl_refiner_create(robot);
    strategy->graph = kind && strategy->refiner ? kind->create(robot) : NULL;
    if (!spl_scene_failed(robot->scene) && (!kind || kind == &spl_contact_graph) &&
        spl_relaxation_open(&strategy->relaxation, robot) &&
        spl_bends_open(&strategy->bends, robot)) {
        strategy->primitives = spl_primitives_create(robot);
    }
    if (!spl_scene_failed(robot->scene) && robot->has_soft_costs &&
        robot->info->flags & SPL_MODEL_STRAIGHT && !strategy->primitives &&
        kind != &spl_lattice_graph) {
        spl_cost_grid_open(&strategy->cost_grid, robot);
    }
    return !spl_scene_failed(robot->scene);
}

static bool has_cost_grid(const spl_strategy *strategy) { return strategy->cost_grid.search.scene; }

void spl_strategy_close(spl_strategy *strategy) {
    spl_host *host = strategy->robot->host;
    if (strategy->graph) {
        strategy->kind->destroy(strategy->graph);
    }
    spl_primitives_destroy(strategy->primitives);
    spl_cost_grid_close(&strategy->cost_grid);
    spl_bends_close(&strategy->bends);
    spl_relaxation_close(&strategy->relaxation);
    spl_refiner_destroy(strategy->refiner);
    spl_shape_set_release(&strategy->change.appeared, host);
    spl_route_release(&strategy->trial, host);
    spl_route_release(&strategy->route, host);
}

static void drop_guided_graphs(spl_strategy *strategy) {
    if (strategy->primitives) {
        strategy->relaxation.kind->reset(strategy->relaxation.graph);
        spl_search_reset(&strategy->bends.search);
        spl_primitives_reset(strategy->primitives);
    }
    if (has_cost_grid(strategy)) {
        spl_search_reset(&strategy->cost_grid.search);
    }
}

static void clear_change(spl_change *change) {
    spl_shape_set_clear(&change->appeared);
    change->vanished = false;
}

void spl_strategy_reset(spl_strategy *strategy) {
    if (strategy->kind) {
        strategy->kind->reset(strategy->graph);
    }
    drop_guided_graphs(strategy);
    spl_shape_set_release(&strategy->change.appeared, strategy->robot->host);
    clear_change(&strategy->change);
    strategy->is_interrupted = strategy->route_holds = false;
}

/* If there is no memory to note it, nothing that was confirmed can be trusted. */
void spl_strategy_note_appeared(spl_strategy *strategy, const spl_shape *shape) {
    if (spl_shape_set_add(&strategy->change.appeared, strategy->robot->host, shape) == SPL_ABSENT) {
        spl_strategy_reset(strategy);
    }
}

void spl_strategy_note_vanished(spl_strategy *strategy) {
    strategy->change.vanished = true;
    strategy->route_holds = false;
}

void spl_strategy_note_new_goal(spl_strategy *strategy) { strategy->route_holds = false; }

/* Tells the first graph what has changed since it was last searched, and drops all else. */
static void begin_search(spl_strategy *strategy, const spl_query *query) {
    spl_change *change = &strategy->change;
    const spl_graph_kind *kind = strategy->kind;
    if (kind && (change->appeared.shapes.count > 0 || change->vanished)) {
        if (kind->update) {
            kind->update(strategy->graph, change);
        } else {
            kind->reset(strategy->graph);
        }
    }
    clear_change(change);
    drop_guided_graphs(strategy);
    spl_route_clear(&strategy->route);
    spl_route_clear(&strategy->trial);
    strategy->last_found = -1;
    strategy->lower_bound = spl_query_bound(strategy->robot, query);
}

/* The lattice is a baseline that is meant to show its sampling. */
static bool may_refine(const spl_strategy *strategy) {
    return strategy->robot->scene->world->options.refine && strategy->kind != &spl_lattice_graph;
}

/* The visibility graph in the plane is exact but for soft costs. */
static bool wants_refining(const spl_strategy *strategy) {
    return may_refine(strategy) &&
           (strategy->kind != &spl_visibility2d_graph || has_cost_grid(strategy));
}

static double best_cost(const spl_strategy *strategy) {
    return strategy->route.waypoints.count > 0 ? spl_route_cost(&strategy->route) : INFINITY;
}

/* Refines the route that a graph has found, if it has, and keeps the better of that and the best so
 * far. */
static void consider(spl_strategy *strategy, const spl_query *query, spl_outcome outcome,
                     spl_refinement how) {
    spl_route *trial = &strategy->trial;
    if (outcome == SPL_FOUND) {
        spl_route_price(trial, strategy->robot);
        /* Two graphs often find the same one. */
        const bool is_new = spl_route_cost(trial) != strategy->last_found;
        strategy->last_found = spl_route_cost(trial);
        if (is_new && wants_refining(strategy)) {
            spl_refine(strategy->refiner, query, trial, how);
        }
    }
    if (outcome == SPL_FOUND &&
        (strategy->route.waypoints.count == 0 || spl_route_cost(trial) < best_cost(strategy))) {
        const spl_route beaten = strategy->route;
        strategy->route = *trial;
        *trial = beaten;
    }
    spl_route_clear(trial);
}

/* The share by which the best route costs more than an estimate, beyond what the config allows. */
static double gap_to(const spl_strategy *strategy, double estimate) {
    const double allowed = strategy->robot->scene->world->options.weight * estimate;
    const double cost = best_cost(strategy);
    return cost > allowed ? 1 - allowed / cost : 0;
}

/* The goal leaves the heading free, and the start's need not be among those that are sampled. */
static bool is_there(const spl_robot *robot, const spl_query *query) {
    return query->goal_is_position &&
           spl_distance(query->start, query->goal, robot->dimensions) == 0;
}

static spl_outcome try_direct_motion(spl_robot *robot, const spl_query *query, spl_route *route) {
    spl_motion motion;
    const double *goal = is_there(robot, query) ? query->start : query->goal;
    const bool is_clear = (!query->goal_is_position || goal == query->start) &&
                          spl_cheapest_is_clear(robot, query->start, goal, &motion);
    if (!is_clear || !spl_route_push(route, robot, query->start) ||
        !spl_route_push(route, robot, goal)) {
        return SPL_OUT_OF_BUDGET;
    }
    route->waypoints.items[0].motion = motion;
    return SPL_FOUND;
}

/* True if its answer stands. */
static bool search_first_graph(spl_strategy *strategy, const spl_query *query) {
    spl_robot *robot = strategy->robot;
    spl_route *trial = &strategy->trial;
    spl_outcome outcome = SPL_OUT_OF_BUDGET;
    if (!strategy->kind || is_there(robot, query)) {
        outcome = try_direct_motion(robot, query, trial);
    } else {
        outcome = strategy->kind->solve(strategy->graph, query, trial).outcome;
    }
    if (outcome == SPL_FOUND && strategy->kind == &spl_visibility2d_graph) {
        const double bound = spl_visibility2d_bound(strategy->graph, trial, 0);
        strategy->lower_bound = spl_max(strategy->lower_bound, bound);
    }
    strategy->is_interrupted = spl_scene_failed(robot->scene);
    consider(strategy, query, outcome,
             has_cost_grid(strategy) ? SPL_REFINE_ROUGHLY : SPL_REFINE_FULLY);
    const bool is_reliable =
        robot->model->boundary && !robot->body.outline && !spl_has_surcharges(robot);
    const double trusted = is_reliable ? SPL_TRUSTED_GAP : SPL_TOLERATED_GAP;
    return !strategy->primitives || gap_to(strategy, strategy->lower_bound) < trusted;
}

/* The route in hand is the shortest. Soft costs may make another way the cheaper. */
static void search_cost_grid(spl_strategy *strategy, const spl_query *query) {
    if (gap_to(strategy, strategy->lower_bound) > SPL_TOLERATED_GAP &&
        best_cost(strategy) < INFINITY) {
        const spl_outcome outcome = spl_cost_grid_solve(
            &strategy->cost_grid, query, SPL_GRID_EXCESS * best_cost(strategy), &strategy->trial);
        consider(strategy, query, outcome, SPL_REFINE_ROUGHLY);
    }
    if (wants_refining(strategy) && !spl_scene_failed(strategy->robot->scene)) {
        spl_refine(strategy->refiner, query, &strategy->route, SPL_REFINE_FULLY);
    }
}

/* The moves that a better route is worth, given by how much the best exceeds the estimate. One that
 * was hard to find will be as hard to beat. */
static double improving_work(const spl_strategy *strategy, double estimate, double first_work) {
    const spl_robot *robot = strategy->robot;
    if (robot->info->cost_per_length == 0) {
        return 0; /* a length says nothing of its cost, so the gap promises nothing */
    }
    const double share = spl_min(gap_to(strategy, estimate) / SPL_WIDE_GAP, 1);
    const double lever = spl_robot_lever(robot);
    const double detour = (best_cost(strategy) - estimate) / (SPL_DETOUR_LEVERS * lever);
    const double usual = SPL_IMPROVING_WORK * spl_clamp(detour, 1, SPL_DETOUR_WORK);
    const double crossing =
        spl_min(share * SPL_CROSSING_WORK * estimate / lever, SPL_MOST_CROSSING_WORK);
    const double hard = spl_min(first_work, SPL_IMPROVING_WORK * SPL_DETOUR_WORK);
    const bool is_priced = spl_has_surcharges(robot) || robot->info->reverse_cost > 0;
    return (is_priced ? SPL_PRICED_WORK : 1) *
           spl_max(crossing, share * share * spl_max(hard, robot->body.outline ? usual : 0));
}

/* Searches until there is a route, and then on while the gap promises a better one. */
static void search_primitives(spl_strategy *strategy, const spl_query *query, double estimate) {
    spl_primitives *graph = strategy->primitives;
    const double before = best_cost(strategy);
    const double excess =
        spl_robot_pivots(strategy->robot) ? SPL_PIVOTING_EXCESS : SPL_UNREFINED_EXCESS;
    double ceiling = excess * before;
    double first_work = 0; /* that the first route took */
    spl_primitives_begin(graph, query, &strategy->relaxation.guide);
    if (strategy->robot->has_soft_costs && !spl_scene_failed(strategy->robot->scene)) {
        /* The field knows the soft costs. If the route in hand clearly beats it, it is too coarse.
         */
        const double field = SPL_FIELD_ESTIMATE * spl_primitives_estimate(graph);
        estimate = field < ceiling ? spl_max(estimate, field) : estimate;
    }
    while (gap_to(strategy, estimate) > SPL_TOLERATED_GAP) {
        const bool is_first = isinf(ceiling);
        const double limit =
            is_first ? INFINITY : first_work + improving_work(strategy, estimate, first_work);
        if (spl_primitives_search(graph, ceiling, limit, &strategy->trial) != SPL_FOUND) {
            break;
        }
        first_work = is_first ? (double)spl_primitives_work(graph) : first_work;
        consider(strategy, query, SPL_FOUND, SPL_REFINE_ROUGHLY);
        /* The trees only estimate soft costs, so a route may turn out to be above the ceiling. */
        ceiling = SPL_NEXT_ROUTE * spl_min(ceiling, strategy->last_found);
        ceiling = spl_min(ceiling, excess * best_cost(strategy));
    }
    if (best_cost(strategy) < before && wants_refining(strategy)) {
        spl_refine(strategy->refiner, query, &strategy->route, SPL_REFINE_FULLY);
    }
}

static bool resume_route(spl_strategy *strategy, const spl_query *query) {
    const double before = spl_route_cost(&strategy->route);
    if (!strategy->route_holds ||
        !spl_route_resume(&strategy->route, strategy->robot, query->start, &strategy->change)) {
        return false;
    }
    spl_route_price(&strategy->route, strategy->robot);
    /* What was driven, any path from here, and perhaps a change of gear between them, together make
     * a path from the last start. */
    const double driven =
        before - spl_route_cost(&strategy->route) + strategy->robot->info->cusp_cost;
    strategy->lower_bound =
        spl_max(spl_query_bound(strategy->robot, query), strategy->lower_bound - driven);
    return true;
}

static void find_route(spl_strategy *strategy, const spl_query *query) {
    const spl_robot *robot = strategy->robot;

    /* 1. If the robot is still on the last route and nothing blocks that, go on along it. */
    if (resume_route(strategy, query)) {
        return;
    }
    begin_search(strategy, query);

    /* 2. Search the config's graph. Curved motions get only a small budget. */
    const bool stands = search_first_graph(strategy, query);
    if (has_cost_grid(strategy)) {
        search_cost_grid(strategy, query);
    }
    if (stands) {
        return;
    }

    /* 3. Plan for a disc within the robot. It bounds the cost, or proves that there is no path. */
    const spl_relaxed relaxed = spl_relaxation_solve(&strategy->relaxation, query);
    strategy->lower_bound = spl_max(strategy->lower_bound, relaxed.lower_bound);
    const double estimate = spl_max(strategy->lower_bound, relaxed.estimate);
    if (relaxed.outcome != SPL_FOUND || gap_to(strategy, estimate) <= SPL_TOLERATED_GAP) {
        return;
    }

    /* 4. Try to follow the disc round its bends. */
    if (robot->scene->world->options.graph == SPL_GRAPH_SPARSE) {
        const spl_guide *guide = &strategy->relaxation.guide;
        const spl_outcome outcome =
            spl_bends_solve(&strategy->bends, query, guide, &strategy->trial);
        consider(strategy, query, outcome, SPL_REFINE_FULLY);
    }

    /* 5. If that fails or costs clearly more than the disc's way, grow trees of short moves. */
    if (gap_to(strategy, estimate) > SPL_TOLERATED_GAP) {
        search_primitives(strategy, query, estimate);
    }
}

spl_route *spl_strategy_solve(spl_strategy *strategy, const spl_query *query) {
    spl_host *host = strategy->robot->host;
    strategy->is_leg = false;
    find_route(strategy, query);
    if (strategy->route.waypoints.count == 0) {
        /* If a limit has ended the search, that is recorded already and comes first. */
        host->fail(host, SPL_NO_PATH, NULL, "no path joins the start to the goal");
        return NULL;
    }
    return &strategy->route;
}

const spl_route *spl_strategy_solve_leg(spl_strategy *strategy, const spl_query *leg) {
    spl_error *error = &strategy->robot->scene->services->error;
    if (error->status != SPL_OK) {
        return NULL;
    }
    strategy->route_holds = false;
    const spl_route *route = spl_strategy_solve(strategy, leg);
    strategy->is_leg = true;
    if (error->status == SPL_NO_PATH) {
        error->status = SPL_OK;
    }
    return route;
}

void spl_strategy_refine(spl_strategy *strategy, const spl_query *query, spl_route *route,
                         spl_refinement how) {
    spl_route_price(route, strategy->robot);
    if (may_refine(strategy)) {
        spl_refine(strategy->refiner, query, route, how);
    }
}

void spl_strategy_finish(spl_strategy *strategy, bool is_final) {
    /* The rest of a route that may cost too much by a factor is not held to that factor. */
    strategy->route_holds =
        is_final && !strategy->is_leg && strategy->robot->scene->world->options.weight == 1;
    if (strategy->is_interrupted) {
        spl_strategy_reset(strategy);
    }
}

spl_graph_size spl_strategy_size(const spl_strategy *strategy) {
    spl_graph_size size =
        strategy->kind ? strategy->kind->size(strategy->graph) : (spl_graph_size){0};
    if (strategy->primitives) {
        size =
            spl_graph_size_sum(size, strategy->relaxation.kind->size(strategy->relaxation.graph));
        size = spl_graph_size_sum(size, spl_search_size(&strategy->bends.search));
        size = spl_graph_size_sum(size, spl_primitives_size(strategy->primitives));
    }
    return spl_graph_size_sum(size, spl_search_size(&strategy->cost_grid.search));
}

void spl_strategy_draw(spl_strategy *strategy, spl_layer layer, spl_layer_sink sink,
                       void *context) {
    if (strategy->kind) {
        strategy->kind->draw(strategy->graph, layer, sink, context);
    }
    if (strategy->primitives) {
        strategy->relaxation.kind->draw(strategy->relaxation.graph, layer, sink, context);
        spl_primitives_draw(strategy->primitives, layer, sink, context);
    }
}
