/* How far a disc or a sphere has to go among shapes, to either end of a route.
 *
 * It is a Reverse Resumable A* (Silver, 2005) on a grid about as coarse as the disc. Each end's
 * search goes only as far as it must to answer, and a tile of the grid is drawn when a search first
 * comes to it. The answers are estimates, good to a few percent. */
#ifndef SPL_GEOMETRY_DISTANCE_FIELD_H
#define SPL_GEOMETRY_DISTANCE_FIELD_H

#include "core/base/heap.h"
#include "core/geometry/shape_set.h"

/* From a cell to its neighbours, of which the first sixteen are level. */
#define SPL_FIELD_STEPS 34

typedef struct spl_field_problem {
    spl_host *host;
    size_t dimensions;
    const spl_shape_set *shapes;
    spl_box region;      /* finite */
    double radius;       /* of the disc */
    double side;         /* of a cell, unless the route or the region calls for more */
    double climb;        /* in space, the most that a unit of length can rise: above 0, up to 1 */
    const double *route; /* as the coordinates of each point; at least one */
    size_t route_count;
    bool is_route_clear; /* for the disc */
    /* Optional. The share by which a step at a position costs more than its length. */
    double (*surcharge)(void *context, const double *position);
    void *context;
} spl_field_problem;

typedef struct spl_field_cell {
    float factor;      /* on the length of a step; infinite where the disc cannot be */
    float surcharge;   /* added to that; negative until a search comes to it */
    float distance[2]; /* to each end, in cells */
    uint8_t step[2];   /* by which each end's search came */
    bool is_closed[2];
} spl_field_cell;

/* A zeroed field is ready for spl_field_begin(). */
typedef struct spl_distance_field {
    spl_host *host;
    const spl_shape_set *shapes;
    double (*surcharge)(void *context, const double *position);
    void *context;
    size_t shape_count; /* when it was begun */
    size_t dimensions;
    double origin[3];
    double side;
    double height;                       /* of a cell: about what a side's length can climb */
    float step_lengths[SPL_FIELD_STEPS]; /* in sides */
    double radius;                       /* no less than the grid can show */
    uint32_t tiles[3];                   /* along each axis */
    SPL_ARRAY(uint32_t) firsts;          /* each tile's first cell; SPL_ABSENT until it is drawn */
    SPL_ARRAY(spl_field_cell) cells;
    double ends[2][3]; /* in cells */
    spl_heap open[2];
} spl_distance_field;

/* Starts afresh. A failure or a limit, here or later, is left in the host. */
void spl_field_begin(spl_distance_field *field, const spl_field_problem *problem);

/* From a position to the route's first point or its last; 0 if no way is found. */
double spl_field_distance(spl_distance_field *field, const double *position, bool to_last);

void spl_field_release(spl_distance_field *field, spl_host *host);

#endif
