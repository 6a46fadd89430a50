/* The sparse graph for curved motions in the plane. Among a few obstacles it is the contact graph.
 * Among many, that has too many pairs, so the 2D relaxation finds the way and pairs are tried only
 * in a corridor along it. */
#ifndef SPL_PLANNER_CORRIDOR_SEARCH_H
#define SPL_PLANNER_CORRIDOR_SEARCH_H

#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_corridor_search;

#endif
