/* Looking inside a planner, to draw what it did, and checking a path that came from anywhere. */
#ifndef SPARSEPLAN_INSPECT_H
#define SPARSEPLAN_INSPECT_H

#include <sparseplan/planner.h>

typedef enum spl_layer {
    SPL_LAYER_MAP = 0,       /* shapes: every obstacle, which reads all of the sensor's data */
    SPL_LAYER_FOUND = 1,     /* shapes: those in the known map, in the order that they were found */
    SPL_LAYER_SENSED = 2,    /* pieces: what the sensor swept, up to each hit; see ..._record() */
    SPL_LAYER_GRAPH = 3,     /* pieces: the edges known to be clear */
    SPL_LAYER_NODES = 4,     /* pieces that stand still: the nodes */
    SPL_LAYER_PERCEIVED = 5, /* shapes: those added or perceived, in the order that they came */
    /* If the last query's start or goal was blocked: the shape in the way, and then a piece that
     * stands still where the body touches it. */
    SPL_LAYER_BLOCKING = 6
} spl_layer;

/* Gets a shape or a piece, in the config's coordinates; the other is NULL. */
typedef void (*spl_layer_sink)(void *context, const spl_shape *shape, const spl_piece *piece);

/* Whether to keep what the sensor sweeps, for SPL_LAYER_SENSED. It is off at first. */
SPL_EXPORT void spl_planner_record(spl_planner *planner, bool record);

SPL_EXPORT spl_status spl_planner_inspect(spl_planner *planner, spl_layer layer,
                                          spl_layer_sink sink, void *context, spl_error *error);

/* Gives the view of each of the sensor's cameras, if it shows any. */
SPL_EXPORT void spl_planner_views(const spl_planner *planner, spl_view_sink sink, void *context);

/* Gives what a graded sensor charges for a unit of length at each of `count` positions, which have
 * two or three numbers each. What that examines counts as read. */
SPL_EXPORT spl_status spl_planner_cost_rates(spl_planner *planner, const double *positions,
                                             size_t count, double *rates, spl_error *error);

typedef enum spl_fault {
    SPL_FAULT_NONE = 0,
    SPL_FAULT_UNDRIVABLE = 1, /* the model does not go from one state to the next directly */
    SPL_FAULT_COLLISION = 2,
    SPL_FAULT_OUTSIDE = 3
} spl_fault;

typedef struct spl_path_report {
    spl_fault fault;    /* the first */
    size_t step;        /* it lies between this state and the next */
    double position[3]; /* of the reference point there */
    double cost;        /* of the path up to that step, or of all of it */
} spl_path_report;

/* Checks `count` states against the model, the bounds and the obstacles. A path with a fault is
 * still SPL_OK: the report says what is wrong. */
SPL_EXPORT spl_status spl_planner_check(spl_planner *planner, const double *states, size_t count,
                                        spl_path_report *report, spl_error *error);

/* How a path drives, up to its fault if it has one. */
typedef struct spl_path_measures {
    double length;         /* that the reference point travels */
    double reverse_length; /* the part of that in reverse */
    double clearance;      /* the bare body's least distance from the obstacles; INFINITY if none */
    size_t cusps;          /* changes of gear */
} spl_path_measures;

/* As spl_planner_check(), and fills in `measures` unless that is NULL. */
SPL_EXPORT spl_status spl_planner_measure(spl_planner *planner, const double *states, size_t count,
                                          spl_path_report *report, spl_path_measures *measures,
                                          spl_error *error);

#endif
