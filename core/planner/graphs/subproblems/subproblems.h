/* Algorithm 1 of Sayre-McCord and Karaman, "Perception-driven sparse graphs for optimal motion
 * planning", as it is printed. */
#ifndef SPL_SUBPROBLEMS_SUBPROBLEMS_H
#define SPL_SUBPROBLEMS_SUBPROBLEMS_H

#include "core/planner/graphs/subproblems/problems.h"

extern const spl_graph_kind spl_subproblems_graph;

/* The graph's sub-problems, so that their invariant can be tested. */
const spl_problems *spl_subproblems_of(const void *graph);

#endif
