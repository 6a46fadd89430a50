/* Adjacencies: where two known obstacles in the plane leave the body no room to pass between them.
 */
#ifndef SPL_VISIBILITY2D_ADJACENCY_H
#define SPL_VISIBILITY2D_ADJACENCY_H

#include "core/geometry/vector.h"
#include "core/planner/scene/robot.h"

/* Anywhere in the box from `low` to `high`, the body touches both obstacles. */
typedef struct spl_adjacency {
    spl_vec low;
    spl_vec high;
    uint32_t other; /* the obstacle across it, which may have left the known map */
    uint32_t next;  /* of the same obstacle's adjacencies, or SPL_NONE */
} spl_adjacency;

typedef struct spl_adjacency_list {
    uint32_t first;
    uint16_t count;
    bool is_joined;
} spl_adjacency_list;

/* Adjacencies only save work, so those of a crowded obstacle are not all kept. */
typedef struct spl_adjacencies {
    SPL_ARRAY(spl_adjacency_list) lists; /* by obstacle */
    SPL_ARRAY(spl_adjacency) all;
} spl_adjacencies;

/* Finds the obstacle's adjacencies with those that were joined before, unless it is one of them.
 * False if there is no memory. */
bool spl_adjacencies_join(spl_adjacencies *adjacencies, const spl_robot *robot, uint32_t obstacle);

static inline void spl_adjacencies_clear(spl_adjacencies *adjacencies) {
    adjacencies->lists.count = adjacencies->all.count = 0;
}

void spl_adjacencies_release(spl_adjacencies *adjacencies, spl_host *host);

#endif
