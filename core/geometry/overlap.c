/* Where a body that stands still overlaps a shape. */
#include "core/geometry/overlap.h"

#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

#include <string.h>

/* Each takes a third off an edge, so that these leave less of it than rounding does. */
enum { TRISECTIONS = 96 };

static double distance_to(const spl_shape *shape, spl_vec point) {
    return spl_shape_distance(shape, (const double[3]){point.x, point.y, 0}, NULL);
}

static spl_vec between(spl_vec a, spl_vec b, double share) {
    return (spl_vec){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* The point of an edge that is deepest in the shape, or nearest to it. The signed distance from a
 * convex shape is convex. */
static spl_vec deepest_on_edge(const spl_shape *shape, spl_vec a, spl_vec b) {
    for (int i = 0; i < TRISECTIONS; i++) {
        const spl_vec first = between(a, b, 1.0 / 3);
        const spl_vec second = between(a, b, 2.0 / 3);
        if (distance_to(shape, first) < distance_to(shape, second)) {
            b = second;
        } else {
            a = first;
        }
    }
    return a;
}

static spl_vec vertex_of(const spl_body *body, const spl_piece *still, size_t i) {
    const spl_vec arm = spl_rotate(spl_vec_of(body->outline[i % body->outline_count]),
                                   (spl_vec){cos(still->heading), sin(still->heading)});
    return (spl_vec){still->from[0] + arm.x, still->from[1] + arm.y};
}

/* Moves the point to the outline's deepest, unless the shape lies wholly within the outline. */
static void move_to_outline(const spl_body *body, const spl_piece *still, const spl_shape *shape,
                            double point[3]) {
    double least = 2 * body->margin;
    for (size_t i = 0; i < body->outline_count; i++) {
        const spl_vec deepest =
            deepest_on_edge(shape, vertex_of(body, still, i), vertex_of(body, still, i + 1));
        const double distance = distance_to(shape, deepest);
        if (distance <= least) {
            least = distance;
            point[0] = deepest.x;
            point[1] = deepest.y;
        }
    }
}

void spl_overlap_point(const spl_body *body, const spl_piece *still, const spl_shape *shape,
                       double point[3]) {
    memcpy(point, still->from, sizeof still->from);
    if (body->outline && spl_shape_distance(shape, point, NULL) > 0) {
        move_to_outline(body, still, shape, point);
    }
    double normal[3];
    const double gap = spl_max(spl_shape_distance(shape, point, normal), 0);
    for (size_t axis = 0; axis < 3; axis++) {
        point[axis] -= gap * normal[axis];
    }
}
