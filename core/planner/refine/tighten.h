/* Refinement for straight motions, whose cost has derivatives that the core knows. */
#ifndef SPL_PLANNER_REFINE_TIGHTEN_H
#define SPL_PLANNER_REFINE_TIGHTEN_H

#include "core/planner/refine/cord.h"
#include "core/planner/route.h"

/* Pulls a route taut. It changes only to one that is shorter and that the sensor confirms. `cord`
 * is working memory. */
void spl_tighten(spl_cord *cord, spl_route *route);

void spl_cord_release(spl_cord *cord);

#endif
