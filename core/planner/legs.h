/* A route through via points, as legs from each milestone to the next.
 *
 * Where a milestone is only a position, it has a choice of states, and the legs on both sides
 * depend on it. The cheapest choices are found by dynamic programming over estimates. Only the legs
 * between those are searched, which mends the estimates, and so on until the choices stand. */
#ifndef SPL_PLANNER_LEGS_H
#define SPL_PLANNER_LEGS_H

#include "core/planner/ends.h"
#include "core/planner/strategy.h"

/* A zeroed one is ready for use. */
typedef struct spl_legs {
    spl_strategy *strategy;
    spl_samples samples;
    SPL_ARRAY(struct spl_leg_milestone) milestones;
    SPL_ARRAY(struct spl_milestone_choice) choices; /* each milestone's follow the last's */
    SPL_ARRAY(double) states;                       /* one for each choice */
    SPL_ARRAY(struct spl_leg) legs; /* from each choice to each of the next milestone's */
    SPL_ARRAY(spl_route) found;     /* the routes of those that have been searched */
    spl_route route;
    double lower_bound; /* on any answer to the query */
} spl_legs;

/* As spl_strategy_solve(), for ends that have been placed. The route is pinned at the via points.
 */
spl_route *spl_legs_solve(spl_legs *self, spl_strategy *strategy, const spl_ends *ends,
                          const spl_query *query);

void spl_legs_release(spl_legs *self, spl_host *host);

#endif
