/* A motion-primitive search for ways out of a tight place, for models that offer manoeuvres(). An
 * end of the query may be so hemmed in that no sampled state is within one motion of it. A
 * multi-point turn, of short moves that each go on until contact, can still leave it. */
#ifndef SPL_CONTACT_PRIMITIVE_SEARCH_H
#define SPL_CONTACT_PRIMITIVE_SEARCH_H

#include "core/planner/scene/motion.h"

typedef struct spl_primitive_step {
    uint32_t parent;
    bool is_kept; /* it lies on a way out */
} spl_primitive_step;

/* A tree of moves from an end, or toward it for the goal. A zeroed one is ready for use. */
typedef struct spl_primitive_tree {
    SPL_ARRAY(spl_primitive_step) steps;
    SPL_ARRAY(double) states; /* one for each step; the first is the end */
    spl_table cells;          /* that hold a step */
} spl_primitive_tree;

/* The mean share of its primitives that the robot can drive at an end: 1 in the open, and for a
 * model that has none. */
double spl_free_share(spl_robot *robot, const double *end, bool is_goal);

/* Whether the robot has primitives and can undo them, as a multi-point turn needs. */
bool spl_can_reverse(const spl_robot *robot, const double *state);

/* Grows the tree until it has found a few ways out, and marks their steps. Each level halves the
 * gap between steps. False if the robot cannot reverse. */
bool spl_primitive_search(spl_primitive_tree *tree, spl_robot *robot, const double *end,
                          bool is_goal, uint32_t level);

void spl_primitive_tree_release(spl_primitive_tree *tree, spl_host *host);

#endif
