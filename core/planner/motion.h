/* Calls to the model, with its answers checked. A broken answer fails the scene. */
#ifndef SPL_PLANNER_MOTION_H
#define SPL_PLANNER_MOTION_H

#include "core/planner/scene.h"

/* The most motions between two states that are ever tried. */
#define SPL_MOTION_LIMIT 48

/* Up to `capacity` motions, cheapest first. */
size_t spl_motions(spl_scene *scene, const double *from, const double *to, spl_motion *motions,
                   size_t capacity);

/* As the model's lower_bounds(). */
void spl_lower_bounds(spl_scene *scene, const double *from, size_t from_stride, const double *to,
                      size_t to_stride, size_t count, double *bounds);

/* Puts the motion's pieces in `scene->pieces`. */
bool spl_motion_pieces(spl_scene *scene, const double *from, const double *to,
                       const spl_motion *motion);

/* spl_scene_check() of a motion, against the bounds and the whole known map. */
uint32_t spl_motion_check(spl_scene *scene, const double *from, const double *to,
                          const spl_motion *motion);

/* The first of the bounds and the sensor to block a motion, or SPL_CLEAR. */
uint32_t spl_motion_sense(spl_scene *scene, const double *from, const double *to,
                          const spl_motion *motion);

/* The body standing still in a state. */
spl_piece spl_state_piece(const spl_scene *scene, const double *state);

/* States from the model. Each call replaces them. */
typedef struct spl_samples {
    size_t count;
    SPL_ARRAY(double) states;
    SPL_ARRAY(spl_contact) contacts; /* for boundary states */
} spl_samples;

/* A query's ends, which are free of obstacles and within the bounds. */
typedef struct spl_query {
    const double *start;
    const double *goal;
    bool goal_is_position; /* any state at the goal's position will do */
    /* For the pair graph: where to look, if not everywhere; and, if not 0, how many obstacles it
     * may take on and how much work it may do before it gives up. */
    struct spl_corridor *corridor;
    size_t obstacle_limit;
    size_t work_limit;
    double haste; /* by this share its search is weighted more than the config says */
    /* If not NULL, the pair graph asks this once, when it is in difficulty. False ends the search.
     */
    bool (*may_have_way)(void *context, const struct spl_query *query);
    void *context;
} spl_query;

/* The boundary states of an obstacle or a bound. */
bool spl_sample_boundary(spl_scene *scene, const spl_query *query, uint32_t obstacle,
                         uint32_t level, spl_samples *samples);

/* The state of a contact that has slid; false if there is none, or the model cannot say. */
bool spl_place_contact(spl_scene *scene, const spl_query *query, uint32_t obstacle,
                       const spl_contact *contact, double *state);

/* The model's states at a position. */
bool spl_sample_position(spl_scene *scene, const double *position, uint32_t level,
                         spl_samples *samples);

void spl_samples_release(spl_samples *samples, spl_host *host);

#endif
