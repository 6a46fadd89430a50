/* Walls: chains of known obstacles, each adjacent to the last at a place that lies farther round as
 * a sector sees it. A path that gets behind a part of such a chain is in a pocket, from which it
 * can leave only by the way that it came. So only the chain's end is worth a ray. */
#ifndef SPL_VISIBILITY2D_WALLS_H
#define SPL_VISIBILITY2D_WALLS_H

#include "core/planner/graphs/visibility2d/adjacency.h"
#include "core/planner/graphs/visibility2d/rays.h"

/* A sector has followed a wall through an obstacle that none of its rays need have met. */
typedef struct spl_wall_dependency {
    uint32_t sector;
    uint32_t obstacle;
} spl_wall_dependency;

/* Zeroed walls are empty. */
typedef struct spl_walls {
    spl_adjacencies adjacencies; /* they outlast the search */
    SPL_ARRAY(spl_wall_dependency) dependencies;
} spl_walls;

typedef struct spl_wall_tip {
    uint32_t obstacle; /* whose tangent is the wall's end */
    spl_vec at;        /* near that, where the body touches the obstacle */
} spl_wall_tip;

/* Follows the wall that stops a ray, from obstacle to obstacle. The tip's obstacle is SPL_NONE if
 * the wall reaches another ray, which has seen to all beyond. */
spl_wall_tip spl_wall_end(spl_walls *walls, const spl_ray_graph *graph, const spl_sector_ray *ray,
                          int turn);

void spl_walls_release(spl_walls *walls, spl_host *host);

#endif
