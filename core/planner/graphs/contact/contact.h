/* The sparse graph for curved motions. Its nodes are states in which the body touches a known
 * obstacle, and any pair of them is an edge, whose cost rises in steps as the search needs it. */
#ifndef SPL_CONTACT_CONTACT_H
#define SPL_CONTACT_CONTACT_H

#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_contact_graph;

/* As the kind's solve(), but on a small budget and with no finer sampling, for a caller that has
 * another graph to turn to. */
spl_outcome spl_contact_try(void *graph, const spl_query *query, spl_route *route);

#endif
