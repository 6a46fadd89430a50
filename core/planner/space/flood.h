/* A flood: one search through space, from one end of a query toward the other.
 *
 * Every settled node tries the target. Its other edges come of looking at what is in the way.
 */
#ifndef SPL_PLANNER_SPACE_FLOOD_H
#define SPL_PLANNER_SPACE_FLOOD_H

#include "core/planner/graph.h"
#include "core/planner/space/spots.h"

typedef enum spl_flood_edge {
    SPL_FLOOD_UNCHECKED,
    SPL_FLOOD_CLEAR, /* of the known map, when it was checked */
    SPL_FLOOD_CONFIRMED,
    SPL_FLOOD_PAUSE /* a false edge to the target, by which the searcher is made to return */
} spl_flood_edge;

typedef struct spl_flood_node {
    uint32_t spot;
    uint32_t parent; /* the node by which it was last settled */
    uint32_t aim;    /* the target to which it has an edge */
    double cost;     /* at which it was last settled */
    /* For a buried node, the least cost at which its burial was met, from each octant. */
    float claims[8];
    uint32_t screens[8]; /* from each octant, what last blocked an edge here, plus 1 */
} spl_flood_node;

typedef struct spl_sight {
    uint32_t node;
    uint32_t obstacle;
} spl_sight;

typedef struct spl_flood {
    spl_search search;
    spl_spots *spots;
    size_t side; /* which of a spot's nodes are this flood's */
    bool senses_edges;
    bool exhaustive; /* nothing is left out for being unlikely to help */
    bool thinned;    /* something was left out, on the strength of the costs as they are now */
    SPL_ARRAY(spl_flood_node) nodes;
    SPL_ARRAY(uint8_t) edges;    /* each an spl_flood_edge */
    spl_table looks;             /* by node, and obstacle or spot */
    SPL_ARRAY(spl_sight) sights; /* the looks that are due */
    size_t work;                 /* in checks of an edge */
    size_t pause_at;             /* this much work */
    double frontier;             /* the search's estimate at the last pause */
} spl_flood;

typedef enum spl_flooded {
    SPL_FLOOD_FOUND, /* `search.path` is confirmed */
    SPL_FLOOD_PAUSED,
    SPL_FLOOD_DRY /* there is no path, or the scene has failed */
} spl_flooded;

/* Readies a zeroed flood. Close it even if this fails. */
bool spl_flood_open(spl_flood *flood, spl_spots *spots, size_t side);
void spl_flood_close(spl_flood *flood);

/* Empties the flood. Its direction is then the one that the searcher prefers, for side 0. */
void spl_flood_reset(spl_flood *flood);

/* Sets the flood to the spots' query, and keeps what it has if the root is the same. */
bool spl_flood_aim(spl_flood *flood);

/* Searches on, for about `work` more checks. */
spl_flooded spl_flood_run(spl_flood *flood, size_t work);

/* Withdraws the trust in edges that new obstacles may block. */
void spl_flood_update(spl_flood *flood, const spl_change *change);

static inline const spl_spot *spl_flood_spot(const spl_flood *flood, uint32_t node) {
    return &flood->spots->all.items[flood->nodes.items[node].spot];
}

/* The flood's node on a spot, which is made if need be; SPL_NONE if there is no memory. */
uint32_t spl_flood_node_at(spl_flood *flood, uint32_t id);

/* It does nothing if `to` is SPL_NONE. */
void spl_flood_add_edge(spl_flood *flood, uint32_t from, uint32_t to, double cost,
                        spl_flood_edge state);

/* In the direction of the search. */
spl_piece spl_flood_piece(const spl_flood *flood, uint32_t edge);

#endif
