/* A robot: a model and a body, placed in a scene. Graphs and refinement plan for one. Several may
 * share a scene, as a car does with the disc that stands for it in the 2D relaxation. */
#ifndef SPL_SCENE_ROBOT_H
#define SPL_SCENE_ROBOT_H

#include "core/base/tolerances.h"
#include "core/planner/scene/clearance.h"

typedef struct spl_robot {
    spl_scene *scene;
    spl_host *host; /* the scene's */

    const spl_model *model;
    const void *model_self;
    const spl_model_info *info;
    size_t dimensions; /* these three repeat `info` */
    size_t state_size;
    bool has_heading;

    spl_body body;
    double standoff; /* how far nodes keep from obstacles; 0 until spl_robot_fit() */
    spl_box bounds;  /* of the reference point; infinite where there are none */
    spl_box region;  /* finite, within the bounds, and holds all that a shortest path can need */

    bool has_soft_costs;         /* it pays for where it goes: see surcharge.h */
    spl_clearance_map clearance; /* see spl_robot_clearance() */

    SPL_ARRAY(spl_piece) pieces; /* the memory behind spl_motion_pieces() */
} spl_robot;

/* A query's ends, which are free of obstacles and within the bounds. */
typedef struct spl_query {
    const double *start;
    const double *goal;
    bool goal_is_position; /* any state at the goal's position will do */
} spl_query;

/* The robot that the scene's world describes. */
spl_robot spl_robot_of_world(spl_scene *scene);

/* A robot with another model, which must outlast it. The caller gives it its body and its bounds.
 */
spl_robot spl_robot_of_model(spl_scene *scene, const spl_model *model, const void *model_self,
                             const spl_model_info *info);

void spl_robot_release(spl_robot *robot);

/* Sets the standoff, the margin and the region to suit the scene's contents and two positions. True
 * if they have changed, so that no graph of the robot's holds any more. */
bool spl_robot_fit(spl_robot *robot, const double *start, const double *goal);

/* The robot's body with so many times its margin. */
static inline spl_body spl_robot_body(const spl_robot *robot, double margins) {
    spl_body body = robot->body;
    body.margin *= margins;
    return body;
}

/* For the robot that the scene's world describes. */
static inline spl_clearance_map *spl_robot_clearance(spl_robot *robot) {
    spl_clearance_fit(&robot->clearance, robot->scene);
    return &robot->clearance;
}

/* The scale of the robot's turns: its reach, or its turning radius if that is more. */
double spl_robot_lever(const spl_robot *robot);

/* Whether it has a heading that it can turn on the spot. */
static inline bool spl_robot_pivots(const spl_robot *robot) {
    return robot->has_heading && robot->info->turning_room == 0;
}

/* Whether a state is only a position, and perhaps a heading. */
static inline bool spl_state_is_pose(const spl_robot *robot) {
    return robot->state_size == robot->dimensions + robot->has_heading;
}

/* Copies the first numbers of a state from the config's coordinates to the scene's. */
void spl_robot_to_scene(const spl_robot *robot, const double *state, size_t size, double *local);

/* Copies a whole state the other way. */
void spl_robot_from_scene(const spl_robot *robot, const double *local, double *state);

/* The body standing still in a state. */
spl_piece spl_state_piece(const spl_robot *robot, const double *state);

/* Any bound that the pieces cross. */
uint32_t spl_robot_check_bounds(const spl_robot *robot, const spl_piece *pieces, size_t count);

/* Any bound that the pieces cross or, if there is none, any known obstacle from id `since` on that
 * the body touches along them. */
uint32_t spl_robot_check(const spl_robot *robot, const spl_piece *pieces, size_t count,
                         uint32_t since);

/* spl_scene_sense() with the robot's own body. The bounds are not checked. */
static inline uint32_t spl_robot_sense(const spl_robot *robot, const spl_piece *pieces,
                                       size_t count) {
    return spl_scene_sense(robot->scene, &robot->body, pieces, count, NULL);
}

/* Any bound that the pieces cross or, if there is none, what the sensor finds along them. */
uint32_t spl_robot_confirm(const spl_robot *robot, const spl_piece *pieces, size_t count);

#endif
