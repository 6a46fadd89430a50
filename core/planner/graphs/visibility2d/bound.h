/* The lower bound that a route proves.
 *
 * The route is the shortest round the inflated polygons, which stand a little outside the curves
 * that they replace. That makes it longer than the optimum by no greater a share, unless they close
 * a gap that the robot could pass. So the known map is watched for such gaps. */
#ifndef SPL_VISIBILITY2D_BOUND_H
#define SPL_VISIBILITY2D_BOUND_H

#include "core/planner/graphs/visibility2d/rays.h"

/* It is zeroed with the known map. */
typedef struct spl_gap_watch {
    double bulge; /* the share of a curve's radius by which a polygon stands out; 0 if unknown */
    double most_excess; /* of any polygon, beyond where the robot can go */
    uint32_t watched;   /* obstacles */
    bool has_gap;
} spl_gap_watch;

/* As spl_visibility2d_bound(). */
double spl_rays_bound(spl_gap_watch *watch, const spl_ray_graph *graph, const spl_route *route,
                      double spare);

#endif
