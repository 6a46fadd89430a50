/* Every call to the model, with its answers checked. A broken answer fails the scene. */
#ifndef SPL_SCENE_MOTION_H
#define SPL_SCENE_MOTION_H

#include "core/planner/scene/robot.h"

/* The most motions between two states that are ever tried: a Reeds-Shepp car has this many words.
 */
#define SPL_MOTION_LIMIT 48

/* Up to `capacity` motions, cheapest first. */
size_t spl_motions(const spl_robot *robot, const double *from, const double *to,
                   spl_motion *motions, size_t capacity);

/* The motion that has `rank` cheaper ones, among the first `limit`, which is at most
 * SPL_MOTION_LIMIT. Its cost is infinite if there is none. */
spl_motion spl_ranked_motion(const spl_robot *robot, const double *from, const double *to,
                             size_t rank, size_t limit);

/* Of the cheapest motion in free space; infinite if there is none. */
double spl_free_cost(const spl_robot *robot, const double *from, const double *to);

/* As the model's lower_bounds(). */
void spl_lower_bounds(const spl_robot *robot, const double *from, size_t from_stride,
                      const double *to, size_t to_stride, size_t count, double *bounds);

/* A lower bound on the cost between any two states at these positions. */
double spl_position_bound(const spl_robot *robot, const double *from, const double *to);

/* A lower bound on the cost of a query, whatever the obstacles. */
double spl_query_bound(const spl_robot *robot, const spl_query *query);

/* The state after a fraction of a motion. After a failure it is `from`. */
bool spl_motion_state(const spl_robot *robot, const double *from, const double *to,
                      const spl_motion *motion, double fraction, double *state);

/* The time that has passed by then, for a model that has time_at(). Negative after a failure. */
double spl_motion_time(const spl_robot *robot, const double *from, const double *to,
                       const spl_motion *motion, double fraction);

typedef struct spl_pieces {
    const spl_piece *items;
    size_t count;
} spl_pieces;

/* How far the reference point travels. */
double spl_pieces_length(spl_pieces pieces);

/* A motion's pieces, which last until the robot's next. There are none after a failure. */
spl_pieces spl_motion_pieces(spl_robot *robot, const double *from, const double *to,
                             const spl_motion *motion);

/* The cheapest motion, unless that goes a long way round to stay out of reverse: then the shortest.
 * Gives its pieces, of which there are none if there is no motion. */
spl_pieces spl_direct_motion(spl_robot *robot, const double *from, const double *to,
                             spl_motion *motion);

/* Whether the robot has a heading, and goes sideways without turning. */
bool spl_robot_slides(spl_robot *robot);

/* What blocks a motion, or SPL_CLEAR: the bounds and then the known map, or the bounds and then the
 * sensor. */
uint32_t spl_motion_check(spl_robot *robot, const double *from, const double *to,
                          const spl_motion *motion);
uint32_t spl_motion_sense(spl_robot *robot, const double *from, const double *to,
                          const spl_motion *motion);

/* Finds the cheapest motion, and says whether there is one and the sensor confirms it. */
bool spl_cheapest_is_clear(spl_robot *robot, const double *from, const double *to,
                           spl_motion *motion);

/* The states at the other ends of the model's motion primitives, as its manoeuvres() gives them.
 * Gives how many were written, which is 0 for a model that has none. */
size_t spl_primitive_ends(const spl_robot *robot, const double *state, bool arriving,
                          double *states, size_t capacity);

/* States from the model. Each call replaces them. */
typedef struct spl_samples {
    size_t count;
    SPL_ARRAY(double) states;
    SPL_ARRAY(spl_contact) contacts; /* for boundary states */
} spl_samples;

/* The boundary states of an obstacle or a bound. */
bool spl_sample_boundary(const spl_robot *robot, const spl_query *query, uint32_t obstacle,
                         uint32_t level, spl_samples *samples);

/* The state of a contact that has slid; false if there is none, or the model cannot say. */
bool spl_place_contact(const spl_robot *robot, const spl_query *query, uint32_t obstacle,
                       const spl_contact *contact, double *state);

/* The model's states at a position. */
bool spl_sample_position(const spl_robot *robot, const double *position, uint32_t level,
                         spl_samples *samples);

void spl_samples_release(spl_samples *samples, spl_host *host);

#endif
