/* Convex polygons that stand off a shape. */
#include "core/geometry/inflate.h"

#include "core/base/tolerances.h"
#include "core/geometry/shape.h"

void spl_normals_init(spl_normals *normals, size_t count) {
    normals->count = count;
    for (size_t i = 0; i < count / 4; i++) {
        const double angle = SPL_TAU * (double)i / (double)count;
        normals->directions[i] = (spl_vec){cos(angle), sin(angle)};
    }
    /* Later quadrants are turned copies of the first, so that the axes are exact. */
    for (size_t i = count / 4; i < count; i++) {
        const spl_vec earlier = normals->directions[i - count / 4];
        normals->directions[i] = (spl_vec){-earlier.y, earlier.x};
    }
}

/* Draws a polygon as the meeting points of lines that stand off the shape, taken in turn. */
typedef struct inflation {
    double *states;
    spl_contact *contacts;
    size_t capacity;
    size_t count;
    double offset;
    spl_vec corner; /* the shape's vertex that is being rounded */
    spl_vec normal; /* of the last line */
    spl_vec begun;  /* of the line at which this feature began */
    uint32_t feature;
    /* Lines that must be drawn, so that a start or goal close to the shape is not inside it.
     */
    spl_vec ends[2];
    size_t end_count;
} inflation;

static inline void draw_line(inflation *pen, spl_vec normal) {
    if (spl_dot(normal, pen->begun) < -SPL_SAME_TURN) {
        pen->feature++;
        pen->begun = pen->normal;
    }
    if (pen->count < pen->capacity) {
        const double reach = pen->offset / (1 + spl_dot(pen->normal, normal));
        const spl_vec at = spl_add(pen->corner, spl_scale(spl_add(pen->normal, normal), reach));
        pen->states[2 * pen->count] = at.x;
        pen->states[2 * pen->count + 1] = at.y;
        pen->contacts[pen->count] = (spl_contact){.feature = pen->feature};
    }
    pen->count++;
    pen->normal = normal;
}

/* Draws the ends' lines that come before this one, and then this one. */
static void draw_through_ends(inflation *pen, spl_vec normal) {
    const bool is_swapped = pen->end_count == 2 && spl_cross(pen->ends[0], pen->ends[1]) < 0;
    for (size_t i = 0; i < pen->end_count; i++) {
        const spl_vec end = pen->ends[i ^ is_swapped];
        if (spl_cross(pen->normal, end) > SPL_SAME_END_TANGENT &&
            spl_cross(end, normal) > SPL_SAME_END_TANGENT) {
            draw_line(pen, end);
        }
    }
    draw_line(pen, normal);
}

/* The first of the normals that is clearly counter-clockwise from `normal`. */
static size_t direction_after(const spl_normals *normals, spl_vec normal) {
    double turns = normal.y == 0 ? (normal.x > 0 ? 0 : 0.5) : (normal.y > 0 ? 0.25 : 0.75);
    if (normal.x != 0 && normal.y != 0) {
        turns = 1 + atan2(normal.y, normal.x) / SPL_TAU;
    }
    return (size_t)(turns * (double)normals->count + 1.05) % normals->count;
}

/* Rounds a corner of at most a half turn, from the pen's line to `last`. */
static void draw_corner(inflation *pen, const spl_normals *normals, bool is_round, spl_vec last) {
    pen->begun = pen->normal;
    if (is_round) {
        for (size_t i = direction_after(normals, pen->normal);
             spl_cross(normals->directions[i], last) > SPL_SAME_TANGENT;
             i = i + 1 < normals->count ? i + 1 : 0) {
            draw_through_ends(pen, normals->directions[i]);
        }
    } else if (spl_dot(pen->normal, last) < -SPL_SAME_TURN) {
        const spl_vec chord = spl_sub(last, pen->normal);
        draw_line(pen, spl_scale((spl_vec){chord.y, -chord.x}, 1 / spl_norm(chord)));
    }
    draw_through_ends(pen, last);
    pen->feature++;
}

/* Of the side that starts at a vertex. A circle has two, as if it were a segment of no length. */
static spl_vec side_normal(const spl_shape *shape, uint32_t side) {
    if (shape->vertex_count == 1) {
        return (spl_vec){side % 2 ? 1 : -1, 0};
    }
    /* A flat rectangle has sides of no length, which still face along the axes. */
    if (shape->kind == SPL_SHAPE_RECTANGLE) {
        static const spl_vec normals[] = {{0, -1}, {1, 0}, {0, 1}, {-1, 0}};
        return normals[side % 4];
    }
    const uint32_t next = side + 1 < shape->vertex_count ? side + 1 : 0;
    const spl_vec way =
        spl_sub(spl_vec_of(shape->vertices[next]), spl_vec_of(shape->vertices[side]));
    const double length = spl_norm(way);
    return (spl_vec){way.y / length, -way.x / length};
}

static void note_end(inflation *pen, const spl_shape *shape, const double *end) {
    double normal[3];
    if (end &&
        spl_shape_distance(shape, (const double[3]){end[0], end[1], 0}, normal) + shape->radius <
            (1 + SPL_INFLATION_EXCESS) * pen->offset) {
        pen->ends[pen->end_count++] = spl_vec_of(normal);
    }
}

size_t spl_inflate(const spl_normals *normals, const spl_boundary *request, double *states,
                   spl_contact *contacts, size_t capacity) {
    const spl_shape *shape = request->shape;
    const double radius = shape->radius + request->body->radius;
    const uint32_t corners = shape->vertex_count > 1 ? shape->vertex_count : 2;
    inflation pen = {.states = states,
                     .contacts = contacts,
                     .capacity = capacity,
                     .offset = radius + request->hair,
                     .normal = side_normal(shape, corners - 1)};
    const bool is_round = radius > request->hair;
    if (is_round) {
        note_end(&pen, shape, request->start);
        note_end(&pen, shape, request->goal);
    }
    for (uint32_t i = 0; i < corners; i++) {
        pen.corner = spl_vec_of(shape->vertices[shape->vertex_count > 1 ? i : 0]);
        draw_corner(&pen, normals, is_round, side_normal(shape, i));
    }
    return pen.count;
}
