/* The strategy: how a query is answered, and with which graphs. */
#ifndef SPL_PLANNER_STRATEGY_H
#define SPL_PLANNER_STRATEGY_H

#include "core/planner/graphs/bends/bends.h"
#include "core/planner/graphs/cost_grid/cost_grid.h"
#include "core/planner/graphs/primitives/primitives.h"
#include "core/planner/refine/refine.h"
#include "core/planner/relaxation.h"

typedef struct spl_strategy {
    spl_robot *robot;
    const spl_graph_kind *kind; /* of the graph that is tried first; NULL if there is none */
    void *graph;
    bool is_interrupted; /* a limit or a failure has cut its search short */
    spl_change change;   /* what it has yet to hear */

    /* What takes over from it in the plane. These keep nothing from one query to the next. */
    spl_primitives *primitives; /* NULL if nothing does */
    spl_relaxation relaxation;
    spl_bends bends;

    spl_cost_grid cost_grid; /* open only for straight motions with soft costs */

    spl_refiner *refiner;
    spl_route trial;
    double last_found;  /* what the last trial cost before it was refined */
    spl_route route;    /* the last answer */
    double lower_bound; /* on any answer to its query */
    bool route_holds;   /* it is still the best way along itself, unless it is blocked */
    bool is_leg;        /* it answers only a part of the planner's query */
} spl_strategy;

/* Readies a zeroed strategy. Close it even if this fails. */
bool spl_strategy_open(spl_strategy *strategy, spl_robot *robot);
void spl_strategy_close(spl_strategy *strategy);

/* Drops the graph and the last answer. */
void spl_strategy_reset(spl_strategy *strategy);

/* These say that obstacles may have appeared within a shape, that some have left the known map, and
 * that the goal is another. */
void spl_strategy_note_appeared(spl_strategy *strategy, const spl_shape *shape);
void spl_strategy_note_vanished(spl_strategy *strategy);
void spl_strategy_note_new_goal(spl_strategy *strategy);

/* The best route, which lasts until the next call; or NULL, and the scene has the reason. There may
 * be one although a limit has been reached, and it may then have yet to be priced. */
spl_route *spl_strategy_solve(spl_strategy *strategy, const spl_query *query);

/* The same for a part of a query. It is no failure of the scene's that there is no path. */
const spl_route *spl_strategy_solve_leg(spl_strategy *strategy, const spl_query *leg);

/* Prices a route that was put together from such parts, and refines it if the config allows. */
void spl_strategy_refine(spl_strategy *strategy, const spl_query *query, spl_route *route,
                         spl_refinement how);

/* Ends a query, once the graph's size has been read. `is_final` says that the route was written out
 * as the best to the goal that was given. */
void spl_strategy_finish(spl_strategy *strategy, bool is_final);

/* As in spl_graph_kind. */
spl_graph_size spl_strategy_size(const spl_strategy *strategy);
void spl_strategy_draw(spl_strategy *strategy, spl_layer layer, spl_layer_sink sink, void *context);

#endif
