/* Reading the route out of a path of rays. */
#ifndef SPL_VISIBILITY2D_PATH_H
#define SPL_VISIBILITY2D_PATH_H

#include "core/planner/graphs/visibility2d/rays.h"

/* Replaces the route by the path that the search found, with its corner arcs. */
void spl_rays_read_route(const spl_ray_graph *graph, spl_route *route);

#endif
