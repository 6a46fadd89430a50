/* The settled nodes that have yet to branch at the levels below 0.
 *
 * No level is right for every door, and a search at the finest would never end. So the levels share
 * the work, each with a fixed part of what the one above it gets. Within a level the most promising
 * node goes first, but one in a crowd waits, so that a passage that few have entered is not
 * starved.
 */
#ifndef SPL_PRIMITIVES_RESERVES_H
#define SPL_PRIMITIVES_RESERVES_H

#include "core/base/heap.h"
#include "core/planner/graphs/primitives/nodes.h"

/* The arrays run from level -1 down. Zeroed reserves are empty and ready for use. */
typedef struct spl_reserves {
    spl_heap waiting[-SPL_FINEST_LEVEL];
    size_t taken[-SPL_FINEST_LEVEL];
    spl_table crowds; /* how many have been added, by level and by their bin at level 0 */
} spl_reserves;

void spl_reserves_clear(spl_reserves *self);
void spl_reserves_release(spl_reserves *self, spl_host *host);

/* A level below the finest is ignored. */
void spl_reserves_add(spl_reserves *self, const spl_move_nodes *nodes, uint32_t node, int level);

/* The node whose turn it is, and its level; SPL_NONE if there is none. */
uint32_t spl_reserves_take(spl_reserves *self, const spl_move_nodes *nodes, int *level);

/* Puts them in order again, after the heuristics have changed. */
void spl_reserves_sort(spl_reserves *self, const spl_move_nodes *nodes);

#endif
