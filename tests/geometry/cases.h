/* Seeded bodies, pieces and shapes, with a bias toward the awkward. */
#ifndef TESTS_GEOMETRY_CASES_H
#define TESTS_GEOMETRY_CASES_H

#include "tests/support/random.h"

#include <sparseplan/geometry.h>

#include <stdbool.h>

typedef struct case_maker {
    test_random random;
    double scale;  /* things are a few times this in size, */
    double spread; /* and up to this many times it from the origin */
    bool whole;    /* numbers are whole multiples of the scale, and angles of an eighth turn */
    size_t dimensions;
} case_maker;

/* The scale and wholeness vary with the seed. */
case_maker case_maker_for(uint64_t seed, size_t dimensions, double spread);

/* Between two multiples of the scale. */
double case_length(case_maker *maker, double low, double high);

typedef enum case_body_kind { CASE_POINT, CASE_DISC, CASE_BOX, CASE_HOOK } case_body_kind;

/* A footprint's vertices go in `outline`. */
spl_body case_body(case_maker *maker, case_body_kind kind, double outline[6][2]);

/* A line, an arc or a turn in place; now and then of no length, or of a tiny one. */
spl_piece case_piece(case_maker *maker);

spl_shape case_shape(case_maker *maker);

#endif
