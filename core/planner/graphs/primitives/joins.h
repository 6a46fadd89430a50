/* Joins. A join is an edge to a tree's target: one of the model's motions to a node of the other
 * tree, which is its label, and on along that tree to its end. */
#ifndef SPL_PRIMITIVES_JOINS_H
#define SPL_PRIMITIVES_JOINS_H

#include "core/planner/graphs/primitives/nodes.h"

/* The owner sets the first two members, and zeroes the rest. */
typedef struct spl_joins {
    spl_move_nodes *nodes;
    const struct spl_joins *other;
    spl_table sectors; /* the cheapest settled node in each */
} spl_joins;

/* Joins a node that has been settled to the other tree, where that is near. */
void spl_joins_add(spl_joins *self, uint32_t node);

/* As in spl_graph_rules. */
spl_verdict spl_joins_price(const spl_joins *self, uint32_t edge);
uint32_t spl_joins_sense(const spl_joins *self, uint32_t edge);

/* Fills an empty route with the path that was found. Its join is then ruled out, so that the search
 * can go on to another. */
bool spl_joins_take_route(const spl_joins *self, spl_route *route);

#endif
