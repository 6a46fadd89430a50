/* Ways out of a tight place, for models that offer manoeuvres(). An end of the query may be so
 * boxed in that no sampled state is within one motion of it. Short moves, each until contact, are
 * not. */
#ifndef SPL_PLANNER_ESCAPE_H
#define SPL_PLANNER_ESCAPE_H

#include "core/planner/motion.h"

typedef struct spl_escape_step {
    uint32_t parent;
    bool is_kept; /* it lies on a way out */
} spl_escape_step;

/* A tree of moves from an end, or toward it for the goal. A zeroed one is ready for use. */
typedef struct spl_escape {
    SPL_ARRAY(spl_escape_step) steps;
    SPL_ARRAY(double) states; /* one for each step; the first is the end */
    spl_table cells;          /* that hold a step */
} spl_escape;

/* The mean share of its manoeuvres that the robot can make at an end: 1 in the open, and for a
 * model that has none. */
double spl_end_room(spl_scene *scene, const double *end, bool is_goal);

/* Whether the robot has manoeuvres, and can undo them. */
bool spl_can_shuffle(spl_scene *scene, const double *state);

/* Grows the tree until it has found a few ways out, and marks their steps. Each level halves the
 * gap between steps. False if the robot cannot shuffle. */
bool spl_escape_grow(spl_escape *escape, spl_scene *scene, const double *end, bool is_goal,
                     uint32_t level);

void spl_escape_release(spl_escape *escape, spl_host *host);

#endif
