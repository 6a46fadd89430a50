/* Where a moving point first comes near a polygon or a box. Every sweep reduces to these.
 *
 * Near means within `radius` and some margins, whose number grows from edges to corners to the
 * point's start. Each test thus overlaps the one before, and rounding leaves no gap between them.
 */
#ifndef SPL_GEOMETRY_TRACE_H
#define SPL_GEOMETRY_TRACE_H

#include "core/base/tolerances.h"
#include "core/geometry/polygon.h"

typedef struct spl_nearness {
    double edge;
    double corner;
    double start;
} spl_nearness;

static inline spl_nearness spl_nearness_of(double radius, double margin) {
    return (spl_nearness){radius + SPL_EDGE_MARGINS * margin, radius + SPL_CORNER_MARGINS * margin,
                          radius + SPL_START_MARGINS * margin};
}

/* A point that slides. */
typedef struct spl_ray {
    spl_vec from;
    spl_vec direction; /* a unit vector */
    double length;
} spl_ray;

/* How far along the ray it is first near a convex polygon or inside it; INFINITY if it never is. */
double spl_ray_to_convex(const spl_ray *ray, spl_polygon polygon, double radius);

/* The same for the edges of any polygon, from outside, leaving its corners aside. */
double spl_ray_to_edges(const spl_ray *ray, spl_polygon polygon, double radius);

/* The fraction of `travel` after which a point is first near a box; INFINITY if it never is. */
double spl_ray_to_box(const double from[3], const double travel[3], const spl_box *box,
                      double radius, double margin);

/* Ranks order angles as radians do, without trigonometry: from 0 to 4, by 1 each quarter turn. */
static inline double spl_angle_rank(spl_vec direction) {
    const double size = fabs(direction.x) + fabs(direction.y);
    const double rise = size > 0 ? direction.y / size : 0;
    if (direction.x < 0) {
        return 2 - rise;
    }
    return rise < 0 ? 4 + rise : rise;
}

double spl_rank_to_angle(double rank);

/* Points that turn together about a centre. */
typedef struct spl_orbit {
    spl_vec centre;
    double sense; /* 1 counter-clockwise, -1 clockwise */
} spl_orbit;

/* The rank of the angle at which the first of `points` comes near an edge of the polygon from
 * outside; INFINITY if none does in a full turn. */
double spl_orbit_to_edges(const spl_orbit *orbit, spl_polygon points, spl_polygon polygon,
                          double radius);

/* The same for the polygon's corners. */
double spl_orbit_to_corners(const spl_orbit *orbit, spl_polygon points, spl_polygon polygon,
                            double radius);

#endif
