/* A trellis: a few choices for each waypoint of a chain, and the cheapest clear way through them.
 */
#ifndef SPL_REFINE_TRELLIS_H
#define SPL_REFINE_TRELLIS_H

#include "core/planner/refine/chain.h"

#define SPL_CHOICES 3

typedef struct spl_choice {
    bool exists;
    spl_contact contact;
    double state[SPL_STATE_LIMIT];
} spl_choice;

/* From a choice for one waypoint to a choice for the next. */
typedef struct spl_trellis_link {
    spl_motion motion; /* of infinite cost if there is none */
    double surcharge;  /* its soft cost */
    double penalty;    /* the least that it could be, until it is verified */
    uint32_t refused;  /* how many cheaper motions were blocked */
    bool clear;
} spl_trellis_link;

static inline double spl_link_cost(const spl_trellis_link *link) {
    return link->motion.cost + link->surcharge;
}

typedef struct spl_stage {
    int gear;                                         /* the waypoint's */
    spl_choice choices[SPL_CHOICES];                  /* the first is where the waypoint is */
    spl_trellis_link links[SPL_CHOICES][SPL_CHOICES]; /* to the next stage; the first is clear */
    uint32_t chosen;
    uint32_t blocker;              /* the last thing to block one of the links, or SPL_CLEAR */
    double to_go[SPL_CHOICES];     /* the least cost from each choice to the last stage, */
    uint32_t through[SPL_CHOICES]; /* by this choice of the next */
} spl_stage;

/* Sets `chosen` in each stage, given the gears, the choices and the costs of links[0][0]. The
 * chosen links are clear of the known map and, with `sense`, confirmed. False if the scene halts.
 */
bool spl_trellis_solve(spl_robot *robot, spl_stage *stages, size_t count, bool sense);

#endif
