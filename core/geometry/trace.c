/* Where a moving point first comes near a polygon or a box. */
#include "core/geometry/trace.h"

/* In a ray's frame, in which it runs along +x from the origin. */
static inline spl_vec seen_from(const spl_ray *ray, spl_polygon polygon, size_t i) {
    return spl_unrotate(spl_sub(spl_polygon_at(polygon, i), ray->from), ray->direction);
}

/* Where the x axis crosses an edge that is moved outward by `radius`. Interpolation keeps the
 * answer on the edge, however nearly parallel the two are. */
static inline bool crosses_axis(spl_vec a, spl_vec b, double radius, double *x) {
    if (spl_min(a.y, b.y) > radius || spl_max(a.y, b.y) < -radius || a.y == b.y) {
        return false;
    }
    const spl_vec edge = spl_sub(b, a);
    const spl_vec outward = spl_scale(spl_right(edge), radius / spl_norm(edge));
    const double share = (a.y + outward.y) / -edge.y;
    *x = a.x + outward.x + share * edge.x;
    return share >= 0 && share <= 1;
}

double spl_ray_to_convex(const spl_ray *ray, spl_polygon polygon, double radius) {
    /* The grown polygon is convex, so it cuts one chord from the ray's line. */
    double first = INFINITY;
    double last = -INFINITY;
    spl_vec a = seen_from(ray, polygon, polygon.count - 1);
    for (size_t i = 0; i < polygon.count; i++) {
        const spl_vec b = seen_from(ray, polygon, i);
        double x = 0;
        if (crosses_axis(a, b, radius, &x)) {
            first = spl_min(first, x);
            last = spl_max(last, x);
        }
        /* The corner is a little larger, so that rounding opens no gap at the ends of edges. */
        const double corner = radius + 0x1p-50 * (radius + fabs(a.y) + fabs(b.y));
        if (fabs(b.y) <= corner) {
            const double half = sqrt((corner - b.y) * (corner + b.y));
            first = spl_min(first, b.x - half);
            last = spl_max(last, b.x + half);
        }
        a = b;
    }
    return first <= ray->length && last >= 0 ? spl_max(first, 0) : INFINITY;
}

double spl_ray_to_edges(const spl_ray *ray, spl_polygon polygon, double radius) {
    double first = INFINITY;
    spl_vec a = seen_from(ray, polygon, polygon.count - 1);
    for (size_t i = 0; i < polygon.count; i++) {
        const spl_vec b = seen_from(ray, polygon, i);
        double x = 0;
        if (b.y < a.y && crosses_axis(a, b, radius, &x) && x >= 0) {
            first = spl_min(first, x);
        }
        a = b;
    }
    return first <= ray->length ? first : INFINITY;
}

/* The fractions between which a point is within `radius` of a box along one axis. If it never is,
 * `enter` is the greater. */
static inline void cross_slab(double from, double travel, double min, double max, double radius,
                              double *enter, double *leave) {
    const double low = min - from - radius;
    const double high = max - from + radius;
    if (travel == 0) {
        *enter = low <= 0 && high >= 0 ? -INFINITY : INFINITY;
        *leave = -*enter;
        return;
    }
    const double inverse = 1 / travel;
    *enter = spl_min(low * inverse, high * inverse);
    *leave = spl_max(low * inverse, high * inverse);
}

/* The first fraction from 0 to `limit` at which offset + fraction * rate is within `radius`. */
static double shrinks_to(const double offset[3], const double rate[3], double radius,
                         double limit) {
    const double zero[3] = {0, 0, 0};
    if (spl_distance(offset, zero, 3) <= radius) {
        return 0;
    }
    const double closing = -(offset[0] * rate[0] + offset[1] * rate[1] + offset[2] * rate[2]);
    if (closing <= 0) {
        return INFINITY;
    }
    /* Working back from the closest approach avoids the cancellation in a discriminant. */
    const double speed = rate[0] * rate[0] + rate[1] * rate[1] + rate[2] * rate[2];
    const double closest = closing / speed;
    double slack = radius * radius;
    for (size_t axis = 0; axis < 3; axis++) {
        const double miss = offset[axis] + closest * rate[axis];
        slack -= miss * miss;
    }
    if (slack < 0) {
        return INFINITY;
    }
    const double fraction = closest - sqrt(slack / speed);
    return fraction <= limit ? spl_max(fraction, 0) : INFINITY;
}

/* The squared distance to a box is a quadratic between the crossings of its planes. */
static double to_rounded_box(const double from[3], const double travel[3], const spl_box *box,
                             double radius, double first, double last) {
    double enter[3];
    double leave[3];
    for (size_t axis = 0; axis < 3; axis++) {
        cross_slab(from[axis], travel[axis], box->min[axis], box->max[axis], 0, &enter[axis],
                   &leave[axis]);
    }
    for (double at = first;;) {
        double offset[3];
        double rate[3];
        double next = last;
        for (size_t axis = 0; axis < 3; axis++) {
            const double place = from[axis] + at * travel[axis];
            offset[axis] = place - spl_clamp(place, box->min[axis], box->max[axis]);
            rate[axis] = at >= enter[axis] && at < leave[axis] ? 0 : travel[axis];
            const double crossing = at < enter[axis] ? enter[axis] : leave[axis];
            next = crossing > at ? spl_min(next, crossing) : next;
        }
        const double fraction = at + shrinks_to(offset, rate, radius, next - at);
        if (fraction < INFINITY || next >= last) {
            return fraction < INFINITY ? spl_min(fraction, 1) : INFINITY;
        }
        at = next;
    }
}

double spl_ray_to_box(const double from[3], const double travel[3], const spl_box *box,
                      double radius, double margin) {
    /* For a point the grown box will do: its corners are less than two margins out. */
    const double grown = radius + 1.125 * margin;
    double first = 0;
    double last = 1;
    for (size_t axis = 0; axis < 3; axis++) {
        double enter = 0;
        double leave = 0;
        cross_slab(from[axis], travel[axis], box->min[axis], box->max[axis], grown, &enter, &leave);
        first = spl_max(enter, first);
        last = spl_min(leave, last);
    }
    if (first > last) {
        return INFINITY;
    }
    return radius == 0 ? first
                       : to_rounded_box(from, travel, box, radius + 1.5 * margin, first, last);
}

double spl_rank_to_angle(double rank) {
    const double quarters = floor(rank);
    const double rise = rank - quarters;
    return quarters * (SPL_PI / 2) + atan2(rise, 1 - rise);
}

/* From the centre, mirrored if need be so that the orbit runs counter-clockwise. */
static inline spl_vec spoke(const spl_orbit *orbit, spl_polygon polygon, size_t i) {
    const spl_vec offset = spl_sub(spl_polygon_at(polygon, i), orbit->centre);
    return (spl_vec){offset.x, orbit->sense * offset.y};
}

/* In the frame of an edge that runs along +x from `low` to `high` at the height `height`, with its
 * outside below, an orbit can enter it only at positive x. */
static inline double enter_edge(spl_vec point, double height, double low, double high) {
    const double squared = spl_dot(point, point) - height * height;
    if (squared < 0 || squared > high * high || (low > 0 && squared < low * low)) {
        return INFINITY;
    }
    return spl_angle_rank(spl_unrotate((spl_vec){sqrt(squared), height}, point));
}

double spl_orbit_to_edges(const spl_orbit *orbit, spl_polygon points, spl_polygon polygon,
                          double radius) {
    double first = INFINITY;
    for (size_t i = 0, before = polygon.count - 1; i < polygon.count; before = i++) {
        /* Mirroring turns the polygon round. */
        const spl_vec a = spoke(orbit, polygon, orbit->sense > 0 ? before : i);
        const spl_vec b = spoke(orbit, polygon, orbit->sense > 0 ? i : before);
        const spl_vec edge = spl_sub(b, a);
        if (spl_dot(edge, b) <= 0) {
            continue;
        }
        const spl_vec along = spl_scale(edge, 1 / spl_norm(edge));
        const spl_vec low = spl_unrotate(a, along);
        const double high = spl_dot(along, b);
        for (size_t j = 0; j < points.count; j++) {
            const spl_vec point = spl_unrotate(spoke(orbit, points, j), along);
            first = spl_min(enter_edge(point, low.y - radius, low.x, high), first);
        }
    }
    return first;
}

/* The half-angle form of the law of cosines stays exact for a tiny radius. */
static double enter_corner(spl_vec point, double orbit_radius, spl_vec corner, double radius) {
    const double distance = spl_norm(corner);
    const double gap = distance - orbit_radius;
    const double haversine = (radius - gap) * (radius + gap) / (4 * distance * orbit_radius);
    if (!(haversine >= 0 && haversine < 1)) {
        return INFINITY;
    }
    const spl_vec spread = {1 - 2 * haversine, 2 * sqrt(haversine * (1 - haversine))};
    return spl_angle_rank(spl_unrotate(spl_unrotate(corner, spread), point));
}

double spl_orbit_to_corners(const spl_orbit *orbit, spl_polygon points, spl_polygon polygon,
                            double radius) {
    double first = INFINITY;
    for (size_t j = 0; j < points.count; j++) {
        const spl_vec point = spoke(orbit, points, j);
        const double orbit_radius = spl_norm(point);
        const double inner = spl_max(orbit_radius - radius, 0);
        const double outer = orbit_radius + radius;
        for (size_t i = 0; i < polygon.count; i++) {
            const spl_vec corner = spoke(orbit, polygon, i);
            const double squared = spl_dot(corner, corner);
            if (squared >= inner * inner && squared <= outer * outer) {
                first = spl_min(enter_corner(point, orbit_radius, corner, radius), first);
            }
        }
    }
    return first;
}
