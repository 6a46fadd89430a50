/* The sparse graph for straight motions in space: a visibility graph on samples of the boxes'
 * edges.
 *
 * It searches from the end that the searcher prefers. A query that proves hard is searched from
 * both ends in turn: an end that is boxed in, or behind a small opening, is far cheaper to search
 * from. */
#ifndef SPL_VISIBILITY3D_VISIBILITY3D_H
#define SPL_VISIBILITY3D_VISIBILITY3D_H

#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_visibility3d_graph;

#endif
