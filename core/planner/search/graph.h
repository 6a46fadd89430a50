/* What the strategy asks of a graph. Each folder in graphs/ offers one spl_graph_kind. */
#ifndef SPL_SEARCH_GRAPH_H
#define SPL_SEARCH_GRAPH_H

#include "core/planner/scene/change.h"
#include "core/planner/scene/route.h"
#include "core/planner/search/search.h"

#include <sparseplan/inspect.h>

typedef struct spl_graph_size {
    size_t nodes;
    size_t edges;
} spl_graph_size;

static inline spl_graph_size spl_search_size(const spl_search *search) {
    return (spl_graph_size){search->nodes.count, search->edges.count};
}

static inline spl_graph_size spl_graph_size_sum(spl_graph_size a, spl_graph_size b) {
    return (spl_graph_size){a.nodes + b.nodes, a.edges + b.edges};
}

typedef struct spl_graph_kind {
    /* NULL after a failure. The robot must outlast the graph. */
    void *(*create)(spl_robot *robot);
    void (*destroy)(void *graph);

    /* Drops the nodes, the edges and the search. The known map may have been emptied too. */
    void (*reset)(void *graph);

    /* If the outcome is SPL_FOUND, it has filled an empty route with the cheapest that the sensor
     * confirms. The query may differ from the last. If the scene fails, reset() comes next. */
    spl_search_result (*solve)(void *graph, const spl_query *query, spl_route *route);

    /* Takes in a change. If this is NULL, the graph is reset instead. */
    void (*update)(void *graph, const spl_change *change);

    spl_graph_size (*size)(const void *graph);

    /* Gives the pieces of SPL_LAYER_GRAPH or SPL_LAYER_NODES, in the scene's coordinates. */
    void (*draw)(void *graph, spl_layer layer, spl_layer_sink sink, void *context);
} spl_graph_kind;

static inline void spl_draw_pieces(spl_pieces pieces, spl_layer_sink sink, void *context) {
    for (size_t i = 0; i < pieces.count; i++) {
        sink(context, NULL, &pieces.items[i]);
    }
}

#endif
