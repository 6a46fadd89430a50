/* The relaxation: a disc that fits within the robot, or its sphere, and moves freely in the same
 * scene. Where it cannot go the robot cannot, and where it goes the robot's path is looked for. */
#ifndef SPL_PLANNER_RELAXATION_H
#define SPL_PLANNER_RELAXATION_H

#include "core/geometry/box_edges.h"
#include "core/planner/scene/guide.h"
#include "core/planner/search/graph.h"

typedef struct spl_relaxation {
    spl_robot *robot;
    const spl_query *query;
    spl_disc centred; /* the widest disc about the reference point, and the widest of all */
    spl_disc widest;
    bool steers;         /* the robot moves along its heading, and needs room to turn */
    double most_penalty; /* for turning at one end, as a length */
    union {
        spl_straight2d plane;
        spl_straight3d space;
    } model;
    spl_model_info model_info;
    spl_robot disc;
    const spl_graph_kind *kind;
    void *graph; /* the disc's visibility graph */
    spl_guide guide;
    spl_route route; /* of the search for the bound */
} spl_relaxation;

/* What the relaxation says of a query. */
typedef struct spl_relaxed {
    spl_outcome outcome; /* SPL_EXHAUSTED: the robot has no path, which in the plane is proved */
    double lower_bound;  /* proved */
    double estimate;     /* of what the robot pays, if it can follow the guide */
} spl_relaxed;

/* Readies a zeroed relaxation. Close it even if this fails. */
bool spl_relaxation_open(spl_relaxation *self, spl_robot *robot);
void spl_relaxation_close(spl_relaxation *self);

/* If the outcome is SPL_FOUND, it has set the guide. */
spl_relaxed spl_relaxation_solve(spl_relaxation *self, const spl_query *query);

#endif
