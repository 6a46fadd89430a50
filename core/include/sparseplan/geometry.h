/* The workspace: what models, sensors and the core tell each other about space.
 *
 * Lengths are in the config's unit. Angles are radians, counter-clockwise from +x. In the plane
 * every z is 0. Plugins see coordinates relative to the sensor's origin, so that they stay small;
 * the embedding API speaks in the config's coordinates.
 */
#ifndef SPARSEPLAN_GEOMETRY_H
#define SPARSEPLAN_GEOMETRY_H

#include <stddef.h>
#include <stdint.h>

/* A closed, axis-aligned box. */
typedef struct spl_box {
    double min[3];
    double max[3];
} spl_box;

#define SPL_SHAPE_VERTICES 8

typedef enum spl_shape_kind {
    /* A convex polygon grown by `radius`. One vertex makes a circle, and two a solid's edge. */
    SPL_SHAPE_POLYGON = 0,
    /* Two vertices and no thickness: a wall with no inside, on which no path may start or end. */
    SPL_SHAPE_SEGMENT = 1,
    /* In the plane, exactly `bounds`. Its four vertices are filled in as well. */
    SPL_SHAPE_RECTANGLE = 2,
    /* In space, exactly `bounds`. It has no vertices. */
    SPL_SHAPE_CUBOID = 3
} spl_shape_kind;

/* An obstacle, or a part of one: small, convex and closed. */
typedef struct spl_shape {
    uint32_t kind; /* an spl_shape_kind */
    uint32_t vertex_count;
    spl_box bounds; /* tight, the radius included */
    double radius;
    double vertices[SPL_SHAPE_VERTICES][2]; /* counter-clockwise, none repeated or collinear */
} spl_shape;

/* The robot around its reference point: a point, a disc or sphere, or a polygon. */
typedef struct spl_body {
    double radius;              /* 0 with a footprint */
    const double (*outline)[2]; /* the footprint: simple, counter-clockwise, +x ahead; or NULL */
    size_t outline_count;
    double reach; /* from the reference point to the body's farthest point */
    /* Absorbs rounding. A body within `margin` of an obstacle touches it, and one more than twice
     * that away does not. In between, either answer is right. */
    double margin;
} spl_body;

/* A stretch of a motion in which the body moves rigidly at a steady rate.
 *
 * With `turn` 0 it slides from `from` to `to`; if those are equal it stands still. Otherwise it
 * rotates by `turn` about `centre`: an arc, or a turn on the spot. In space the axis is upright,
 * and the height changes steadily from that of `from` to that of `to`, so an arc may be a helix.
 * The core gives a sensor only the chords of a helix.
 *
 * Any other curve is given as chords: pieces whose `deviation` is above 0, and bounds how far the
 * reference point strays from them. Along a chord the heading may change, so the next piece may
 * begin with another. The core allows for the swing of a footprint. */
typedef struct spl_piece {
    double from[3]; /* the reference point */
    double to[3];
    double centre[2];
    double heading;    /* of the body at `from`; 0 if the model has none */
    double turn;       /* less than a full turn either way */
    double deviation;  /* the body is taken to be this much larger all round */
    double until;      /* the fraction of its motion at which the piece ends; 1 for the last */
    int32_t direction; /* 1 forward, -1 in reverse */
} spl_piece;

#endif
