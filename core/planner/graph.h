/* What the planner asks of a graph. */
#ifndef SPL_PLANNER_GRAPH_H
#define SPL_PLANNER_GRAPH_H

#include "core/planner/route.h"
#include "core/planner/search.h"

#include <sparseplan/inspect.h>

/* How the world has changed since a graph last heard. The known map is already up to date. */
typedef struct spl_change {
    /* Obstacles may have appeared within these shapes: whatever was sensed through one of them must
     * be sensed again. */
    spl_shape_set appeared;
    bool vanished; /* obstacles have left the known map: see spl_scene_is_gone() */
} spl_change;

/* Whether what was sensed along these pieces must be sensed again. */
static inline bool spl_change_touches(const spl_change *change, const spl_scene *scene,
                                      const spl_piece *pieces, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (spl_shape_set_any(&change->appeared, &scene->body, &pieces[i], 0) != SPL_ABSENT) {
            return true;
        }
    }
    return false;
}

/* Every graph's struct begins with its spl_search, by which it is handed around. */
typedef struct spl_graph_kind {
    /* NULL if there is no memory. */
    spl_search *(*create)(spl_scene *scene);
    void (*destroy)(spl_search *graph);

    /* Drops the nodes, the edges and the search. The known map may have been emptied too. */
    void (*reset)(spl_search *graph);

    /* Fills an empty route with the cheapest that the sensor confirms. False if there is none, or
     * if the scene has failed; reset() then comes next. The query may differ from the last. */
    bool (*solve)(spl_search *graph, const spl_query *query, spl_route *route);

    /* Takes in a change. If this is NULL, the graph is reset instead. */
    void (*update)(spl_search *graph, const spl_change *change);

    /* Gives the pieces of SPL_LAYER_GRAPH or SPL_LAYER_NODES, in the scene's coordinates. */
    void (*draw)(spl_search *graph, spl_layer layer, spl_layer_sink sink, void *context);
} spl_graph_kind;

/* The sparse graph, for straight motions in the plane, for those in space, and for all others. */
extern const spl_graph_kind spl_tangent_graph;
extern const spl_graph_kind spl_space_graph;
extern const spl_graph_kind spl_pair_graph;
extern const spl_graph_kind spl_guided_graph;

/* The paper's Algorithm 1, and its baseline. */
extern const spl_graph_kind spl_subproblem_graph;
extern const spl_graph_kind spl_lattice_graph;

#endif
