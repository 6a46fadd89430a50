/* Offsetting a polygon. Each side is moved outward, and the sides are joined into one loop, which
 * crosses itself wherever the polygon is hollow. The answer is that loop's outer boundary. */
#include "core/geometry/offset.h"

#include "core/base/array.h"
#include "core/base/tolerances.h"
#include "core/geometry/simple_polygon.h"

typedef struct offset_loop {
    SPL_ARRAY(spl_vec) points;
    double near; /* points this close are the same */
} offset_loop;

static spl_vec unit(spl_vec vector) { return spl_scale(vector, 1 / spl_norm(vector)); }

static spl_vec side_of(const offset_loop *loop, size_t i) {
    return spl_sub(loop->points.items[(i + 1) % loop->points.count], loop->points.items[i]);
}

/* Goes round a convex corner on tangents to its arc, each of which turns by at most `widest`. At a
 * reflex corner the loop dips to the vertex, which keeps that part of it within the answer. */
static bool add_corner(offset_loop *loop, spl_host *host, spl_polygon polygon, size_t index,
                       double distance, double widest) {
    const spl_vec vertex = spl_polygon_at(polygon, index);
    const spl_vec before = spl_polygon_at(polygon, (index + polygon.count - 1) % polygon.count);
    const spl_vec after = spl_polygon_at(polygon, (index + 1) % polygon.count);
    const spl_vec first = spl_scale(spl_right(unit(spl_sub(vertex, before))), distance);
    const spl_vec last = spl_scale(spl_right(unit(spl_sub(after, vertex))), distance);
    const double turn = atan2(spl_cross(first, last), spl_dot(first, last));
    const size_t count = turn > 0 ? (size_t)ceil(turn / widest) : 3;
    if (!SPL_RESERVE(host, &loop->points, loop->points.count + count) || !loop->points.items) {
        return false;
    }
    spl_vec *points = &loop->points.items[loop->points.count];
    loop->points.count += count;
    if (!(turn > 0)) {
        points[0] = spl_add(vertex, first);
        points[1] = vertex;
        points[2] = spl_add(vertex, last);
        return true;
    }
    const double half = turn / (double)count / 2;
    for (size_t i = 0; i < count; i++) {
        const double angle = half * (double)(2 * i + 1);
        const spl_vec tangent = {cos(angle) / cos(half), sin(angle) / cos(half)};
        points[i] = spl_add(vertex, spl_rotate(first, tangent));
    }
    return true;
}

/* Of the sides that go on from a point, the one that turns farthest to the right of `way`. */
static size_t rightmost_side(const offset_loop *loop, spl_vec at, spl_vec way) {
    size_t found = SIZE_MAX;
    double least = INFINITY;
    for (size_t i = 0; i < loop->points.count; i++) {
        const spl_vec side = side_of(loop, i);
        const spl_vec end = spl_add(loop->points.items[i], side);
        if (spl_norm(spl_edge_offset(loop->points.items[i], end, at)) > loop->near ||
            spl_norm(spl_sub(end, at)) <= 2 * loop->near) {
            continue;
        }
        const double turn = atan2(spl_cross(way, side), spl_dot(way, side));
        if (turn < least && turn > SPL_SAME_TURN - SPL_PI) {
            least = turn;
            found = i;
        }
    }
    return found;
}

/* Follows a side from a point on it, to its end or to the first side that leads out across it. */
static spl_vec follow_side(const offset_loop *loop, size_t index, spl_vec at) {
    const spl_vec end = spl_add(loop->points.items[index], side_of(loop, index));
    const spl_vec way = unit(spl_sub(end, at));
    double nearest = spl_norm(spl_sub(end, at));
    for (size_t i = 0; i < loop->points.count; i++) {
        const spl_vec from = spl_unrotate(spl_sub(loop->points.items[i], at), way);
        const spl_vec to = spl_add(from, spl_unrotate(side_of(loop, i), way));
        if (from.y >= -loop->near && to.y < -loop->near) {
            const double ahead = from.x + (to.x - from.x) * spl_max(from.y / (from.y - to.y), 0);
            nearest = ahead > loop->near ? spl_min(nearest, ahead) : nearest;
        }
    }
    return spl_add(at, spl_scale(way, nearest));
}

/* Walks counter-clockwise from the leftmost point, with the outside on its right. */
static size_t trace_outside(const offset_loop *loop, double (*vertices)[2], size_t capacity) {
    spl_vec start = loop->points.items[0];
    for (size_t i = 1; i < loop->points.count; i++) {
        start = loop->points.items[i].x < start.x ? loop->points.items[i] : start;
    }
    spl_vec at = start;
    spl_vec way = {0, -1};
    for (size_t count = 0; count < capacity;) {
        const size_t side = rightmost_side(loop, at, way);
        if (side == SIZE_MAX) {
            return 0;
        }
        vertices[count][0] = at.x;
        vertices[count++][1] = at.y;
        way = side_of(loop, side);
        const spl_vec next = follow_side(loop, side, at);
        if (count > 2 && spl_norm(spl_edge_offset(at, next, start)) <= 2 * loop->near) {
            return spl_polygon_drop_collinear(vertices, count);
        }
        at = next;
    }
    return 0;
}

/* Nothing is trusted to the tracing, in which rounding decides what meets what. */
static bool surrounds(spl_polygon outer, spl_polygon inner, double distance) {
    for (size_t i = 0; i < inner.count; i++) {
        if (spl_polygon_depth(outer, spl_polygon_at(inner, i)) < distance) {
            return false;
        }
    }
    for (size_t i = 0; i < outer.count; i++) {
        if (spl_polygon_depth(inner, spl_polygon_at(outer, i)) > -distance) {
            return false;
        }
    }
    return !spl_polygon_touches_itself(outer);
}

size_t spl_polygon_offset(spl_host *host, spl_polygon polygon, double distance, double excess,
                          double (*vertices)[2], size_t capacity) {
    const spl_box box = spl_polygon_bounds(polygon);
    offset_loop loop = {.near =
                            SPL_SAME_OFFSET_POINT * (spl_distance(box.min, box.max, 2) + distance)};
    const double widest = 2 * acos(distance / (distance + excess));
    bool is_whole = true;
    for (size_t i = 0; is_whole && i < polygon.count; i++) {
        is_whole = add_corner(&loop, host, polygon, i, distance, widest);
    }
    const spl_polygon grown = {
        (const double(*)[2])vertices,
        is_whole && loop.points.count > 0 ? trace_outside(&loop, vertices, capacity) : 0};
    SPL_RELEASE(host, &loop.points);
    return grown.count > 2 && surrounds(grown, polygon, distance - 4 * loop.near) ? grown.count : 0;
}
