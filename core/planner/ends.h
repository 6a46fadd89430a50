/* A query's start and goal: as they were given, and as they are placed in the scene. */
#ifndef SPL_PLANNER_ENDS_H
#define SPL_PLANNER_ENDS_H

#include "core/planner/scene/motion.h"

typedef struct spl_end {
    size_t size;                    /* how many numbers were given; 0 until it is set */
    double given[SPL_STATE_LIMIT];  /* in the config's coordinates */
    double placed[SPL_STATE_LIMIT]; /* in the scene's: a whole state, clear of obstacles */
} spl_end;

typedef struct spl_ends {
    spl_end start;
    spl_end goal;
    bool start_moved; /* by more than a standoff, within planner.start_tolerance */
    bool goal_moved;  /* likewise */
    spl_samples samples;

    /* Whether the last query was refused for an obstacle at an end. If so, these are the obstacle
     * and a point where the body touches it, in the scene's coordinates. */
    bool is_blocked;
    spl_shape blocker;
    double contact[3];
} spl_ends;

/* Gives zeroed ends the config's start and goal, if it has any. */
void spl_ends_init(spl_ends *ends, const spl_world_info *world);
void spl_ends_release(spl_ends *ends, spl_host *host);

/* The next three return false when they refuse, and the scene has the reason. */

bool spl_ends_set(spl_ends *ends, const spl_robot *robot, bool is_goal, const double *state,
                  size_t count);

/* Whether there is a whole query. */
bool spl_ends_are_usable(const spl_ends *ends, const spl_robot *robot);

/* Places both in free space, for a robot that has been fitted to them. */
bool spl_ends_place(spl_ends *ends, const spl_robot *robot, spl_query *query);

#endif
