/* A robot that moves freely in the plane. Its paths are polylines that bend round obstacles. */
#include "core/geometry/array.h"
#include "core/geometry/piece.h"
#include "core/geometry/shape.h"
#include "core/geometry/vector.h"

#include <sparseplan/model.h>

/* A round outline is drawn as the tangents in this many directions. Such a polygon is longer than
 * its circle by 0.036%, and stands off it by at most 0.054% of the radius. */
#define DIRECTIONS 96

typedef struct compass {
    spl_vec directions[DIRECTIONS]; /* counter-clockwise from +x */
} compass;

static bool create(spl_host *host, const spl_value *const *params, void **self) {
    (void)params;
    compass *made = spl_allocate(host, 1, sizeof *made);
    for (int i = 0; made && i < DIRECTIONS; i++) {
        /* Later quadrants are turned copies of the first, so that the axes are exact. */
        const spl_vec *earlier = &made->directions[i < DIRECTIONS / 4 ? 0 : i - DIRECTIONS / 4];
        const double angle = SPL_TAU * i / DIRECTIONS;
        made->directions[i] = i < DIRECTIONS / 4 ? (spl_vec){cos(angle), sin(angle)}
                                                 : (spl_vec){-earlier->y, earlier->x};
    }
    *self = made;
    return made;
}

static void destroy(spl_host *host, void *self) { spl_free(host, self); }

static void describe(const void *self, spl_model_info *info) {
    (void)self;
    info->dimensions = info->state_size = 2;
    info->flags = SPL_MODEL_STRAIGHT;
    info->state_names = "x,y";
    info->cost_per_length = 1;
}

static size_t motions(const void *self, const double *from, const double *to, spl_motion *found,
                      size_t capacity) {
    (void)self;
    if (capacity > 0) {
        found[0] = (spl_motion){.cost = spl_distance(from, to, 2)};
    }
    return capacity > 0;
}

static size_t pieces(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *found, size_t capacity) {
    (void)self;
    (void)motion;
    if (capacity > 0) {
        found[0] = spl_piece_line(from, to, 2);
    }
    return 1;
}

static void state_at(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state) {
    (void)self;
    (void)motion;
    for (size_t axis = 0; axis < 2; axis++) {
        state[axis] = from[axis] + fraction * (to[axis] - from[axis]);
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
static size_t direction_after(spl_vec normal) {
    double turns = normal.y == 0 ? (normal.x > 0 ? 0 : 0.5) : (normal.y > 0 ? 0.25 : 0.75);
    if (normal.x != 0 && normal.y != 0) {
        turns = 1 + atan2(normal.y, normal.x) / SPL_TAU;
    }
    return (size_t)(turns * DIRECTIONS + 1.05) % DIRECTIONS;
}

/* Rounds a corner of at most a half turn, from the pen's line to `last`. */
static void draw_corner(pen *ring, const compass *model, bool is_round, spl_vec last) {
    ring->begun = ring->normal;
    if (is_round) {
        for (size_t i = direction_after(ring->normal); spl_cross(model->directions[i], last) > 3e-3;
             i = i + 1 < DIRECTIONS ? i + 1 : 0) {
            draw_through_ends(ring, model->directions[i]);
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
            1.001 * ring->offset) {
        ring->ends[ring->end_count++] = spl_vec_of(normal);
    }
}

static size_t boundary(const void *self, const spl_boundary *request, double *states,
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
        draw_corner(&ring, self, is_round, side_normal(shape, i));
    }
    return ring.count;
}

static const spl_model model = {
    .plugin = {.size = sizeof model,
               .abi = SPL_MODEL_ABI,
               .kind = SPL_PLUGIN_MODEL,
               .name = "holonomic2d",
               .summary = "moves in any direction in the plane",
               .create = create,
               .destroy = destroy},
    .describe = describe,
    .motions = motions,
    .pieces = pieces,
    .state_at = state_at,
    .boundary = boundary,
};

const spl_plugin *spl_plugin_entry(void) { return &model.plugin; }
