/* Bringing the rays up to date with a change in the world. */
#ifndef SPL_VISIBILITY2D_REPAIR_H
#define SPL_VISIBILITY2D_REPAIR_H

#include "core/planner/graphs/visibility2d/walls.h"

/* Defers again the rays that the change may have blocked or freed. */
void spl_rays_repair(spl_ray_graph *graph, spl_walls *walls, const spl_change *change);

#endif
