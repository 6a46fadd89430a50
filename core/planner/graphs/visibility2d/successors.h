/* Where a sector's rays go.
 *
 * The first goes to the target. A ray that is blocked requests rays to the two ends of the wall
 * that stops it. One that reaches such a tangent becomes an edge, and carries on as a probe to find
 * what lies behind. No shortest path crosses a clear ray from its own corner, as following the ray
 * would be shorter, so it must go round whatever stops the ray: the rays miss no successor. */
#ifndef SPL_VISIBILITY2D_SUCCESSORS_H
#define SPL_VISIBILITY2D_SUCCESSORS_H

#include "core/planner/graphs/visibility2d/walls.h"

/* The owner sets the first member, and zeroes the rest. */
typedef struct spl_successors {
    spl_ray_graph *graph;
    spl_walls walls;
    spl_table requested; /* the sectors, obstacles and turns for which there is a ray */
} spl_successors;

/* Follows spl_rays_reset(). */
void spl_successors_reset(spl_successors *self);
void spl_successors_release(spl_successors *self, spl_host *host);

/* Starts a sector like another, but with nothing shot. */
void spl_sector_open(spl_successors *self, const spl_sector *like);

/* Requests the first ray toward the target. */
void spl_sector_aim(spl_successors *self, uint32_t id);

/* Requests the bound of a sector that a wall reaches when it is followed for a tangent of this
 * turn; both if that is 0. */
void spl_sector_request_bound(spl_successors *self, uint32_t id, int turn);

/* Follows all of a sector's walls again. */
void spl_sector_review(spl_successors *self, uint32_t id);

/* Goes on from a ray that has been traced: round what stopped it, or farther along its line. */
void spl_ray_go_on(spl_successors *self, uint32_t id);

/* Aims a ray at the tangent of its polygon. False if that is outside the sector, or the scene has
 * failed. */
bool spl_ray_find_tangent(spl_ray_graph *graph, spl_sector_ray *ray);

#endif
