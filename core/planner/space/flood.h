/* A flood: one search through space, from one end of a query toward the other.
 *
 * Every settled node tries the target. When an obstacle blocks one of a node's edges, the node
 * looks at it: it gets edges to the spots on that obstacle's outline. So a node meets only the
 * obstacles that are in its way, and only once the search's estimate has risen that far.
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
} spl_flood_node;

typedef struct spl_flood {
    spl_search search;
    spl_spots *spots;
    size_t side; /* which of a spot's nodes are this flood's */
    bool senses_edges;
    bool exhaustive; /* nothing is left out for being unlikely to help */
    bool thinned;    /* something was left out, on the strength of the costs as they are now */
    SPL_ARRAY(spl_flood_node) nodes;
    SPL_ARRAY(uint8_t) edges; /* each an spl_flood_edge */
    spl_table looks;          /* by node and obstacle */
    size_t work;              /* edges checked */
    size_t pause_at;          /* this much work */
    double frontier;          /* the search's estimate at the last pause */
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

/* In the direction of the search. */
spl_piece spl_flood_piece(const spl_flood *flood, uint32_t edge);

#endif
