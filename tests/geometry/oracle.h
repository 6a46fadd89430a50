/* Distances between bodies and obstacles, by brute force. It shares no code with the product. */
#ifndef TESTS_GEOMETRY_ORACLE_H
#define TESTS_GEOMETRY_ORACLE_H

#include <sparseplan/geometry.h>

/* A simple polygon of any size or winding, grown by `radius`; with no vertices, a cuboid. */
typedef struct oracle_solid {
    const double (*vertices)[2];
    size_t count;
    double radius;
    spl_box cuboid;
} oracle_solid;

/* The shape must outlive the solid. */
oracle_solid oracle_solid_of(const spl_shape *shape);

/* From a polygon or a segment to a solid in the plane; not above 0 if they meet. */
double oracle_polygon_gap(const double (*vertices)[2], size_t count, const oracle_solid *solid);

typedef struct oracle_gap {
    double size;      /* not above 0 if they overlap; the piece's deviation counts as body */
    double fraction;  /* of the piece */
    double toward[3]; /* a unit vector from the solid to the body, if they are apart */
} oracle_gap;

/* Where a point of the body that starts at `start` is after a fraction of the piece. */
void oracle_carry(const spl_piece *piece, const double start[3], double fraction, double place[3]);

oracle_gap oracle_gap_at(const spl_body *body, const spl_piece *piece, double fraction,
                         const oracle_solid *solid);

/* The least gap between two fractions of the piece. Gaps above `enough` are not told apart. */
oracle_gap oracle_least_gap(const spl_body *body, const spl_piece *piece, double first, double last,
                            const oracle_solid *solid, double enough);

#endif
