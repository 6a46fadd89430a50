/* The sub-problems of Algorithm 1 and its procedures on them, in the paper's terms. */
#ifndef SPL_SUBPROBLEMS_PROBLEMS_H
#define SPL_SUBPROBLEMS_PROBLEMS_H

#include "core/planner/graphs/subproblems/boundaries.h"

/* A member of a list of problems or of obstacles. A list is the index of its first link. */
typedef struct spl_list_link {
    uint32_t item;
    uint32_t next; /* or SPL_NONE */
} spl_list_link;

/* P(a,b): the cheapest way from a to b among the obstacles of its own map.
 *
 * A problem has the id of its edge, whose tail is a and whose head is b. That one edge stands for
 * all the free-space motions between them: its label is the rank of the cheapest that has not been
 * found blocked. */
typedef struct spl_problem {
    uint32_t map; /* holds the maps of all its children */
    uint32_t parents;
    uint32_t children;
    bool is_priced; /* the edge costs what its motion does, rather than a lower bound */
} spl_problem;

/* An obstacle that is in a problem's map, but has not yet given it children. */
typedef struct spl_split {
    uint32_t problem;
    uint32_t obstacle;
} spl_split;

/* The owner sets the first two members, and zeroes the rest. */
typedef struct spl_problems {
    spl_roadmap *roadmap; /* G_sparse */
    spl_boundaries *boundaries;
    SPL_ARRAY(spl_problem) all;
    spl_table ids;      /* by a and b */
    spl_table unmapped; /* by 32 problems and an obstacle: a bit for each whose map lacks it */
    SPL_ARRAY(spl_list_link) links;
    SPL_ARRAY(spl_split) work;
} spl_problems;

/* Starts afresh, with a problem from the start to each of the goal's states. */
bool spl_problems_begin(spl_problems *problems);

/* addObstacle(P(a,b), M_j) */
bool spl_problems_add_obstacle(spl_problems *problems, uint32_t problem, uint32_t obstacle);

/* C(tau) = infinity: the problem's edge moves on to its next motion, which costs no less. */
void spl_problems_block_motion(spl_problems *problems, uint32_t problem);

/* The motion that a problem's edge stands for; false if all have been found blocked. */
bool spl_problems_motion(const spl_problems *problems, uint32_t problem, spl_motion *motion);

/* As price() in spl_graph_rules. */
spl_verdict spl_problems_price(spl_problems *problems, uint32_t edge);

void spl_problems_release(spl_problems *problems, spl_host *host);

#endif
