/* The store of a graph's nodes and edges, joined to the searcher plugin that reads it. What the
 * nodes and edges stand for is the business of the graph that owns it. */
#ifndef SPL_PLANNER_SEARCH_H
#define SPL_PLANNER_SEARCH_H

#include "core/planner/scene.h"

/* A graph puts this first in its own struct, so that verify() and expand() can cast their argument.
 * Those two must poll spl_scene_halted(), and expand() must count `scene->expansions`. */
typedef struct spl_search {
    spl_graph view; /* the owner sets root, target, verify and expand */
    spl_scene *scene;
    void *session;
    /* Whether the root is the goal, so that an edge stands for a motion from `to` to `from`. */
    bool backward;
    bool abandoned; /* the graph has stopped the search, and will reset it */
    SPL_ARRAY(spl_node) nodes;
    SPL_ARRAY(spl_edge) edges;
    SPL_ARRAY(uint32_t) changes;
    SPL_ARRAY(uint32_t) path; /* the edges that were found, from the start to the goal */
} spl_search;

/* Readies a zeroed search. Close it even if this fails. */
bool spl_search_open(spl_search *search, spl_scene *scene);
void spl_search_close(spl_search *search);

/* Empties the graph, and sets `backward` and the weight as the searcher and the config prefer. */
void spl_search_reset(spl_search *search);

/* These give the new id, or SPL_NONE if there is no memory. */
uint32_t spl_search_add_node(spl_search *search, double heuristic);
uint32_t spl_search_add_edge(spl_search *search, uint32_t from, uint32_t to, double cost);

/* Sets an edge's cost from within its own verify(), and gives the verdict that follows. */
static inline spl_verdict spl_search_raise(spl_search *search, uint32_t edge, double cost) {
    search->edges.items[edge].cost = cost;
    return spl_scene_failed(search->scene) ? SPL_EDGE_STOP : SPL_EDGE_RAISED;
}

/* Sets any other edge's cost, and withdraws the searcher's trust in it. */
void spl_search_change(spl_search *search, uint32_t edge, double cost);

/* Changes a node's heuristic, between searches. */
void spl_search_set_heuristic(spl_search *search, uint32_t node, double heuristic);

/* Searches, and fills in `path`. False if there is none, or the scene has failed. */
bool spl_search_run(spl_search *search);

/* The edge by which the last search settled a node, or SPL_NONE. */
uint32_t spl_search_parent(const spl_search *search, uint32_t node);

/* The nodes at which the robot begins and ends an edge. */
static inline uint32_t spl_search_tail(const spl_search *search, uint32_t edge) {
    return search->backward ? search->edges.items[edge].to : search->edges.items[edge].from;
}

static inline uint32_t spl_search_head(const spl_search *search, uint32_t edge) {
    return search->backward ? search->edges.items[edge].from : search->edges.items[edge].to;
}

#endif
