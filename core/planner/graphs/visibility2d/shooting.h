/* Shooting rays, as the search settles a node or comes to one that was deferred. */
#ifndef SPL_VISIBILITY2D_SHOOTING_H
#define SPL_VISIBILITY2D_SHOOTING_H

#include "core/planner/graphs/visibility2d/successors.h"

/* As expand() and resume() in spl_graph_rules. Nothing is left of a ray once it is resumed. */
void spl_rays_expand(spl_successors *self, uint32_t node, uint32_t edge, double cost);
void spl_rays_resume(spl_successors *self, uint32_t deferral);

#endif
