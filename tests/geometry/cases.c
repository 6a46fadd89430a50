/* Seeded bodies, pieces and shapes. */
#include "tests/geometry/cases.h"

#include "core/geometry/shape.h"
#include "core/geometry/vector.h"
#include "tests/geometry/oracle.h"

#include <string.h>

case_maker case_maker_for(uint64_t seed, size_t dimensions, double spread) {
    static const double scales[] = {1, 1, 0.1, 1e-6, 1e9};
    return (case_maker){{seed}, scales[seed % 5], spread, seed % 3 == 0, dimensions};
}

double case_length(case_maker *maker, double low, double high) {
    const double length = test_uniform(&maker->random, low, high);
    return maker->scale * (maker->whole ? round(length) : length);
}

static double case_angle(case_maker *maker) {
    return maker->whole ? test_integer(&maker->random, -7, 7) * SPL_PI / 4
                        : test_uniform(&maker->random, -6.28, 6.28);
}

static void case_place(case_maker *maker, double *place) {
    for (size_t axis = 0; axis < maker->dimensions; axis++) {
        place[axis] = case_length(maker, -maker->spread, maker->spread);
    }
}

spl_body case_body(case_maker *maker, case_body_kind kind, double outline[6][2]) {
    static const double box[4][2] = {{-1, -1}, {2, -1}, {2, 1}, {-1, 1}};
    /* It is not convex, and its reference point is outside it. */
    static const double hook[6][2] = {{-1, -2}, {2, -2}, {2, 2}, {1, 2}, {1, -1}, {-1, -1}};
    spl_body body = {.margin = 1.25e-8 * maker->scale};
    if (kind == CASE_DISC) {
        body.radius = body.reach = case_length(maker, 0.5, 2);
    } else if (kind != CASE_POINT) {
        const double size = case_length(maker, 0.5, 1.4);
        body.outline = (const double(*)[2])outline;
        body.outline_count = kind == CASE_BOX ? 4 : 6;
        for (size_t i = 0; i < 2 * body.outline_count; i++) {
            outline[i / 2][i % 2] = size * (kind == CASE_BOX ? box : hook)[i / 2][i % 2];
        }
        body.reach = size * hypot(2, kind == CASE_BOX ? 1 : 2);
    }
    return body;
}

spl_piece case_piece(case_maker *maker) {
    static const double shrinks[] = {0, 1e-12, 1e-8, 1e-4, 1, 1, 1, 1, 1, 1, 1, 1};
    const double shrink = shrinks[test_integer(&maker->random, 0, 11)];
    const int kind = test_integer(&maker->random, 0, maker->dimensions == 3 ? 19 : 5);
    spl_piece piece = {.heading = case_angle(maker), .until = 1, .direction = 1};
    case_place(maker, piece.from);
    memcpy(piece.to, piece.from, sizeof piece.to);
    piece.deviation = test_integer(&maker->random, 0, 7) ? 0 : case_length(maker, 0, 0.6);
    if (kind > 2) {
        for (size_t axis = 0; axis < maker->dimensions; axis++) {
            piece.to[axis] += shrink * case_length(maker, -6, 6);
        }
        return piece;
    }
    for (size_t axis = 0; axis < 2; axis++) {
        piece.centre[axis] = piece.from[axis] + (kind == 0 ? 0 : case_length(maker, -3, 3));
    }
    piece.turn = shrink * case_angle(maker);
    if (test_integer(&maker->random, 0, 15) == 0) {
        piece.turn = copysign(nextafter(SPL_TAU, 0), piece.turn);
    }
    double end[3];
    oracle_carry(&piece, piece.from, 1, end);
    memcpy(piece.to, end, sizeof end);
    return piece;
}

static bool try_shape(case_maker *maker, spl_shape *shape) {
    static const uint32_t kinds[] = {SPL_SHAPE_POLYGON, SPL_SHAPE_POLYGON, SPL_SHAPE_SEGMENT,
                                     SPL_SHAPE_RECTANGLE};
    *shape = (spl_shape){.kind = maker->dimensions == 3 ? SPL_SHAPE_CUBOID
                                                        : kinds[test_integer(&maker->random, 0, 3)],
                         .vertex_count = 2};
    case_place(maker, shape->bounds.min);
    for (size_t axis = 0; axis < maker->dimensions; axis++) {
        shape->bounds.max[axis] = shape->bounds.min[axis] + case_length(maker, 0, 3);
    }
    if (shape->kind == SPL_SHAPE_POLYGON) {
        shape->vertex_count = (uint32_t)test_integer(&maker->random, 1, 5);
        shape->radius = test_integer(&maker->random, 0, 1) ? 0 : case_length(maker, 0, 1.5);
    }
    for (size_t i = 0; i < 2 * (size_t)shape->vertex_count; i++) {
        shape->vertices[i / 2][i % 2] = shape->bounds.min[i % 2] + case_length(maker, -2, 2);
    }
    return spl_shape_complete(shape);
}

spl_shape case_shape(case_maker *maker) {
    spl_shape shape;
    while (!try_shape(maker, &shape)) {
    }
    return shape;
}
