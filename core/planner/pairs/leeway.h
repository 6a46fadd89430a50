/* A state's leeway: how far the robot is known to be unable to turn from it, or into it.
 *
 * A boundary state is hemmed in, and most of its motions begin or end with one of the same few
 * arcs. Remembering where those were blocked spares most sweeps. */
#ifndef SPL_PLANNER_LEEWAY_H
#define SPL_PLANNER_LEEWAY_H

#include "core/planner/scene.h"

/* The arcs about one centre, in one sense. */
typedef struct spl_arc_limit {
    float radius;
    float turn; /* from which on they meet the blocker; 0 if none is known to */
    uint32_t blocker;
} spl_arc_limit;

/* By the side of the centre and by the sense. A zeroed leeway knows nothing. */
typedef struct spl_leeway {
    spl_arc_limit arcs[4];
} spl_leeway;

/* As spl_scene_check() of the scene's pieces, given the leeway of their two ends. The end that is
 * likelier to be blocked is checked first. */
uint32_t spl_leeway_check(spl_scene *scene, spl_leeway *tail, spl_leeway *head, bool head_first);

#endif
