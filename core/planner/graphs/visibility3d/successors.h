/* How the nodes of a search through space get their edges.
 *
 * When an obstacle blocks one of a node's edges, the node visits it: it gets edges to the samples
 * on that obstacle's silhouette. So a node meets only the obstacles that are in its way, and only
 * once the search's estimate has risen that far. */
#ifndef SPL_VISIBILITY3D_SUCCESSORS_H
#define SPL_VISIBILITY3D_SUCCESSORS_H

#include "core/planner/graphs/visibility3d/sample_graph.h"

typedef struct spl_visit {
    uint32_t node;
    uint32_t obstacle;
} spl_visit;

/* The owner sets the first two members, and zeroes the rest. */
typedef struct spl_visits {
    spl_sample_graph *graph;
    bool is_exhaustive; /* no edge is left out for being unlikely to help */
    bool is_pruned;     /* one was, on the strength of the costs as they are now */
    size_t work;        /* ever done, in checks of an edge */
    spl_table made;     /* by node, and obstacle or sample */
    SPL_ARRAY(spl_visit) due;
} spl_visits;

/* Follows spl_sample_graph_reset(). */
void spl_visits_reset(spl_visits *visits);
void spl_visits_release(spl_visits *visits, spl_host *host);

/* Has an edge's first node visit what blocked the edge, if that is an obstacle. */
void spl_visit_blocker(spl_visits *visits, uint32_t edge, uint32_t met);

/* An obstacle that has blocked the way to an edge's sample before and blocks the edge; or
 * SPL_CLEAR. */
uint32_t spl_known_occluder(const spl_sample_graph *graph, uint32_t edge);

/* Whether an edge is known to be blocked, and checking it would show nothing new. */
bool spl_visits_can_skip(spl_visits *visits, uint32_t edge);

/* A node does not see what lies beyond a sample that another node has reached first. This makes up
 * for it where it matters most: every settled node tries the waypoints of the path that was found.
 * It says whether there are new edges. */
bool spl_visits_add_shortcuts(spl_visits *visits);

#endif
