/* Convex polygons that stand off a shape. */
#include "core/geometry/inflate.h"

#include "core/geometry/shape.h"

void spl_compass_init(spl_compass *compass, size_t count) {
    compass->count = count;
    for (size_t i = 0; i < count / 4; i++) {
        const double angle = SPL_TAU * (double)i / (double)count;
        compass->directions[i] = (spl_vec){cos(angle), sin(angle)};
    }
    /* Later quadrants are turned copies of the first, so that the axes are exact. */
    for (size_t i = count / 4; i < count; i++) {
        const spl_vec earlier = compass->directions[i - count / 4];
        compass->directions[i] = (spl_vec){-earlier.y, earlier.x};
    }
}

/* Draws a ring as the meeting points of lines that stand off the shape, taken in turn. */
typedef struct pen {
    double *states;
    spl_contact *contacts;
    size_t capacity;
    size_t count;
    double offset;
    spl_vec corner; /* the shape's vertex that is being rounded */
    spl_vec normal; /* of the last line */
    spl_vec begun;  /* of the line at which this feature began */
    uint32_t feature;
    /* Lines that must be drawn, so that a start or goal close to the shape is not inside the ring.
     */
    spl_vec ends[2];
    size_t end_count;
} pen;

static inline void draw_line(pen *ring, spl_vec normal) {
    if (spl_dot(normal, ring->begun) < -1e-9) {
        ring->feature++;
        ring->begun = ring->normal;
    }
    if (ring->count < ring->capacity) {
        const double reach = ring->offset / (1 + spl_dot(ring->normal, normal));
        const spl_vec at = spl_add(ring->corner, spl_scale(spl_add(ring->normal, normal), reach));
        ring->states[2 * ring->count] = at.x;
        ring->states[2 * ring->count + 1] = at.y;
        ring->contacts[ring->count] = (spl_contact){.feature = ring->feature};
    }
    ring->count++;
    ring->normal = normal;
}

/* Draws the ends' lines that come before this one, and then this one. */
static void draw_through_ends(pen *ring, spl_vec normal) {
    const bool is_swapped = ring->end_count == 2 && spl_cross(ring->ends[0], ring->ends[1]) < 0;
    for (size_t i = 0; i < ring->end_count; i++) {
        const spl_vec end = ring->ends[i ^ is_swapped];
        if (spl_cross(ring->normal, end) > 1e-7 && spl_cross(end, normal) > 1e-7) {
            draw_line(ring, end);
        }
    }
    draw_line(ring, normal);
}

/* The first of the compass's directions that is clearly counter-clockwise from `normal`. */
static size_t direction_after(const spl_compass *compass, spl_vec normal) {
    double turns = normal.y == 0 ? (normal.x > 0 ? 0 : 0.5) : (normal.y > 0 ? 0.25 : 0.75);
    if (normal.x != 0 && normal.y != 0) {
        turns = 1 + atan2(normal.y, normal.x) / SPL_TAU;
    }
    return (size_t)(turns * (double)compass->count + 1.05) % compass->count;
}

/* Rounds a corner of at most a half turn, from the pen's line to `last`. */
static void draw_corner(pen *ring, const spl_compass *compass, bool is_round, spl_vec last) {
    ring->begun = ring->normal;
    if (is_round) {
        for (size_t i = direction_after(compass, ring->normal);
             spl_cross(compass->directions[i], last) > 3e-3;
             i = i + 1 < compass->count ? i + 1 : 0) {
            draw_through_ends(ring, compass->directions[i]);
        }
    } else if (spl_dot(ring->normal, last) < -1e-9) {
        const spl_vec chord = spl_sub(last, ring->normal);
        draw_line(ring, spl_scale((spl_vec){chord.y, -chord.x}, 1 / spl_norm(chord)));
    }
    draw_through_ends(ring, last);
    ring->feature++;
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

static void note_end(pen *ring, const spl_shape *shape, const double *end) {
    double normal[3];
    if (end &&
        spl_shape_distance(shape, (const double[3]){end[0], end[1], 0}, normal) + shape->radius <
            1.01 * ring->offset) {
        ring->ends[ring->end_count++] = spl_vec_of(normal);
    }
}

size_t spl_inflate(const spl_compass *compass, const spl_boundary *request, double *states,
                   spl_contact *contacts, size_t capacity) {
    const spl_shape *shape = request->shape;
    const double radius = shape->radius + request->body->radius;
    const uint32_t corners = shape->vertex_count > 1 ? shape->vertex_count : 2;
    pen ring = {.states = states,
                .contacts = contacts,
                .capacity = capacity,
                .offset = radius + request->hair,
                .normal = side_normal(shape, corners - 1)};
    const bool is_round = radius > request->hair;
    if (is_round) {
        note_end(&ring, shape, request->start);
        note_end(&ring, shape, request->goal);
    }
    for (uint32_t i = 0; i < corners; i++) {
        ring.corner = spl_vec_of(shape->vertices[shape->vertex_count > 1 ? i : 0]);
        draw_corner(&ring, compass, is_round, side_normal(shape, i));
    }
    return ring.count;
}
