/* What the core supplies for a model that leaves out an optional callback. Each is as that callback
 * is in spl_model. */
#ifndef SPL_SCENE_DEFAULTS_H
#define SPL_SCENE_DEFAULTS_H

#include "core/planner/scene/robot.h"

/* For a state that is a pose. False if the pieces have a chord, whose curve is not known. */
bool spl_default_state_at(const spl_robot *robot, const spl_piece *pieces, size_t count,
                          double fraction, double *state);

/* For a state that is a pose. */
size_t spl_default_states_at(const spl_robot *robot, const double *position, uint32_t level,
                             double *states, size_t capacity);

/* What is beyond a pose, such as a velocity, is as it is in `like`. */
size_t spl_default_boundary(const spl_robot *robot, const spl_boundary *boundary,
                            const double *like, double *states, spl_contact *contacts,
                            size_t capacity);

#endif
