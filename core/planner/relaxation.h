/* The 2D relaxation: a disc that fits within the robot, and moves freely in the same scene. Where
 * it cannot go the robot cannot, and where it goes is where the robot's path is looked for. */
#ifndef SPL_PLANNER_RELAXATION_H
#define SPL_PLANNER_RELAXATION_H

#include "core/geometry/straight.h"
#include "core/planner/graphs/contact/corridor.h"
#include "core/planner/search/graph.h"

#define SPL_PENALTY_REGIONS 8

/* A place that cost the robot more than the relaxation foresaw. */
typedef struct spl_penalty_region {
    spl_vec at;
    double radius;
    double penalty; /* as a length */
} spl_penalty_region;

typedef struct spl_relaxation {
    const spl_robot *robot;
    spl_kinematics kinematics;
    spl_straight2d model;
    spl_model_info model_info;
    spl_robot disc;
    void *graph;                     /* the disc's visibility graph */
    double ends[2][SPL_STATE_LIMIT]; /* the robot's */
    bool goal_is_position;
    double centres[2][2]; /* the disc's */
    size_t region_count;
    spl_penalty_region regions[SPL_PENALTY_REGIONS];
    bool takes_penalties;
    bool is_stale;   /* the graph's penalties do not hold for another search */
    spl_route route; /* of positions */
} spl_relaxation;

/* Whether there is such a disc: in the plane, for a body that covers part of its own axis. */
bool spl_relaxation_suits(const spl_robot *robot);

/* Readies a zeroed relaxation. Close it even if this fails. */
bool spl_relaxation_open(spl_relaxation *self, const spl_robot *robot);
void spl_relaxation_close(spl_relaxation *self);

/* As in spl_graph_kind. */
void spl_relaxation_reset(spl_relaxation *self);
void spl_relaxation_update(spl_relaxation *self, const spl_change *change);
spl_graph_size spl_relaxation_size(const spl_relaxation *self);
void spl_relaxation_draw(spl_relaxation *self, spl_layer layer, spl_layer_sink sink, void *context);

/* Lays the corridor along the route whose length is least, counting what the robot would pay to
 * turn onto it and off it, and the penalty regions. The result's cost is that length. */
spl_search_result spl_relaxation_solve(spl_relaxation *self, const spl_query *query,
                                       spl_corridor *corridor);

#endif
