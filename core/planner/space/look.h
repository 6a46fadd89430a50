/* Looking: how a flood's nodes get their edges.
 *
 * When an obstacle blocks one of a node's edges, the node looks at it: it gets edges to the spots
 * on that obstacle's outline. So a node meets only the obstacles that are in its way, and only once
 * the search's estimate has risen that far.
 */
#ifndef SPL_PLANNER_SPACE_LOOK_H
#define SPL_PLANNER_SPACE_LOOK_H

#include "core/planner/space/flood.h"

/* Has an edge's first node look at what blocked the edge, if that is an obstacle. */
void spl_look_past(spl_flood *flood, uint32_t edge, uint32_t met);

/* An obstacle that has blocked the way to an edge's spot before and blocks the edge; or SPL_CLEAR.
 */
uint32_t spl_look_screen(const spl_flood *flood, uint32_t edge);

/* Whether an edge is known to be blocked, and checking it would show nothing new. */
bool spl_look_is_futile(spl_flood *flood, uint32_t edge);

/* A node does not see what lies beyond a spot that another node has reached first. This makes up
 * for it where it matters most: every settled node is offered the joints of the path that was
 * found. It says whether there are new edges. */
bool spl_look_for_shortcuts(spl_flood *flood);

#endif
