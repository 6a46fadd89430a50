/* Choosing a graph, and taking a query through it. */
#include "core/planner/strategy.h"

#include "core/planner/corridor_search.h"
#include "core/planner/graphs/contact/contact.h"
#include "core/planner/graphs/lattice/lattice.h"
#include "core/planner/graphs/subproblems/subproblems.h"
#include "core/planner/graphs/visibility2d/visibility2d.h"
#include "core/planner/graphs/visibility3d/visibility3d.h"
#include "core/planner/relaxation.h"
#include "core/planner/resume.h"

/* What the config and the model declare chooses, and never a plugin's name. */
static const spl_graph_kind *choose_graph(const spl_robot *robot) {
    switch (robot->scene->world->options.graph) {
    case SPL_GRAPH_SUBPROBLEMS:
        return &spl_subproblems_graph;
    case SPL_GRAPH_LATTICE:
        return &spl_lattice_graph;
    case SPL_GRAPH_SPARSE:
        break;
    }
    if (robot->info->flags & SPL_MODEL_STRAIGHT) {
        return robot->dimensions == 2 ? &spl_visibility2d_graph : &spl_visibility3d_graph;
    }
    return spl_relaxation_suits(robot) ? &spl_corridor_search : &spl_contact_graph;
}

bool spl_strategy_open(spl_strategy *strategy, spl_robot *robot) {
    strategy->robot = robot;
    strategy->kind = choose_graph(robot);
    strategy->graph = strategy->kind->create(robot);
    strategy->refiner = strategy->graph ? spl_refiner_create(robot) : NULL;
    return strategy->refiner;
}

void spl_strategy_close(spl_strategy *strategy) {
    if (strategy->graph) {
        spl_refiner_destroy(strategy->refiner);
        strategy->kind->destroy(strategy->graph);
        spl_shape_set_release(&strategy->change.appeared, strategy->robot->host);
        spl_route_release(&strategy->route, strategy->robot->host);
    }
}

static void clear_change(spl_change *change) {
    spl_shape_set_clear(&change->appeared);
    change->vanished = false;
}

void spl_strategy_reset(spl_strategy *strategy) {
    strategy->kind->reset(strategy->graph);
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

static void update_graph(spl_strategy *strategy) {
    spl_change *change = &strategy->change;
    if (change->appeared.shapes.count == 0 && !change->vanished) {
        return;
    }
    if (strategy->kind->update) {
        strategy->kind->update(strategy->graph, change);
    } else {
        strategy->kind->reset(strategy->graph);
    }
    clear_change(change);
}

/* The visibility graph in the plane is exact, and the lattice is a baseline that is meant to show
 * its sampling. */
static bool wants_refining(const spl_strategy *strategy) {
    return strategy->robot->scene->world->options.refine &&
           strategy->kind != &spl_visibility2d_graph && strategy->kind != &spl_lattice_graph;
}

const spl_route *spl_strategy_solve(spl_strategy *strategy, const spl_query *query) {
    spl_robot *robot = strategy->robot;
    spl_route *route = &strategy->route;

    /* 1. If the robot is still on the last route and nothing blocks that, go on along it. */
    if (strategy->route_holds && spl_route_resume(route, robot, query->start, &strategy->change)) {
        return route;
    }

    /* 2. Tell the graph what has changed since it was last searched. */
    update_graph(strategy);

    /* 3. Search it. */
    spl_route_clear(route);
    const spl_search_result result = strategy->kind->solve(strategy->graph, query, route);
    strategy->is_interrupted = spl_scene_failed(robot->scene);
    if (result.outcome != SPL_FOUND) {
        /* A graph is out of budget only on a limit, which is recorded already and comes first. */
        robot->host->fail(robot->host, SPL_NO_PATH, NULL, "no path joins the start to the goal");
        return NULL;
    }

    /* 4. Take the error of the sampling out of its route. */
    if (wants_refining(strategy)) {
        spl_refine(strategy->refiner, query, route);
    }
    return route;
}

void spl_strategy_finish(spl_strategy *strategy, bool is_final) {
    /* The rest of a route that may cost too much by a factor is not held to that factor. */
    strategy->route_holds = is_final && strategy->robot->scene->world->options.weight == 1;
    if (strategy->is_interrupted) {
        spl_strategy_reset(strategy);
    }
}

spl_graph_size spl_strategy_size(const spl_strategy *strategy) {
    return strategy->kind->size(strategy->graph);
}

void spl_strategy_draw(spl_strategy *strategy, spl_layer layer, spl_layer_sink sink,
                       void *context) {
    strategy->kind->draw(strategy->graph, layer, sink, context);
}
