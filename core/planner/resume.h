/* Replanning with no search: the rest of a shortest route is a shortest route. */
#ifndef SPL_PLANNER_RESUME_H
#define SPL_PLANNER_RESUME_H

#include "core/planner/scene/change.h"
#include "core/planner/scene/route.h"

/* Cuts the route down to begin at `start`. False if `start` is not on it, or the change has blocked
 * the rest; the route is then of no more use. */
bool spl_route_resume(spl_route *route, spl_robot *robot, const double *start,
                      const spl_change *change);

#endif
