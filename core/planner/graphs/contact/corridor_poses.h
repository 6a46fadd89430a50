/* The nodes that the contact graph gets at a corridor's bends, before it meets any obstacle. */
#ifndef SPL_CONTACT_CORRIDOR_POSES_H
#define SPL_CONTACT_CORRIDOR_POSES_H

#include "core/planner/graphs/contact/deferred_samples.h"

/* Adds poses at the bends, and samples the obstacles that the corridor bends round. `scratch` is
 * working memory. */
void spl_corridor_add_poses(spl_deferred_samples *samples, spl_samples *scratch);

#endif
