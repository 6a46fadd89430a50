/* The sparse graph for straight motions in the plane: the part of the reduced visibility graph that
 * the search needs. Its nodes are the vertices of inflated polygons, and its edges are tangents. */
#ifndef SPL_VISIBILITY2D_VISIBILITY2D_H
#define SPL_VISIBILITY2D_VISIBILITY2D_H

#include "core/geometry/vector.h"
#include "core/planner/search/graph.h"

extern const spl_graph_kind spl_visibility2d_graph;

/* An edge, in the direction of the search. */
typedef struct spl_straight_edge {
    spl_vec from;
    spl_vec to;
    bool is_backward; /* the root is the goal, and the robot drives from `to` to `from` */
    bool leaves_root;
    bool reaches_target;
} spl_straight_edge;

/* What an edge costs beyond its length. */
typedef double (*spl_edge_penalty)(const void *context, const spl_straight_edge *edge);

/* A proved bound on the length of any path for the last query, given its route, or NULL if the
 * graph was exhausted, and how much wider the true robot is than the graph's. It is 0 if none is
 * proved. */
double spl_visibility2d_bound(void *graph, const spl_route *route, double spare);

/* Has the graph search afresh, charge a penalty, which may be NULL, and sense each edge whatever
 * the config says. Paths stay taut, so they go round a penalty only if an obstacle offers a way. */
void spl_visibility2d_set_penalty(void *graph, spl_edge_penalty penalty, const void *context);

#endif
