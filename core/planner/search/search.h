/* A graph's nodes and edges, joined to the searcher plugin that reads them. What they stand for is
 * the business of the graph that owns the search, which it says through spl_graph_rules. */
#ifndef SPL_SEARCH_SEARCH_H
#define SPL_SEARCH_SEARCH_H

#include "core/planner/scene/robot.h"

#include <math.h>

typedef enum spl_outcome {
    SPL_FOUND,
    SPL_EXHAUSTED, /* the graph has no path */
    /* The search ended undecided: on its graph's own budget or, if the scene has failed, on a limit
     * or a failure. It never means that there is no path. */
    SPL_OUT_OF_BUDGET
} spl_outcome;

typedef struct spl_search_result {
    spl_outcome outcome;
    double cost;        /* of the path that was found; infinite if none was */
    double lower_bound; /* no path in the graph costs less, if its heuristics are admissible */
} spl_search_result;

/* The result of a search that has found nothing and has nothing left to try. */
static inline spl_search_result spl_nothing_found(const spl_scene *scene) {
    return spl_scene_failed(scene) ? (spl_search_result){SPL_OUT_OF_BUDGET, INFINITY, 0}
                                   : (spl_search_result){SPL_EXHAUSTED, INFINITY, INFINITY};
}

/* Where a path is blocked. */
typedef struct spl_collision {
    uint32_t edge;
    uint32_t met; /* SPL_CLEAR if it is not */
} spl_collision;

/* How a graph prices its edges and how it grows. `graph` is what was given to spl_search_open(). */
typedef struct spl_graph_rules {
    /* Takes an edge one step nearer to its true cost, as the searcher is about to trust it. */
    spl_verdict (*price)(void *graph, uint32_t edge);

    /* Optional. Adds what follows from a node that is settled at `cost` by `edge`, which is
     * SPL_NONE for the root. */
    void (*expand)(void *graph, uint32_t node, uint32_t edge, double cost);

    /* Does work that spl_search_defer() put off. Gives the deferral's cost for what is left of
     * it, which is infinite if nothing is. Optional for a graph that defers none. */
    double (*resume)(void *graph, uint32_t deferral);

    /* What blocks an edge of the best path, or SPL_CLEAR if the sensor confirms it. */
    uint32_t (*sense)(void *graph, uint32_t edge);

    /* In place of sense(), for a graph whose route is not just the edges of its path. */
    spl_collision (*sense_path)(void *graph);

    /* Rules out the motion that was blocked, and adds the ways round what blocked it. */
    void (*grow)(void *graph, spl_collision collision);
} spl_graph_rules;

/* The searcher ABI knows only edges, so the two other things that wait in its queue are edges too.
 * Only search.c makes and recognises them. */
typedef enum spl_edge_kind {
    SPL_ORDINARY_EDGE,
    SPL_DEFERRAL,  /* see spl_search_defer() */
    SPL_SUSPENSION /* see spl_search_suspend() */
} spl_edge_kind;

typedef struct spl_edge_tag {
    uint32_t label; /* means what the graph likes */
    spl_edge_kind kind;
} spl_edge_tag;

typedef struct spl_search {
    /* First, so that the searcher's callbacks can find the rest. The graph sets root and target. */
    spl_graph view;
    const spl_graph_rules *rules;
    void *graph;
    spl_robot *robot;
    spl_scene *scene; /* the robot's */
    void *session;    /* the searcher's */
    /* Whether the root is the goal, so that an edge stands for a motion from `to` to `from`. */
    bool backward;
    uint64_t query;  /* the scene's, when it was last searched */
    bool is_stopped; /* by spl_search_stop(), with this outcome */
    spl_outcome stopped_as;
    double suspended_at; /* the estimate at the last spl_search_suspend() */
    SPL_ARRAY(spl_node) nodes;
    SPL_ARRAY(spl_edge) edges;
    SPL_ARRAY(spl_edge_tag) tags; /* by edge */
    SPL_ARRAY(uint32_t) changes;
    SPL_ARRAY(uint32_t) path; /* the edges that were found, from the start to the goal */
} spl_search;

/* Readies a zeroed search. Close it even if this fails. */
bool spl_search_open(spl_search *search, spl_robot *robot, const spl_graph_rules *rules,
                     void *graph);
void spl_search_close(spl_search *search);

/* Empties the graph, and sets `backward` and the weight as the searcher and the config prefer. */
void spl_search_reset(spl_search *search);

/* Makes room for so many in all. */
bool spl_search_reserve(spl_search *search, size_t nodes, size_t edges);

/* These give the new id, or SPL_NONE if there is no memory or an edge's `to` is SPL_NONE. */
uint32_t spl_search_add_node(spl_search *search, double heuristic);
uint32_t spl_search_add_edge(spl_search *search, uint32_t from, uint32_t to, double cost,
                             uint32_t label);

/* Puts off work at a node until the search is as costly as any path that could need it: `cost` from
 * the node on, plus the heuristic of `placeholder`. That is a node which stands for no state, is
 * never settled, and may serve many deferrals. The id is among those of the edges. */
uint32_t spl_search_defer(spl_search *search, uint32_t node, uint32_t placeholder, double cost,
                          uint32_t label);

/* Sets an edge's cost from within its own price(), and gives the verdict that follows. */
static inline spl_verdict spl_search_raise(spl_search *search, uint32_t edge, double cost) {
    search->edges.items[edge].cost = cost;
    return search->is_stopped || spl_scene_failed(search->scene) ? SPL_EDGE_STOP : SPL_EDGE_RAISED;
}

/* Sets any other edge's cost, or a deferral's, and withdraws the searcher's trust in it. */
void spl_search_change(spl_search *search, uint32_t edge, double cost);

/* Changes a node's heuristic, between searches. */
void spl_search_set_heuristic(spl_search *search, uint32_t node, double heuristic);

/* Ends the search with this outcome, from within one of the rules. A reset must come next. */
void spl_search_stop(spl_search *search, spl_outcome outcome);

/* Ends the search as out of budget, from within the price() of `edge`, in such a way that the next
 * can go on from there. `cost` is that at which the edge's first node was settled. */
void spl_search_suspend(spl_search *search, uint32_t edge, double cost);

/* Runs the searcher once, and fills in `path`. No sensor has confirmed that: see lazy.h. */
spl_search_result spl_search_run(spl_search *search);

/* Fails the scene, and returns false. */
bool spl_blame_searcher(const spl_search *search, const char *fault);

/* The edge by which the last search settled a node, or SPL_NONE. */
uint32_t spl_search_parent(const spl_search *search, uint32_t node);

static inline uint32_t spl_search_label(const spl_search *search, uint32_t edge) {
    return search->tags.items[edge].label;
}

static inline void spl_search_set_label(spl_search *search, uint32_t edge, uint32_t label) {
    search->tags.items[edge].label = label;
}

static inline bool spl_search_is_ordinary(const spl_search *search, uint32_t edge) {
    return search->tags.items[edge].kind == SPL_ORDINARY_EDGE;
}

/* The nodes at which the robot begins and ends an edge. */
static inline uint32_t spl_search_tail(const spl_search *search, uint32_t edge) {
    return search->backward ? search->edges.items[edge].to : search->edges.items[edge].from;
}

static inline uint32_t spl_search_head(const spl_search *search, uint32_t edge) {
    return search->backward ? search->edges.items[edge].from : search->edges.items[edge].to;
}

#endif
