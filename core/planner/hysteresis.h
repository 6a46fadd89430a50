/* Keeping to the last route unless a new one is clearly better, so that a robot does not dither
 * between two equal ways. It concerns only the way to the next milestone.
 *
 * What is kept is the way, not the very route: the robot may have strayed from that, and the map
 * may have shifted onto it. So it is mended where it must be, and refined. */
#ifndef SPL_PLANNER_HYSTERESIS_H
#define SPL_PLANNER_HYSTERESIS_H

#include "core/planner/ends.h"
#include "core/planner/strategy.h"

/* A zeroed one remembers nothing. It speaks in the config's coordinates, and so outlasts the
 * planner's model, body and sensor. */
typedef struct spl_hysteresis {
    spl_end milestone;         /* to which the last route led */
    SPL_ARRAY(double) anchors; /* states along it: its waypoints, and the middles of its motions */
    spl_route fresh;
    spl_route kept;
} spl_hysteresis;

/* Gives the route to take, which lasts until the next call, and remembers it. */
spl_route *spl_hysteresis_choose(spl_hysteresis *self, spl_strategy *strategy, const spl_ends *ends,
                                 const spl_query *query, spl_route *fresh);

void spl_hysteresis_forget(spl_hysteresis *self);
void spl_hysteresis_release(spl_hysteresis *self, spl_host *host);

#endif
