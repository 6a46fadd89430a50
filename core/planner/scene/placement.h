/* Placing a query's start and goal in free space. */
#ifndef SPL_SCENE_PLACEMENT_H
#define SPL_SCENE_PLACEMENT_H

#include "core/planner/scene/robot.h"

/* Whether the position is within the bounds, and on the map if there is nothing but the map. */
bool spl_is_inside(const spl_robot *robot, const double *position);

/* Whether the body is clear in this state. One that is on the boundary of a solid obstacle counts,
 * and is moved outward by the standoff. */
bool spl_step_clear(const spl_robot *robot, double *state);

/* Moves a blocked state to the nearest clear position within `tolerance`, if there is one. With
 * `keeps_side`, a reference point that is itself clear passes through no obstacle on the way. */
bool spl_move_clear(const spl_robot *robot, double *state, double tolerance, bool keeps_side);

#endif
