/* The state of Algorithm 1, in the paper's terms. */
#ifndef SPL_PLANNER_SUBPROBLEMS_H
#define SPL_PLANNER_SUBPROBLEMS_H

#include "core/planner/paper/roadmap.h"

/* A member of a list of problems or of obstacles. A list is the index of its first link. */
typedef struct spl_link {
    uint32_t item;
    uint32_t next; /* or SPL_NONE */
} spl_link;

/* P(a,b): the cheapest way from a to b among the obstacles of its own map.
 *
 * A problem has the id of its edge, whose tail is a and whose head is b. That one edge stands for
 * all the free-space motions between them: its label is the rank of the cheapest that has not been
 * found blocked. */
typedef struct spl_problem {
    uint32_t map; /* holds the maps of all its children */
    uint32_t parents;
    uint32_t children;
    bool priced; /* the edge costs what its motion does, rather than a lower bound */
} spl_problem;

/* The nodes of the sampled boundary of one obstacle, which have consecutive ids. */
typedef struct spl_rim {
    uint32_t first;
    uint32_t count;
} spl_rim;

/* Where a node touches. */
typedef struct spl_touch {
    uint32_t obstacle;
    spl_contact contact;
} spl_touch;

/* An obstacle that is in a problem's map, but has not yet given it children. */
typedef struct spl_split {
    uint32_t problem;
    uint32_t obstacle;
} spl_split;

typedef struct spl_subproblems {
    spl_roadmap roadmap; /* G_sparse */
    uint32_t level;      /* of the boundaries' sampling */
    SPL_ARRAY(spl_problem) problems;
    spl_table problem_ids; /* by a and b */
    spl_table unmapped;    /* by 32 problems and an obstacle: a bit for each whose map lacks it */
    SPL_ARRAY(spl_link) links;
    SPL_ARRAY(spl_split) work;
    SPL_ARRAY(spl_rim) rims;
    spl_table added;              /* M_added: the index of each obstacle's rim */
    SPL_ARRAY(spl_touch) touches; /* one for each node */
} spl_subproblems;

typedef enum spl_step { SPL_STEP_BLOCKED, SPL_STEP_SOLVED, SPL_STEP_EXHAUSTED } spl_step;

/* SparseShortestPath up to its loop, and one turn of the loop. */
bool spl_subproblems_begin(spl_subproblems *graph, const spl_query *query, uint32_t level);
spl_step spl_subproblems_step(spl_subproblems *graph);

/* The nodes on an obstacle's boundary, which are added to the graph if they are new. */
spl_rim spl_subproblems_rim(spl_subproblems *graph, uint32_t obstacle);

/* Whether a shortest path that comes straight from node `a` can bend at node `k` of a rim. */
bool spl_subproblems_can_bend(const spl_subproblems *graph, uint32_t a, spl_rim rim, uint32_t k);

/* Whether the known map shuts the start or the goal off from the other, on the complete graph of
 * the nodes. It says no rather than try more than `budget` pairs. */
bool spl_subproblems_boxed_in(spl_subproblems *graph, size_t budget);

/* Whether the boundaries' nodes are all that a shortest path can need, as for a point among
 * polygons, rather than samples of them. */
static inline bool spl_subproblems_exact(const spl_scene *scene) {
    return scene->dimensions == 2 && (scene->world->model_info.flags & SPL_MODEL_STRAIGHT);
}

#endif
