/* The graph that follows a guide: a few states at each of its bends, joined to those at the next
 * few. It is small, so it soon finds a path where the robot can do nearly as the disc does, and is
 * soon exhausted where it cannot. */
#ifndef SPL_BENDS_BENDS_H
#define SPL_BENDS_BENDS_H

#include "core/planner/scene/guide.h"
#include "core/planner/search/graph.h"

typedef struct spl_bend_node {
    uint32_t bend; /* 0 for the start, and the goal's is the last */
    int gear;      /* in which the bend is passed; 0 at the ends */
} spl_bend_node;

typedef struct spl_bends {
    spl_search search;
    SPL_ARRAY(spl_bend_node) nodes; /* in the order of their bends */
    SPL_ARRAY(double) states;
    spl_samples samples;
} spl_bends;

/* Readies a zeroed graph. Close it even if this fails. */
bool spl_bends_open(spl_bends *self, spl_robot *robot);
void spl_bends_close(spl_bends *self);

/* If the outcome is SPL_FOUND, it has filled an empty route with one that the sensor confirms. */
spl_outcome spl_bends_solve(spl_bends *self, const spl_query *query, const spl_guide *guide,
                            spl_route *route);

#endif
