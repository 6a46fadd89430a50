/* The graph that chooses the way for straight motions with soft costs. Those bend the cheapest path
 * in the open, where no obstacle would put a node, so its nodes are on a grid. They are made as the
 * search comes to them, and only where a path could beat the one in hand. */
#ifndef SPL_COST_GRID_COST_GRID_H
#define SPL_COST_GRID_COST_GRID_H

#include "core/planner/search/graph.h"

typedef struct spl_cost_grid {
    spl_search search;
    const spl_query *query;
    double spacing;
    double ceiling;
    spl_table site_ids;                    /* by place in the grid */
    SPL_ARRAY(struct spl_grid_site) sites; /* one for each node */
} spl_cost_grid;

/* Readies a zeroed graph. Close it even if this fails. */
bool spl_cost_grid_open(spl_cost_grid *self, spl_robot *robot);
void spl_cost_grid_close(spl_cost_grid *self);

/* Looks for a route that costs less than a finite ceiling. If the outcome is SPL_FOUND, it has
 * filled an empty route with one that the sensor confirms. */
spl_outcome spl_cost_grid_solve(spl_cost_grid *self, const spl_query *query, double ceiling,
                                spl_route *route);

#endif
