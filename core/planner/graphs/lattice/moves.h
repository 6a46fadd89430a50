/* The lattice's motion primitives, worked out once and used at every position. */
#ifndef SPL_LATTICE_MOVES_H
#define SPL_LATTICE_MOVES_H

#include "core/planner/scene/motion.h"

/* A position of the lattice or a step between two, in spacings. */
typedef struct spl_site {
    int32_t at[3];
} spl_site;

/* A motion between the `near` state at one position and the `far` state a step away. The search
 * goes from near to far; the robot does too, unless the search runs backward. */
typedef struct spl_move {
    spl_site step;
    uint32_t near;
    uint32_t far;
    spl_motion motion;
} spl_move;

/* Zeroed moves are empty. */
typedef struct spl_moves {
    bool ready;
    bool backward;
    spl_samples states;        /* the model's, at the origin */
    SPL_ARRAY(spl_move) moves; /* in order of `near`, and then of `step` */
    SPL_ARRAY(size_t) first;   /* each near state's first move, and then their count */
} spl_moves;

/* Works the moves out, unless that has been done. */
bool spl_moves_prepare(spl_moves *moves, spl_robot *robot, bool backward);
void spl_moves_release(spl_moves *moves, spl_host *host);

/* One of the model's states, put at a position. */
void spl_moves_state(const spl_moves *moves, const spl_robot *robot, uint32_t index,
                     const double *position, double *state);

/* A step forward if `sign` is 1, and back if it is -1. */
static inline spl_site spl_site_stepped(spl_site site, const spl_site *step, int32_t sign) {
    for (size_t axis = 0; axis < 3; axis++) {
        site.at[axis] += sign * step->at[axis];
    }
    return site;
}

/* Goes on to the next site of the block from `low` to `high`; false after the last. */
bool spl_site_next(spl_site *site, const spl_site *low, const spl_site *high);

#endif
