/* The guide: a disc that fits within the robot, and finds its way through the same scene. Where it
 * cannot go the robot cannot, and where it goes is where the robot's path is looked for. */
#ifndef SPL_PLANNER_GUIDE_H
#define SPL_PLANNER_GUIDE_H

#include "core/geometry/inflate.h"
#include "core/planner/graph.h"
#include "core/planner/pairs/corridor.h"

#define SPL_GUIDE_SNAGS 8

/* A place that cost the robot more than the guide foresaw. */
typedef struct spl_snag {
    spl_vec at;
    double radius;
    double toll; /* as a length */
} spl_snag;

typedef struct spl_guide {
    spl_scene *scene;
    const spl_world *robot; /* the scene's own world */
    spl_world world;        /* the same, with the disc's model */
    spl_compass compass;
    double radius;
    spl_gait gait;
    spl_search *graph;
    double ends[2][SPL_STATE_LIMIT]; /* the robot's */
    bool goal_is_position;
    double centres[2][2]; /* the disc's */
    size_t snag_count;
    spl_snag snags[SPL_GUIDE_SNAGS];
    bool takes_tolls;
    bool is_stale; /* the graph's tolls do not hold for another search */

    spl_route route; /* of positions */
    double estimate; /* its length and its tolls */
} spl_guide;

/* Whether there is such a disc: in the plane, for a body that covers part of its own axis. */
bool spl_guide_suits(const spl_world_info *world);

/* Readies a zeroed guide. Close it even if this fails. */
bool spl_guide_open(spl_guide *guide, spl_scene *scene);
void spl_guide_close(spl_guide *guide);

void spl_guide_update(spl_guide *guide, const spl_change *change);

/* Lays the corridor along the route whose length is least, counting what the robot would pay to
 * turn onto it and off it, and the snags. False if there is none, or the scene has failed. */
bool spl_guide_solve(spl_guide *guide, const spl_query *query, spl_corridor *corridor);

#endif
