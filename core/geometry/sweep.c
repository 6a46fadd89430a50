/* Exact sweeps of a body along a piece. Unless they overlap at the start, two polygons first touch
 * where a corner of one meets the other, so each sweep is a few traces of moving points. */
#include "core/geometry/sweep.h"

#include "core/geometry/helix.h"
#include "core/geometry/shape.h"
#include "core/geometry/trace.h"

#include <float.h>

static spl_polygon outline_of(const spl_body *body) {
    return (spl_polygon){body->outline, body->outline_count};
}

static spl_vec unit_at(double angle) { return (spl_vec){cos(angle), sin(angle)}; }

static spl_ray ray_along(spl_vec from, spl_vec travel) {
    const double length = spl_norm(travel);
    if (length < SPL_LEAST_LENGTH) {
        return (spl_ray){from, {1, 0}, 0};
    }
    return (spl_ray){from, spl_scale(travel, 1 / length), length};
}

/* Whether sliding instead would put some point of the body over an eighth of a margin astray. */
static bool turns(const spl_body *body, const spl_piece *piece) {
    const double angle = fabs(piece->turn);
    if (angle == 0) {
        return false;
    }
    const double radius = fabs(piece->from[0] - piece->centre[0]) +
                          fabs(piece->from[1] - piece->centre[1]); /* at least the true one */
    return radius * angle * angle + (body->outline ? 8 * body->reach * angle : 0) > body->margin;
}

/* Rounding can carry the direction of a tiny turn, or of a nearly full one, across rank 0. */
static double rank_of_turn(spl_vec rotation, double turn) {
    const double rank = spl_angle_rank((spl_vec){rotation.x, turn > 0 ? rotation.y : -rotation.y});
    if (fabs(turn) < 1 && rank > 3) {
        return 0;
    }
    return fabs(turn) > 5 && rank < 1 ? 4 : rank;
}

/* The box around the ways of a footprint's corners. */
static spl_box outline_bounds(const spl_body *body, const spl_piece *piece, spl_vec facing,
                              spl_vec rotation) {
    spl_box box = {{INFINITY, INFINITY, 0}, {-INFINITY, -INFINITY, 0}};
    spl_piece way = *piece;
    for (size_t i = 0; i < body->outline_count; i++) {
        const spl_vec first = spl_rotate(spl_vec_of(body->outline[i]), facing);
        const spl_vec last = spl_rotate(first, rotation);
        way.from[0] = piece->from[0] + first.x;
        way.from[1] = piece->from[1] + first.y;
        way.to[0] = piece->to[0] + last.x;
        way.to[1] = piece->to[1] + last.y;
        const spl_box corner = spl_piece_bounds(&way);
        spl_box_include(&box, corner.min, 2);
        spl_box_include(&box, corner.max, 2);
    }
    return box;
}

/* A point in the frame that a footprint has at the start. */
static spl_vec in_body_frame(const spl_sweep *sweep, const double *point) {
    return spl_unrotate(spl_sub(spl_vec_of(point), spl_vec_of(sweep->piece->from)), sweep->facing);
}

/* No corner strays farther from its chord than the sagitta of its arc. */
static spl_box swept_bounds(const spl_sweep *sweep, spl_vec rotation) {
    const spl_body *body = sweep->body;
    const spl_vec centre = in_body_frame(sweep, sweep->piece->centre);
    spl_box box = sweep->outline;
    for (size_t i = 0; i < body->outline_count; i++) {
        const spl_vec arm = spl_rotate(spl_sub(spl_vec_of(body->outline[i]), centre), rotation);
        spl_box_include(&box, (const double[2]){centre.x + arm.x, centre.y + arm.y}, 2);
    }
    const double turn = sweep->piece->turn;
    const double radius = spl_norm(centre) + body->reach;
    return spl_box_grown(box, radius * (turn * turn / 8 + 4 * DBL_EPSILON) + body->margin, 2);
}

void spl_sweep_prepare(spl_sweep *sweep, const spl_body *body, const spl_piece *piece) {
    sweep->body = body;
    sweep->piece = piece;
    sweep->radius = body->radius + piece->deviation;
    sweep->turns = turns(body, piece);
    spl_vec rotation = {1, 0};
    if (sweep->turns) {
        const spl_vec centre = spl_vec_of(piece->centre);
        rotation = body->outline ? unit_at(piece->turn)
                                 : spl_unrotate(spl_sub(spl_vec_of(piece->to), centre),
                                                spl_sub(spl_vec_of(piece->from), centre));
        sweep->sense = piece->turn > 0 ? 1 : -1;
        sweep->end = rank_of_turn(rotation, piece->turn);
    } else {
        for (size_t axis = 0; axis < 3; axis++) {
            sweep->travel[axis] = piece->to[axis] - piece->from[axis];
        }
        const spl_ray ray = ray_along(spl_vec_of(piece->from), spl_vec_of(sweep->travel));
        sweep->direction = ray.direction;
        sweep->length = ray.length;
    }
    if (body->outline) {
        sweep->facing = unit_at(piece->heading);
        sweep->outline = spl_polygon_bounds(outline_of(body));
        sweep->swept = sweep->turns ? swept_bounds(sweep, rotation) : sweep->outline;
    }
    const spl_box way = body->outline ? outline_bounds(body, piece, sweep->facing, rotation)
                                      : spl_piece_bounds(piece);
    sweep->bounds = spl_box_grown(way, sweep->radius + 2 * body->margin, 3);
}

/* Each kind of sweep below gives the progress at which the body first touches: the rank of an angle
 * for a turn, and a fraction for a slide. It is INFINITY if the body never does. */

static double fraction_of(const spl_sweep *sweep, double distance) {
    return distance > 0 && distance < INFINITY ? distance / sweep->length : distance;
}

static double slide_disc(const spl_sweep *sweep, const spl_shape *shape) {
    const double margin = sweep->body->margin;
    if (shape->kind == SPL_SHAPE_RECTANGLE || shape->kind == SPL_SHAPE_CUBOID) {
        return spl_ray_to_box(sweep->piece->from, sweep->travel, &shape->bounds, sweep->radius,
                              margin);
    }
    const spl_ray ray = {spl_vec_of(sweep->piece->from), sweep->direction, sweep->length};
    const spl_nearness near = spl_nearness_of(sweep->radius + shape->radius, margin);
    return fraction_of(sweep, spl_ray_to_convex(&ray, spl_shape_polygon(shape), near.corner));
}

static double turn_disc(const spl_sweep *sweep, const spl_shape *shape, double radius) {
    const spl_piece *piece = sweep->piece;
    const spl_nearness near = spl_nearness_of(radius + shape->radius, sweep->body->margin);
    const spl_polygon polygon = spl_shape_polygon(shape);
    const spl_box around = spl_box_grown(shape->bounds, near.start, 2);
    const spl_ray still = {spl_vec_of(piece->from), {1, 0}, 0};
    if (spl_box_holds(&around, piece->from, 2) &&
        spl_ray_to_convex(&still, polygon, near.start) == 0) {
        return 0;
    }
    const spl_orbit orbit = {spl_vec_of(piece->centre), sweep->sense};
    const double from[1][2] = {{piece->from[0], piece->from[1]}};
    const spl_polygon point = {from, 1};
    const double rank = spl_min(spl_orbit_to_edges(&orbit, point, polygon, near.edge),
                                spl_orbit_to_corners(&orbit, point, polygon, near.corner));
    return rank <= sweep->end ? rank : INFINITY;
}

/* Only the sphere's widest slice at the cuboid's heights matters. That is exact on a level arc, and
 * errs toward touching on a helix. */
static double turn_sphere(const spl_sweep *sweep, const spl_shape *cuboid) {
    const spl_piece *piece = sweep->piece;
    const double margin = sweep->body->margin;
    const double below = cuboid->bounds.min[2] - spl_max(piece->from[2], piece->to[2]);
    const double above = spl_min(piece->from[2], piece->to[2]) - cuboid->bounds.max[2];
    const double gap = spl_max(spl_max(below, above), 0);
    const double radius = sweep->radius + 1.125 * margin;
    if (gap > radius) {
        return INFINITY;
    }
    spl_shape slice;
    spl_shape_from_box(&slice, &cuboid->bounds, 2);
    const double width = sqrt((radius - gap) * (radius + gap));
    return turn_disc(sweep, &slice, width - 1.125 * margin);
}

static bool outline_overlaps(spl_polygon outline, spl_polygon polygon, const spl_box *around,
                             double radius) {
    for (size_t i = 0, before = outline.count - 1; i < outline.count; before = i++) {
        const spl_vec a = spl_polygon_at(outline, before);
        const spl_vec b = spl_polygon_at(outline, i);
        const spl_box edge = spl_edge_bounds(a, b);
        if (spl_boxes_meet(&edge, around)) {
            const spl_ray ray = ray_along(a, spl_sub(b, a));
            if (spl_ray_to_convex(&ray, polygon, radius) < INFINITY) {
                return true;
            }
        }
    }
    return spl_polygon_holds(outline, spl_polygon_at(polygon, 0));
}

static double slide_outline(const spl_sweep *sweep, spl_polygon polygon, const spl_box *around,
                            spl_nearness near) {
    spl_ray ray = {.direction = spl_unrotate(sweep->direction, sweep->facing),
                   .length = sweep->length};
    const spl_vec travel = spl_scale(ray.direction, ray.length);
    const spl_box *box = &sweep->outline;
    const spl_box swept = {
        {box->min[0] + spl_min(travel.x, 0), box->min[1] + spl_min(travel.y, 0), 0},
        {box->max[0] + spl_max(travel.x, 0), box->max[1] + spl_max(travel.y, 0), 0}};
    if (ray.length == 0 || !spl_boxes_meet(&swept, around)) {
        return INFINITY;
    }
    const spl_polygon outline = outline_of(sweep->body);
    double first = INFINITY;
    for (size_t i = 0; i < outline.count; i++) {
        ray.from = spl_polygon_at(outline, i);
        first = spl_min(spl_ray_to_convex(&ray, polygon, near.corner), first);
    }
    ray.direction = spl_scale(ray.direction, -1);
    for (size_t i = 0; i < polygon.count; i++) {
        ray.from = spl_polygon_at(polygon, i);
        first = spl_min(spl_ray_to_edges(&ray, outline, near.edge), first);
    }
    return fraction_of(sweep, first);
}

static double turn_outline(const spl_sweep *sweep, spl_polygon polygon, spl_nearness near) {
    const spl_polygon outline = outline_of(sweep->body);
    const spl_orbit forth = {in_body_frame(sweep, sweep->piece->centre), sweep->sense};
    const spl_orbit back = {forth.centre, -forth.sense};
    const double rank = spl_min(spl_min(spl_orbit_to_edges(&forth, outline, polygon, near.edge),
                                        spl_orbit_to_edges(&back, polygon, outline, near.edge)),
                                spl_orbit_to_corners(&forth, outline, polygon, near.corner));
    return rank <= sweep->end ? rank : INFINITY;
}

static double sweep_outline(const spl_sweep *sweep, const spl_shape *shape) {
    double vertices[SPL_SHAPE_VERTICES][2];
    for (size_t i = 0; i < shape->vertex_count; i++) {
        const spl_vec vertex = in_body_frame(sweep, shape->vertices[i]);
        vertices[i][0] = vertex.x;
        vertices[i][1] = vertex.y;
    }
    const spl_polygon polygon = {(const double(*)[2])vertices, shape->vertex_count};
    const spl_nearness near = spl_nearness_of(sweep->radius + shape->radius, sweep->body->margin);
    const spl_box around = spl_box_grown(spl_polygon_bounds(polygon), near.start, 2);
    if (spl_boxes_meet(&sweep->outline, &around) &&
        outline_overlaps(outline_of(sweep->body), polygon, &around, near.start)) {
        return 0;
    }
    if (!sweep->turns) {
        return slide_outline(sweep, polygon, &around, near);
    }
    return spl_boxes_meet(&sweep->swept, &around) ? turn_outline(sweep, polygon, near) : INFINITY;
}

static inline double progress_to(const spl_sweep *sweep, const spl_shape *shape) {
    if (!spl_boxes_meet(&sweep->bounds, &shape->bounds)) {
        return INFINITY;
    }
    if (sweep->body->outline && shape->vertex_count > 0) {
        return sweep_outline(sweep, shape);
    }
    if (!sweep->turns) {
        return slide_disc(sweep, shape);
    }
    return shape->kind == SPL_SHAPE_CUBOID ? turn_sphere(sweep, shape)
                                           : turn_disc(sweep, shape, sweep->radius);
}

typedef struct ball_and_box {
    const spl_body *body;
    const spl_box *box;
} ball_and_box;

static double probe_box(void *context, const spl_piece *chord) {
    const ball_and_box *pair = context;
    const double travel[3] = {chord->to[0] - chord->from[0], chord->to[1] - chord->from[1],
                              chord->to[2] - chord->from[2]};
    return spl_ray_to_box(chord->from, travel, pair->box, pair->body->radius + chord->deviation,
                          pair->body->margin);
}

double spl_sweep_fraction(const spl_sweep *sweep, const spl_shape *shape) {
    const double progress = progress_to(sweep, shape);
    if (!sweep->turns || progress == INFINITY) {
        return progress;
    }
    if (spl_is_helix(sweep->piece)) {
        return spl_helix_first(sweep->piece, sweep->body->margin, probe_box,
                               &(ball_and_box){sweep->body, &shape->bounds});
    }
    return spl_min(spl_rank_to_angle(progress) / fabs(sweep->piece->turn), 1);
}

bool spl_sweep_meets(const spl_sweep *sweep, const spl_shape *shape) {
    return (spl_is_helix(sweep->piece) ? spl_sweep_fraction(sweep, shape)
                                       : progress_to(sweep, shape)) < INFINITY;
}

double spl_sweep_first(const spl_body *body, const spl_piece *piece, const spl_shape *shape) {
    spl_sweep sweep;
    spl_sweep_prepare(&sweep, body, piece);
    return spl_sweep_fraction(&sweep, shape);
}

bool spl_sweep_touches(const spl_body *body, const spl_piece *piece, const spl_shape *shape) {
    spl_sweep sweep;
    spl_sweep_prepare(&sweep, body, piece);
    return spl_sweep_meets(&sweep, shape);
}

spl_box spl_sweep_bounds(const spl_body *body, const spl_piece *piece) {
    spl_sweep sweep;
    spl_sweep_prepare(&sweep, body, piece);
    return sweep.bounds;
}
