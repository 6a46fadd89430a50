/* Plain geometry for checking plugins. It is independent of theirs, so as not to share a fault. */
#ifndef SPL_CLI_CONFORMANCE_GAP_H
#define SPL_CLI_CONFORMANCE_GAP_H

#include <sparseplan/geometry.h>

#define CLI_TAU 6.283185307179586

typedef struct cli_pose {
    double position[3];
    double heading;
} cli_pose;

double cli_distance(const double *a, const double *b, size_t count);

/* From 0 to pi. */
double cli_angle_between(double a, double b);

/* By the piece's `centre` and `turn` if it turns, and not by its `to`. */
cli_pose cli_pose_along(const spl_piece *piece, double fraction);

/* How far the piece moves a point that is `reach` from the reference point, at most. */
double cli_piece_travel(const spl_piece *piece, double reach);

/* The distance between a body, which must be convex, and a shape; not above 0 if they overlap. */
double cli_gap(const spl_body *body, const cli_pose *pose, const spl_shape *shape);

/* The way in which a shape breaks the rules of geometry.h, or NULL. */
const char *cli_shape_fault(const spl_shape *shape, size_t dimensions);

#endif
