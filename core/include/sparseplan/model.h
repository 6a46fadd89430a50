/* The ABI of motion models. A model knows its states and how to move between them in free space,
 * and nothing of maps or graphs.
 *
 * A state is `state_size` doubles: the position of the reference point, then the heading if there
 * is one, then anything else. Moving both ends of a motion alike must not change it.
 *
 * Only describe(), motions() and pieces() are always needed. Every callback is a pure function of
 * its arguments, and may run on several threads at once. One that fills an array returns how many
 * items there are and writes at most `capacity` of them; the core calls again if it needs more
 * room.
 */
#ifndef SPARSEPLAN_MODEL_H
#define SPARSEPLAN_MODEL_H

#include <sparseplan/geometry.h>
#include <sparseplan/plugin.h>

#define SPL_MODEL_ABI 1

/* The most numbers in a state. */
#define SPL_MODEL_STATE_LIMIT 64

enum {
    /* A state is only a position, the one motion is the straight line, and it costs its length.
     * The core then offers a node only what it can see. In the plane, boundary() must give a
     * convex ring around the obstacle, counter-clockwise, in which neighbours with the same
     * `feature` round one corner and turn by at most a quarter turn in all. */
    SPL_MODEL_STRAIGHT = 1,
    /* The number after the position is the heading, with which a footprint turns. */
    SPL_MODEL_HEADING = 2,
    /* No chain of motions between two states costs less than the cheapest motion between them. Its
     * cost is then a path's lower bound. */
    SPL_MODEL_OPTIMAL = 4
};

typedef struct spl_model_info {
    size_t size;
    uint32_t dimensions; /* of the workspace: 2 or 3 */
    uint32_t state_size;
    uint32_t flags;
    const char *state_names; /* separated by commas: "x,y,heading" */
    /* No motion costs less than this for each unit of length that it covers; 0 if there is no such
     * bound. It lets a point's way round the obstacles guide the search. */
    double cost_per_length;
    /* The room that a manoeuvre needs, such as the turning radius; 0 if it needs none. */
    double turning_room;
    /* What a change of gear costs. A motion's cost includes those within it, and the core adds
     * those between motions. The gear is the `direction` of the pieces along which the reference
     * point moves, so a turn on the spot keeps it. */
    double cusp_cost;
    /* What a unit of length in reverse costs, if that is more than `cost_per_length`; or else 0. It
     * tells the core that the cheapest motion may go a long way round to stay out of reverse. */
    double reverse_cost;
} spl_model_info;

/* One locally shortest way between two states. Only `cost` means anything to the core. */
typedef struct spl_motion {
    double cost; /* finite and not negative */
    uint32_t word;
    double data[6];
} spl_motion;

/* The obstacle whose boundary states are wanted. */
typedef struct spl_boundary {
    size_t size;
    const spl_shape *shape;
    const spl_body *body;
    double hair; /* how far the body stands off the shape: several times its margin */
    /* 0 at first. Each level above asks for about twice the density along every axis. */
    uint32_t level;
    const double *start; /* the query's ends, near which tight manoeuvres are likeliest */
    const double *goal;
    spl_box region;    /* states whose position is outside it are of no use; always finite */
    double resolution; /* of the sensor's cells; 0 if it has none */
} spl_boundary;

/* Where on an obstacle a boundary state touches, in terms that the model chooses. */
typedef struct spl_contact {
    uint32_t feature; /* which corner or side, and which way round */
    double at[2];     /* the continuous freedoms: how far along a side, say, and the heading */
    double step[2];   /* the gap between samples in each; 0 for one that is not free */
} spl_contact;

typedef struct spl_model {
    spl_plugin plugin;

    /* Fills in `info`, which arrives zeroed but for its size. */
    void (*describe)(const void *self, spl_model_info *info);

    /* The locally shortest motions, cheapest first. Unlike the other callbacks, it returns how
     * many it wrote: the `capacity` cheapest. Equal states are joined at no cost. */
    size_t (*motions)(const void *self, const double *from, const double *to, spl_motion *motions,
                      size_t capacity);

    /* The motion as pieces, in order, each starting where the last ended. There is at least one. */
    size_t (*pieces)(const void *self, const double *from, const double *to,
                     const spl_motion *motion, spl_piece *pieces, size_t capacity);

    /* The state after a fraction of the motion: `from` at 0 and `to` at 1. Within a piece, the
     * fraction runs at a steady rate up to its `until`. Optional if a state is only a position and
     * a heading, and no piece is a chord. */
    void (*state_at)(const void *self, const double *from, const double *to,
                     const spl_motion *motion, double fraction, double *state);

    /* Optional. Samples the states at which the body stands a hair off the shape and a shortest
     * path could touch it. They need not be clear of other obstacles. Without it the core samples
     * the shape's corners or edges. */
    size_t (*boundary)(const void *self, const spl_boundary *boundary, double *states,
                       spl_contact *contacts, size_t capacity);

    /* Optional. Cheap bounds on the cost from from[i * from_stride] to to[i * to_stride], for each
     * i below `count`. Strides are in doubles, and 0 repeats one state. No chain of motions may
     * cost less. Without it the core takes the distance times `cost_per_length`. */
    void (*lower_bounds)(const void *self, const double *from, size_t from_stride, const double *to,
                         size_t to_stride, size_t count, double *bounds);

    /* Optional. The state of a contact whose `at` has been moved, or false if there is none. With
     * it, refinement slides joints along obstacles; without, it moves them only in the open. */
    bool (*place)(const void *self, const spl_boundary *boundary, const spl_contact *contact,
                  double *state);

    /* Samples the states at a position, for the lattice and for a goal that is only a position.
     * `level` is as in spl_boundary. Optional if a state is only a position and a heading. */
    size_t (*states_at)(const void *self, const double *position, uint32_t level, double *states,
                        size_t capacity);

    /* Optional. The states to which a few basic moves lead from `state`, or with `arriving`, from
     * which they lead to it: for a car, a quarter turn each way and a straight. The primitives
     * graph makes its moves of their beginnings. */
    size_t (*manoeuvres)(const void *self, const double *state, bool arriving, double *states,
                         size_t capacity);

    /* Optional, for a model that has time. How much of it has passed after a fraction of the
     * motion. With it, a path says when each of its states is reached. */
    double (*time_at)(const void *self, const double *from, const double *to,
                      const spl_motion *motion, double fraction);
} spl_model;

#endif
