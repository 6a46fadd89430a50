/* The geometry that Algorithm 1 leaves open: the nodes on each obstacle's boundary, and when they
 * box an end in. */
#ifndef SPL_SUBPROBLEMS_BOUNDARIES_H
#define SPL_SUBPROBLEMS_BOUNDARIES_H

#include "core/planner/search/roadmap.h"

/* The nodes of one obstacle, which have consecutive ids. */
typedef struct spl_node_range {
    uint32_t first;
    uint32_t count;
} spl_node_range;

/* Where a node touches. */
typedef struct spl_touch {
    uint32_t obstacle;
    spl_contact contact;
} spl_touch;

/* The owner sets the first member, and zeroes the rest. */
typedef struct spl_boundaries {
    spl_roadmap *roadmap;
    uint32_t level; /* of the sampling */
    SPL_ARRAY(spl_node_range) ranges;
    spl_table added;              /* M_added: the index of each obstacle's range */
    SPL_ARRAY(spl_touch) touches; /* by node */
    spl_samples samples;
} spl_boundaries;

/* Starts afresh, at a level of sampling. */
void spl_boundaries_begin(spl_boundaries *boundaries, uint32_t level);

/* The nodes on an obstacle's boundary, which are added to the roadmap if they are new. */
spl_node_range spl_boundary_nodes(spl_boundaries *boundaries, uint32_t obstacle);

/* Whether a shortest path that comes straight from node `a` can bend at node `k` of a boundary. */
bool spl_boundary_can_bend(const spl_roadmap *roadmap, uint32_t a, spl_node_range boundary,
                           uint32_t k);

/* Whether the known map shuts the start or the goal off from the other, on the complete graph of
 * the nodes. It says no rather than try more than `budget` pairs. */
bool spl_boundaries_box_in(spl_boundaries *boundaries, size_t budget);

/* Whether the boundaries' nodes are all that a shortest path can need, as for a point among
 * polygons, rather than samples of them. */
static inline bool spl_boundaries_are_exact(const spl_robot *robot) {
    return robot->dimensions == 2 && (robot->info->flags & SPL_MODEL_STRAIGHT);
}

void spl_boundaries_release(spl_boundaries *boundaries, spl_host *host);

#endif
