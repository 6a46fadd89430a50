/* Plain geometry for checking plugins. */
#include "core/cli/conformance/gap.h"

#include <math.h>
#include <stdbool.h>

typedef struct convex_outline {
    const double (*corners)[2];
    size_t count;
} convex_outline;

double cli_distance(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sqrt(sum);
}

double cli_angle_between(double a, double b) { return fabs(remainder(a - b, CLI_TAU)); }

static void place(const double *base, double angle, double x, double y, double *point) {
    point[0] = base[0] + x * cos(angle) - y * sin(angle);
    point[1] = base[1] + x * sin(angle) + y * cos(angle);
}

cli_pose cli_pose_along(const spl_piece *piece, double fraction) {
    cli_pose pose = {.heading = piece->heading + fraction * piece->turn};
    for (size_t axis = 0; axis < 3; axis++) {
        pose.position[axis] = (1 - fraction) * piece->from[axis] + fraction * piece->to[axis];
    }
    if (piece->turn != 0) {
        place(piece->centre, fraction * piece->turn, piece->from[0] - piece->centre[0],
              piece->from[1] - piece->centre[1], pose.position);
    }
    return pose;
}

double cli_piece_travel(const spl_piece *piece, double reach) {
    if (piece->turn == 0) {
        return cli_distance(piece->from, piece->to, 3);
    }
    return hypot(piece->turn * (cli_distance(piece->from, piece->centre, 2) + reach),
                 piece->to[2] - piece->from[2]);
}

/* Twice the signed area of a triangle. */
static double turning(const double *a, const double *b, const double *c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/* The least distance from an edge of one polygon to a corner of the other. `separated` is set if
 * some edge has the whole of the other outside it. */
static double edges_to_corners(convex_outline edges, convex_outline other, bool *separated) {
    double least = INFINITY;
    for (size_t i = 0; i < edges.count; i++) {
        const double *a = edges.corners[i];
        const double *b = edges.corners[(i + 1) % edges.count];
        const double length = cli_distance(a, b, 2);
        bool outside = true;
        bool beyond = edges.count < 3; /* a segment's ends can separate too */
        for (size_t j = 0; j < other.count; j++) {
            const double *c = other.corners[j];
            const double along = (c[0] - a[0]) * (b[0] - a[0]) + (c[1] - a[1]) * (b[1] - a[1]);
            const bool alongside = along > 0 && along < length * length;
            least =
                fmin(least, alongside ? fabs(turning(a, b, c)) / length : cli_distance(a, c, 2));
            outside &= turning(a, b, c) < 0;
            beyond &= along < 0;
        }
        *separated |= outside || beyond;
    }
    return least;
}

double cli_gap(const spl_body *body, const cli_pose *pose, const spl_shape *shape) {
    const double *position = pose->position;
    if (shape->kind == SPL_SHAPE_CUBOID) {
        double nearest[3];
        for (size_t axis = 0; axis < 3; axis++) {
            nearest[axis] =
                fmin(fmax(position[axis], shape->bounds.min[axis]), shape->bounds.max[axis]);
        }
        return cli_distance(position, nearest, 3) - body->radius;
    }
    double corners[SPL_SHAPE_VERTICES][2] = {{position[0], position[1]}};
    for (size_t i = 0; i < body->outline_count; i++) {
        place(position, pose->heading, body->outline[i][0], body->outline[i][1], corners[i]);
    }
    const convex_outline ours = {(const double(*)[2])corners,
                                 body->outline ? body->outline_count : 1};
    const convex_outline theirs = {shape->vertices, shape->vertex_count};
    bool separated = ours.count + theirs.count < 4;
    const double forth = edges_to_corners(ours, theirs, &separated);
    const double back = edges_to_corners(theirs, ours, &separated);
    return (separated ? fmin(forth, back) : 0) - body->radius - shape->radius;
}

static bool has_vertices_of_its_kind(const spl_shape *shape) {
    switch (shape->kind) {
    case SPL_SHAPE_POLYGON:
        return shape->vertex_count >= 1 && shape->vertex_count <= SPL_SHAPE_VERTICES;
    case SPL_SHAPE_SEGMENT:
        return shape->vertex_count == 2;
    case SPL_SHAPE_RECTANGLE:
        return shape->vertex_count == 4;
    default:
        return shape->kind == SPL_SHAPE_CUBOID && shape->vertex_count == 0;
    }
}

static bool has_tight_bounds(const spl_shape *shape, size_t axis) {
    const double min = shape->bounds.min[axis];
    const double max = shape->bounds.max[axis];
    if (shape->kind == SPL_SHAPE_CUBOID || axis == 2) {
        return shape->kind == SPL_SHAPE_CUBOID ? min <= max && isfinite(max - min)
                                               : min == 0 && max == 0;
    }
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < shape->vertex_count; i++) {
        low = fmin(low, shape->vertices[i][axis] - shape->radius);
        high = fmax(high, shape->vertices[i][axis] + shape->radius);
    }
    return fabs(low - min) + fabs(high - max) <= 1e-13 * (fabs(low) + fabs(high));
}

const char *cli_shape_fault(const spl_shape *shape, size_t dimensions) {
    const size_t count = shape->vertex_count;
    if (!has_vertices_of_its_kind(shape) ||
        (shape->kind == SPL_SHAPE_CUBOID) != (dimensions == 3)) {
        return "its kind does not suit its vertex_count or the dimensions";
    }
    if (!(shape->radius >= 0) || (shape->radius > 0 && shape->kind != SPL_SHAPE_POLYGON)) {
        return "its radius is negative, or it is of a kind that has none";
    }
    if (!has_tight_bounds(shape, 0) || !has_tight_bounds(shape, 1) || !has_tight_bounds(shape, 2)) {
        return "its bounds are not finite and tight";
    }
    for (size_t i = 0; shape->kind != SPL_SHAPE_RECTANGLE && count > 1 && i < count; i++) {
        const double *a = shape->vertices[i];
        const double *b = shape->vertices[(i + 1) % count];
        if (!(count == 2 ? cli_distance(a, b, 2) > 0
                         : turning(a, b, shape->vertices[(i + 2) % count]) > 0)) {
            return "its vertices are not distinct, convex and counter-clockwise";
        }
    }
    return NULL;
}
