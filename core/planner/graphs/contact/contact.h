/* The sparse graph for curved motions. Its nodes are states in which the body touches a known
 * obstacle, and any pair of them is an edge, whose cost rises in steps as the search needs it. It
 * works to a budget, so its caller needs another graph to turn to. */
#ifndef SPL_CONTACT_CONTACT_H
#define SPL_CONTACT_CONTACT_H

#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_contact_graph;

#endif
