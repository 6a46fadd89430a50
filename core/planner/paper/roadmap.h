/* A roadmap: a graph whose nodes are states and whose edges are motions, sensed lazily. It is what
 * the paper's algorithm and its baseline have in common. */
#ifndef SPL_PLANNER_ROADMAP_H
#define SPL_PLANNER_ROADMAP_H

#include "core/planner/graph.h"

/* The start's node. The goal's states come next. */
#define SPL_START_NODE 0

/* The label of an edge that is no motion: it ties one of the goal's states to the others. */
#define SPL_ARRIVAL UINT32_MAX

typedef struct spl_roadmap spl_roadmap;
struct spl_roadmap {
    spl_search search;
    /* The owner's: fills in the motion of an edge, and what the body touches at its tail. */
    void (*leave)(spl_roadmap *roadmap, uint32_t edge, spl_joint *joint);
    const spl_query *query;
    uint32_t goal_count;        /* several if the goal is only a position */
    SPL_ARRAY(double) states;   /* one for each node */
    SPL_ARRAY(uint32_t) labels; /* one for each edge; they mean what the owner likes */
    spl_table confirmed;        /* the edges that the sensor has found clear */
    spl_samples samples;        /* for anyone's passing use */
};

/* An edge, and what the sensor met on it. */
typedef struct spl_blockage {
    uint32_t edge;
    uint32_t met;
} spl_blockage;

static inline const double *spl_roadmap_state(const spl_roadmap *roadmap, uint32_t node) {
    return &roadmap->states.items[node * roadmap->search.scene->state_size];
}

static inline const double *spl_roadmap_tail(const spl_roadmap *roadmap, uint32_t edge) {
    return spl_roadmap_state(roadmap, spl_search_tail(&roadmap->search, edge));
}

static inline const double *spl_roadmap_head(const spl_roadmap *roadmap, uint32_t edge) {
    return spl_roadmap_state(roadmap, spl_search_head(&roadmap->search, edge));
}

/* A zeroed graph of `size` bytes that begins with a roadmap; NULL if there is no memory. */
spl_roadmap *spl_roadmap_create(spl_scene *scene, size_t size);
void spl_roadmap_destroy(spl_roadmap *roadmap);

/* As in spl_graph_kind. */
void spl_roadmap_reset(spl_search *graph);
void spl_roadmap_draw(spl_search *graph, spl_layer layer, spl_layer_sink sink, void *context);

/* Starts afresh with only the query's ends. `level` is that of the goal's states. */
bool spl_roadmap_begin(spl_roadmap *roadmap, const spl_query *query, uint32_t level);

/* These give the new id, or SPL_NONE if there is no memory. The robot goes from tail to head. */
uint32_t spl_roadmap_add_node(spl_roadmap *roadmap, const double *state);
uint32_t spl_roadmap_add_edge(spl_roadmap *roadmap, uint32_t tail, uint32_t head, double cost,
                              uint32_t label);

/* What blocks an edge, or SPL_CLEAR. The sensor is not asked again about one that is clear. */
uint32_t spl_roadmap_sense(spl_roadmap *roadmap, uint32_t edge);

/* Senses the path that was found, from the start forward, as far as its first blocked edge. */
spl_blockage spl_roadmap_sense_path(spl_roadmap *roadmap);

/* Fills an empty route with the path that was found. */
bool spl_roadmap_trace(spl_roadmap *roadmap, spl_route *route);

#endif
