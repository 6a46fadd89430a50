/* A tree of short moves from one end of a query, as in Hybrid A* (Dolgov and others, 2008).
 *
 * The first state to be settled in a bin is the only one, unless a later one costs clearly less. A
 * move is sensed when the searcher comes to it. One that is blocked is driven until contact, which
 * is what leaves tight places.
 *
 * A state branches at the coarsest level for which it has room, but at level 0 at least. The finer
 * levels wait in the tree's reserves, and get their turn when the search makes no headway.
 *
 * The search's target stands for the other end, and an edge to it is a join: see joins.h. */
#ifndef SPL_PRIMITIVES_TREE_H
#define SPL_PRIMITIVES_TREE_H

#include "core/geometry/distance_field.h"
#include "core/planner/graphs/primitives/joins.h"
#include "core/planner/graphs/primitives/reserves.h"

typedef struct spl_move_tree {
    spl_move_nodes nodes;
    spl_joins joins;
    spl_reserves reserves;
    const spl_guide *guide;
    spl_distance_field *field;      /* for the heuristic */
    spl_move_set moves[SPL_LEVELS]; /* from the finest level up */
    spl_samples samples;
    size_t open;       /* moves that have yet to be sensed */
    size_t work;       /* moves and joins that have been tried */
    size_t suspend_at; /* that work */
    size_t branched;   /* nodes, at level 0 or above */
    size_t patience;   /* branchings that the reserves are allowed, once nothing else is left */
    double nearest;    /* the least heuristic of a settled node, */
    size_t stalled;    /* and how many have been settled since */
} spl_move_tree;

/* Readies a zeroed tree. Close it even if this fails. */
bool spl_move_tree_open(spl_move_tree *tree, spl_robot *robot, const spl_bins *bins,
                        spl_distance_field *field, const spl_move_tree *other);
void spl_move_tree_close(spl_move_tree *tree);

/* Roots a tree whose search is empty at the start or the goal. */
void spl_move_tree_plant(spl_move_tree *tree, const spl_query *query, const spl_guide *guide,
                         bool at_goal);

/* Searches on, for so much more work, for a path that costs less than the ceiling. */
spl_outcome spl_move_tree_grow(spl_move_tree *tree, size_t work, double ceiling);

/* Sets the heuristics afresh, after the field has changed. */
void spl_move_tree_review(spl_move_tree *tree);

#endif
