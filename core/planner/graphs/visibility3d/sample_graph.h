/* The nodes and edges of one search through space, from one end of a query toward the other. */
#ifndef SPL_VISIBILITY3D_SAMPLE_GRAPH_H
#define SPL_VISIBILITY3D_SAMPLE_GRAPH_H

#include "core/planner/graphs/visibility3d/edge_samples.h"
#include "core/planner/search/search.h"

/* An edge's label. */
typedef enum spl_line_state {
    SPL_LINE_UNCHECKED,
    SPL_LINE_CLEAR, /* of the known map, when it was checked */
    SPL_LINE_CONFIRMED
} spl_line_state;

typedef struct spl_sample_node {
    uint32_t sample;
    uint32_t parent; /* the node by which it was last settled */
    uint32_t aim;    /* the target to which it has an edge */
    double cost;     /* at which it was last settled */
    /* For a sample in collision, the least cost at which that was found, from each octant. */
    float collision_costs[8];
    uint32_t occluders[8]; /* from each octant, what last blocked an edge here, plus 1 */
} spl_sample_node;

typedef struct spl_sample_graph {
    spl_search search;
    spl_edge_samples *samples; /* shared with the search from the other end */
    size_t side;               /* which of a sample's nodes are this graph's */
    SPL_ARRAY(spl_sample_node) nodes;
} spl_sample_graph;

/* Empties the graph. Its direction is then the one that the searcher prefers, for side 0. */
void spl_sample_graph_reset(spl_sample_graph *graph);
void spl_sample_graph_close(spl_sample_graph *graph);

static inline const spl_edge_sample *spl_node_sample(const spl_sample_graph *graph, uint32_t node) {
    return &graph->samples->all.items[graph->nodes.items[node].sample];
}

/* The node on a sample, which is made if need be; SPL_NONE if there is no memory. */
uint32_t spl_sample_graph_node(spl_sample_graph *graph, uint32_t sample);

/* Adds a node at an end of the query, and gives it in the same way. */
uint32_t spl_sample_graph_add_end(spl_sample_graph *graph, const double *position);

/* Adds the query's other end as the target. Each node that has tried a target tries this one. */
void spl_sample_graph_move_target(spl_sample_graph *graph);

/* Notes that a node is settled, and gives it an edge to the target. */
void spl_sample_graph_settle(spl_sample_graph *graph, uint32_t node, uint32_t edge, double cost);

/* In the direction of the search. */
spl_piece spl_sample_graph_piece(const spl_sample_graph *graph, uint32_t edge);

static inline bool spl_line_is_clear(const spl_sample_graph *graph, uint32_t edge) {
    const uint32_t state = spl_search_label(&graph->search, edge);
    return state == SPL_LINE_CLEAR || state == SPL_LINE_CONFIRMED;
}

#endif
