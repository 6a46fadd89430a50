/* A query's start, via points and goal: as they were given, and as they are placed in the scene. */
#ifndef SPL_PLANNER_ENDS_H
#define SPL_PLANNER_ENDS_H

#include "core/base/message.h"
#include "core/planner/scene/motion.h"

typedef struct spl_end {
    size_t size;                    /* how many numbers were given; 0 until it is set */
    double given[SPL_STATE_LIMIT];  /* in the config's coordinates */
    double placed[SPL_STATE_LIMIT]; /* in the scene's: a whole state, clear of obstacles */
} spl_end;

typedef struct spl_ends {
    spl_end start;
    spl_end goal;
    SPL_ARRAY(spl_end) via;
    bool start_moved; /* by more than a standoff, within planner.start_tolerance */
    bool goal_moved;  /* likewise */
    spl_samples samples;

    /* Whether the last query was refused for an obstacle at an end. If so, these are the obstacle
     * and a point where the body touches it, in the scene's coordinates. */
    bool is_blocked;
    spl_shape blocker;
    double contact[3];
} spl_ends;

/* Gives zeroed ends the config's query, or what it has of one. */
bool spl_ends_init(spl_ends *ends, const spl_robot *robot);
void spl_ends_release(spl_ends *ends, spl_host *host);

/* Those that give a bool return false when they refuse, and the scene has the reason. */

bool spl_ends_set(spl_ends *ends, const spl_robot *robot, bool is_goal, const double *state,
                  size_t count);

bool spl_ends_set_via(spl_ends *ends, const spl_robot *robot, const spl_via *via, size_t count);

/* The milestones are the start, the via points and the goal, in that order. */
static inline size_t spl_milestone_count(const spl_ends *ends) { return ends->via.count + 2; }

static inline const spl_end *spl_milestone(const spl_ends *ends, size_t i) {
    return i == 0 ? &ends->start : i > ends->via.count ? &ends->goal : &ends->via.items[i - 1];
}

/* As a message calls it. */
spl_message spl_milestone_name(const spl_ends *ends, size_t i);

/* The box round them, as they were given. */
spl_box spl_ends_box(const spl_ends *ends, size_t dimensions);

/* Whether there is a whole query. */
bool spl_ends_are_usable(const spl_ends *ends, const spl_robot *robot);

/* Places every milestone in free space, for a robot that has been fitted to them. */
bool spl_ends_place(spl_ends *ends, const spl_robot *robot, spl_query *query);

#endif
