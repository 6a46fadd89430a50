/* A roadmap: a search whose nodes are states and whose edges are motions, each sensed at most once.
 * It is what the paper's algorithm and its baseline have in common. */
#ifndef SPL_SEARCH_ROADMAP_H
#define SPL_SEARCH_ROADMAP_H

#include "core/planner/search/graph.h"

/* The start's node. The goal's states come next. */
#define SPL_START_NODE 0

/* The label of an edge that is no motion: it ties one of the goal's states to the others. */
#define SPL_ARRIVAL UINT32_MAX

/* Fills in the motion of one of the graph's edges, and what the body touches at its tail. */
typedef void (*spl_edge_reader)(void *graph, uint32_t edge, spl_waypoint *waypoint);

typedef struct spl_roadmap {
    spl_search search;
    spl_edge_reader read_edge;
    const spl_query *query;
    uint32_t goal_count;      /* several if the goal is only a position */
    SPL_ARRAY(double) states; /* by node */
    spl_table confirmed;      /* the edges that the sensor has found clear */
    spl_samples goals;
} spl_roadmap;

static inline const double *spl_roadmap_state(const spl_roadmap *roadmap, uint32_t node) {
    return &roadmap->states.items[node * roadmap->search.robot->state_size];
}

static inline const double *spl_roadmap_tail(const spl_roadmap *roadmap, uint32_t edge) {
    return spl_roadmap_state(roadmap, spl_search_tail(&roadmap->search, edge));
}

static inline const double *spl_roadmap_head(const spl_roadmap *roadmap, uint32_t edge) {
    return spl_roadmap_state(roadmap, spl_search_head(&roadmap->search, edge));
}

/* Readies a zeroed roadmap. Close it even if this fails. */
bool spl_roadmap_open(spl_roadmap *roadmap, spl_robot *robot, const spl_graph_rules *rules,
                      spl_edge_reader read_edge, void *graph);
void spl_roadmap_close(spl_roadmap *roadmap);

/* As in spl_graph_kind. */
void spl_roadmap_reset(spl_roadmap *roadmap);
void spl_roadmap_draw(spl_roadmap *roadmap, spl_layer layer, spl_layer_sink sink, void *context);

/* Starts afresh with only the query's ends. `level` is that of the goal's states. */
bool spl_roadmap_begin(spl_roadmap *roadmap, const spl_query *query, uint32_t level);

/* These give the new id, or SPL_NONE if there is no memory. The robot goes from tail to head. */
uint32_t spl_roadmap_add_node(spl_roadmap *roadmap, const double *state);
uint32_t spl_roadmap_add_edge(spl_roadmap *roadmap, uint32_t tail, uint32_t head, double cost,
                              uint32_t label);

/* What blocks an edge, or SPL_CLEAR. The sensor is not asked again about one that is clear. */
uint32_t spl_roadmap_sense(spl_roadmap *roadmap, uint32_t edge);

/* What an edge's motion costs, with its soft cost. */
double spl_roadmap_price(spl_roadmap *roadmap, uint32_t edge);

/* Runs the lazy loop, and fills an empty route with the path that it finds. */
spl_search_result spl_roadmap_solve(spl_roadmap *roadmap, spl_route *route);

#endif
