/* Corner arcs: the way along an inflated polygon from a sector's node to the vertex of the same
 * corner at which a ray leaves. */
#ifndef SPL_VISIBILITY2D_CORNER_ARCS_H
#define SPL_VISIBILITY2D_CORNER_ARCS_H

#include "core/planner/graphs/visibility2d/successors.h"

/* Whether the arc is clear for so many steps. A step that is blocked becomes the sector's side. */
bool spl_arc_clear(spl_successors *self, uint32_t id, uint16_t steps);

/* Adds an edge to the node of a sector that is yet to be opened, if the arc of an earlier one seems
 * to get there sooner. It says whether it has. */
bool spl_arc_overtake(spl_successors *self, const spl_sector *sector);

/* Whether the part of the arc that was clear touches any of these shapes. */
bool spl_arc_touches(const spl_ray_graph *graph, const spl_sector *sector,
                     const spl_shape_set *shapes);

#endif
