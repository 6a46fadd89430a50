/* Placing a query's start and goal in free space. */
#ifndef SPL_PLANNER_ENDS_H
#define SPL_PLANNER_ENDS_H

#include "core/planner/motion.h"

/* Whether the position is within the bounds, and on the map if there is nothing but the map. */
bool spl_is_inside(const spl_scene *scene, const double *position);

/* Whether the body is clear in this state. One that is on the boundary of a solid obstacle counts,
 * and is moved a hair outward. */
bool spl_step_clear(spl_scene *scene, double *state);

/* Moves a blocked state to the nearest clear position within `tolerance`, if there is one. */
bool spl_move_clear(spl_scene *scene, double *state, double tolerance);

#endif
