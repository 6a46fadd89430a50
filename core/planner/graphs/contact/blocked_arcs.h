/* How far the robot is known to be unable to turn from a state, or into it.
 *
 * A boundary state is hemmed in, and most of its motions begin or end with one of the same few
 * arcs. Remembering where those were blocked saves most sweeps. */
#ifndef SPL_CONTACT_BLOCKED_ARCS_H
#define SPL_CONTACT_BLOCKED_ARCS_H

#include "core/planner/scene/motion.h"

/* The arcs about one centre, in one sense. */
typedef struct spl_arc_limit {
    float radius;
    float turn; /* from which on they meet the blocker; 0 if none is known to */
    uint32_t blocker;
} spl_arc_limit;

/* By the side of the centre and by the sense. When it is zeroed, nothing is known. */
typedef struct spl_blocked_arcs {
    spl_arc_limit arcs[4];
} spl_blocked_arcs;

/* As spl_robot_check() of a motion's pieces, given the blocked arcs of its two ends. The end that
 * is likelier to be blocked is checked first. */
uint32_t spl_blocked_arcs_check(const spl_robot *robot, spl_pieces pieces, spl_blocked_arcs *tail,
                                spl_blocked_arcs *head, bool head_first);

#endif
